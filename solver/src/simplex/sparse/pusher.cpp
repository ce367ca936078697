#include "pusher.hpp"

#include <algorithm>

#include "../../number/dyadic.hpp"

namespace clpq::detail {
namespace {

// A push goes 2 to this power beyond a bound, where there is room. That packs a chain tightly, and
// is still far above the rounding errors of the linear programs that follow.
constexpr std::int64_t clearance_exponent = -8;
// Of this many variables of a row, the ones in the fewest rows are examined.
constexpr std::size_t variables_listed = 16;
constexpr std::size_t variables_examined = 6;
// With more rows waiting than this, the damage is spreading, and a linear program does better.
constexpr std::size_t most_broken_rows = 3;

}  // namespace

// A way to satisfy a row: move the variable of one entry by `need` or more, upward if `sign` is 1.
struct Pusher::Option {
  std::uint32_t entry;
  int sign;
  Rational need;
  std::optional<Rational> limit{};  // The first distance beyond `need` that breaks another row.
  std::size_t breaks = 0;           // The rows that it cannot avoid breaking.
};

std::optional<Pusher::Option> Pusher::choose(Witness& witness, RowId row) const {
  const Entries& entries = witness.row(row).entries;
  // Returns nothing if the move would break a row that has no other variable.
  const auto examine = [&](std::uint32_t entry) -> std::optional<Option> {
    const auto& [coefficient, col] = entries[entry];
    const Rational& activity = witness.activity(row);
    Option option{entry, activity.sign() > 0 ? -coefficient.sign() : coefficient.sign(),
                  abs(activity / coefficient)};
    for (const Witness::Use use : witness.uses(col)) {
      if (use.row == row || !witness.is_satisfied(use.row)) continue;
      if (!witness.is_equation(use.row)) {
        const Integer& rate = witness.coefficient(use);
        if (witness.role(use.row) != Witness::Role::inequality || rate.sign() == option.sign)
          continue;
        Rational distance = witness.activity(use.row) / abs(rate);
        if (distance > option.need) {
          if (!option.limit || distance < *option.limit) option.limit = std::move(distance);
          continue;
        }
      }
      if (witness.free_count(use.row) == 1 || ++option.breaks > most_broken_rows)
        return std::nullopt;
    }
    return option;
  };

  SmallVector<std::uint32_t, variables_listed> listed;
  std::uint32_t at = witness.cursor(row);
  for (std::size_t left = entries.size(); left > 0 && listed.size() < variables_listed; --left) {
    if (!witness.is_ground(entries[at].col) && !moved_.contains(entries[at].col)) {
      // The cursor's variable served last time. If it still does, a long row need not be read.
      if (at == witness.cursor(row) && entries.size() > variables_listed) {
        if (auto option = examine(at); option && option->breaks == 0) return option;
      }
      listed.push_back(at);
    }
    at = at + 1 == entries.size() ? 0 : at + 1;
  }
  sort_by(listed, [&](std::uint32_t entry) { return witness.uses(entries[entry].col).size(); });
  std::optional<Option> best;
  for (std::size_t i = 0;
       i < std::min(listed.size(), variables_examined) && !(best && best->breaks == 0); ++i) {
    if (auto option = examine(listed[i]); option && (!best || option->breaks < best->breaks))
      best = std::move(option);
  }
  return best;
}

// An inequality is passed by a little, to a short number. A first push that must go on along a
// chain goes further, in proportion to the length of the last such chain. A chain that keeps
// growing at a bound is then moved only each time that it doubles.
Rational Pusher::step_for(const Witness& witness, RowId row, const Option& option) const {
  if (witness.is_equation(row)) return option.sign * option.need;
  Rational excess = two_to(clearance_exponent);
  if (pushes_.empty() && option.breaks > 0) excess += option.need * (latest_length_ - 1);
  if (option.limit) excess = std::min(excess, (*option.limit - option.need) / 2);
  const Rational& value = witness.value(witness.row(row).entries[option.entry].col);
  return round_to_multiple(value + option.sign * (option.need + excess), rough_log2(excess) - 1) -
         value;
}

bool Pusher::satisfy(Witness& witness, RowId row, Monitor& monitor) {
  pushes_.clear();
  moved_.clear();
  broken_.assign(1, row);
  const auto is_satisfied = [&](RowId each) { return witness.is_satisfied(each); };
  while (!broken_.empty() && broken_.size() <= most_broken_rows) {
    const RowId next = broken_.front();
    const std::optional<Option> option = choose(witness, next);
    if (!option) break;
    const Col col = witness.row(next).entries[option->entry].col;
    witness.cursor(next) = option->entry;
    moved_.add(col);
    pushes_.push_back({next, col, step_for(witness, next, *option)});
    for (const Witness::Use use : witness.uses(col)) {
      if (is_satisfied(use.row)) broken_.push_back(use.row);
    }
    witness.move(col, pushes_.back().step, monitor);
    std::erase_if(broken_, is_satisfied);
  }
  if (broken_.empty()) {
    if (pushes_.size() > 1) latest_length_ = pushes_.size();
    return true;
  }
  for (const Push& push : pushes_) witness.move(push.col, -push.step, monitor);
  latest_length_ = 1;
  return false;
}

}  // namespace clpq::detail
