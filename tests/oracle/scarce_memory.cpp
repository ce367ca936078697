#include "scarce_memory.hpp"

#include <cstdlib>
#include <new>

namespace {

constexpr std::uint64_t plenty = UINT64_MAX;
std::uint64_t allocations_left = plenty;

}  // namespace

ScarceMemory::ScarceMemory(std::uint64_t allocations) { allocations_left = allocations; }

ScarceMemory::~ScarceMemory() { allocations_left = plenty; }

// GCC would take an inlined malloc or free for a mismatch with delete or new.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  if (allocations_left == 0) return nullptr;
  --allocations_left;
  return std::malloc(size == 0 ? 1 : size);
}

[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* block = operator new(size, std::nothrow)) return block;
  throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }

[[gnu::noinline]] void operator delete(void* block, std::size_t) noexcept { std::free(block); }
