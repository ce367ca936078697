// FLINT pools the big integers of each thread, but taking one from its pool costs more than adding
// two short numbers. So each thread keeps a list of spare integers in front of that pool. The first
// limb of a spare holds the link to the next.

#include "fmpz.hpp"

#include <mpfr.h>

namespace clpq {
namespace {

// Enough spares for the rows of a large pivot, and few enough to hold at most 2 MiB a thread.
constexpr std::size_t max_spares = 8192;
constexpr int max_spare_limbs = 32;

struct Spares {
  std::int64_t first = 0;
  std::size_t room = 0;  // How many more it takes; 0 before first use and after the thread ends.
  bool was_opened = false;
};

constinit thread_local Spares spares;

std::int64_t pop() noexcept {
  ++spares.room;
  const auto next = static_cast<std::int64_t>(COEFF_TO_PTR(spares.first)->_mp_d[0]);
  if (next != 0) __builtin_prefetch(COEFF_TO_PTR(next)->_mp_d, 1);
  return std::exchange(spares.first, next);
}

// FLINT frees a thread's pool, and MPFR its cache of constants, only on request.
struct Closer {
  ~Closer() {
    while (spares.first != 0) _fmpz_clear_mpz(pop());
    spares.room = 0;
    flint_cleanup();
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
  }
};

}  // namespace

void detail::open_pool() noexcept {
  if (spares.was_opened) return;
  thread_local const Closer closer;
  spares = {0, max_spares, true};
}

Integer detail::blank() {
  Integer result;
  if (spares.first != 0) {
    Word::of(result) = pop();
  } else {
    _fmpz_promote(out(result));
  }
  return result;
}

void Integer::release(std::int64_t word) noexcept {
  const __mpz_struct& big = *COEFF_TO_PTR(word);
  if (spares.room == 0 || big._mp_alloc < 1 || big._mp_alloc > max_spare_limbs) {
    detail::open_pool();
    _fmpz_clear_mpz(word);
    return;
  }
  --spares.room;
  big._mp_d[0] = static_cast<mp_limb_t>(std::exchange(spares.first, word));
}

}  // namespace clpq
