#include "quickhull.hpp"

#include <algorithm>
#include <cmath>

#include "../policy/counters.hpp"

namespace clpq::detail {
namespace {

// Each double is within 2^-50 of its exact ratio, unless it underflows.
constexpr double relative_error = 0x1p-48;
constexpr double underflow_error = 1e-280;

template <class Numbers>
const Integer& largest_of(const Numbers& numbers, const Integer& first) {
  const Integer* largest = &first;
  for (const auto& element : numbers) {
    const Integer& number = number_in(element);
    if (all_small(number, *largest) ? magnitude(Word::of(number)) > magnitude(Word::of(*largest))
                                    : number.bits() > largest->bits()) {
      largest = &number;
    }
  }
  return *largest;
}

}  // namespace

Quickhull::Quickhull(Cone& cone, const RowList& rows, Monitor& monitor)
    : rows_(&rows),
      dimension_(cone.lines().dimension()),
      row_doubles_(rows.size() * dimension_),
      cut_times_(rows.size()),
      exact_(dimension_) {
  std::vector<RowNumber> basis;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    monitor.step();
    const Row& each = *rows[i];
    const Integer& scale = largest_of(each.entries, each.constant);
    const auto scaled = [&](const Integer& number) {
      return number.is_zero() ? 0 : scale.sign() * ratio(number, scale);
    };
    double* const doubles = &row_doubles_[i * dimension_];
    doubles[0] = scaled(each.constant);
    for (const auto& [coefficient, col] : each.entries)
      doubles[1 + index(col)] = scaled(coefficient);
    row_weights_.push_back(doubles[0] > underflow_error ? 1 / doubles[0] : 1);
    if (i >= cone.cuts() && !cone.halve_line(each, monitor)) continue;
    basis.push_back(static_cast<RowNumber>(i));
    cut_times_[i] = ++cuts_;
  }
  rank_ = cone.rank();
  for (std::size_t i = 0; i < cone.rays().size(); ++i) {
    const RayId ray = facet_.emplace_back(new_ray());
    std::ranges::copy(cone.rays()[i], exact(ray).begin());
    magnitudes_.note(exact(ray));
    approximate(ray);
    cone.rays().for_each_tight(i, [&](std::size_t bit) { at(ray).tight.push_back(basis[bit]); });
  }
  link(rank_, monitor);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    monitor.step(1 + facet_.size() / 4);
    if (cut_times_[i] == 0) assign(static_cast<RowNumber>(i));
  }
}

Quickhull::RayId Quickhull::new_ray() {
  if (vacant_.empty()) {
    rays_.emplace_back();
    ray_doubles_.resize(rays_.size() * dimension_);
    return static_cast<RayId>(exact_.add());
  }
  const RayId ray = vacant_.back();
  vacant_.pop_back();
  at(ray) = {};
  std::ranges::fill(exact(ray), Integer());
  return ray;
}

void Quickhull::approximate(RayId ray) {
  const std::span<const Integer> numbers = exact(ray);
  const Integer& scale = largest_of(numbers, numbers[0]);
  std::ranges::transform(
      numbers, &ray_doubles_[static_cast<std::size_t>(ray) * dimension_],
      [&](const Integer& number) { return scale.sign() * ratio(number, scale); });
}

// Returns a positive multiple of the row's value on the ray, and a bound on its error.
std::pair<double, double> Quickhull::estimate(RowNumber number, RayId ray) const noexcept {
  const double* const a = &row_doubles_[static_cast<std::size_t>(number) * dimension_];
  const double* const b = &ray_doubles_[static_cast<std::size_t>(ray) * dimension_];
  double sum = 0;
  double size = 0;
  for (std::size_t i = 0; i < dimension_; ++i) {
    sum += a[i] * b[i];
    size += std::abs(a[i] * b[i]);
  }
  return {sum, size * relative_error * static_cast<double>(dimension_) + underflow_error};
}

int Quickhull::sign_at(RowNumber number, RayId ray) {
  const auto [value, error] = estimate(number, ray);
  if (std::abs(value) > error) return value > 0 ? 1 : -1;
  return dot(row(number), exact(ray)).sign();
}

// If a row that a removed ray violated still cuts the cone, it cuts the new facet.
void Quickhull::assign(RowNumber number) {
  for (const RayId ray : facet_) {
    if (sign_at(number, ray) >= 0) continue;
    if (at(ray).violated.empty()) due_.push_back(ray);
    at(ray).violated.push_back(number);
    ++waiting_;
    return;
  }
}

void Quickhull::cut_once(Monitor& monitor) {
  while (at(due_.front()).violated.empty()) due_.pop_front();
  const RayId ray = due_.front();
  due_.pop_front();
  auto& violated = at(ray).violated;
  RowNumber* const furthest = std::ranges::min_element(violated, {}, [&](RowNumber number) {
    return estimate(number, ray).first * row_weights_[static_cast<std::size_t>(number)];
  });
  const RowNumber number = std::exchange(*furthest, violated.back());
  violated.pop_back();
  --waiting_;
  cut(number, ray, monitor);
}

void Quickhull::finish(Monitor& monitor) {
  note_peak(monitor, &Counters::peak_size, rays_.size());
  for (std::uint32_t i = 0; i < rays_.size(); ++i) {
    if (rays_[i].is_live) live_.push_back(i);
  }
}

// The rays that violate the row are connected, and each ray on its hyperplane is next to one.
void Quickhull::cut(RowNumber number, RayId start, Monitor& monitor) {
  cut_times_[static_cast<std::size_t>(number)] = ++cuts_;
  seen_.clear();
  seen_.add(start);
  signs_ = {-1};
  values_.assign(1, 0);
  removed_ = {start};
  facet_.clear();
  const auto value_at = [&](RayId ray) -> const Integer& {
    Integer& value = values_[seen_.number_of(ray)];
    if (value.is_zero()) value = dot(row(number), exact(ray));
    return value;
  };
  for (std::size_t i = 0; i < removed_.size(); ++i) {
    const RayId from = removed_[i];
    for (const RayId to : at(from).neighbours) {
      monitor.step();
      if (seen_.add(to)) {
        values_.emplace_back();
        const int sign = signs_.emplace_back(sign_at(number, to));
        if (sign <= 0) (sign < 0 ? removed_ : facet_).push_back(to);
      }
      if (signs_[seen_.number_of(to)] <= 0) continue;
      monitor.step(dimension_);
      const RayId ray = facet_.emplace_back(new_ray());
      cancel_between(value_at(from), exact(from).data(), value_at(to), exact(to).data(), exact(ray),
                     magnitudes_, monitor);
      approximate(ray);
      std::ranges::set_intersection(at(from).tight, at(to).tight, std::back_inserter(at(ray).tight),
                                    CutOrder{cut_times_.data()});
      at(ray).neighbours.push_back(to);
      *std::ranges::find(at(to).neighbours, from) = ray;
    }
    monitor.check_projection_size(size());
  }
  for (const RayId ray : facet_) {
    if (!seen_.contains(ray)) continue;
    at(ray).neighbours.erase_if(
        [&](RayId other) { return seen_.contains(other) && signs_[seen_.number_of(other)] <= 0; });
  }
  link(rank_ - 1, monitor);
  for (const RayId ray : facet_) at(ray).tight.push_back(number);
  for (const RayId ray : removed_) {
    waiting_ -= at(ray).violated.size();
    for (const RowNumber waiting : at(ray).violated) {
      monitor.step(1 + facet_.size() / 8);
      assign(waiting);
    }
    at(ray) = {{}, {}, {}, false};
    vacant_.push_back(ray);
  }
}

// Finds the edges among `facet_`, the rays of a face of this rank. The tight sets for that hold
// just the rows that are tight on those rays.
void Quickhull::link(std::size_t rank, Monitor& monitor) {
  local_rows_.clear();
  for (const RayId ray : facet_) {
    for (const RowNumber tight : at(ray).tight) local_rows_.add(tight);
    monitor.step(at(ray).tight.size() / 8);
  }
  const std::size_t words = local_rows_.size() / 64 + 1;
  const std::size_t count = facet_.size();
  local_sets_.assign(count * words, 0);
  RayTable::Bits* const sets = local_sets_.data();
  for (std::size_t i = 0; i < count; ++i) {
    for (const RowNumber tight : at(facet_[i]).tight) {
      const std::uint32_t bit = local_rows_.number_of(tight);
      sets[i * words + bit / 64] |= RayTable::Bits{1} << bit % 64;
    }
  }
  edges_.clear();
  find_all_edges(local_sets_, words, rank, edges_, monitor);
  for (const auto [from, to] : edges_) {
    at(facet_[from]).neighbours.push_back(facet_[to]);
    at(facet_[to]).neighbours.push_back(facet_[from]);
  }
}

}  // namespace clpq::detail
