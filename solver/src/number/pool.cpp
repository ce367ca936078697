// FLINT pools the integers of each thread, but a turn through its pool costs more than adding two
// short numbers. So a list of spare ones stands in front of it, linked through their own limbs.

#include "fmpz.hpp"

namespace clpq {
namespace {

struct Spares {
  std::int64_t first = 0;
  std::size_t room = 0;  // None before the thread's first use, and none after its end.
  bool was_opened = false;
};

constinit thread_local Spares spares;

std::int64_t pop() noexcept {
  ++spares.room;
  const auto next = static_cast<std::int64_t>(COEFF_TO_PTR(spares.first)->_mp_d[0]);
  if (next != 0) __builtin_prefetch(COEFF_TO_PTR(next)->_mp_d, 1);
  return std::exchange(spares.first, next);
}

// FLINT frees a thread's pool only on request.
struct Closer {
  ~Closer() {
    while (spares.first != 0) _fmpz_clear_mpz(pop());
    spares.room = 0;
    flint_cleanup();
  }
};

}  // namespace

void detail::open_pool() noexcept {
  if (spares.was_opened) return;
  thread_local const Closer closer;
  spares = {0, 8192, true};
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
  if (spares.room == 0 || big._mp_alloc < 1 || big._mp_alloc > 32) {
    detail::open_pool();
    _fmpz_clear_mpz(word);
    return;
  }
  --spares.room;
  big._mp_d[0] = static_cast<mp_limb_t>(std::exchange(spares.first, word));
}

}  // namespace clpq
