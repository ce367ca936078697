#pragma once

// An Integer as FLINT sees it. FLINT defines many macros, so no other header includes this.

#include <gmp.h>  // Before FLINT, which offers its GMP functions only then.

#include <flint/flint.h>
#include <flint/fmpz.h>

#include "word.hpp"

namespace clpq::detail {

static_assert(sizeof(fmpz) == sizeof(std::int64_t), "clpq needs a 64-bit platform");

/// Arranges for this thread's pool of big integers to be freed when the thread ends.
void open_pool() noexcept;

/// A big integer of no particular value, which must be overwritten before any other use.
Integer blank();

inline const fmpz* in(const Integer& a) noexcept { return reinterpret_cast<const fmpz*>(&a); }

inline std::size_t limbs(const Integer& a) noexcept {
  return Word::is_big(a) ? mpz_size(COEFF_TO_PTR(Word::of(a))) : 1;
}

inline fmpz* out(Integer& a) noexcept {
  open_pool();
  return reinterpret_cast<fmpz*>(&a);
}

}  // namespace clpq::detail
