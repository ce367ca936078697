#include "wide_form.hpp"

#include <algorithm>
#include <array>

#include "../number/fmpz.hpp"

namespace clpq::detail {
namespace {

using Limb = mp_limb_t;

// An Integer's sign and limbs. It must not be moved.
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

// A call into GMP costs more than multiplying this many limbs in line.
constexpr std::size_t most_inline_limbs = 3;

// As mpn_submul_1 or mpn_addmul_1.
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

// Adds or subtracts factor * x in the limbs from `sum` to `end`. Returns whether that wrapped.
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

int significant(const Limb* limbs, std::size_t size) noexcept {
  while (size > 0 && limbs[size - 1] == 0) --size;
  return static_cast<int>(size);
}

// Divides from the low end, by Hensel's method. That needs no trial quotients, and the division is
// exact if nothing is left over.
class Divisor {
 public:
  explicit Divisor(const Integer& divisor) : twos_(fmpz_val2(in(divisor))) {
    Integer odd;
    fmpz_tdiv_q_2exp(out(odd), in(divisor), twos_);
    const Magnitude view(odd);
    size_ = view.size;
    std::copy_n(view.limbs, size_, odd_.begin());
    inverse_ = inverse_modulo_word(odd_[0]);
  }

  // The size of the quotient, or 0 if the division is not exact.
  int divide(const Limb* number, std::size_t size, Limb* quotient) const noexcept {
    if (size_ == 1 && twos_ < 64) return divide_by_word(number, size, quotient);
    const std::size_t skipped = twos_ / 64;
    if (size < skipped + size_ || significant(number, skipped) != 0) return 0;
    number += skipped;
    size -= skipped;
    if (static_cast<std::size_t>(std::countr_zero(number[0])) < twos_ % 64) return 0;
    for (std::size_t i = 0; i < size; ++i) {
      const UInt128 above = i + 1 < size ? number[i + 1] : 0;
      quotient[i] = static_cast<Limb>((above << 64 | number[i]) >> twos_ % 64);
    }
    const std::size_t digits = size - size_ + 1;
    for (std::size_t i = 0; i < digits; ++i) {
      const Limb digit = quotient[i] * inverse_;
      if (accumulate(true, quotient + i, quotient + size, odd_.data(), size_, digit)) return 0;
      quotient[i] = digit;
    }
    return significant(quotient + digits, size - digits) != 0 ? 0 : significant(quotient, digits);
  }

 private:
  int divide_by_word(const Limb* number, std::size_t size, Limb* quotient) const noexcept {
    Limb borrow = 0;
    for (std::size_t i = 0; i < size; ++i) {
      Limb rest = 0;
      const bool wraps = __builtin_sub_overflow(number[i], borrow, &rest);
      quotient[i] = rest * inverse_;
      borrow = static_cast<Limb>(UInt128{quotient[i]} * odd_[0] >> 64) + Limb{wraps};
    }
    if (borrow != 0) return 0;
    const auto twos = static_cast<unsigned>(twos_);
    if (twos != 0 && mpn_rshift(quotient, quotient, static_cast<mp_size_t>(size), twos) != 0)
      return 0;
    return significant(quotient, size);
  }

  std::size_t twos_;
  std::size_t size_;
  std::array<mp_limb_t, WideForm::max_width> odd_;
  Limb inverse_;
};

}  // namespace

std::size_t WideForm::width_of(const Integer& a) noexcept { return limbs(a); }

std::size_t WideForm::width_of(const Entries& entries) noexcept {
  std::size_t widest = 1;
  for (const Entry& entry : entries) widest = std::max(widest, limbs(entry.coefficient));
  return widest;
}

void WideForm::add_multiple(const Integer& factor, std::span<const Entry> entries,
                            const std::uint32_t* positions) noexcept {
  const Magnitude x(factor);
  const std::size_t width = width_;
  Limb* const limbs = limbs_.data();
  for (std::size_t i = 0; i < x.size; ++i) {
    const std::uint32_t* position = positions;
    for (const Entry& entry : entries) {
      const Magnitude y(entry.coefficient);
      Limb* const sum = limbs + *position++ * width;
      accumulate(x.negative != y.negative, sum + i, sum + width, y.limbs, y.size, x.limbs[i]);
    }
  }
}

void WideForm::finish(Entries& result, Scalars scalars) && {
  const std::size_t entries = cols_.size();
  for (const Integer* const scalar : scalars) {
    const std::uint32_t position = add_entry({});
    add_multiple(*scalar, std::array{Entry{1, {}}}, &position);
  }
  Sizes sizes;  // Negative for a negative number.
  sizes.generate(cols_.size(), [&](std::size_t position) {
    Limb* const sum = &limbs_[position * width_];
    const bool negative = sum[width_ - 1] >> 63 != 0;
    Limb carry = 1;
    for (std::size_t i = 0; negative && i < width_; ++i) {
      carry = Limb{__builtin_add_overflow(~sum[i], carry, &sum[i])};
    }
    return negative ? -significant(sum, width_) : significant(sum, width_);
  });
  divide_content(sizes);

  std::size_t position = 0;
  result.reserve(entries);
  for (; position < entries; ++position) {
    if (sizes[position] != 0)
      result.emplace_back(number(position, sizes[position]), cols_[position]);
  }
  for (Integer* const scalar : scalars) {
    *scalar = number(position, sizes[position]);
    ++position;
  }
}

// The gcd of a few numbers usually divides all. When a number is no multiple of it, the gcd
// shrinks, and the numbers before that one are divided again at the end.
void WideForm::divide_content(Sizes& sizes) {
  constexpr int sample = 4;  // The gcd of this many numbers is rarely more than the content.
  Integer content;
  std::size_t unseen = sizes.size();
  for (int seen = 0; seen < sample && unseen > 0 && !content.is_one();) {
    if (sizes[--unseen] == 0) continue;
    content = fast_gcd(number(unseen, sizes[unseen]), content);
    ++seen;
  }
  if (content <= 1) return;

  Divisor divisor(content);
  decltype(limbs_) quotients(limbs_.size());
  Sizes quotient_sizes = sizes;
  const auto divide = [&](std::size_t i) {
    if (sizes[i] == 0) return true;
    const auto size = static_cast<std::size_t>(std::abs(sizes[i]));
    const int result = divisor.divide(&limbs_[i * width_], size, &quotients[i * width_]);
    quotient_sizes[i] = sizes[i] < 0 ? -result : result;
    return result != 0;
  };
  std::size_t outdated = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (divide(i)) continue;
    content = fast_gcd(number(i, sizes[i]), content);
    if (content.is_one()) return;
    divisor = Divisor(content);
    outdated = i + 1;
  }
  for (std::size_t i = 0; i < outdated; ++i) divide(i);
  limbs_ = std::move(quotients);
  sizes = std::move(quotient_sizes);
}

Integer WideForm::number(std::size_t position, int signed_size) const {
  const Limb* const limbs = &limbs_[position * width_];
  const int size = std::abs(signed_size);
  Integer result;
  if (size <= 1 && Word::fits(limbs[0])) {
    Word::of(result) = signed_size * static_cast<std::int64_t>(limbs[0]);
    return result;
  }
  result = blank();
  mpz_ptr big = COEFF_TO_PTR(Word::of(result));
  mp_limb_t* const target = big->_mp_alloc >= size ? big->_mp_d : mpz_limbs_write(big, size);
  mpn_copyi(target, limbs, size);
  big->_mp_size = signed_size;
  return result;
}

}  // namespace clpq::detail
