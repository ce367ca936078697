// Of the pairs of facets that bound a variable from opposite sides, exactly those that meet in a
// ridge give facets of the projection. The simplex tests that on the system before the step, which
// is much smaller than the one with all the pairs.

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "../simplex/probe.hpp"
#include "projector.hpp"
#include "redundancy.hpp"

namespace clpq::detail {
namespace {

// The rows that bound a variable from one side.
struct Bounding {
  std::vector<const Row*> rows;
  std::vector<Probe::RowId> ids;
};

// Eliminates `col` from a system without redundancy. The result has none either.
void eliminate_by_ridges(System& system, Col col, Monitor& monitor) {
  Probe probe(system.width);
  Rows result;
  Bounding few;
  Bounding many;
  for (const Row& row : system.rows) {
    const Probe::RowId id = probe.add(row, monitor);
    if (const Integer* const coefficient = find(row.entries, col)) {
      Bounding& side = coefficient->sign() > 0 ? few : many;
      side.rows.push_back(&row);
      side.ids.push_back(id);
    } else {
      result.push_back(row);
    }
  }
  if (few.rows.size() > many.rows.size()) std::swap(few, many);
  for (std::size_t i = 0; i < few.rows.size(); ++i) {
    const auto combine_with = [&](std::size_t j) {
      result.push_back(eliminate(col, *few.rows[i], *many.rows[j], monitor));
    };
    probe.for_each_adjacent(few.ids[i], many.ids, combine_with, monitor);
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
  // Picks the variable with the fewest pairs of bounds. Testing a pair costs about one pivot.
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
