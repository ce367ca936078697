#include "cone.hpp"

#include <algorithm>

#include "dense.hpp"

namespace clpq::detail {

Cone::Cone(std::size_t dimension) : lines_(dimension), rays_(dimension) {
  lines_.add(dimension);
  for (std::size_t i = 0; i < dimension; ++i) lines_[i][i] = 1;
}

bool Cone::add(const Row& row, Monitor& monitor) {
  monitor.step();
  monitor.spend((lines_.size() + rays_.size()) * (row.entries.size() + 8) / 64);
  const std::size_t own = inequalities_.size();
  rays_.reserve_inequalities(own + 1);
  if (halve_line(row, monitor)) return true;

  RayTable::Values values;
  const std::size_t count = rays_.size();
  values.all.reserve(count);
  for (std::size_t ray = 0; ray < count; ++ray) values.push_back(dot(row, rays_[ray]));
  if (values.negative.empty()) return false;
  const std::size_t surplus = join_factors(values);
  RayTable::Edges edges;
  find_edges(rays_, values, rank() + surplus, nullptr, edges, monitor);
  rays_.cut(values, edges, monitor);
  for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
    if (ray >= count || values.all[ray].is_zero()) rays_.set_tight(ray, own);
  }
  rays_.remove(values.negative);
  return true;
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

// One group is a factor, and the other the rest. The inequalities that are tight on one ray of a
// group have the rank of the group less one, so no part of them has more dependencies than they do;
// a part that is tight on no ray has the full rank.
std::array<Origins::Group, 2> Cone::groups() const {
  std::array<Origins::Group, 2> groups{};
  for (std::size_t i = 0; i < inequalities_.size(); ++i) {
    Origins::Group& group = groups[inequalities_[i].factor == inequalities_.back().factor ? 0 : 1];
    group.members |= RayTable::Bits{1} << i;
    if (!inequalities_[i].is_surplus) ++group.rank;
  }
  for (Origins::Group& group : groups) {
    for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
      const RayTable::Bits tight = rays_.tight(ray)[0] & group.members;
      if (tight == group.members) continue;
      group.excess = std::max(group.excess, std::popcount(tight) - (group.rank - 1));
    }
  }
  return groups;
}

}  // namespace clpq::detail
