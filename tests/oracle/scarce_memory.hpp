#pragma once

#include <cstdint>

// While one exists, operator new succeeds a given number of times and then throws std::bad_alloc.
class ScarceMemory {
 public:
  explicit ScarceMemory(std::uint64_t allocations);
  ScarceMemory(const ScarceMemory&) = delete;
  ScarceMemory& operator=(const ScarceMemory&) = delete;
  ~ScarceMemory();
};
