// Of the pairs of facets that bound a variable from opposite sides, exactly those that meet in a
// ridge give facets of the projection. The simplex tests that on the system before the step, which
// is much smaller than the one with all the pairs.

#include <algorithm>

#include "projector.hpp"
#include "redundancy.hpp"
#include "simplex.hpp"
#include "trial.hpp"

namespace clpq::detail {
namespace {

// Whether the solutions with `slack` at zero exist, and lie on no other facet that they did not.
bool descend_to(Simplex& simplex, Col slack, std::size_t first_slack, Monitor& monitor) {
  simplex.grounded().clear();
  if (simplex.add_bound(slack, Side::upper, 0, false, monitor) == Simplex::Outcome::inconsistent ||
      !simplex.settle(monitor)) {
    return false;
  }
  return std::ranges::none_of(simplex.grounded(), [&](Col col) {
    return index(col) >= first_slack && col != slack && simplex.tableau()[col].value.real.is_zero();
  });
}

// For a system without redundancy, which it stays.
void eliminate_by_ridges(System& system, Col col, Monitor& monitor) {
  Simplex simplex;
  for (std::size_t i = 0; i < system.width; ++i) simplex.add_variable();
  const auto slack = [&](const Row* row) {
    return col_at(system.width + static_cast<std::size_t>(row - system.rows.begin()));
  };
  Rows result;
  std::vector<const Row*> few;
  std::vector<const Row*> many;
  for (const Row& row : system.rows) {
    simplex.add_slack(row, monitor);
    if (const Integer* const coefficient = find(row.entries, col)) {
      (coefficient->sign() > 0 ? few : many).push_back(&row);
    } else {
      result.push_back(row);
    }
  }
  if (few.size() > many.size()) std::swap(few, many);
  if (!few.empty()) require_consistent(simplex.settle(monitor));

  for (const Row* const a : few) {
    const Trial on_facet(simplex);
    require_consistent(descend_to(simplex, slack(a), system.width, monitor));
    for (const Row* const b : many) {
      if (simplex.tableau()[slack(b)].is_ground()) continue;
      const Trial on_ridge(simplex);
      if (!descend_to(simplex, slack(b), system.width, monitor)) continue;
      result.push_back(eliminate(col, *a, *b, monitor));
    }
    monitor.check_projection_size(result.size());
  }
  system.rows = std::move(result);
}

class FourierMotzkin final : public Projector {
 public:
  explicit FourierMotzkin(const System& system) : rest_(system) { plan(); }

  [[nodiscard]] std::uint64_t next_cost() const override { return next_cost_; }

  bool advance(Rows& facets, Monitor& monitor) override {
    if (std::exchange(is_irredundant_, true)) {
      eliminate_by_ridges(rest_, *next_, monitor);
    } else {
      remove_redundant(rest_, monitor);
    }
    plan();
    if (!next_) facets = std::move(rest_.rows);
    return !next_;
  }

 private:
  // Picks the variable with the fewest pairs. A test costs about a pivot.
  void plan() {
    std::vector<std::array<std::uint64_t, 2>> signs(rest_.width);
    std::uint64_t entries = 0;
    for (const Row& row : rest_.rows) {
      entries += row.entries.size();
      for (const auto& [coefficient, col] : row.entries)
        ++signs[index(col)][coefficient.sign() > 0];
    }
    next_.reset();
    std::uint64_t pairs = 0;
    for (std::size_t i = rest_.targets; i < rest_.width; ++i) {
      const auto [negative, positive] = signs[i];
      if (negative + positive == 0 || (next_ && negative * positive >= pairs)) continue;
      next_ = col_at(i);
      pairs = negative * positive;
    }
    next_cost_ = (is_irredundant_ ? pairs : pairs + rest_.rows.size()) * entries / 8 + entries;
  }

  System rest_;
  bool is_irredundant_ = false;
  std::optional<Col> next_;
  std::uint64_t next_cost_ = 0;
};

}  // namespace

std::unique_ptr<Projector> fourier_motzkin(const System& system) {
  return std::make_unique<FourierMotzkin>(system);
}

}  // namespace clpq::detail
