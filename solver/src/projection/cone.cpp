#include "cone.hpp"

#include <algorithm>

#include "dense.hpp"

namespace clpq::detail {

Cone::Cone(std::size_t dimension, Budget budget)
    : lines_(dimension), rays_(dimension), budget_(budget) {
  lines_.add(dimension);
  for (std::size_t i = 0; i < dimension; ++i) lines_[i][i] = 1;
}

Cone::Outcome Cone::add(const Row& row, Monitor& monitor) {
  monitor.step();
  const std::size_t own = inequalities_.size();
  rays_.reserve_inequalities(own + 1);
  if (halve_line(row, monitor)) return Outcome::added;

  RayTable::Values values;
  const std::size_t count = rays_.size();
  values.all.reserve(count);
  for (std::size_t ray = 0; ray < count; ++ray) values.push_back(dot(row, rays_[ray]));
  if (values.negative.empty()) return Outcome::redundant;
  const std::size_t surplus = join_factors(values);
  if (!rays_.cut(values, rank() + surplus, budget_.rays, monitor)) return Outcome::over_budget;
  for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
    if (ray >= count || values.all[ray].is_zero()) rays_.set_tight(ray, own);
  }
  rays_.remove(values.negative);
  return Outcome::added;
}

// If a line crosses the row's hyperplane, its positive half becomes a ray, and all else slides
// along it into the hyperplane.
bool Cone::halve_line(const Row& row, Monitor& monitor) {
  Integer slope;
  auto crossing = static_cast<std::uint32_t>(lines_.size());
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
    combine(by.keep, vector, by.add, line, vector, monitor);
  };
  const std::size_t own = inequalities_.size();
  for (std::size_t other = 0; other < crossing; ++other) slide(lines_[other]);
  for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
    slide(rays_[ray]);
    rays_.set_tight(ray, own);
  }
  const std::size_t ray = rays_.add();
  std::ranges::move(line, rays_[ray].begin());
  if (slope.sign() < 0) std::ranges::for_each(rays_[ray], negate);
  rays_.set_tight_below(ray, own);
  inequalities_.emplace_back(static_cast<std::uint32_t>(own), false);
  lines_.remove({&crossing, 1});
  return true;
}

// Adds an inequality with these values, and joins the factors that it touches. Returns how many
// more inequalities than dimensions the other factors have: all of those are tight on its rays.
std::size_t Cone::join_factors(const RayTable::Values& values) {
  SmallVector<bool, 64> touched(inequalities_.size());
  std::uint32_t joint = 0;
  const auto touch = [&](std::uint32_t ray) {
    std::size_t loose = 0;
    for (const RayTable::Bits word : rays_.tight(ray)) {
      loose += static_cast<std::size_t>(std::countr_one(word));
      if (~word != 0) break;
    }
    joint = inequalities_[loose].factor;
    touched[joint] = true;
  };
  std::ranges::for_each(values.positive, touch);
  std::ranges::for_each(values.negative, touch);
  std::size_t surplus = 0;
  for (auto& [factor, is_surplus] : inequalities_) {
    if (touched[factor]) factor = joint;
    if (factor != joint && is_surplus) ++surplus;
  }
  inequalities_.emplace_back(joint, true);
  return surplus;
}

}  // namespace clpq::detail
