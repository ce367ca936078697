// The inequalities that hold on the points found so far form a cone, whose extreme rays are the
// facets of their hull. A facet is confirmed when the simplex can find no point beyond it; any
// point that it does find cuts the cone.

#include "../linear/row_arithmetic.hpp"
#include "../simplex/probe.hpp"
#include "cone.hpp"
#include "projector.hpp"

namespace clpq::detail {
namespace {

// A point or a direction of the targets, in homogeneous coordinates.
Row homogeneous(std::span<const Rational> coordinates, bool is_point) {
  Integer denominator = 1;
  for (const Rational& value : coordinates) denominator = lcm(denominator, value.denominator());
  Row row;
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    const Rational& value = coordinates[i];
    if (value.is_zero()) continue;
    row.entries.emplace_back(value.numerator() * exact_quotient(denominator, value.denominator()),
                             col_at(i));
  }
  if (is_point) row.constant = std::move(denominator);
  return row;
}

// Returns the point or direction of the projection that violates `row` most, if any does.
std::optional<Row> find_beyond(const Row& row, Probe& probe, std::size_t targets,
                               Monitor& monitor) {
  const auto found = probe.furthest_beyond(row, targets, monitor);
  return found ? std::optional(homogeneous(found->coordinates, found->is_point)) : std::nullopt;
}

class VertexGrowth final : public Projector {
 public:
  explicit VertexGrowth(const System& system) : system_(&system), valid_(1 + system.targets) {}

  [[nodiscard]] std::uint64_t next_cost() const override {
    return system_->rows.size() * (probe_ ? 8 : 32);
  }

  bool advance(Rows& facets, Monitor& monitor) override {
    if (!probe_) {
      probe_.emplace(*system_, monitor);
    } else if (valid_.lines().size() > 0) {
      refute_equation(monitor);
    } else if (confirmed_.size() < valid_.rays().size()) {
      test_facet(monitor);
    } else {
      facets = std::move(confirmed_);
      return true;
    }
    return false;
  }

 private:
  // A line of the cone is an equation that holds on all the points so far. The projection satisfies
  // no equation, so this finds a point that breaks it.
  void refute_equation(Monitor& monitor) {
    const Row equation = to_row(valid_.lines()[0]);
    auto beyond = find_beyond(equation, *probe_, system_->targets, monitor);
    if (!beyond) beyond = find_beyond(complement(equation), *probe_, system_->targets, monitor);
    valid_.add(beyond.value(), monitor);
  }

  // Tests the newest facet, since it lies near the simplex's present point. A confirmed facet moves
  // to the front of the table, and stays there because no point cuts it off.
  void test_facet(Monitor& monitor) {
    RayTable& facets = valid_.rays();
    Row facet = to_row(facets[facets.size() - 1]);
    if (const auto beyond = find_beyond(facet, *probe_, system_->targets, monitor)) {
      valid_.add(*beyond, monitor);
    } else {
      facets.swap(confirmed_.size(), facets.size() - 1);
      confirmed_.push_back(std::move(facet));
    }
  }

  const System* system_;
  std::optional<Probe> probe_;
  Cone valid_;
  Rows confirmed_;
};

}  // namespace

std::unique_ptr<Projector> vertex_growth(const System& system) {
  return std::make_unique<VertexGrowth>(system);
}

}  // namespace clpq::detail
