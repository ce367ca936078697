#include "limbs.hpp"

namespace clpq::detail {
namespace {

std::size_t trailing_zeros(std::span<const Limb> number) noexcept {
  std::size_t i = 0;
  while (number[i] == 0) ++i;
  return 64 * i + static_cast<std::size_t>(std::countr_zero(number[i]));
}

// Returns the size of the result. The number has at least `bits` trailing zeros.
std::size_t shift_down(std::span<const Limb> number, std::size_t bits, Limb* result) noexcept {
  number = number.subspan(bits / 64);
  const std::size_t shift = bits % 64;
  const std::size_t last = number.size() - 1;
  for (std::size_t i = 0; i < last; ++i)
    result[i] = number[i] >> shift | (number[i + 1] << 1) << (63 - shift);
  result[last] = number[last] >> shift;
  return result[last] != 0 ? last + 1 : last;
}

UInt128 double_word(const Limb* limbs, std::size_t size) noexcept {
  return UInt128{size > 1 ? limbs[1] : 0} << 64 | limbs[0];
}

}  // namespace

CommonDivisor::CommonDivisor(std::span<const Limb> first) noexcept : twos_(trailing_zeros(first)) {
  size_ = shift_down(first, twos_, odd_.data());
  inverse_ = inverse_modulo_word(odd_[0]);
}

void CommonDivisor::include(std::span<const Limb> number) noexcept {
  const std::size_t twos = trailing_zeros(number);
  twos_ = std::min(twos_, twos);
  if (size_ == 1 && odd_[0] == 1) return;
  std::array<Limb, max_limbs> other;
  const std::size_t size = shift_down(number, twos, other.data());
  if (size <= 2 && size_ <= 2) {
    const UInt128 gcd =
        double_word_gcd(double_word(odd_.data(), size_), double_word(other.data(), size));
    odd_[0] = static_cast<Limb>(gcd);
    odd_[1] = static_cast<Limb>(gcd >> 64);
    size_ = odd_[1] != 0 ? 2 : 1;
  } else {
    std::array<Limb, max_limbs> own;  // GMP overwrites both operands, and wants the longer first.
    std::copy_n(odd_.begin(), size_, own.begin());
    std::array operands{std::span(own).first(size_), std::span(other).first(size)};
    if (size_ < size || (size_ == size && operands[0].back() < operands[1].back()))
      std::swap(operands[0], operands[1]);
    size_ =
        static_cast<std::size_t>(mpn_gcd(odd_.data(), operands[0].data(), std::ssize(operands[0]),
                                         operands[1].data(), std::ssize(operands[1])));
  }
  inverse_ = inverse_modulo_word(odd_[0]);
}

// Divides from the low end, by Hensel's method. That needs no trial quotients, and the division is
// exact if nothing is left over.
int CommonDivisor::divide(std::span<const Limb> number, Limb* quotient) const noexcept {
  if (trailing_zeros(number) < twos_) return 0;
  const std::size_t size = shift_down(number, twos_, quotient);
  if (size < size_) return 0;
  if (size_ == 1) {
    Limb borrow = 0;
    for (std::size_t i = 0; i < size; ++i) {
      Limb rest = 0;
      const bool wraps = __builtin_sub_overflow(quotient[i], borrow, &rest);
      quotient[i] = rest * inverse_;
      borrow = static_cast<Limb>(UInt128{quotient[i]} * odd_[0] >> 64) + Limb{wraps};
    }
    return borrow != 0 ? 0 : significant(quotient, size);
  }
  const std::size_t digits = size - size_ + 1;
  for (std::size_t i = 0; i < digits; ++i) {
    const Limb digit = quotient[i] * inverse_;
    if (accumulate(true, quotient + i, quotient + size, odd_.data(), size_, digit)) return 0;
    quotient[i] = digit;
  }
  return significant(quotient + digits, size - digits) != 0 ? 0 : significant(quotient, digits);
}

}  // namespace clpq::detail
