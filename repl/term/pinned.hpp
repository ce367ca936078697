#pragma once

namespace repl {

/// The base of a class that is neither copied nor moved: a scope guard, or what others point into.
class Pinned {
 public:
  Pinned(const Pinned&) = delete;
  Pinned& operator=(const Pinned&) = delete;

 protected:
  Pinned() = default;
  ~Pinned() = default;
};

}  // namespace repl
