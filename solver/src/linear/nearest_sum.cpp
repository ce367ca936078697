#include "nearest_sum.hpp"

#include <algorithm>
#include <vector>

namespace clpq::detail {
namespace {

// A difference that is this small, beside a vector, counts as zero.
constexpr double negligible = 1e-11;

// Scales each form to length 1, and then each column to about the same size.
void balance(std::span<double> forms, std::size_t size) {
  constexpr double smallest_column = 1e-100;  // So what has underflowed stays negligible.
  Reals columns(size, smallest_column);
  for (std::size_t at = 0; at < forms.size(); at += size) {
    const double scale = 1 / length_of(&forms[at], size);
    for (std::size_t k = 0; k < size; ++k) columns[k] += std::abs(forms[at + k] *= scale);
  }
  for (double& each : columns) each = 1 / each;
  for (std::size_t at = 0; at < forms.size(); at += size) {
    for (std::size_t k = 0; k < size; ++k) forms[at + k] *= columns[k];
  }
}

}  // namespace

NearestSum::NearestSum(const double* vectors, std::size_t size, const double* goal)
    : vectors_(vectors), size_(size), goal_(goal), axes_(size * size), triangle_(size * size) {
  residual.append(std::span(goal, size));
}

void NearestSum::improve(std::span<const std::uint32_t> candidates, std::size_t excluded,
                         Monitor& monitor) {
  for (std::size_t round = 0; round < 8 * size_ && !is_exact() && terms.size() < size_; ++round) {
    monitor.step(1 + candidates.size() * size_ / 32 + size_ * size_ / 8);
    double best = 0;
    std::uint32_t entering = 0;
    for (const std::uint32_t each : candidates) {
      const double gain = inner_product(vector(each), residual.data(), size_);
      if (gain > best && each != excluded) best = gain, entering = each;
    }
    const double scale = length_of(residual.data(), size_) * length_of(vector(entering), size_);
    if (best <= negligible * scale || !enter(entering)) return;
  }
}

bool NearestSum::is_exact() const noexcept {
  return length_of(residual.data(), size_) <= negligible * length_of(goal_, size_);
}

// Takes the first `count` axes out of `v`, twice for accuracy, and adds up its coordinates on them.
void NearestSum::orthogonalise(double* v, std::size_t count, double* coordinates) const noexcept {
  const std::size_t size = size_;
  Reals alongs(count);
  std::fill_n(coordinates, count, 0);
  for (int pass = 0; pass < 2; ++pass) {
    const double* const axes = axes_.data();
    for (std::size_t i = 0; i < count; ++i) alongs[i] = inner_product(axes + i * size, v, size);
    for (std::size_t i = 0; i < count; ++i) {
      const double along = alongs[i];
      coordinates[i] += along;
      for (std::size_t k = 0; k < size; ++k) v[k] -= along * axes[i * size + k];
    }
  }
}

bool NearestSum::set_axis(std::size_t i) noexcept {
  double* const axis = &axes_[i * size_];
  std::copy_n(vector(terms[i]), size_, axis);
  orthogonalise(axis, i, &triangle_[i * size_]);
  const double length = triangle_[i * size_ + i] = length_of(axis, size_);
  for (std::size_t k = 0; k < size_; ++k) axis[k] /= length;
  return length > negligible * length_of(vector(terms[i]), size_);
}

// Moves the weights towards the least-squares ones, and drops each term whose weight reaches zero.
bool NearestSum::enter(std::uint32_t entering) {
  terms.push_back(entering);
  if (!set_axis(terms.size() - 1)) return terms.pop_back(), false;
  for (weights_.push_back(0);;) {
    Reals wanted(terms.size());
    std::copy_n(goal_, size_, residual.begin());
    orthogonalise(residual.data(), terms.size(), wanted.data());
    double step = 1;
    std::size_t leaving = terms.size();
    for (std::size_t i = terms.size(); i-- > 0;) {
      wanted[i] /= triangle_[i * size_ + i];
      for (std::size_t j = 0; j < i; ++j) wanted[j] -= wanted[i] * triangle_[i * size_ + j];
      if (wanted[i] < 0 && weights_[i] <= step * (weights_[i] - wanted[i]))
        step = weights_[i] / (weights_[i] - wanted[i]), leaving = i;
    }
    for (std::size_t i = 0; i < terms.size(); ++i) weights_[i] += step * (wanted[i] - weights_[i]);
    if (leaving == terms.size()) return !terms.empty() && terms.back() == entering;
    terms.erase(&terms[leaving]);
    weights_.erase(&weights_[leaving]);
    for (std::size_t i = leaving; i < terms.size(); ++i) set_axis(i);
  }
}

// The point of least length in the convex hull of the forms is such a direction, unless it is zero.
InnerDirection::InnerDirection(std::span<double> forms, std::size_t size, Monitor& monitor) {
  CLPQ_ASSERT(size <= most_size);
  const std::size_t count = forms.size() / size;
  monitor.step(forms.size() / 32);
  balance(forms, size);
  SmallVector<double, 512> lifted(count * (size + 1), 1);
  for (std::size_t i = 0; i < count; ++i) {
    const double length = length_of(&forms[i * size], size);
    if (!std::isnormal(length)) return;
    for (std::size_t k = 0; k < size; ++k)
      lifted[i * (size + 1) + k] = forms[i * size + k] / length;
  }
  Reals goal(size + 1);
  goal.back() = 1;
  SmallVector<std::uint32_t, 64> all(count);
  std::iota(all.begin(), all.end(), 0U);
  NearestSum nearest(lifted.data(), size + 1, goal.data());
  nearest.improve(all, count, monitor);
  for (std::size_t k = 0; k < size; ++k) direction.push_back(-nearest.residual[k]);
  const double error = negligible * length_of(direction.data(), size);
  is_found = std::isnormal(error) && std::ranges::all_of(all, [&](std::uint32_t i) {
               return inner_product(&lifted[i * (size + 1)], direction.data(), size) > error;
             });
  obstacle = std::move(nearest.terms);
}

}  // namespace clpq::detail
