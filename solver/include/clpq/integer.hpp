#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace clpq {

namespace detail {
template <class T>
concept MachineInteger = std::integral<T> && !std::same_as<T, bool> && sizeof(T) <= 8;
struct Word;
}  // namespace detail

/// An integer of any size.
///
/// It is one word, laid out as FLINT's fmpz: a magnitude below 2^62 is the word itself, and any
/// other word refers to a GMP integer. Arithmetic on words is inline; FLINT does the rest.
class Integer {
 public:
  /// A product or power that would be longer throws LimitExceeded, where GMP would abort.
  static constexpr std::size_t max_bits = std::size_t{1} << 30;

  Integer() noexcept = default;
  template <detail::MachineInteger T>
  Integer(T value) {
    if constexpr (sizeof(T) < 8) {
      word_ = value;
    } else if constexpr (std::signed_integral<T>) {
      word_ = is_small(value) ? value : spill(static_cast<std::int64_t>(value));
    } else {
      word_ = value <= max_small ? static_cast<std::int64_t>(value) : spill(std::uint64_t{value});
    }
  }
  /// Reads an optional sign and decimal digits. Throws BadNumber.
  explicit Integer(std::string_view text);

  Integer(const Integer& other) : word_(other.is_big() ? other.clone() : other.word_) {}
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(const Integer& other) { return *this = Integer(other); }
  Integer& operator=(Integer&& other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (is_big()) release(word_);
  }

  [[nodiscard]] bool is_zero() const noexcept { return word_ == 0; }
  [[nodiscard]] bool is_one() const noexcept { return word_ == 1; }
  /// -1, 0 or 1.
  [[nodiscard]] int sign() const noexcept {
    return is_big() ? big_sign() : static_cast<int>(word_ > 0) - static_cast<int>(word_ < 0);
  }
  /// The length of the magnitude in binary; 0 for zero.
  [[nodiscard]] std::size_t bits() const noexcept;
  [[nodiscard]] std::optional<std::int64_t> to_int64() const noexcept {
    return is_big() ? big_to_int64() : word_;
  }
  [[nodiscard]] std::size_t hash() const noexcept;

  friend Integer operator+(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.word_ + b.word_) : big_sum(a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    return both_small(a, b) ? Integer(a.word_ - b.word_) : big_difference(a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    std::int64_t product = 0;
    if (both_small(a, b) && !__builtin_mul_overflow(a.word_, b.word_, &product)) return product;
    return big_product(a, b);
  }
  friend Integer operator-(Integer a) noexcept {
    if (a.is_big()) {
      a.big_negate();
    } else {
      a.word_ = -a.word_;
    }
    return a;
  }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }

  friend bool operator==(const Integer& a, const Integer& b) noexcept {
    return a.word_ == b.word_ || (a.is_big() && big_compare(a, b) == 0);
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) noexcept {
    return both_small(a, b) ? a.word_ <=> b.word_ : big_compare(a, b) <=> 0;
  }

 private:
  friend struct detail::Word;
  static constexpr std::int64_t max_small = (std::int64_t{1} << 62) - 1;

  static constexpr bool is_small(std::int64_t value) noexcept {
    return value >= -max_small && value <= max_small;
  }
  [[nodiscard]] bool is_big() const noexcept { return __builtin_expect(word_ > max_small, 0) != 0; }
  static bool both_small(const Integer& a, const Integer& b) noexcept {
    return !a.is_big() && !b.is_big();
  }

  static std::int64_t spill(std::int64_t value);
  static std::int64_t spill(std::uint64_t value);
  static void release(std::int64_t word) noexcept;
  static Integer big_sum(const Integer& a, const Integer& b);
  static Integer big_difference(const Integer& a, const Integer& b);
  static Integer big_product(const Integer& a, const Integer& b);
  static int big_compare(const Integer& a, const Integer& b) noexcept;
  [[nodiscard]] std::int64_t clone() const;
  [[nodiscard]] int big_sign() const noexcept;
  [[nodiscard]] std::optional<std::int64_t> big_to_int64() const noexcept;
  void big_negate() noexcept;

  std::int64_t word_ = 0;
};

[[nodiscard]] inline Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }
/// Never negative.
[[nodiscard]] Integer gcd(const Integer& a, const Integer& b);
/// The quotient, rounded down. Throws DivisionByZero.
[[nodiscard]] Integer floor_div(const Integer& dividend, const Integer& divisor);

[[nodiscard]] std::string to_string(const Integer& value);
std::ostream& operator<<(std::ostream& out, const Integer& value);

}  // namespace clpq

template <>
struct std::hash<clpq::Integer> {
  std::size_t operator()(const clpq::Integer& value) const noexcept { return value.hash(); }
};
