#include "probe.hpp"

#include <algorithm>

#include "../support/trial.hpp"
#include "tableau/simplex.hpp"

namespace clpq::detail {
namespace {

constexpr Col slack_of(Probe::RowId id) noexcept { return static_cast<Col>(id); }

bool is_refuted(Simplex::Outcome outcome, Simplex& simplex, Monitor& monitor) {
  return outcome == Simplex::Outcome::inconsistent || !simplex.settle(monitor);
}

// Makes `slack` zero. Returns whether that leaves a face on which no other slack has become zero.
bool descend_to(Simplex& simplex, Col slack, std::size_t first_slack, Monitor& monitor) {
  const Simplex::Point start = simplex.point();
  if (is_refuted(simplex.add_bound(slack, Side::upper, 0, false, monitor), simplex, monitor)) {
    return false;
  }
  return std::ranges::none_of(simplex.grounded_since(start), [&](Col col) {
    return index(col) >= first_slack && col != slack && simplex.tableau()[col].value.real.is_zero();
  });
}

// How fast `col` changes along the ray.
Rational rate_along(const Tableau& tableau, Col col, Simplex::Ray ray) {
  const int sign = ray.toward == Side::upper ? 1 : -1;
  if (col == ray.col) return sign;
  const Integer* const coefficient = find(tableau[col].entries, ray.col);
  if (coefficient == nullptr) return 0;
  return {sign * *coefficient, tableau[col].value.denominator};
}

}  // namespace

Probe::Probe(std::size_t width) : simplex_(std::make_unique<Simplex>()), width_(width) {
  for (std::size_t i = 0; i < width; ++i) simplex_->add_variable();
}

Probe::Probe(const System& system, Monitor& monitor) : Probe(system.width) {
  for (const Row& row : system.rows) {
    Col carrier{};
    simplex_->add(row, carrier, monitor);
  }
}

Probe::~Probe() = default;

Simplex& Probe::settled(Monitor& monitor) {
  require_consistent(simplex_->settle(monitor));
  return *simplex_;
}

Probe::RowId Probe::add(const Row& row, Monitor& monitor) {
  return static_cast<RowId>(simplex_->add_slack(row, monitor));
}

void Probe::for_each_adjacent(RowId facet, std::span<const RowId> candidates,
                              const std::function<void(std::size_t)>& visit, Monitor& monitor) {
  Simplex& simplex = settled(monitor);
  const Trial on_facet(simplex);
  require_consistent(descend_to(simplex, slack_of(facet), width_, monitor));
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (simplex.tableau()[slack_of(candidates[i])].is_ground()) continue;
    const Trial on_ridge(simplex);
    if (descend_to(simplex, slack_of(candidates[i]), width_, monitor)) visit(i);
  }
}

std::optional<Probe::Generator> Probe::furthest_beyond(const Row& row, std::size_t width,
                                                       Monitor& monitor) {
  const auto [ray, least] = settled(monitor).minimize(row, monitor);
  if (!ray && least.sign() >= 0) return std::nullopt;
  Generator generator{{}, !ray};
  generator.coordinates.reserve(width);
  const Tableau& tableau = simplex_->tableau();
  for (std::size_t i = 0; i < width; ++i) {
    generator.coordinates.push_back(ray ? rate_along(tableau, col_at(i), *ray)
                                        : tableau[col_at(i)].value.real_part());
  }
  return generator;
}

}  // namespace clpq::detail
