#include "allocator.hpp"

#include <cstdlib>
#include <utility>

#include <gmp.h>

namespace swipl {
namespace {

using Owner = NumbersOf::Owner;

thread_local Owner present_owner = Owner::prolog;
void* (*prolog_allocate)(std::size_t) = nullptr;
void* (*prolog_reallocate)(void*, std::size_t, std::size_t) = nullptr;
void (*prolog_free)(void*, std::size_t) = nullptr;

// GMP has no way to report a failure.
void* or_abort(void* memory) noexcept {
  if (memory == nullptr) std::abort();
  return memory;
}

}  // namespace

// Outside an evaluation SWI-Prolog uses malloc too, so either side may free such memory.
void install_allocator_switch() {
  if (prolog_allocate != nullptr) return;
  mp_get_memory_functions(&prolog_allocate, &prolog_reallocate, &prolog_free);
  mp_set_memory_functions(
      [](std::size_t size) {
        return present_owner == Owner::store ? or_abort(std::malloc(size)) : prolog_allocate(size);
      },
      [](void* memory, std::size_t old_size, std::size_t size) {
        return present_owner == Owner::store ? or_abort(std::realloc(memory, size))
                                             : prolog_reallocate(memory, old_size, size);
      },
      [](void* memory, std::size_t size) {
        present_owner == Owner::store ? std::free(memory) : prolog_free(memory, size);
      });
}

NumbersOf::NumbersOf(Owner owner) noexcept : outer_(std::exchange(present_owner, owner)) {}
NumbersOf::~NumbersOf() { present_owner = outer_; }

}  // namespace swipl
