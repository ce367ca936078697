#pragma once

#include <array>

#include "../linear/row.hpp"

namespace clpq::detail {

/// A Cone in at most `Width` coordinates, with few rays and with numbers of one word. Its arrays
/// and loops have fixed sizes, which makes it several times quicker on such cones.
///
/// A call that returns false has met one of those limits, and the cone is then of no use.
template <std::size_t Width>
class SmallCone {
 public:
  using Vector = std::array<std::int64_t, Width>;
  using Bits = std::uint64_t;
  static constexpr std::size_t most_rays = 160;

  /// The whole space of the first `dimension` coordinates.
  explicit SmallCone(std::size_t dimension) noexcept : line_count_(dimension) {
    for (std::size_t i = 0; i < dimension; ++i) (lines_[i] = {})[i] = 1;
  }
  /// Tells the constructor to make a cone without lines, whose rays the caller then adds.
  struct OfRank {
    std::size_t rank;
  };
  explicit SmallCone(OfRank pointed) noexcept : rank_(pointed.rank) {}
  void add_ray(const Vector& ray, Bits tight) noexcept {
    reach_ |= reach_of(ray);
    rays_[ray_count_] = ray;
    tight_[ray_count_++] = tight;
  }

  [[nodiscard]] std::span<const Vector> lines() const noexcept {
    return {lines_.data(), line_count_};
  }
  /// They are not always divided by their content.
  [[nodiscard]] std::span<const Vector> rays() const noexcept { return {rays_.data(), ray_count_}; }
  /// Bit n is for the n-th inequality that removed something.
  [[nodiscard]] Bits tight(std::size_t ray) const noexcept { return tight_[ray]; }
  [[nodiscard]] std::size_t cuts() const noexcept { return cuts_; }
  [[nodiscard]] std::size_t rank() const noexcept { return rank_; }

  /// Equations must come before all inequalities.
  [[nodiscard]] bool add_equation(const Vector& form) noexcept {
    return can_evaluate(form) && slide_along_line(form) != Crossing::too_long;
  }
  [[nodiscard]] bool add_inequality(const Vector& form) noexcept {
    if (cuts_ == 64 || ray_count_ == most_rays || !can_evaluate(form)) return false;
    const Bits own = Bits{1} << cuts_;
    if (const Crossing crossing = slide_along_line(form); crossing != Crossing::none) {
      for (std::size_t i = 0; i < ray_count_; ++i) tight_[i] |= own;
      rays_[ray_count_] = lines_[line_count_];
      tight_[ray_count_++] = own - 1;
      ++rank_, ++cuts_;
      return crossing == Crossing::found;
    }
    sort_rays([&](const Vector& ray) { return dot(form, ray); });
    if (negative_.size == 0) return true;
    const std::size_t before = ray_count_;
    if (!cut()) return false;
    for (std::size_t i = 0; i < ray_count_; ++i)
      tight_[i] |= i >= before || values_[i] == 0 ? own : 0;
    remove_if([&](std::size_t i) { return values_[i] < 0; }, before);
    ++cuts_;
    return true;
  }
  /// Cuts a cone without lines down to where a coordinate is zero.
  [[nodiscard]] bool intersect_with_zero(std::size_t coordinate) noexcept {
    sort_rays([&](const Vector& ray) { return ray[coordinate]; });
    const std::size_t before = ray_count_;
    if (!cut()) return false;
    remove_if([&](std::size_t i) { return values_[i] != 0; }, before);
    --rank_;
    return true;
  }

  static void divide_content(Vector& vector) noexcept {
    const std::uint64_t content = word_content(vector);
    if (content <= 1) return;
    const ExactDivisor divisor(content);
    for (std::int64_t& each : vector) each = divisor.quotient(each);
  }

 private:
  enum class Crossing : std::uint8_t { none, found, too_long };
  struct Positions {
    std::array<std::uint8_t, most_rays + 1> at;
    std::size_t size;
    [[nodiscard]] const std::uint8_t* begin() const noexcept { return at.data(); }
    [[nodiscard]] const std::uint8_t* end() const noexcept { return at.data() + size; }
  };
  // A vector whose numbers are below this keeps its content, which costs much to find.
  static constexpr std::uint64_t undivided = 1 << 11;

  // A reach is a number at least as long as some others.
  static std::uint64_t reach_of(const Vector& vector) noexcept {
    std::uint64_t reach = 0;
    for (const std::int64_t each : vector) reach |= magnitude(each);
    return reach;
  }
  [[nodiscard]] bool fits_products(std::uint64_t factors, std::uint64_t spare_bits) const noexcept {
    return std::bit_width(factors) + std::bit_width(reach_) + spare_bits <= 62;
  }
  [[nodiscard]] bool can_evaluate(const Vector& form) const noexcept {
    return fits_products(reach_of(form), std::bit_width(Width));
  }
  static std::int64_t dot(const Vector& a, const Vector& b) noexcept {
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < Width; ++i) sum += a[i] * b[i];
    return sum;
  }

  // Sets `result` to a*x + b*y, and returns a reach for it.
  static std::uint64_t combine(std::int64_t a, const Vector& x, std::int64_t b, const Vector& y,
                               Vector& result) noexcept {
    std::uint64_t biased = 0;
    for (std::size_t i = 0; i < Width; ++i) {
      result[i] = a * x[i] + b * y[i];
      biased |= static_cast<std::uint64_t>(result[i]) + undivided;
    }
    if (biased < 2 * undivided) return 0;
    divide_content(result);
    return reach_of(result);
  }

  // If a line crosses the form's hyperplane, the other generators slide along it into the
  // hyperplane. The line then leaves the list, and lies just after it, pointing to the positive
  // side.
  Crossing slide_along_line(const Vector& form) noexcept {
    std::size_t crossing = line_count_;
    std::int64_t slope = 0;
    while (slope == 0) {
      if (crossing-- == 0) return Crossing::none;
      slope = dot(form, lines_[crossing]);
    }
    Vector& line = lines_[--line_count_];
    std::swap(line, lines_[crossing]);
    if (slope < 0) {
      for (std::int64_t& each : line) each = -each;
      slope = -slope;
    }
    std::uint64_t reach = 0;
    for (const auto vectors :
         {std::span(lines_.data(), crossing), std::span(rays_.data(), ray_count_)}) {
      for (Vector& vector : vectors) {
        const std::int64_t value = dot(form, vector);
        if (value == 0) continue;
        if (!fits_products(magnitude(value) | magnitude(slope), 1)) return Crossing::too_long;
        reach |= combine(slope, vector, -value, line, vector);
      }
    }
    reach_ |= reach;
    return Crossing::found;
  }

  template <class ValueOf>
  void sort_rays(ValueOf value_of) noexcept {
    std::size_t above = 0;
    std::size_t below = 0;
    std::uint64_t reach = 0;
    for (std::size_t i = 0, count = ray_count_; i < count; ++i) {
      const std::int64_t value = values_[i] = value_of(rays_[i]);
      reach |= magnitude(value);
      positive_.at[above] = negative_.at[below] = static_cast<std::uint8_t>(i);
      above += value > 0 ? 1 : 0;
      below += value < 0 ? 1 : 0;
    }
    positive_.size = above, negative_.size = below, values_reach_ = reach;
  }

  // Adds a ray on each edge that crosses the hyperplane. adjacency.cpp explains the test.
  bool cut() noexcept {
    if (!fits_products(values_reach_, 1)) return false;
    const std::span<const Bits> old(tight_.data(), ray_count_);
    const int least = static_cast<int>(rank_) - 2;
    std::size_t count = ray_count_;
    std::uint64_t reach = 0;
    for (const std::size_t from : negative_) {
      const Bits own = old[from];
      const bool is_simple = std::popcount(own) == least + 1;
      for (const std::size_t to : positive_) {
        const Bits shared = own & old[to];
        if (std::popcount(shared) < least) continue;
        if (!is_simple && std::popcount(old[to]) != least + 1 && is_in_three(shared, old)) continue;
        if (count == most_rays) return false;
        reach |= combine(values_[to], rays_[from], -values_[from], rays_[to], rays_[count]);
        tight_[count++] = shared;
      }
    }
    ray_count_ = count;
    reach_ |= reach;
    return true;
  }
  static bool is_in_three(Bits subset, std::span<const Bits> sets) noexcept {
    int count = 0;
    return std::ranges::any_of(sets,
                               [&](Bits set) { return (subset & ~set) == 0 && ++count == 3; });
  }

  // Looks at the first `end` rays, and fills each gap with the last ray.
  template <class Predicate>
  void remove_if(Predicate predicate, std::size_t end) noexcept {
    std::size_t count = ray_count_;
    while (end-- > 0) {
      if (!predicate(end) || end == --count) continue;
      rays_[end] = rays_[count];
      tight_[end] = tight_[count];
    }
    ray_count_ = count;
  }

  std::size_t line_count_ = 0;
  std::size_t ray_count_ = 0;
  std::size_t rank_ = 0;
  std::size_t cuts_ = 0;
  std::uint64_t reach_ = undivided;  // Of all lines and rays.
  std::array<Vector, Width> lines_;
  std::array<Vector, most_rays> rays_;
  std::array<Bits, most_rays> tight_;

  // What sort_rays has found.
  std::array<std::int64_t, most_rays> values_;
  std::uint64_t values_reach_ = 0;
  Positions positive_;
  Positions negative_;
};

}  // namespace clpq::detail
