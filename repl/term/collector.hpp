#pragma once

#include <span>

#include "term/heap.hpp"

namespace repl {

/// Collects the garbage from `base` to the top of the heap. Live cells slide down and keep their
/// order. `roots` are the distinct places outside that range that may point into it.
void collect_garbage(Heap& heap, Term* base, std::span<Term* const> roots);

}  // namespace repl
