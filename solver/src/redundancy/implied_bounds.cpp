// A sum of valid inequalities that are not all parallel is no facet. The facets are unique, so all
// rows that are such sums may go at once, even those that served to prove each other.

#include "implied_bounds.hpp"

#include <algorithm>
#include <deque>
#include <vector>

#include "../linear/occurrences.hpp"
#include "../policy/policy.hpp"

namespace clpq::detail {
namespace {

// The place of the bound that a row gives to the variable of this entry.
std::size_t bound_slot(const Entry& entry) noexcept {
  return std::size_t{2} * index(entry.col) + (entry.coefficient.sign() > 0 ? 1 : 0);
}

// The best known bounds of each variable. Around a cycle derived bounds can grow longer for ever,
// so those of more than `most_bits` are left out. A variable's own bound is kept at any length, or
// a weaker derived one would seem to imply it.
class Box {
 public:
  Box(const System& system, std::size_t most_bits)
      : bounds_(2 * system.width), is_derived_(2 * system.width), most_bits_(most_bits) {}

  // Calls tightened(col) for each variable whose bound the row improves.
  template <class Tightened>
  void propagate(const Row& row, Tightened tightened) {
    Rational most = row.constant;
    const Entry* unbounded = nullptr;
    for (const Entry& entry : row.entries) {
      if (const auto& bound = bounds_[bound_slot(entry) ^ 1]) {
        most += entry.coefficient * *bound;
      } else if (std::exchange(unbounded, &entry) != nullptr) {
        return;
      }
    }
    for (const Entry& entry : row.entries) {
      if (unbounded != nullptr && unbounded != &entry) continue;
      const std::size_t slot = bound_slot(entry);
      Rational limit = bounds_[slot ^ 1].value_or(0) - most / entry.coefficient;
      const int gain =
          bounds_[slot] ? (limit - *bounds_[slot]).sign() * entry.coefficient.sign() : 1;
      const bool is_derived = row.entries.size() > 1;
      if (gain >= 0 && is_derived) is_derived_[slot] = true;
      if (gain <= 0 || (is_derived && limit.bits() > most_bits_)) continue;
      bounds_[slot] = std::move(limit);
      tightened(entry.col);
    }
  }

  [[nodiscard]] bool implies(const Row& row) const {
    if (row.entries.size() == 1) return is_derived_[bound_slot(row.entries[0])];
    Rational least = row.constant;
    for (const Entry& entry : row.entries) {
      const auto& bound = bounds_[bound_slot(entry)];
      if (!bound) return false;
      least += entry.coefficient * *bound;
    }
    return least.sign() >= 0;
  }

 private:
  std::vector<std::optional<Rational>> bounds_;
  std::vector<bool> is_derived_;  // Whether a longer row gives at least the variable's own bound.
  std::size_t most_bits_;
};

}  // namespace

SoleBounds::SoleBounds(const System& system) : counts_(2 * system.width) {
  for (const Row& row : system.rows) {
    for (const Entry& entry : row.entries) ++counts_[bound_slot(entry)];
  }
}

bool SoleBounds::includes(const Row& row) const noexcept {
  return std::ranges::any_of(row.entries,
                             [&](const Entry& entry) { return counts_[bound_slot(entry)] == 1; });
}

// A row waits in the queue once at most. The first pass goes forward and the second backward, so
// that bounds run along a chain either way.
void drop_implied_by_bounds(System& system, Monitor& monitor) {
  Rows& rows = system.rows;
  const auto is_bound = [](const Row& row) { return row.entries.size() == 1; };
  const Policy& policy = policy_of(monitor);
  if (rows.size() < policy.propagation_rows || std::ranges::none_of(rows, is_bound)) return;
  choose(monitor, &Counters::bound_propagations, rows.size(), " rows, some of them bounds");
  Box box(system, policy.propagation_bits);
  Occurrences users;
  users.widen(system.width);
  std::deque<std::uint32_t> queue;
  std::vector<bool> is_queued(rows.size());
  std::size_t budget = 0;
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    if (is_bound(rows[i])) {
      box.propagate(rows[i], [](Col) {});
      continue;
    }
    for (const Entry& entry : rows[i].entries) users.add(entry.col, i);
    budget += policy.propagation_passes * rows[i].entries.size();
    queue.push_back(i);
    is_queued[i] = true;
  }
  for (std::size_t i = queue.size(); i-- > 0;) queue.push_back(queue[i]);
  for (std::size_t spent = 0; !queue.empty() && spent < budget; queue.pop_front()) {
    const Row& row = rows[queue.front()];
    is_queued[queue.front()] = false;
    monitor.step(row.entries.size());
    spent += row.entries.size();
    box.propagate(row, [&](Col col) {
      users.for_each(col, [&](std::uint32_t user) {
        ++spent;
        if (!is_queued[user]) queue.push_back(user);
        is_queued[user] = true;
      });
    });
  }
  for (Row& row : rows) {
    monitor.step(row.entries.size());
    if (box.implies(row)) row.entries.clear();
  }
}

}  // namespace clpq::detail
