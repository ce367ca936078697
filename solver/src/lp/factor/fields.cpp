#include "fields.hpp"

#include "../../number/fmpz.hpp"

#include <flint/ulong_extras.h>

namespace clpq::detail {
namespace {

// A prime far from any power of 2 or 10, so that ordinary data has no multiple of it.
constexpr std::uint64_t first_prime = 3997430100629657113;

std::uint64_t nth_prime(std::uint32_t n) {
  std::uint64_t prime = first_prime;
  for (; n > 0; --n) prime = n_nextprime(prime, 1);
  return prime;
}

}  // namespace

PrimeField::PrimeField(std::uint32_t n)
    : prime_(nth_prime(n)),
      prime_inverse_(inverse_modulo_word(prime_)),
      one_(-prime_ % prime_),
      two_to_64_(static_cast<Number>(UInt128{one_} * one_ % prime_)) {}

PrimeField::Number PrimeField::of(const Integer& a) const noexcept {
  if (Word::is_big(a)) return product(fmpz_fdiv_ui(in(a), prime_), two_to_64_);
  const Number size = product(magnitude(Word::of(a)), two_to_64_);
  return Word::of(a) < 0 ? difference(0, size) : size;
}

PrimeField::Number PrimeField::inverse(Number a) const noexcept {
  if (a == one_ || a == prime_ - one_) return a;
  return product(n_invmod(residue(a), prime_), two_to_64_);
}

}  // namespace clpq::detail
