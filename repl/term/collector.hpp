#pragma once

#include <span>

#include "term/heap.hpp"

namespace repl {

/// Collects the garbage from `base` to the top of the heap. Live cells slide down and keep their
/// order. `roots` are the distinct places outside that range that may point into it. So are
/// `weak_roots`, but they keep nothing alive: one whose variable is garbage becomes an empty Term.
void collect_garbage(Heap& heap, Term* base, std::span<Term* const> roots,
                     std::span<Term* const> weak_roots);

}  // namespace repl
