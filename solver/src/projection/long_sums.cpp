#include "long_sums.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "../linear/parallel_rows.hpp"
#include "../policy/policy.hpp"

namespace clpq::detail {
namespace {

struct Uses {
  std::array<Row*, 2> bounds{};  // Lower and upper.
  std::size_t others = 0;
};

// One end of the range of a sum.
struct End {
  std::optional<Rational> value = Rational();
  bool strict = false;

  void add(const Integer& coefficient, Row* bound) {
    if (bound == nullptr) {
      value.reset();
      return;
    }
    if (value) *value -= Rational(coefficient * bound->constant, bound->entries[0].coefficient);
    strict = strict || bound->sense == Sense::positive;
    bound->entries.clear();
  }
};

void merge(Row& row, const System& system, std::span<const Uses> uses, Rows& new_bounds) {
  std::array<End, 2> ends;
  std::optional<Col> sum;
  for (Entry& entry : row.entries) {
    const Uses& use = uses[index(entry.col)];
    if (!system.is_hidden(entry.col) || use.others != 1) continue;
    const std::size_t flip = entry.coefficient.sign() > 0 ? 0 : 1;
    ends[0].add(entry.coefficient, use.bounds[flip]);
    ends[1].add(entry.coefficient, use.bounds[1 - flip]);
    entry.coefficient = sum ? 0 : 1;
    if (!sum) sum = entry.col;
  }
  if (!sum) return;
  row.entries.erase_if([](const Entry& entry) { return entry.coefficient.is_zero(); });
  for (const End& end : ends) {
    if (!end.value) continue;
    const Sense sense = end.strict ? Sense::positive : Sense::nonnegative;
    Row& bound = new_bounds.emplace_back(with_sense(equation(*sum, *end.value), sense));
    if (&end == &ends[1]) negate_form(bound);
  }
}

}  // namespace

void merge_long_sums(System& system, Monitor& monitor) {
  const std::size_t fewest = policy_of(monitor).long_sum_entries;
  const auto is_long = [&](const Row& row) { return row.entries.size() >= fewest; };
  if (std::ranges::none_of(system.rows, is_long)) return;
  choose(monitor, &Counters::long_sum_passes, "a row has at least ", fewest, " entries");
  std::vector<Uses> uses(system.width);
  for (Row& row : system.rows) {
    if (row.entries.size() != 1 || row.sense == Sense::zero) {
      for (const Entry& entry : row.entries) ++uses[index(entry.col)].others;
      continue;
    }
    Row*& bound = uses[index(row.entries[0].col)].bounds[row.entries[0].coefficient.sign() < 0];
    Row* weaker = &row;
    if (bound == nullptr || is_stronger(row, *bound)) std::swap(bound, weaker);
    if (weaker != nullptr) weaker->entries.clear();
  }
  Rows new_bounds;
  for (Row& row : system.rows) {
    monitor.step();
    if (is_long(row)) merge(row, system, uses, new_bounds);
  }
  system.rows.append(new_bounds);
}

}  // namespace clpq::detail
