// FLINT finds the roots modulo a prime, and Newton's method lifts each to a modulus that determines
// a fraction. Unlike a full factorisation, that can be cancelled at every step.

#include "roots.hpp"

#include "fmpz.hpp"

#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace clpq::detail {
namespace {

// Owns one of FLINT's structures.
template <class Struct, void (*Clear)(Struct*)>
class Owned {
 public:
  template <class Init, class... Arguments>
  explicit Owned(Init init, Arguments... arguments) {
    open_pool();
    init(&value_, arguments...);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { Clear(&value_); }

  Struct* operator*() noexcept { return &value_; }
  Struct* operator->() noexcept { return &value_; }

 private:
  Struct value_;
};

using IntegerPolynomial = Owned<fmpz_poly_struct, fmpz_poly_clear>;

// Gives `result` the roots of `polynomial`, each once.
void set_square_free(IntegerPolynomial& result, std::span<const Integer> polynomial) {
  for (std::size_t i = polynomial.size(); i-- > 0;)
    fmpz_poly_set_coeff_fmpz(*result, static_cast<slong>(i), in(polynomial[i]));
  IntegerPolynomial repeated(fmpz_poly_init);
  fmpz_poly_derivative(*repeated, *result);
  fmpz_poly_gcd(*repeated, *repeated, *result);
  fmpz_poly_div(*result, *result, *repeated);
  fmpz_poly_primitive_part(*result, *result);
}

struct Residues {
  Integer prime;
  std::vector<Integer> roots;
};

// The prime is one modulo which the degree stays and all roots are simple.
Residues roots_modulo_a_prime(IntegerPolynomial& polynomial, Monitor& monitor) {
  constexpr ulong least_prime = 1 << 20;
  for (ulong prime = n_nextprime(least_prime, 1);; prime = n_nextprime(prime, 1)) {
    monitor.step(static_cast<std::uint64_t>(polynomial->length));
    Owned<nmod_poly_struct, nmod_poly_clear> image(nmod_poly_init, prime);
    fmpz_poly_get_nmod_poly(*image, *polynomial);
    if (image->length != polynomial->length || nmod_poly_is_squarefree(*image) == 0) continue;
    Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> factors(nmod_poly_factor_init);
    nmod_poly_roots(*factors, *image, 0);
    Residues found{prime, {}};
    for (slong i = 0; i < factors->num; ++i)
      found.roots.emplace_back(prime - nmod_poly_get_coeff_ui(factors->p + i, 0));
    return found;
  }
}

// Turns a simple root modulo the square root of `modulus` into a root modulo `modulus`.
void lift_root(Integer& root, IntegerPolynomial& polynomial, const Integer& modulus,
               Monitor& monitor) {
  Integer value;
  Integer slope;
  for (slong i = polynomial->length; i-- > 0;) {
    monitor.step(limbs(modulus));
    slope = slope * root + value;
    value *= root;
    fmpz_add(out(value), in(value), polynomial->coeffs + i);
    fmpz_mod(out(slope), in(slope), in(modulus));
    fmpz_mod(out(value), in(value), in(modulus));
  }
  fmpz_invmod(out(slope), in(slope), in(modulus));
  root -= value * slope;
  fmpz_mod(out(root), in(root), in(modulus));
}

// Divides by the candidate's linear factor, whose quotient must have whole coefficients.
bool is_root(const Rational& candidate, IntegerPolynomial& polynomial, Monitor& monitor) {
  if (candidate.is_zero() || fmpz_divisible(polynomial->coeffs, in(candidate.numerator())) == 0)
    return false;
  Integer carry;
  for (slong i = polynomial->length - 1;; --i) {
    monitor.step(limbs(carry));
    fmpz_add(out(carry), in(carry), polynomial->coeffs + i);
    if (i == 0) return carry.is_zero();
    if (fmpz_divisible(in(carry), in(candidate.denominator())) == 0) return false;
    carry = exact_quotient(std::move(carry), candidate.denominator()) * candidate.numerator();
  }
}

}  // namespace

// A root times the leading coefficient is whole, and no larger than that times the constant.
std::vector<Rational> rational_roots(std::span<const Integer> polynomial, Monitor& monitor) {
  if (polynomial.size() == 1) return {};
  if (polynomial.size() == 2) return {Rational(-polynomial[0], polynomial[1])};
  IntegerPolynomial simple(fmpz_poly_init);
  set_square_free(simple, polynomial);
  const Integer& leading = polynomial.back();
  const Integer bound = 2 * abs(leading * polynomial.front());
  auto [modulus, residues] = roots_modulo_a_prime(simple, monitor);
  while (!residues.empty() && modulus <= bound) {
    modulus *= modulus;
    for (Integer& root : residues) lift_root(root, simple, modulus, monitor);
  }
  std::vector<Rational> roots;
  for (Integer& root : residues) {
    root *= leading;
    fmpz_smod(out(root), in(root), in(modulus));
    if (Rational candidate(root, leading); is_root(candidate, simple, monitor))
      roots.push_back(std::move(candidate));
  }
  return roots;
}

std::size_t count_real_roots(std::span<const Integer> polynomial) {
  IntegerPolynomial simple(fmpz_poly_init);
  set_square_free(simple, polynomial);
  return static_cast<std::size_t>(fmpz_poly_num_real_roots(*simple));
}

}  // namespace clpq::detail
