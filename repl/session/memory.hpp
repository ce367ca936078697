#pragma once

#include <cstddef>

namespace repl {

/// The process's resident memory, or 0 where the system does not tell.
std::size_t resident_bytes();
void trim_free_memory();
/// Has malloc start on huge pages. Page faults are otherwise half the time of a short query.
void prefer_huge_pages();

/// GMP and FLINT abort when an allocation fails, and an exception would leave their numbers half
/// changed. So they get a reserve to finish their operation on, and the next poll() throws.
void guard_number_allocations();
/// Takes back as much of a spent reserve as the system can spare.
void refill_reserve();
/// Whether that reserve was used since the last call.
bool take_memory_shortage();

}  // namespace repl
