#pragma once

// Arithmetic on numbers that lie in the caller's own buffers, as GMP's limbs. On a few limbs, a
// call of FLINT and the allocation of its result cost more than the arithmetic.

#include <algorithm>
#include <array>
#include <span>

#include "fmpz.hpp"

namespace clpq::detail {

using Limb = mp_limb_t;

/// An Integer's sign and limbs. It must not be moved.
struct Magnitude {
  explicit Magnitude(const Integer& a) noexcept {
    if (Word::is_big(a)) {
      const mpz_srcptr big = COEFF_TO_PTR(Word::of(a));
      limbs = big->_mp_d;
      size = static_cast<std::size_t>(std::abs(big->_mp_size));
      negative = big->_mp_size < 0;
    } else {
      word = magnitude(Word::of(a));
      negative = Word::of(a) < 0;
    }
  }

  mp_limb_t word = 0;
  const mp_limb_t* limbs = &word;
  std::size_t size = 1;
  bool negative;
};

/// A call into GMP costs more than multiplying this many limbs in line.
inline constexpr std::size_t most_inline_limbs = 3;

/// As mpn_submul_1 or mpn_addmul_1.
template <bool subtracts>
[[gnu::always_inline]] inline Limb multiply_into(Limb* sum, const Limb* x, std::size_t size,
                                                 Limb factor) noexcept {
  if (size > most_inline_limbs) {
    return (subtracts ? mpn_submul_1 : mpn_addmul_1)(sum, x, static_cast<mp_size_t>(size), factor);
  }
  Limb carry = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const UInt128 product = UInt128{x[i]} * factor + carry;
    const auto low = static_cast<Limb>(product);
    const bool wraps = subtracts ? __builtin_sub_overflow(sum[i], low, &sum[i])
                                 : __builtin_add_overflow(sum[i], low, &sum[i]);
    carry = static_cast<Limb>(product >> 64) + Limb{wraps};
  }
  return carry;
}

/// Adds or subtracts factor * x in the limbs from `sum` to `end`. Returns whether that wrapped.
[[gnu::always_inline]] inline bool accumulate(bool subtracts, Limb* sum, const Limb* end,
                                              const Limb* x, std::size_t size,
                                              Limb factor) noexcept {
  if (subtracts) {
    Limb borrow = multiply_into<true>(sum, x, size, factor);
    for (sum += size; borrow != 0 && sum != end; ++sum) {
      borrow = Limb{__builtin_sub_overflow(*sum, borrow, sum)};
    }
    return borrow != 0;
  }
  Limb carry = multiply_into<false>(sum, x, size, factor);
  for (sum += size; carry != 0 && sum != end; ++sum) {
    carry = Limb{__builtin_add_overflow(*sum, carry, sum)};
  }
  return carry != 0;
}

/// Adds a*b to the number in two's complement from `sum` to `end`, which is longer than the
/// product.
[[gnu::always_inline]] inline void add_product(Limb* sum, const Limb* end, const Magnitude& a,
                                               const Magnitude& b) noexcept {
  const bool is_first_longer = a.size >= b.size;
  const Magnitude& longer = is_first_longer ? a : b;
  const Magnitude& shorter = is_first_longer ? b : a;
  for (std::size_t i = 0; i < shorter.size; ++i)
    accumulate(a.negative != b.negative, sum + i, end, longer.limbs, longer.size, shorter.limbs[i]);
}

inline int significant(const Limb* limbs, std::size_t size) noexcept {
  while (size > 0 && limbs[size - 1] == 0) --size;
  return static_cast<int>(size);
}

/// Turns a number in two's complement into its magnitude. Returns its size, which is negative for a
/// negative number.
inline int to_magnitude(Limb* limbs, std::size_t width) noexcept {
  if (limbs[width - 1] >> 63 == 0) return significant(limbs, width);
  Limb carry = 1;
  for (std::size_t i = 0; i < width; ++i)
    carry = Limb{__builtin_add_overflow(~limbs[i], carry, &limbs[i])};
  return -significant(limbs, width);
}

/// Takes a magnitude, and its size as to_magnitude returns it.
inline Integer to_integer(const Limb* limbs, int signed_size) {
  const int size = std::abs(signed_size);
  if (size <= 1 && Word::fits(limbs[0]))
    return Word::small(signed_size * static_cast<std::int64_t>(limbs[0]));
  Integer result = blank();
  mpz_ptr big = COEFF_TO_PTR(Word::of(result));
  Limb* const target = big->_mp_alloc >= size ? big->_mp_d : mpz_limbs_write(big, size);
  std::copy_n(limbs, size, target);
  big->_mp_size = signed_size;
  return result;
}

/// The greatest common divisor of some magnitudes, as a power of two times an odd number.
class CommonDivisor {
 public:
  static constexpr std::size_t max_limbs = 64;

  /// No magnitude may be zero, have a leading zero limb, or be longer than max_limbs.
  explicit CommonDivisor(std::span<const Limb> first) noexcept;
  void include(std::span<const Limb> number) noexcept;
  [[nodiscard]] bool is_one() const noexcept { return twos_ == 0 && size_ == 1 && odd_[0] == 1; }

  /// Returns the size of the quotient, or 0 if the division is not exact. `quotient` must have room
  /// for the number.
  int divide(std::span<const Limb> number, Limb* quotient) const noexcept;

 private:
  std::array<Limb, max_limbs> odd_;
  std::size_t size_;
  std::size_t twos_;
  Limb inverse_;  // Of odd_[0], modulo 2^64.
};

}  // namespace clpq::detail
