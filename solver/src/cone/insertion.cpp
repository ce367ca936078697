#include "insertion.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "../policy/counters.hpp"

namespace clpq::detail {
namespace {

// Compares the signs of the coefficients, column by column.
int compare_signs(const Entries& a, const Entries& b) noexcept {
  const auto [p, q] = std::ranges::mismatch(a, b, [](const Entry& x, const Entry& y) {
    return x.col == y.col && x.coefficient.sign() == y.coefficient.sign();
  });
  if (p != a.end() && (q == b.end() || p->col <= q->col)) return p->coefficient.sign();
  return q != b.end() ? -q->coefficient.sign() : 0;
}

// Orders rows by the signs of their coefficients, which moving a polyhedron does not change, and
// then by the points that they stand for.
bool is_before_by_signs(const Row* first, const Row* second) {
  const Row& a = *first;
  const Row& b = *second;
  if (const int order = compare_signs(a.entries, b.entries)) return order < 0;
  if (a.constant.sign() != b.constant.sign())
    return a.constant.is_zero() || (!b.constant.is_zero() && a.constant < b.constant);
  const Integer one = 1;
  const Integer& a_scale = a.constant.is_zero() ? one : a.constant;
  const Integer& b_scale = b.constant.is_zero() ? one : b.constant;
  for (std::size_t i = 0; i < a.entries.size(); ++i) {
    const int order =
        compare_products(a.entries[i].coefficient, b_scale, b.entries[i].coefficient, a_scale);
    if (order != 0) return order * a_scale.sign() < 0;
  }
  return false;
}

bool is_before_by_numbers(const Row* a, const Row* b) {
  if (a->constant != b->constant) return a->constant < b->constant;
  const auto [p, q] =
      std::ranges::mismatch(a->entries, b->entries, [](const Entry& x, const Entry& y) {
        return x.col == y.col && x.coefficient == y.coefficient;
      });
  if (p == a->entries.end()) return q != b->entries.end() && q->coefficient.sign() > 0;
  if (q == b->entries.end() || p->col < q->col) return p->coefficient.sign() < 0;
  return p->col == q->col ? p->coefficient < q->coefficient : q->coefficient.sign() > 0;
}

}  // namespace

void sort_rows(std::span<const Row*> rows, Order order) {
  std::ranges::sort(rows, order == Order::signs ? is_before_by_signs : is_before_by_numbers);
}

void Insertion::start_quickhull(Monitor& monitor) {
  count(monitor, &Counters::quickhulls);
  const std::uint64_t start = monitor.work();
  quickhull = std::make_unique<Quickhull>(cone, rows, monitor);
  work_ += monitor.work() - start;
}

// Returns false if it paused within the row.
bool Insertion::take_row(Monitor& monitor) {
  if (quickhull) return quickhull->cut_once(monitor), true;
  if (!cone.add(*rows[next_], monitor)) return false;
  if (cone.cuts() > cuts_.size()) cuts_.push_back(rows[next_]);
  ++next_;
  return true;
}

bool Insertion::advance(Monitor& monitor, std::size_t most_rays, std::uint64_t most_work) {
  if (cuts_.empty()) cuts_.append(std::span(rows).first(next_));
  for (const std::uint64_t start = monitor.work() - work_; done() < rows.size();) {
    const bool is_taken = take_row(monitor);
    work_ = monitor.work() - start;
    if (!is_taken) return false;
    pace_.note(work_);
    while (milestones_.size() < done()) milestones_.push_back(work_);
    if (rays() > most_rays || work_ > most_work || monitor.is_turn_over()) return false;
  }
  if (quickhull) quickhull->finish(monitor);
  if constexpr (checks_are_on) cone.check();
  return true;
}

// Quickhull drops many of the rows that wait, without a cut of their own.
std::uint64_t Insertion::work_left() const noexcept {
  return quickhull ? at_this_rate(work_, quickhull->cuts(), quickhull->waiting() / 2)
                   : std::max(cone.work_left(), pace_.work_left(rows.size() - next_));
}

}  // namespace clpq::detail
