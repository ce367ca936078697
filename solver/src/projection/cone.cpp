#include "cone.hpp"

#include <algorithm>

namespace clpq::detail {

Cone::Cone(std::size_t dimension) : lines_(dimension), rays_(dimension) {
  lines_.add(dimension);
  for (std::size_t i = 0; i < dimension; ++i) lines_[i][i] = 1;
}

Cone::Cone(RayTable rows, std::size_t rays, Monitor& monitor)
    : lines_(rows.dimension()),
      rays_(std::move(rows)),
      inequalities_(rays, {0, true}),
      rank_(rays_.dimension()) {
  rays_.remove(find_inner(rays_, monitor));
  for (std::size_t i = 0; i < rays_.size(); ++i) reach_.note(rays_[i]);
}

void Cone::add_equation(const Row& row, Monitor& monitor) {
  CLPQ_ASSERT(inequalities_.empty());
  if (const auto crossing = isolate_line({row, reach_}, monitor)) lines_.remove({&*crossing, 1});
}

bool Cone::add(const Row& row, Monitor& monitor) {
  const std::size_t count = rays_.size();
  if (values_.all.empty()) {
    monitor.step(1 + (lines_.size() + count) * (row.entries.size() + 8) / 64);
    if (lines_.size() > 0 && halve_line(row, monitor)) return true;
    rays_.reserve_inequalities(cuts() + 1);
    evaluate(row, monitor);
    if (!values_.negative.empty()) surplus_ = join_factors(values_);
  }
  if (!values_.negative.empty()) {
    if (!find_edges(rays_, values_, rank_ + surplus_, nullptr, search_, monitor)) return false;
    rays_.cut(values_, search_.edges, reach_, monitor);
    for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
      if (ray >= count || values_.all[ray].is_zero()) rays_.set_tight(ray, cuts() - 1);
    }
    rays_.remove(values_.negative);
    search_.clear();
  }
  values_.clear();
  return true;
}

void Cone::evaluate(const Row& row, Monitor& monitor) {
  const Evaluator form(row, reach_);
  if (form.has_word_values()) {
    values_.fill(rays_.size(),
                 [&, first = rays_[0].data(), step = rays_.dimension()](std::size_t ray) {
                   return Word::small(form.word_at(first + ray * step));
                 });
  } else {
    values_.fill(rays_.size(), [&](std::size_t ray) {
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
      cancel_between(value, vector.data(), slope, line.data(), vector, reach_, monitor);
    }
  }
  if (slope.sign() < 0) std::ranges::for_each(line, negate);
  return crossing;
}

// The line's positive half becomes a ray.
bool Cone::halve_line(const Row& row, Monitor& monitor) {
  const auto crossing = isolate_line({row, reach_}, monitor);
  if (!crossing) return false;
  const std::size_t own = cuts();
  rays_.reserve_inequalities(own + 1);
  rays_.set_tight_on_all(own);
  const std::size_t ray = rays_.add();
  std::ranges::move(lines_[*crossing], rays_[ray].begin());
  rays_.set_tight_below(ray, own);
  inequalities_.emplace_back(static_cast<std::uint32_t>(own), false);
  lines_.remove({&*crossing, 1});
  ++rank_;
  return true;
}

// Records a new inequality, which has these values on the rays, and merges the factors that it
// touches. Returns by how much the inequalities of the other factors outnumber their rank. All of
// those are tight on the rays of the merged factor.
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

RayTable Cone::transposed(const RowList& cuts) const {
  RayTable table(cuts, rays_.dimension(), rays_.size());
  for (std::size_t ray = 0; ray < rays_.size(); ++ray)
    rays_.for_each_tight(ray, [&](std::size_t cut) { table.set_tight(cut, ray); });
  return table;
}

void Cone::write_lines(Rows& rows) const {
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    fill_from(rows.emplace_back(), lines_[i]);
    rows.back().sense = Sense::zero;
  }
}

void Cone::write_rays(Rows& rows, Monitor& monitor) const {
  rows.reserve(rows.size() + rays_.size());
  for (std::size_t i = 0; i < rays_.size(); ++i) {
    monitor.step();
    fill_from(rows.emplace_back(), rays_[i]);
  }
}

void Cone::check() const {
  for (const RayTable* const table : {&lines_, &rays_}) {
    for (std::size_t i = 0; i < table->size(); ++i) {
      Integer content;
      for (const Integer& coordinate : (*table)[i]) content = fast_gcd(content, coordinate);
      ensure(content.is_one(), "a cone's generators are normalised and not zero");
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
