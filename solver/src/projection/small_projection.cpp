#include "small_projection.hpp"

#include "finishing.hpp"
#include "small_cone.hpp"

namespace clpq::detail {
namespace {

using Bits = std::uint64_t;

constexpr std::size_t most_small_rows = 40;
constexpr std::size_t most_small_coordinates = 16;

// Calls work(width) with the narrowest constant width that has room for `dimension` coordinates.
template <class Work>
bool with_width(std::size_t dimension, Work work) {
  if (dimension <= 4) return work(std::integral_constant<std::size_t, 4>());
  if (dimension <= 6) return work(std::integral_constant<std::size_t, 6>());
  if (dimension <= 8) return work(std::integral_constant<std::size_t, 8>());
  if (dimension <= 12) return work(std::integral_constant<std::size_t, 12>());
  return work(std::integral_constant<std::size_t, most_small_coordinates>());
}

template <std::size_t Width>
void write_rays(const SmallCone<Width>& cone, Rows& rows) {
  rows.reserve(rows.size() + cone.rays().size());
  for (auto ray : cone.rays()) {
    SmallCone<Width>::divide_content(ray);
    std::array<std::size_t, Width> places;
    std::size_t count = 0;
    for (std::size_t i = 1; i < Width; ++i) places[count] = i, count += ray[i] != 0 ? 1U : 0U;
    if (count == 0) continue;
    Row& row = rows.emplace_back();
    Word::of(row.constant) = ray[0];
    row.entries.generate(count, [&](std::size_t i) {
      return Entry{Word::small(ray[places[i]]), col_at(places[i] - 1U)};
    });
  }
}

template <std::size_t Width>
class SmallProjection {
 public:
  using Dual = SmallCone<Width>;
  using Vector = typename Dual::Vector;

  explicit SmallProjection(const System& system) noexcept
      : system_(system), cone_(1 + system.width) {}

  // The rows come in the order that double_description.cpp explains.
  bool enumerate() noexcept {
    for (const bool takes_bounds : {true, false}) {
      for (const Row& row : system_.rows) {
        if ((row.entries.size() == 1) == takes_bounds && !add(row)) return false;
      }
    }
    return add(Row{{}, 1}) && cone_.rays().size() <= 64;
  }

  bool finish(Rows& facets) {
    if (system_.width == system_.targets) {
      for_each_facet([&](std::size_t cut, Bits) {
        if (cut_rows_[cut] != nullptr) facets.push_back(*cut_rows_[cut]);
      });
      return true;
    }
    if (!prefers_converting(system_, cone_.rays().size())) return eliminate(facets);
    return with_width(1 + system_.targets, [&](auto narrow) {
      if constexpr (narrow() <= Width) return convert<narrow()>(facets);
      return false;
    });
  }

 private:
  bool add(const Row& row) noexcept {
    const std::size_t cut = cone_.cuts();
    Vector& form = forms_[cut] = {Word::of(row.constant)};
    for (const auto& [coefficient, col] : row.entries) form[1 + index(col)] = Word::of(coefficient);
    cut_rows_[cut] = row.entries.empty() ? nullptr : &row;
    return cone_.add_inequality(form);
  }

  // Calls visit(cut, rays) for each cut whose rays are not all on another.
  template <class Visit>
  void for_each_facet(Visit visit) const {
    std::array<Bits, most_small_rows + 1> all_rays;
    const std::span rays_on(all_rays.data(), cone_.cuts());
    std::ranges::fill(rays_on, 0);
    for (std::size_t ray = 0; ray < cone_.rays().size(); ++ray) {
      for (Bits tight = cone_.tight(ray); tight != 0; tight &= tight - 1)
        rays_on[static_cast<std::size_t>(std::countr_zero(tight))] |= Bits{1} << ray;
    }
    for (std::size_t cut = 0; cut < rays_on.size(); ++cut) {
      const Bits own = rays_on[cut];
      const auto has_more = [&](Bits other) { return (own & ~other) == 0 && other != own; };
      if (std::ranges::none_of(rays_on, has_more)) visit(cut, own);
    }
  }

  bool eliminate(Rows& facets) const {
    Dual dual(typename Dual::OfRank{cone_.rank()});
    for_each_facet([&](std::size_t cut, Bits rays) { dual.add_ray(forms_[cut], rays); });
    const auto sign_at = [&](std::size_t ray, std::size_t i) { return dual.rays()[ray][i]; };
    while (const auto coordinate = cheapest_coordinate(1 + system_.targets, 1 + system_.width,
                                                       dual.rays().size(), sign_at)) {
      if (!dual.intersect_with_zero(*coordinate)) return false;
    }
    write_rays(dual, facets);
    return true;
  }

  template <std::size_t Narrow>
  bool convert(Rows& facets) const {
    SmallCone<Narrow> dual(1 + system_.targets);
    const auto shadow = [&](const Vector& generator) {
      typename SmallCone<Narrow>::Vector form;
      for (std::size_t i = 0; i < Narrow; ++i) form[i] = i <= system_.targets ? generator[i] : 0;
      return form;
    };
    for (const Vector& line : cone_.lines()) {
      if (!dual.add_equation(shadow(line))) return false;
    }
    for (const Vector& ray : cone_.rays()) {
      if (!dual.add_inequality(shadow(ray))) return false;
    }
    write_rays(dual, facets);
    return true;
  }

  const System& system_;
  SmallCone<Width> cone_;
  // For each cut of the cone, its form and its row. The row 1 >= 0 is null.
  std::array<Vector, most_small_rows + 1> forms_;
  std::array<const Row*, most_small_rows + 1> cut_rows_;
};

}  // namespace

bool find_small_facets(const System& system, Rows& facets, Monitor& monitor) {
  if (system.rows.size() > most_small_rows || system.width >= most_small_coordinates ||
      monitor.limits().projection_size < SmallCone<1>::most_rays)
    return false;
  monitor.step(system.rows.size());
  return with_width(1 + system.width, [&](auto width) {
    SmallProjection<width()> projection(system);
    return projection.enumerate() && projection.finish(facets);
  });
}

}  // namespace clpq::detail
