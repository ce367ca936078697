#include "clarkson.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "../linear/row_arithmetic.hpp"
#include "cone.hpp"

namespace clpq::detail {
namespace {

using Reals = SmallVector<double, 16>;

// A difference that is this small, beside the row, counts as zero.
constexpr double negligible = 1e-11;
// The error of a sum of up to 100 products of numbers that were each rounded a few times.
constexpr double sum_error = 0x1p-45;

double inner_product(const double* a, const double* b, std::size_t size) noexcept {
  return std::inner_product(a, a + size, b, 0.0);
}

double length_of(const double* a, std::size_t size) noexcept {
  return std::sqrt(inner_product(a, a, size));
}

// The nonnegative sum of some vectors that is nearest to a goal (Lawson and Hanson, 1974).
class NearestSum {
 public:
  NearestSum(const double* vectors, std::size_t size, const double* goal)
      : vectors_(vectors), size_(size), goal_(goal), axes_(size * size), triangle_(size * size) {
    residual.append(std::span(goal, size));
  }

  // Takes terms from `candidates`, other than `excluded`, until none brings the sum nearer.
  void improve(std::span<const std::uint32_t> candidates, std::size_t excluded, Monitor& monitor) {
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
  [[nodiscard]] bool is_exact() const noexcept {
    return length_of(residual.data(), size_) <= negligible * length_of(goal_, size_);
  }

  SmallVector<std::uint32_t, 16> terms;
  Reals residual;  // The goal less the sum.

 private:
  [[nodiscard]] const double* vector(std::size_t i) const noexcept { return vectors_ + i * size_; }

  // Takes the first `count` axes out of `v`, twice for accuracy, and adds up its coordinates on
  // them.
  void orthogonalise(double* v, std::size_t count, double* coordinates) const noexcept {
    std::fill_n(coordinates, count, 0);
    for (std::size_t i = 0; i < 2 * count; ++i) {
      const double* const axis = &axes_[i % count * size_];
      const double along = inner_product(axis, v, size_);
      coordinates[i % count] += along;
      for (std::size_t k = 0; k < size_; ++k) v[k] -= along * axis[k];
    }
  }

  bool set_axis(std::size_t i) noexcept {
    double* const axis = &axes_[i * size_];
    std::copy_n(vector(terms[i]), size_, axis);
    orthogonalise(axis, i, &triangle_[i * size_]);
    const double length = triangle_[i * size_ + i] = length_of(axis, size_);
    for (std::size_t k = 0; k < size_; ++k) axis[k] /= length;
    return length > negligible * length_of(vector(terms[i]), size_);
  }

  // Moves the weights towards the least-squares ones, and drops each term whose weight reaches
  // zero.
  bool enter(std::uint32_t entering) {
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
      for (std::size_t i = 0; i < terms.size(); ++i)
        weights_[i] += step * (wanted[i] - weights_[i]);
      if (leaving == terms.size()) return !terms.empty() && terms.back() == entering;
      terms.erase(&terms[leaving]);
      weights_.erase(&weights_[leaving]);
      for (std::size_t i = leaving; i < terms.size(); ++i) set_axis(i);
    }
  }

  const double* vectors_;
  std::size_t size_;
  const double* goal_;
  Reals weights_;
  SmallVector<double, 64> axes_;      // Orthonormal; the first i span the first i terms.
  SmallVector<double, 64> triangle_;  // Each term's coordinates on them.
};

}  // namespace

bool Clarkson::suits(const System& system) noexcept {
  constexpr std::size_t widest = 64;
  constexpr std::size_t fewest_rows = 16;
  std::size_t entries = 0;
  for (const Row& row : system.rows) entries += row.entries.size();
  const bool fills_its_vectors = 2 * entries > system.width * system.width;
  return system.width <= widest && system.rows.size() >= fewest_rows && fills_its_vectors;
}

// Scaling a row or a column by a positive number changes no verdict.
Clarkson::Clarkson(const System& system, Monitor& monitor)
    : rows_(&system.rows),
      size_(1 + system.width),
      doubles_((system.rows.size() + 1) * size_),
      mean_(size_),
      verdicts_(system.rows.size() + 1),
      is_known_(system.rows.size() + 1) {
  Vector column_sizes(size_);
  for (std::size_t i = 0; i < verdicts_.size(); ++i) {
    monitor.step();
    const Row& row = exact(i);
    const Integer unit = row.entries.empty() ? 1 : abs(row.entries[0].coefficient);
    double* const own = &doubles_[i * size_];
    own[0] = ratio(row.constant, unit);
    for (const auto& [coefficient, col] : row.entries)
      own[1 + index(col)] = ratio(coefficient, unit);
    const double length = length_of(own, size_);
    for (std::size_t k = 0; k < size_; ++k) column_sizes[k] += std::abs(own[k] /= length);
  }
  constexpr double smallest_column =
      1e-100;  // So what has underflowed stays within the error bound.
  for (std::size_t i = 0; i < doubles_.size(); ++i)
    doubles_[i] /= std::max(column_sizes[i % size_], smallest_column);
  is_usable_ = scale_by_inner_point(monitor);
}

// The point of least length in the convex hull of the rows is a direction on which all are
// positive.
bool Clarkson::scale_by_inner_point(Monitor& monitor) {
  std::vector<double> lifted;
  for (std::size_t i = 0; i < verdicts_.size(); ++i) {
    const double length = length_of(doubles(i), size_);
    if (!std::isnormal(length)) return false;
    for (std::size_t k = 0; k < size_; ++k) lifted.push_back(doubles(i)[k] / length);
    lifted.push_back(1);
  }
  Reals goal(size_ + 1);
  goal.back() = 1;
  std::vector<std::uint32_t> all(verdicts_.size());
  std::iota(all.begin(), all.end(), 0U);
  NearestSum nearest(lifted.data(), size_ + 1, goal.data());
  nearest.improve(all, all.size(), monitor);
  for (std::size_t k = 0; k < size_; ++k) inner_.push_back(-nearest.residual[k]);
  for (std::size_t i = 0; i < verdicts_.size(); ++i) {
    const double value = inner_product(doubles(i), inner_.data(), size_);
    const double length = length_of(doubles(i), size_);
    if (!(value > negligible * length * length_of(inner_.data(), size_))) return false;
    for (std::size_t k = 0; k < size_; ++k) doubles_[i * size_ + k] /= value;
    noise_ = std::max(noise_, sum_error * length / value);
    for (std::size_t k = 0; k < size_; ++k)
      mean_[k] += doubles(i)[k] / static_cast<double>(verdicts_.size());
  }
  return true;
}

// In a round polyhedron, a ray straight at a facet hits it first. That is tried while it works.
Clarkson::Verdict Clarkson::judge(std::size_t row, Monitor& monitor) {
  constexpr std::size_t least_tries = 8;
  if (!is_usable_) return Verdict::unknown;
  if (misses_ < hits_ + least_tries && verdicts_[row] == Verdict::unknown) {
    Vector outward = mean_;
    for (std::size_t k = 0; k < size_; ++k) outward[k] = doubles(row)[k] - mean_[k];
    learn(shoot(outward, monitor));
    ++(verdicts_[row] == Verdict::facet ? hits_ : misses_);
  }
  if (verdicts_[row] != Verdict::unknown) return verdicts_[row];
  NearestSum nearest(doubles_.data(), size_, doubles(row));
  for (bool has_news = true; has_news && verdicts_[row] == Verdict::unknown;) {
    nearest.improve(known_, row, monitor);
    if (nearest.is_exact()) {
      if (confirm_sum(row, nearest.terms, monitor)) verdicts_[row] = Verdict::redundant;
      break;
    }
    has_news = learn(shoot(nearest.residual, monitor));
  }
  return verdicts_[row];
}

// Returns whether the row is new among the known ones.
bool Clarkson::learn(std::size_t row) {
  if (is_known_[row]) return false;
  known_.push_back(static_cast<std::uint32_t>(row));
  return is_known_[row] = true;
}

// Returns the row with the greatest value on `direction`. If that exceeds every other by more than
// the errors, then some multiple of the inner point, less the direction, violates that row alone.
// A tie is broken by a small random turn.
std::size_t Clarkson::shoot(const Vector& direction, Monitor& monitor) {
  constexpr int attempts = 3;
  Vector turned = direction;
  double turn = 1e-7 * length_of(direction.data(), size_);
  std::size_t first = 0;
  for (int attempt = 0; attempt < attempts; ++attempt, turn *= 100) {
    monitor.step(1 + verdicts_.size() * size_ / 32);
    double best = -HUGE_VAL;
    double second = -HUGE_VAL;
    for (std::size_t i = 0; i < verdicts_.size(); ++i) {
      if (verdicts_[i] == Verdict::redundant) continue;
      const double value = inner_product(doubles(i), turned.data(), size_);
      if (value > best) first = i;
      second = std::max(second, std::min(best, value));
      best = std::max(best, value);
    }
    const double reach =
        std::max(std::abs(best), std::abs(second)) * length_of(inner_.data(), size_);
    if (best - second > 4 * noise_ * (length_of(turned.data(), size_) + reach)) {
      verdicts_[first] = Verdict::facet;
      break;
    }
    for (double& each : turned) {
      random_ = random_ * golden_ratio + 1;
      each += turn * (static_cast<double>(random_ >> 11) * 0x1p-52 - 1);
    }
  }
  return first;
}

// The weights of the row and of the terms are the one line on which every coordinate cancels.
bool Clarkson::confirm_sum(std::size_t row, std::span<const std::uint32_t> terms,
                           Monitor& monitor) {
  Rows coordinates(size_);
  coordinates[0].constant = exact(row).constant;
  for (const auto& [coefficient, col] : exact(row).entries)
    coordinates[1 + index(col)].constant = coefficient;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Row& term = exact(terms[i]);
    if (!term.constant.is_zero()) coordinates[0].entries.emplace_back(-term.constant, col_at(i));
    for (const auto& [coefficient, col] : term.entries)
      coordinates[1 + index(col)].entries.emplace_back(-coefficient, col_at(i));
  }
  Cone kernel(1 + terms.size());
  for (const Row& coordinate : coordinates) kernel.add_equation(coordinate, monitor);
  if (kernel.lines().size() != 1) return false;
  const std::span<const Integer> weights = kernel.lines()[0];
  is_sum_strict_ = false;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const int sign = weights[1 + i].sign() * weights[0].sign();
    if (sign < 0) return false;
    const bool is_strict_facet =
        exact(terms[i]).sense == Sense::positive && verdicts_[terms[i]] == Verdict::facet;
    is_sum_strict_ |= sign > 0 && (terms[i] == rows_->size() || is_strict_facet);
  }
  return !weights[0].is_zero();
}

}  // namespace clpq::detail
