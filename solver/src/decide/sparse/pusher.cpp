#include "pusher.hpp"

#include <algorithm>

#include "../../number/dyadic.hpp"
#include "../../policy/policy.hpp"

namespace clpq::detail {
namespace {

// A push goes 2 to this power beyond a bound, where there is room. That packs a chain tightly, and
// is still far above the rounding errors of the linear programs that follow.
constexpr std::int64_t clearance_exponent = -8;
// A push does not squeeze into a gap of less than 2 to this power, which would make numbers long.
// It pushes the row on the other side away instead.
constexpr std::int64_t narrowest_gap_exponent = -16;
// Of this many variables of a row, those in the fewest rows are examined.
constexpr std::size_t variables_listed = 16;

}  // namespace

// Returns nothing if the move would break too many rows, or one that has no other variable.
std::optional<Pusher::Option> Pusher::examine(const Witness& witness, RowId row,
                                              std::uint32_t entry, Monitor& monitor) {
  const auto& [coefficient, col] = witness.row(row).entries[entry];
  const Rational& activity = witness.activity(row);
  Option option{entry, activity.sign() > 0 ? -coefficient.sign() : coefficient.sign(),
                abs(divided(activity, coefficient))};
  for (const Witness::Use use : witness.uses(col)) {
    monitor.step(2);
    if (use.row == row || !witness.is_satisfied(use.row)) continue;
    if (!witness.is_equation(use.row)) {
      const Integer& rate = witness.coefficient(use);
      if (witness.role(use.row) != Witness::Role::inequality || rate.sign() == option.sign)
        continue;
      Rational distance = divided(witness.activity(use.row), abs(rate));
      const bool is_bound = witness.free_count(use.row) == 1;
      if (distance > option.need &&
          (is_bound || rough_log2(distance - option.need) >= narrowest_gap_exponent)) {
        if (!option.limit || distance < *option.limit) {
          option.limit = std::move(distance);
          option.limit_is_bound = is_bound;
        }
        continue;
      }
    }
    if (witness.free_count(use.row) == 1 || ++option.breaks > policy_of(monitor).most_broken_rows)
      return std::nullopt;
  }
  return option;
}

// Returns the options that break the fewest rows first, and stops at one that breaks none.
Pusher::Options Pusher::options(Witness& witness, RowId row, Monitor& monitor) const {
  const Entries& entries = witness.row(row).entries;
  SmallVector<std::uint32_t, variables_listed> listed;
  std::uint32_t at = witness.cursor(row);
  for (std::size_t left = entries.size(); left > 0 && listed.size() < variables_listed; --left) {
    if (!witness.is_ground(entries[at].col) && !moved_.contains(entries[at].col)) {
      // The cursor's variable served last time. If it still does, a long row need not be read.
      if (at == witness.cursor(row) && entries.size() > variables_listed) {
        if (auto option = examine(witness, row, at, monitor); option && option->breaks == 0)
          return {std::move(*option)};
      }
      listed.push_back(at);
    }
    at = at + 1 == entries.size() ? 0 : at + 1;
  }
  sort_by(listed, [&](std::uint32_t entry) { return witness.uses(entries[entry].col).size(); });
  Options found;
  for (const std::uint32_t entry :
       std::span(listed).first(std::min(listed.size(), policy_of(monitor).push_candidates.value))) {
    if (auto option = examine(witness, row, entry, monitor);
        option && found.emplace_back(std::move(*option)).breaks == 0)
      break;
  }
  sort_by(found, [](const Option& option) { return option.breaks; });
  return found;
}

// An equation is met exactly. An inequality is passed by a little, to a short number.
Rational Pusher::step_for(const Witness& witness, RowId row, const Option& option) {
  if (witness.is_equation(row)) return option.sign > 0 ? option.need : -option.need;
  Rational excess = two_to(clearance_exponent);
  if (option.limit) {
    // Each step takes a share of the room before a bound that is as small as that room. So after n
    // links of a chain, 1/n is left, and not 1/2^n.
    const Rational room = *option.limit - option.need;
    const std::int64_t share =
        option.limit_is_bound
            ? std::clamp<std::int64_t>(rough_log2(room) - 1, narrowest_gap_exponent, -1)
            : -1;
    excess = std::min(excess, room * two_to(share));
  }
  const Rational& value = witness.value(witness.row(row).entries[option.entry].col);
  const Rational distance = option.need + excess;
  return round_to_multiple(option.sign > 0 ? value + distance : value - distance,
                           rough_log2(excess) - 1) -
         value;
}

// Takes its pushes back unless it is done.
Pusher::End Pusher::push_along(Witness& witness, Push first, std::size_t most_pushes,
                               Monitor& monitor) {
  pushes_.clear();
  moved_.clear();
  broken_.assign(1, first.row);
  const auto is_satisfied = [&](RowId each) { return witness.is_satisfied(each); };
  for (pushes_.push_back(std::move(first));;) {
    const auto& [row, col, step] = pushes_.back();
    moved_.add(col);
    monitor.step(8 + 2 * witness.uses(col).size());
    count(monitor, &Counters::pushes);
    for (const Witness::Use use : witness.uses(col)) {
      if (is_satisfied(use.row)) broken_.push_back(use.row);
    }
    witness.move(col, step, monitor);
    std::erase_if(broken_, is_satisfied);
    if (broken_.empty()) return End::done;
    if (broken_.size() > policy_of(monitor).most_broken_rows || pushes_.size() == most_pushes)
      break;
    const RowId next = broken_.front();
    const Options found = options(witness, next, monitor);
    if (found.empty()) break;
    witness.cursor(next) = found[0].entry;
    pushes_.push_back(
        {next, witness.row(next).entries[found[0].entry].col, step_for(witness, next, found[0])});
  }
  for (const Push& push : pushes_) witness.move(push.col, -push.step, monitor);
  return pushes_.size() == most_pushes ? End::too_long : End::stuck;
}

// After many pushes for an inequality, moves the same variables further, by as many times the first
// step as there were pushes. If that move runs through an older gap and takes twice as many
// variables along, they get room in the same way. A chain that keeps growing at a bound then has
// gaps that grow with their distance from that bound, and each variable moves about log n times.
void Pusher::make_room(Witness& witness, const Option& first, Monitor& monitor) {
  constexpr std::size_t shrink = 4;
  const RowId row = pushes_.front().row;
  const Col col = pushes_.front().col;
  const Rational unit =
      first.sign * two_to(std::max(rough_log2(pushes_.front().step), clearance_exponent));
  for (std::size_t length = pushes_.size(), times = length; times >= shrink;) {
    const std::size_t most_pushes =
        times == length ? policy_of(monitor).push_growth * length : length;
    if (push_along(witness, {row, col, unit * times}, most_pushes, monitor) != End::done) {
      times /= shrink;
    } else if (pushes_.size() >= 2 * length) {
      times = length = pushes_.size();
    } else {
      return;
    }
  }
}

bool Pusher::satisfy(Witness& witness, RowId row, Monitor& monitor) {
  trail_.clear();
  moved_.clear();
  Options left = options(witness, row, monitor);
  left.truncate(std::min(left.size(), policy_of(monitor).push_starts.value));
  const std::size_t length_factor = policy_of(monitor).push_growth;
  for (std::size_t most_pushes = length_factor; !left.empty(); most_pushes *= length_factor) {
    for (Option* option = left.begin(); option != left.end();) {
      const Push first{row, witness.row(row).entries[option->entry].col,
                       step_for(witness, row, *option)};
      const End end =
          push_along(witness, first, left.size() == 1 ? SIZE_MAX : most_pushes, monitor);
      if (end == End::done) {
        witness.cursor(row) = option->entry;
        if (!witness.is_equation(row)) make_room(witness, *option, monitor);
        return true;
      }
      if (end == End::too_long) {
        ++option;
        continue;
      }
      for (const Push& push : pushes_) trail_.push_back(push.row);
      left.erase(option);
    }
  }
  return false;
}

}  // namespace clpq::detail
