#pragma once

#include "row.hpp"

namespace clpq::detail {

/// The extreme rays of a pointed cone: for each, its coordinates, and as a bit set the cone's
/// inequalities that are tight on it.
class RayTable {
 public:
  using Bits = std::uint64_t;
  using Positions = SmallVector<std::uint32_t, 64>;

  explicit RayTable(std::size_t dimension) noexcept : dimension_(dimension) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t dimension() const noexcept { return dimension_; }
  [[nodiscard]] std::span<Integer> operator[](std::size_t ray) noexcept {
    return {coordinates_.data() + ray * dimension_, dimension_};
  }
  [[nodiscard]] std::span<const Integer> operator[](std::size_t ray) const noexcept {
    return {coordinates_.data() + ray * dimension_, dimension_};
  }
  [[nodiscard]] std::span<const Bits> tight(std::size_t ray) const noexcept {
    return {bits_.data() + ray * words_, words_};
  }
  void set_tight(std::size_t ray, std::size_t inequality) noexcept {
    bits_[ray * words_ + inequality / 64] |= Bits{1} << inequality % 64;
  }
  /// A flag of the caller's, which stays with its ray and starts clear.
  [[nodiscard]] bool& flag(std::size_t ray) noexcept { return flags_[ray]; }

  /// Makes room in the bit sets for this many inequalities.
  void reserve_inequalities(std::size_t count);
  /// Adds the zero vector, tight on nothing.
  std::size_t add();
  /// Fills the gaps with the last rays. The positions must ascend.
  void remove(const Positions& rays) noexcept;
  /// Removes each ray whose tight set lies within another's.
  void remove_inner(Monitor& monitor);

  /// The step of the double description method. Given a linear function's value on each ray, adds
  /// a ray where it is zero on each edge between a positive and a negative ray. `rank` is the
  /// dimension of the space in which the inequalities define the cone.
  /// Returns false, half done, rather than hold more than `budget` rays.
  [[nodiscard]] bool cut(std::span<const Integer> values, const Positions& positive,
                         const Positions& negative, std::size_t rank, std::size_t budget,
                         Monitor& monitor);

 private:
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
  };
  using Edges = SmallVector<Edge, 64>;

  template <std::size_t Words>
  bool find_edges(const Positions& few, const Positions& many, std::size_t rank, std::size_t budget,
                  Edges& edges, Monitor& monitor) const;

  std::size_t dimension_;
  std::size_t words_ = 1;
  std::size_t size_ = 0;
  SmallVector<Integer, 256> coordinates_;
  SmallVector<Bits, 64> bits_;
  SmallVector<bool, 64> flags_;
};

/// result = a*x + b*y, divided by its content. `result` may be `x`.
void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
             std::span<const Integer> y, std::span<Integer> result);

// A row over n columns is a vector of n + 1 coordinates, with the constant first.

Integer dot(const Row& row, std::span<const Integer> vector);
Row to_row(std::span<const Integer> vector);

}  // namespace clpq::detail
