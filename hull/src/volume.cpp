// A polytope's volume, by descent through its faces (Lasserre, 1983; Bruns and Ichim, 2021).
//
// A face of k dimensions is a union of pyramids, from one of its points to each facet that misses
// that point. So its volume is a weighted sum of those facets' volumes. Many faces share a facet,
// and each level therefore keeps a face once, with the sum of its weights. A simplex ends the
// descent.
//
// A face is measured in its shadow on the columns that its equations leave free, when each equation
// is solved for its last column. Those columns depend on the face alone, and no square root is
// needed.

#include <algorithm>
#include <map>
#include <numeric>

#include "faces.hpp"

namespace clpq {
namespace detail {
namespace {

using Points = std::vector<std::uint32_t>;

// The equations of a face, the latest first. Each is free of the last columns of the earlier ones.
struct Equations {
  Row row;
  std::shared_ptr<const Equations> earlier;
};

struct Face {
  std::shared_ptr<const Equations> equations;
  Rational weight;
  // The polytope's facets that gave the sides of a face above this one. They give its sides too.
  std::shared_ptr<const Positions> cutters;
};

using Level = std::map<Points, Face>;

// Adds terms of like length first, so that a sum with many denominators is not quadratic.
class BalancedSum {
 public:
  void add(Rational term) {
    for (std::size_t carries = count_++; carries % 2 == 1; carries /= 2, partial_.pop_back())
      term += partial_.back();
    partial_.push_back(std::move(term));
  }
  [[nodiscard]] Rational total() const {
    return std::accumulate(partial_.rbegin(), partial_.rend(), Rational());
  }

 private:
  std::vector<Rational> partial_;
  std::size_t count_ = 0;
};

class Descent {
 public:
  Descent(const RowList& facets, const RowList& points, std::size_t dimension, Monitor& monitor)
      : facets_(facets),
        points_(points, 1 + dimension, 0),
        facets_at_(find_incidence(points, facets, dimension, monitor)),
        dimension_(dimension),
        monitor_(monitor),
        points_on_(facets.size()),
        counts_(facets.size()),
        is_inside_(points.size()) {
    for (std::uint32_t point = 0; point < points.size(); ++point) {
      for (const std::size_t facet : facets_at_[point]) points_on_[facet].push_back(point);
    }
  }

  // The weights leave out the factor 1/k of each level, which is divided out at the end.
  Rational volume() {
    Points all(points_.size());
    std::iota(all.begin(), all.end(), 0U);
    Level level;
    enter(std::move(all), {nullptr, 1, nullptr}, dimension_, level);
    Integer factorial = 1;
    for (std::size_t k = dimension_; k > 0; --k) {
      Level next;
      for (; !level.empty(); level.erase(level.begin()))
        descend(level.begin()->first, level.begin()->second, k, next);
      level = std::move(next);
      factorial *= k;
    }
    return sum_.total() / factorial;
  }

 private:
  struct Side {
    std::size_t facet;
    Points points;
  };

  void enter(Points points, Face face, std::size_t k, Level& level) {
    if (k == 0 || points.size() == k + 1)
      return sum_.add(face.weight * simplex(std::span(points).first(k + 1), face));
    if (const auto found = level.find(points); found != level.end()) {
      found->second.weight += face.weight;
    } else {
      level.emplace(std::move(points), std::move(face));
      monitor_.check_projection_size(level.size());
    }
  }

  // The intersections of a face with the given facets.
  std::vector<Side> cut_by(const Positions& facets, const Points& points) {
    std::vector<Side> sides;
    for (const std::uint32_t point : points) is_inside_[point] = 1;
    for (const std::size_t facet : facets) {
      Side& side = sides.emplace_back(Side{facet, Points(points.size() + 1)});
      std::size_t count = 0;
      for (const std::uint32_t point : points_on_[facet]) {
        side.points[count] = point;
        count += is_inside_[point];
      }
      side.points.resize(count);
    }
    for (const std::uint32_t point : points) is_inside_[point] = 0;
    return sides;
  }

  // Its intersections with all facets that have at least k of its points.
  std::vector<Side> cut_by_all(const Points& points, std::size_t k) {
    Positions met;
    for (const std::uint32_t point : points) {
      for (const std::size_t facet : facets_at_[point]) {
        if (counts_[facet]++ == 0) met.push_back(facet);
      }
    }
    // From here on, a facet's count is one more than the position of its side.
    std::vector<Side> sides;
    for (const std::size_t facet : met) {
      if (std::exchange(counts_[facet], 0) < k) continue;
      sides.push_back({facet, {}});
      counts_[facet] = sides.size();
    }
    for (const std::uint32_t point : points) {
      for (const std::size_t facet : facets_at_[point]) {
        if (counts_[facet] != 0) sides[counts_[facet] - 1].points.push_back(point);
      }
    }
    for (const Side& side : sides) counts_[side.facet] = 0;
    return sides;
  }

  // The sides of a face are the largest of its proper intersections with the polytope's facets.
  // They are found by way of its points or of its cutters, whichever has the fewer incidences to
  // read.
  std::vector<Side> sides_of(const Points& points, const Face& face, std::size_t k) {
    std::size_t by_points = 0;
    std::size_t by_cutters = face.cutters ? 0 : SIZE_MAX;
    for (const std::uint32_t point : points) by_points += facets_at_[point].size();
    for (std::size_t i = 0; by_cutters < by_points && i < face.cutters->size(); ++i)
      by_cutters += points_on_[(*face.cutters)[i]].size();
    monitor_.step(1 + std::min(by_points, by_cutters) / 8);
    std::vector<Side> sides =
        by_cutters < by_points ? cut_by(*face.cutters, points) : cut_by_all(points, k);
    std::erase_if(sides, [&](const Side& side) {
      return side.points.size() < k || side.points.size() == points.size();
    });
    if (k == dimension_) return sides;
    std::ranges::stable_sort(sides, std::greater(),
                             [](const Side& side) { return side.points.size(); });
    // A set of points, folded into one word, rules out most inclusions at once.
    std::vector<Side> largest;
    std::vector<std::uint64_t> folds;
    for (Side& side : sides) {
      monitor_.step(1 + largest.size() / 32);
      std::uint64_t fold = 0;
      for (const std::uint32_t point : side.points) fold |= std::uint64_t{1} << point % 64;
      bool is_covered = false;
      for (std::size_t i = 0; i < largest.size() && !is_covered; ++i)
        is_covered =
            (fold & ~folds[i]) == 0 && std::ranges::includes(largest[i].points, side.points);
      if (is_covered) continue;
      largest.push_back(std::move(side));
      folds.push_back(fold);
    }
    return largest;
  }

  void descend(const Points& points, const Face& face, std::size_t k, Level& next) {
    std::vector<Side> sides = sides_of(points, face, k);
    const auto cutters = std::make_shared<Positions>();
    for (const Side& side : sides) cutters->push_back(side.facet);
    // The apex lies on the most sides, so that the fewest are left.
    std::vector<std::size_t> degrees(points.size());
    for (const Side& side : sides) {
      for (const std::uint32_t point : side.points)
        ++degrees[static_cast<std::size_t>(std::ranges::lower_bound(points, point) -
                                           points.begin())];
    }
    const std::uint32_t apex =
        points[static_cast<std::size_t>(std::ranges::max_element(degrees) - degrees.begin())];
    for (Side& side : sides) {
      if (std::ranges::binary_search(side.points, apex)) continue;
      Row row = reduced(*facets_[side.facet], face.equations.get());
      const Rational height(dot(row, points_[apex]),
                            abs(row.entries.back().coefficient) * points_[apex][0]);
      enter(std::move(side.points),
            {std::make_shared<const Equations>(Equations{std::move(row), face.equations}),
             face.weight * height, cutters},
            k - 1, next);
    }
  }

  Row reduced(Row row, const Equations* equations) {
    SmallVector<const Row*, 32> rows;
    for (; equations != nullptr; equations = equations->earlier.get())
      rows.push_back(&equations->row);
    for (; !rows.empty(); rows.pop_back()) {
      monitor_.step();
      const Col last = rows.back()->entries.back().col;
      if (find(row.entries, last) != nullptr) row = eliminate(last, row, *rows.back(), monitor_);
    }
    return row;
  }

  // The volume of a simplex of k dimensions, times k factorial. Its determinant is found by
  // Bareiss's method.
  Rational simplex(std::span<const std::uint32_t> corners, const Face& face) {
    const std::size_t n = corners.size();
    std::vector<bool> is_solved(1 + dimension_);
    for (const Equations* each = face.equations.get(); each != nullptr; each = each->earlier.get())
      is_solved[1 + index(each->row.entries.back().col)] = true;
    std::vector<Integer> matrix;
    Integer scale = 1;
    for (const std::uint32_t corner : corners) {
      scale *= points_[corner][0];
      for (std::size_t i = 0; i <= dimension_; ++i) {
        if (!is_solved[i]) matrix.push_back(points_[corner][i]);
      }
    }
    const auto row = [&](std::size_t i) { return std::span(matrix).subspan(i * n, n); };
    Integer divisor = 1;
    for (std::size_t k = 0; k < n; ++k) {
      monitor_.step(1 + (n - k) * (n - k) / 4);
      std::size_t pivot = k;
      while (row(pivot)[k].is_zero()) ++pivot;
      if (pivot != k) std::ranges::swap_ranges(row(pivot), row(k));
      for (std::size_t i = k + 1; i < n; ++i) {
        const Integer factor = -row(i)[k];
        if (factor.is_zero() && row(k)[k] == divisor) continue;
        for (std::size_t j = k + 1; j < n; ++j) {
          row(i)[j] = mul_add(row(k)[k], row(i)[j], factor, row(k)[j]);
          divide_exactly(row(i)[j], divisor);
        }
      }
      divisor = row(k)[k];
    }
    check_number(monitor_, divisor);
    return {abs(divisor), scale};
  }

  const RowList& facets_;
  RayTable points_;
  Relations facets_at_;  // By point.
  std::size_t dimension_;
  Monitor& monitor_;
  std::vector<Points> points_on_;  // By facet.
  // Scratch space, by facet and by point. It is all zero between calls.
  std::vector<std::size_t> counts_;
  std::vector<std::uint8_t> is_inside_;
  BalancedSum sum_;
};

}  // namespace
}  // namespace detail

// Points that are no vertices do no harm, so given generators are used as they are.
std::optional<Rational> Polyhedron::volume(const Control& control) const {
  if (is_empty() || affine_dimension(control) < dimension_) return 0;
  if (!is_bounded(control)) return std::nullopt;
  if (!description_->is_closed()) return join(*this, control).volume(control);
  detail::Monitor monitor(control, Phase::projecting);
  const detail::RowList facets = description_->listed_rows(monitor);
  detail::Rows points;
  if (const auto* const given = description_->given()) {
    points.append(given->flat());
  } else {
    points = description_->minimal_generators(monitor);
  }
  return detail::Descent(facets, detail::listed(points), dimension_, monitor).volume();
}

}  // namespace clpq
