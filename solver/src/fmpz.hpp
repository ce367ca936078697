#pragma once

// An Integer as FLINT sees it. Only the files that implement numbers include this.

#include <gmp.h>  // Before FLINT, which offers its GMP functions only then.

#include <flint/flint.h>
#include <flint/fmpz.h>

#include "word.hpp"

namespace clpq::detail {

static_assert(sizeof(fmpz) == sizeof(std::int64_t), "clpq needs a 64-bit platform");

/// FLINT keeps a pool of integers for each thread, and frees it only on request.
inline void free_pool_at_thread_exit() noexcept {
  struct Pool {
    ~Pool() { flint_cleanup(); }
  };
  thread_local const Pool pool;
}

inline const fmpz* in(const Integer& a) noexcept { return reinterpret_cast<const fmpz*>(&a); }

inline std::size_t limbs(const Integer& a) noexcept {
  return Word::is_big(a) ? mpz_size(COEFF_TO_PTR(Word::of(a))) : 1;
}

inline fmpz* out(Integer& a) noexcept {
  free_pool_at_thread_exit();
  return reinterpret_cast<fmpz*>(&a);
}

}  // namespace clpq::detail
