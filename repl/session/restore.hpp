#pragma once

#include <utility>

#include "term/pinned.hpp"

namespace repl {

/// Gives a variable another value until the end of the scope.
template <class T>
class Restore : Pinned {
 public:
  Restore(T& variable, T value)
      : variable_(variable), old_(std::exchange(variable, std::move(value))) {}
  ~Restore() { variable_ = std::move(old_); }

 private:
  T& variable_;
  T old_;
};

}  // namespace repl
