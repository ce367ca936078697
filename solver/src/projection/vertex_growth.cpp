// The inequalities that hold on the points found so far form a cone, whose extreme rays are the
// facets of their hull. A facet is confirmed when the simplex can find no point beyond it; any
// point that it does find cuts the cone.

#include "cone.hpp"
#include "dense.hpp"
#include "projector.hpp"
#include "simplex.hpp"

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

// How fast `col` changes along the ray.
Rational slope(const Tableau& tableau, Col col, Simplex::Ray ray) {
  const int sign = ray.toward == Side::upper ? 1 : -1;
  if (col == ray.col) return sign;
  const Integer* const coefficient = find(tableau[col].entries, ray.col);
  if (coefficient == nullptr) return 0;
  return {sign * *coefficient, tableau[col].value.denominator};
}

// A point or direction of the projection that violates `row`, and does so most.
std::optional<Row> find_beyond(const Row& row, Simplex& simplex, std::size_t targets,
                               Monitor& monitor) {
  const auto [ray, value] = simplex.minimize(row, monitor);
  if (!ray && value.sign() >= 0) return std::nullopt;
  SmallVector<Rational, 8> coordinates;
  for (std::size_t i = 0; i < targets; ++i) {
    coordinates.push_back(ray ? slope(simplex.tableau(), col_at(i), *ray)
                              : simplex.tableau()[col_at(i)].value.real_part());
  }
  return homogeneous(coordinates, !ray);
}

class VertexGrowth final : public Projector {
 public:
  explicit VertexGrowth(const System& system) : system_(&system), valid_(1 + system.targets) {}

  [[nodiscard]] std::uint64_t next_cost() const override {
    return system_->rows.size() * (simplex_ ? 8 : 32);
  }

  bool advance(Rows& facets, Monitor& monitor) override {
    if (!simplex_) {
      set_up(monitor);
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
  void set_up(Monitor& monitor) {
    simplex_.emplace();
    for (std::size_t i = 0; i < system_->width; ++i) simplex_->add_variable();
    for (const Row& row : system_->rows) {
      Col carrier{};
      simplex_->add(row, carrier, monitor);
    }
    require_consistent(simplex_->settle(monitor));
  }

  // A line of the cone is an equation on the points so far. The projection has none.
  void refute_equation(Monitor& monitor) {
    const Row equation = to_row(valid_.lines()[0]);
    auto beyond = find_beyond(equation, *simplex_, system_->targets, monitor);
    if (!beyond) beyond = find_beyond(complement(equation), *simplex_, system_->targets, monitor);
    valid_.add(beyond.value(), monitor);
  }

  // The newest facet goes first: it lies near the point that the simplex is at. Confirmed ones
  // gather at the front, where they stay, since no point cuts them off.
  void test_facet(Monitor& monitor) {
    RayTable& facets = valid_.rays();
    Row facet = to_row(facets[facets.size() - 1]);
    if (const auto beyond = find_beyond(facet, *simplex_, system_->targets, monitor)) {
      valid_.add(*beyond, monitor);
    } else {
      facets.swap(confirmed_.size(), facets.size() - 1);
      confirmed_.push_back(std::move(facet));
    }
  }

  const System* system_;
  std::optional<Simplex> simplex_;
  Cone valid_;
  Rows confirmed_;
};

}  // namespace

std::unique_ptr<Projector> vertex_growth(const System& system) {
  return std::make_unique<VertexGrowth>(system);
}

}  // namespace clpq::detail
