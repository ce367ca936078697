#include "double_description.hpp"

#include "facet_test.hpp"

namespace clpq::detail {

DoubleDescription::DoubleDescription(std::span<const Row> rows, std::size_t width, Monitor& monitor)
    : cone_(1 + width) {
  for (const Row& row : rows) {
    if (row.sense == Sense::zero) cone_.add_equation(equations_.emplace_back(row), monitor);
  }
  cuts_.reserve(1 + rows.size() - equations_.size());
  require_consistent(cone_.halve_line(cuts_.emplace_back(Row{{}, 1}), monitor));
}

bool DoubleDescription::cut(std::span<const Row> rows, std::size_t most_rays, Monitor& monitor) {
  for (const Row& row : rows) {
    if (row.sense == Sense::zero) continue;
    while (!cone_.add(row, monitor)) continue;
    if (cone_.cuts() > cuts_.size()) cuts_.push_back(with_sense(row, Sense::nonnegative));
    if (cone_.rays().size() > most_rays) return false;
  }
  return true;
}

bool DoubleDescription::is_empty() const noexcept {
  for (std::size_t ray = 0; ray < cone_.rays().size(); ++ray) {
    if (!cone_.rays()[ray][0].is_zero()) return false;
  }
  return true;
}

void DoubleDescription::write_generators(Rows& rows) const {
  for (std::size_t i = 0; i < cone_.lines().size(); ++i)
    rows.push_back(with_sense(to_row(cone_.lines()[i]), Sense::zero));
  for (std::size_t i = 0; i < cone_.rays().size(); ++i) rows.push_back(to_row(cone_.rays()[i]));
}

// A cut that is tight on every ray is an implied equation.
std::optional<System> DoubleDescription::minimal_system(Monitor& monitor) const {
  const RayTable& rays = cone_.rays();
  for (std::size_t w = 0; w < rays.words(); ++w) {
    RayTable::Bits everywhere = ~RayTable::Bits{0};
    for (std::size_t ray = 0; ray < rays.size(); ++ray) everywhere &= rays.tight(ray)[w];
    if (everywhere != 0) return std::nullopt;
  }
  System system{{}, rays.dimension() - 1, rays.dimension() - 1};
  const RayTable::Positions facets = find_facets(rays, cuts_.size(), monitor);
  system.rows.reserve(equations_.size() + facets.size());
  system.rows.append(equations_);
  for (const std::uint32_t facet : facets) system.rows.push_back(cuts_[facet]);
  return system;
}

}  // namespace clpq::detail
