#pragma once

#include <array>

#include "row.hpp"

namespace clpq::detail {

/// A set of the first 64 columns, or rows.
using Mask = std::uint64_t;

template <class Visit>
void for_each_bit(Mask mask, Visit visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<std::uint32_t>(std::countr_zero(mask)));
}

/// An equation or inequality over at most 64 columns, with short coefficients. It needs no
/// allocation, and its masks say which coefficients are positive and which negative.
struct SmallRow {
  static constexpr std::int64_t limit = std::int64_t{1} << 30;
  static constexpr bool fits(std::int64_t value) noexcept {
    return value >= -limit && value < limit;
  }

  Mask positive;
  Mask negative;
  Mask sources;  ///< The original inequalities of which it is a positive combination.
  std::int32_t constant;
  Sense sense;
  std::array<std::int32_t, 64> coefficients;

  /// Copies in halves, since compilers copy a whole row by string instructions, which are slow to
  /// start.
  [[gnu::always_inline]] void assign(const SmallRow& other) noexcept {
    positive = other.positive, negative = other.negative, sources = other.sources;
    constant = other.constant, sense = other.sense;
    std::memcpy(coefficients.data(), other.coefficients.data(), 128);
    std::memcpy(coefficients.data() + 32, other.coefficients.data() + 32, 128);
  }
  [[nodiscard]] Mask support() const noexcept { return positive | negative; }
  void clear() noexcept { positive = negative = 0; }
  void check() const {
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      ensure((positive >> i & 1) == (coefficients[i] > 0) &&
                 (negative >> i & 1) == (coefficients[i] < 0),
             "a small row's masks give the signs of its coefficients");
    }
  }
};

/// Gaussian and Fourier-Motzkin elimination on a working copy of small rows.
class SmallSystem {
 public:
  static constexpr std::size_t max_rows = 64;

  /// The reason why elimination stopped early, if it did.
  enum class Finding : std::uint8_t { nothing, contradiction, implied_equations, overflow };

  SmallSystem(std::span<const SmallRow> rows, Monitor& monitor);
  SmallSystem(const SmallSystem&) = delete;
  SmallSystem& operator=(const SmallSystem&) = delete;
  ~SmallSystem() = default;

  [[nodiscard]] Finding finding() const noexcept { return finding_; }
  /// After implied_equations: the original inequalities that are tight in every solution.
  [[nodiscard]] Mask implied() const noexcept { return implied_; }
  /// The rows that are left. A row that was dropped may still be listed, without entries.
  [[nodiscard]] std::span<SmallRow* const> rows() const noexcept { return {rows_.data(), size_}; }

  /// Solves each equation for one of its hidden variables, and substitutes that into the other
  /// rows. The equation is then dropped, unless `keep` is set.
  void use_equations(Mask hidden, bool keep);
  /// Eliminates hidden variables for as long as that adds at most `extra_rows` rows in all. No
  /// equation may mention them. Returns whether all are gone.
  bool eliminate(Mask hidden, std::size_t extra_rows);

 private:
  // Elimination may add half as many rows again. Beyond that, the simplex is faster.
  static constexpr std::size_t capacity = max_rows + max_rows / 2;

  struct Bounds;

  void combine(SmallRow& target, const SmallRow& source, std::uint32_t col);
  Mask drop_unbounded(Mask hidden);
  void combine_bounds(const Bounds& bounds, std::uint32_t col);
  bool drop_parallel();
  SmallRow& add_copy(const SmallRow& row) noexcept;

  Monitor* monitor_;
  Finding finding_ = Finding::nothing;
  Mask implied_ = 0;
  // rows_ is a permutation of the first `used_` slots; the first `size_` of it are the system.
  std::size_t size_ = 0;
  std::size_t used_ = 0;
  std::array<SmallRow*, capacity> rows_;
  std::array<SmallRow, capacity> slots_;
};

}  // namespace clpq::detail
