#include "thin_search.hpp"

#include <algorithm>

#include "../simplex/optimise.hpp"
#include "exact_search.hpp"
#include "lattice.hpp"

namespace clpq::detail {
namespace {

// Basis reduction cannot be interrupted, so it gets only small matrices of moderate numbers.
constexpr std::size_t most_thin_columns = 24;
constexpr std::size_t most_thin_bits = 512;
// Chords are measured this much more finely than the longest number can tell.
constexpr std::size_t spare_chord_bits = 32;
// One round in this many is capped by the best value. Only such a round can prove that value.
constexpr std::size_t rounds_per_proof = 4;

struct OutOfNodes {};

std::size_t longest_bits(const Problem& problem) {
  std::size_t bits = 0;
  for (const Row& row : problem.rows) {
    bits = std::max(bits, row.constant.bits());
    for (const Entry& entry : row.entries) bits = std::max(bits, entry.coefficient.bits());
  }
  for (const Entry& entry : problem.objective.entries)
    bits = std::max(bits, entry.coefficient.bits());
  return bits;
}

// Returns chords, times `scale`, that span the solutions about as well as any do. Each joins the
// two extremes of a form that is constant along the earlier chords.
std::vector<Substitution::Vector> spanning_chords(LinearSolver& solver, const Cols& cols,
                                                  const Integer& scale, Monitor& monitor) {
  std::vector<Row> forms;
  for (const Col col : cols) forms.push_back({{{1, col}}});
  std::vector<Substitution::Vector> chords;
  while (!forms.empty()) {
    Row form = std::move(forms.back());
    forms.pop_back();
    const Optimum low = infimum(solver, form, cols, monitor);
    negate_form(form);
    const Optimum high = infimum(solver, form, cols, monitor);
    require_consistent(low.has_value() && high.has_value());
    Substitution::Vector& chord = chords.emplace_back();
    for (std::size_t i = 0; i < cols.size(); ++i)
      chord.push_back(floor((high.vertex[i] - low.vertex[i]) * scale));
    const Integer slope = slope_along(form, cols, chord);
    if (low.value == -high.value || slope.is_zero()) continue;
    for (Row& other : forms) {
      const Integer own = slope_along(other, cols, chord);
      for (Entry& entry : other.entries) entry.coefficient *= slope;
      for (const auto& [coefficient, col] : form.entries)
        other.entries.emplace_back(-own * coefficient, col);
      sort_and_merge(other.entries);
      normalise(other);
    }
  }
  return chords;
}

}  // namespace

bool ThinSearch::suits(const Model& model) {
  const Cols integers = model.integers();
  const auto is_general = [&](Col col) {
    const auto& [lower, upper] = model.ranges[index(col)];
    return !lower || !upper || *upper - *lower > 1;
  };
  return integers.size() <= most_thin_columns && std::ranges::count_if(integers, is_general) > 1 &&
         longest_bits(model) <= most_thin_bits;
}

std::optional<Optimum> ThinSearch::advance() {
  const std::optional<Rational> cap = next_cap();
  const bool is_proof = !cap || *cap == best_.value;
  const Optimum before = best_;
  const bool is_complete = search_below(cap);
  const bool has_improved = improves(best_, before);
  if (is_complete && (is_proof || has_improved)) return best_;
  if (is_complete) {
    bound_ = cap;
  } else if (!has_improved) {
    most_nodes_ += cap && is_proof ? most_nodes_ / 4 : most_nodes_;
  }
  return std::nullopt;
}

std::optional<Rational> ThinSearch::next_cap() {
  if (!best_.has_value()) return std::nullopt;
  if (++rounds_ % rounds_per_proof == 0) return best_.value;
  const Rational middle = (*bound_ + best_.value) / 2;
  return floor(middle) > *bound_ ? floor(middle) : middle;
}

// Returns whether the search was complete.
bool ThinSearch::search_below(const std::optional<Rational>& cap) {
  Problem capped = problem_;
  if (cap && !capped.objective.entries.empty()) {
    negate_form(
        capped.rows.emplace_back(with_sense(level(capped.objective, *cap), Sense::nonnegative)));
  }
  Judge outline(capped, monitor_);
  if (outline.solver() == nullptr) return true;
  if (!bound_) bound_ = outline.solver()->minimize(capped.objective, monitor_);
  const Cols cols = capped.integers();
  const Integer scale =
      power(2, std::min(longest_bits(problem_), most_thin_bits) + spare_chord_bits,
            Integer::max_bits)
          .numerator();
  const Substitution basis =
      basis_across(cols, spanning_chords(*outline.solver(), cols, scale, monitor_));

  Problem turned = capped;
  require_consistent(basis.apply(turned, monitor_));
  Judge judge(turned, monitor_);
  const auto infimum_at = [&](std::span<const Rational> values) {
    std::vector<Rational> point(turned.width());
    for (std::size_t i = 0; i < cols.size(); ++i) point[index(cols[i])] = values[i];
    Optimum found = judge.infimum_at(std::move(point));
    if (improves(found, best_)) {
      best_ = found;
      basis.restore(best_.vertex);
    }
    return found;
  };
  SearchContext context{techniques_, monitor_};
  context.at_node = [nodes = most_nodes_]() mutable {
    if (nodes-- == 0) throw OutOfNodes();
  };
  try {
    search_exactly(*judge.solver(), turned.objective, cols, {infimum_at, {}}, context);
  } catch (const OutOfNodes&) {
    return false;
  }
  return true;
}

}  // namespace clpq::detail
