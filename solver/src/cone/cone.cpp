#include "cone.hpp"

#include <algorithm>
#include <iostream>

namespace clpq::detail {

Cone::Cone(std::size_t dimension) : lines_(dimension), rays_(dimension) {
  lines_.add(dimension);
  for (std::size_t i = 0; i < dimension; ++i) lines_[i][i] = 1;
}

Cone::Cone(RayTable facets, std::size_t rays)
    : lines_(facets.dimension()),
      rays_(std::move(facets)),
      inequalities_(rays, {0, true}),
      rank_(rays_.dimension()) {
  for (std::size_t i = 0; i < rays_.size(); ++i) magnitudes_.note(rays_[i]);
}

void Cone::add_equation(const Row& row, Monitor& monitor) {
  CLPQ_ASSERT(inequalities_.empty());
  if (const auto crossing = isolate_line({row, magnitudes_}, monitor))
    lines_.remove({&*crossing, 1}, magnitudes_);
}

bool Cone::add(const Row& row, Monitor& monitor) {
  if (!cut_.has_started()) {
    monitor.step(1 + (lines_.size() + rays_.size()) * (row.entries.size() + 8) / 64);
    if (lines_.size() > 0 && halve_line(row, monitor)) return true;
    rays_.reserve_inequalities(cuts() + 1);
    evaluate(row, monitor);
    if (!cut_.negative.empty()) surplus_ = join_factors();
  }
  if (!cut_.negative.empty()) {
    if (!cut_.advance(rays_, magnitudes_, rank_ + surplus_, nullptr, monitor)) return false;
    const std::span<const Integer> values = cut_.values;
    for (std::size_t ray = 0, end = rays_.size(), own = cuts() - 1; ray < end; ++ray) {
      if (ray >= values.size() || values[ray].is_zero()) rays_.set_tight(ray, own);
    }
    rays_.remove(cut_.negative, magnitudes_);
  }
  cut_.clear();
  return true;
}

void Cone::evaluate(const Row& row, Monitor& monitor) {
  const Evaluator form(row, magnitudes_);
  if (form.has_word_values()) {
    cut_.start(rays_.size(), [&, first = rays_[0].data(), step = rays_.dimension()](
                                 std::size_t ray) { return form.word_at(first + ray * step); });
  } else {
    cut_.start(rays_.size(), [&](std::size_t ray) {
      monitor.step(1 + row.entries.size() / 4);
      return form(rays_[ray]);
    });
  }
}

// Looks for a line that crosses the row's hyperplane. If there is one, every other generator slides
// along it into the hyperplane, and the line is turned to point to the positive side.
std::optional<std::uint32_t> Cone::isolate_line(const Evaluator& form, Monitor& monitor) {
  const std::size_t dimension = lines_.dimension();
  Integer* const lines = lines_[0].data();
  Integer slope;
  auto crossing = static_cast<std::uint32_t>(lines_.size());
  while (slope.is_zero()) {
    if (crossing-- == 0) return std::nullopt;
    slope = form({lines + crossing * dimension, dimension});
  }
  const std::span<Integer> line(lines + crossing * dimension, dimension);
  for (const std::span vectors :
       {std::span(lines, line.data()), std::span(rays_[0].data(), rays_.size() * dimension)}) {
    for (std::size_t at = 0; at < vectors.size(); at += dimension) {
      const std::span<Integer> vector = vectors.subspan(at, dimension);
      const Integer value = form(vector);
      if (value.is_zero()) continue;
      monitor.step(1 + dimension / 8);
      cancel_between(value, vector.data(), slope, line.data(), vector, magnitudes_, monitor);
    }
  }
  if (slope.sign() < 0) std::ranges::for_each(line, negate);
  return crossing;
}

// The line's positive half becomes a ray.
bool Cone::halve_line(const Row& row, Monitor& monitor) {
  const auto crossing = isolate_line({row, magnitudes_}, monitor);
  if (!crossing) return false;
  const std::size_t own = cuts();
  rays_.reserve_inequalities(own + 1);
  rays_.set_tight_on_all(own);
  const std::size_t ray = rays_.add();
  std::ranges::move(lines_[*crossing], rays_[ray].begin());
  rays_.set_tight_below(ray, own);
  inequalities_.emplace_back(static_cast<std::uint32_t>(own), false);
  lines_.remove({&*crossing, 1}, magnitudes_);
  ++rank_;
  return true;
}

// Records a new inequality, whose cut has started, and merges the factors that it
// touches. Returns by how much the inequalities of the other factors outnumber their rank. All of
// those are tight on the rays of the merged factor.
std::size_t Cone::join_factors() {
  std::uint32_t joint = inequalities_.back().factor;
  if (std::ranges::count(inequalities_, joint, &Inequality::factor) == std::ssize(inequalities_)) {
    inequalities_.emplace_back(joint, true);
    return 0;
  }
  SmallVector<bool, 64> touched(inequalities_.size());
  // A ray belongs to the factor of the inequalities that are not tight on it.
  const RayTable::Bits* const sets = rays_.all_tight().data();
  for (std::size_t w = 0, words = rays_.words(); 64 * w < cuts(); ++w) {
    const RayTable::Bits unused = cuts() < 64 * (w + 1) ? ~RayTable::Bits{0} << cuts() % 64 : 0;
    RayTable::Bits everywhere = ~RayTable::Bits{0};
    for (const std::uint32_t ray : cut_.positive) everywhere &= sets[ray * words + w];
    for (const std::uint32_t ray : cut_.negative) everywhere &= sets[ray * words + w];
    const RayTable::Bits loose = ~(unused | everywhere);
    for_each_bit({&loose, 1}, [&](std::size_t bit) {
      touched[joint = inequalities_[64 * w + bit].factor] = true;
    });
  }
  std::size_t surplus = 0;
  for (auto& [factor, is_surplus] : inequalities_) {
    if (touched[factor]) factor = joint;
    if (factor != joint && is_surplus) ++surplus;
  }
  inequalities_.emplace_back(joint, true);
  return surplus;
}

// The first group is the latest factor, and the second is all the others. The inequalities that are
// tight on one ray have the group's rank less one, so no subset of them has more dependencies than
// they have. A subset that is tight on no ray has the group's full rank.
std::array<Ancestry::Group, 2> Cone::groups() const {
  std::array<Ancestry::Group, 2> groups{};
  for (std::size_t i = 0; i < inequalities_.size(); ++i) {
    Ancestry::Group& group = groups[inequalities_[i].factor == inequalities_.back().factor ? 0 : 1];
    group.members |= RayTable::Bits{1} << i;
    if (!inequalities_[i].is_surplus) ++group.rank;
  }
  for (Ancestry::Group& group : groups) {
    for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
      const RayTable::Bits tight = rays_.tight(ray)[0] & group.members;
      if (tight == group.members) continue;
      group.excess = std::max(group.excess, std::popcount(tight) - (group.rank - 1));
    }
  }
  return groups;
}

std::ostream& operator<<(std::ostream& out, const Cone& cone) {
  for (const RayTable* const table : {&cone.lines(), &cone.rays()}) {
    const bool is_ray = table == &cone.rays();
    for (std::size_t i = 0; i < table->size(); ++i) {
      out << (is_ray ? "ray" : "line");
      for (const Integer& coordinate : (*table)[i]) out << ' ' << coordinate;
      if (is_ray) out << ", tight on";
      table->for_each_tight(i, [&](std::size_t cut) { out << ' ' << cut; });
      out << '\n';
    }
  }
  return out;
}

[[gnu::used]] void Cone::print() const { std::cerr << *this; }

void Cone::check() const {
  for (const RayTable* const table : {&lines_, &rays_}) {
    for (std::size_t i = 0; i < table->size(); ++i) {
      Integer content;
      for (const Integer& coordinate : (*table)[i]) content = fast_gcd(content, coordinate);
      ensure(!content.is_zero() && content <= Word::small(least_divided),
             "a cone's generators are not zero, and are normalised unless they are short");
    }
  }
  for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
    std::size_t tight = 0;
    rays_.for_each_tight(ray, [&](std::size_t) { ++tight; });
    ensure(tight + 1 >= rank() && tight < inequalities_.size(),
           "an extreme ray is tight on at least rank - 1 inequalities, and not on all");
  }
}

}  // namespace clpq::detail
