#include "session/memory.hpp"

#include <fcntl.h>
#include <gmp.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <utility>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <flint/flint.h>

#include "term/poll.hpp"

namespace repl {
namespace {

constexpr std::size_t full_reserve = std::size_t{64} << 20;
constexpr std::size_t reserve_part = std::size_t{1} << 20;
std::array<void*, full_reserve / reserve_part> reserve;  // address space only
std::size_t parts_held = 0;
bool is_short = false;

template <class Allocate>
void* insist(Allocate allocate) {
  // The reserve goes part by part, so that some is left if the program catches the error.
  for (;; munmap(reserve.at(--parts_held), reserve_part)) {
    if (void* const memory = allocate()) return memory;
    is_short = attention = true;
    if (parts_held == 0) break;
  }
  std::fflush(stdout);
  std::fputs("clpq: error: the system has no more memory\n", stderr);
  std::_Exit(2);
}

void* allocate(std::size_t size) {
  return insist([=] { return std::malloc(size); });
}
void* allocate_zeros(std::size_t count, std::size_t size) {
  return insist([=] { return std::calloc(count, size); });
}
void* reallocate(void* memory, std::size_t size) {
  return insist([=] { return std::realloc(memory, size); });
}

}  // namespace

void refill_reserve() {
  if (parts_held == reserve.size()) return;
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  for (; parts_held < reserve.size(); ++parts_held) {
    void*& part = reserve.at(parts_held);
    part = mmap(nullptr, reserve_part, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (part == MAP_FAILED) return;
  }
}

std::size_t resident_bytes() {
  static const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 128> text{};
  if (pread(file, text.data(), text.size() - 1, 0) <= 0) return 0;
  char* second_field = nullptr;
  std::strtoull(text.data(), &second_field, 10);
  return std::strtoull(second_field, nullptr, 10) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

void trim_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  refill_reserve();
}

void prefer_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr std::size_t page = std::size_t{2} << 20, arena = 8 * page;
  mallopt(M_MMAP_THRESHOLD, 16 * page);
  mallopt(M_TRIM_THRESHOLD, 32 * page);
  // A block is advised and then shrunk to what lies before its first huge page, so that later
  // blocks come from the rest of it.
  static char* block = static_cast<char*>(std::malloc(arena));
  if (!block) return;
  const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(block) % page;
  madvise(block + skipped, arena - skipped, MADV_HUGEPAGE);
  block = static_cast<char*>(reallocate(block, skipped));
#endif
}

void guard_number_allocations() {
  refill_reserve();
  mp_set_memory_functions(
      allocate,
      [](void* memory, std::size_t, std::size_t size) { return reallocate(memory, size); },
      nullptr);
  __flint_set_memory_functions(allocate, allocate_zeros, reallocate, std::free);
}

bool take_memory_shortage() { return std::exchange(is_short, false); }

}  // namespace repl
