#include "clarkson.hpp"

#include <algorithm>

#include "../cone/cone.hpp"
#include "../linear/row_arithmetic.hpp"
#include "../policy/policy.hpp"

namespace clpq::detail {
namespace {

// The error of a sum of up to 100 products of numbers that were each rounded a few times.
constexpr double sum_error = 0x1p-45;

}  // namespace

bool Clarkson::suits(const System& system, const Monitor& monitor) noexcept {
  const Policy& policy = policy_of(monitor);
  return system.width <= policy.clarkson_columns && system.rows.size() >= policy.clarkson_rows &&
         100 * system.entries() > policy.clarkson_fill_percent * system.width * system.width;
}

// Scaling a row or a column by a positive number changes no verdict.
Clarkson::Clarkson(const System& system, Monitor& monitor)
    : rows_(&system.rows),
      size_(1 + system.width),
      doubles_((system.rows.size() + 1) * size_),
      mean_(size_),
      verdicts_(system.rows.size() + 1),
      is_known_(system.rows.size() + 1) {
  choose(monitor, &Counters::clarkson_passes, rows_->size(), " rows in ", system.width, " columns");
  for (std::size_t i = 0; i < verdicts_.size(); ++i) {
    monitor.step();
    const Row& row = exact(i);
    const Integer unit = row.entries.empty() ? 1 : abs(row.entries[0].coefficient);
    double* const own = &doubles_[i * size_];
    own[0] = ratio(row.constant, unit);
    for (const auto& [coefficient, col] : row.entries)
      own[1 + index(col)] = ratio(coefficient, unit);
  }
  is_usable_ = scale_by_inner_point(monitor);
}

bool Clarkson::scale_by_inner_point(Monitor& monitor) {
  InnerDirection search(doubles_, size_, monitor);
  if (!search.is_found) return false;
  inner_ = std::move(search.direction);
  for (std::size_t i = 0; i < verdicts_.size(); ++i) {
    const double value = inner_product(doubles(i), inner_.data(), size_);
    const double length = length_of(doubles(i), size_);
    for (std::size_t k = 0; k < size_; ++k) doubles_[i * size_ + k] /= value;
    noise_ = std::max(noise_, sum_error * length / value);
    for (std::size_t k = 0; k < size_; ++k)
      mean_[k] += doubles(i)[k] / static_cast<double>(verdicts_.size());
  }
  return true;
}

// In a round polyhedron, a ray straight at a facet hits it first. Such a ray is tried first
// for as long as it has more hits than misses.
Clarkson::Verdict Clarkson::classify(std::size_t row, Monitor& monitor) {
  if (!is_usable_) return Verdict::unknown;
  if (misses_ < hits_ + policy_of(monitor).clarkson_misses && verdicts_[row] == Verdict::unknown) {
    Reals outward = mean_;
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
std::size_t Clarkson::shoot(const Reals& direction, Monitor& monitor) {
  constexpr int attempts = 3;
  Reals turned = direction;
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
    const double size =
        std::max(std::abs(best), std::abs(second)) * length_of(inner_.data(), size_);
    if (best - second > 4 * noise_ * (length_of(turned.data(), size_) + size)) {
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

// Solves for the weights with which the row and the terms cancel in every coordinate. The solutions
// must be a single line, with no weight of the wrong sign. The terms are then independent, so if
// they are as many as the coordinates, no point makes them all zero.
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
  is_sum_strict_ = terms.size() == size_ && std::ranges::none_of(weights, &Integer::is_zero);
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
