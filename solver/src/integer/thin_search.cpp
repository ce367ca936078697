#include "thin_search.hpp"

#include <algorithm>

#include "../decide/optimise.hpp"
#include "exact_search.hpp"
#include "lattice.hpp"

namespace clpq::detail {
namespace {

// Basis reduction cannot be interrupted, so it gets no longer numbers than this.
constexpr std::size_t most_thin_bits = 512;
// A chord is rounded to this many more binary places than the problem's longest number has bits.
constexpr std::size_t spare_chord_bits = 32;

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

// Returns one chord of the solutions for each column, times `scale`. Each joins the points at which
// a form is least and greatest, and that form is constant along the earlier chords. So a form that
// changes little along every chord changes little over all the solutions.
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

bool ThinSearch::suits(const Model& model, const Policy& policy) {
  const Cols integers = model.integers();
  const auto is_general = [&](Col col) {
    const auto& [lower, upper] = model.ranges[index(col)];
    return !lower || !upper || *upper - *lower > 1;
  };
  return integers.size() <= policy.thin_columns &&
         std::ranges::count_if(integers, is_general) > 1 && longest_bits(model) <= most_thin_bits;
}

std::optional<Optimum> ThinSearch::advance() {
  choose(monitor_, &Counters::thin_rounds, "it may visit ", most_nodes_, " nodes");
  const std::optional<Rational> cap = next_cap();
  const bool is_proof = !cap || *cap == best_.value;
  const Optimum before = best_;
  const bool is_complete = search_below(cap);
  const bool has_improved = improves(best_, before);
  if (is_complete && (is_proof || has_improved)) return best_;
  if (is_complete) {
    bound_ = cap;
  } else if (!has_improved) {
    most_nodes_ += cap && is_proof ? (most_nodes_ + 3) / 4 : most_nodes_;
  }
  return std::nullopt;
}

// Only a round that is capped by the best value can prove that value.
std::optional<Rational> ThinSearch::next_cap() {
  if (!best_.has_value()) return std::nullopt;
  if (++rounds_ % policy_of(monitor_).thin_rounds_per_proof == 0) return best_.value;
  const Rational middle = (*bound_ + best_.value) / 2;
  return floor(middle) > *bound_ ? floor(middle) : middle;
}

// Returns whether the search was complete.
bool ThinSearch::search_below(const std::optional<Rational>& cap) {
  Problem capped = problem_;
  if (cap && !capped.objective.entries.empty())
    capped.rows.push_back(capped.objective_at_most(*cap));
  LpRelaxation relaxation(capped, monitor_);
  if (relaxation.solver() == nullptr) return true;
  if (!bound_) bound_ = relaxation.solver()->minimize(capped.objective, monitor_);
  const Cols cols = capped.integers();
  const Integer scale =
      power(2, std::min(longest_bits(problem_), most_thin_bits) + spare_chord_bits,
            Integer::max_bits)
          .numerator();
  const Substitution basis =
      basis_across(cols, spanning_chords(*relaxation.solver(), cols, scale, monitor_));

  Problem turned = capped;
  require_consistent(basis.apply(turned, monitor_));
  const auto keep = [&](const Optimum& found) {
    if (!improves(found, best_)) return;
    best_ = found;
    basis.restore(best_.vertex);
  };
  SearchContext context{monitor_, {}, [nodes = most_nodes_]() mutable { return nodes-- == 0; }};
  return search_exactly(turned, cols, context, keep).has_value();
}

}  // namespace clpq::detail
