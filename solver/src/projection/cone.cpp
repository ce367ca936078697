#include "cone.hpp"

#include <algorithm>

namespace clpq::detail {

Cone::Cone(std::size_t dimension, Budget budget)
    : lines_(dimension), rays_(dimension), budget_(budget) {
  for (std::size_t i = 0; i < dimension; ++i) lines_[lines_.add()][i] = 1;
}

Cone::Outcome Cone::add(const Row& row, Monitor& monitor) {
  monitor.step();
  rays_.reserve_inequalities(inequalities_ + 1);
  if (halve_line(row, monitor)) return Outcome::added;

  SmallVector<Integer, 64> values;
  RayTable::Positions positive;
  RayTable::Positions negative;
  const std::size_t count = rays_.size();
  values.reserve(count);
  for (std::uint32_t ray = 0; ray < count; ++ray) {
    const int sign = values.emplace_back(dot(row, rays_[ray])).sign();
    if (sign != 0) (sign > 0 ? positive : negative).push_back(ray);
  }
  if (negative.empty()) return Outcome::redundant;
  if (!rays_.cut(values, positive, negative, rank(), budget_.rays, monitor)) {
    return Outcome::over_budget;
  }
  for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
    if (ray >= count || values[ray].is_zero()) rays_.set_tight(ray, inequalities_);
  }
  ++inequalities_;
  rays_.remove(negative);
  return Outcome::added;
}

// If a line crosses the row's hyperplane, its positive half becomes a ray, and all else slides
// along it into the hyperplane.
bool Cone::halve_line(const Row& row, Monitor& monitor) {
  Integer slope;
  std::size_t crossing = lines_.size();
  while (slope.is_zero()) {
    if (crossing-- == 0) return false;
    slope = dot(row, lines_[crossing]);
  }
  const std::span<Integer> line = lines_[crossing];
  const auto slide = [&](std::span<Integer> vector) {
    const Integer value = dot(row, vector);
    if (value.is_zero()) return;
    monitor.step();
    const Multipliers by(value, slope);
    combine(by.keep, vector, by.add, line, vector);
  };
  for (std::size_t other = 0; other < crossing; ++other) slide(lines_[other]);
  for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
    slide(rays_[ray]);
    rays_.set_tight(ray, inequalities_);
  }
  const std::size_t ray = rays_.add();
  std::ranges::swap_ranges(rays_[ray], line);
  if (slope.sign() < 0) std::ranges::for_each(rays_[ray], negate);
  for (std::size_t earlier = 0; earlier < inequalities_; ++earlier) rays_.set_tight(ray, earlier);
  ++inequalities_;
  lines_.remove({static_cast<std::uint32_t>(crossing)});
  return true;
}

}  // namespace clpq::detail
