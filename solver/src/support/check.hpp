#pragma once

// Checks of preconditions and invariants. The library runs them only when it is built with
// -Dchecks=true; a test may call a class's check() in any build.

#include <stdexcept>
#include <string>

namespace clpq::detail {

inline constexpr bool checks_are_on = CLPQ_CHECKS;

/// A fault in clpq itself, which no input should be able to cause.
class BrokenInvariant : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Throws BrokenInvariant unless `holds`. `claim` states the invariant.
inline void ensure(bool holds, const char* claim) {
  if (!holds) throw BrokenInvariant(std::string("clpq: broken invariant: ") + claim);
}

/// Takes the result of deciding constraints that are known to be consistent.
inline void require_consistent(bool accepted) {
  ensure(accepted, "consistent constraints are accepted");
}

/// Prints the failed precondition and aborts.
[[noreturn]] void fail_assertion(const char* condition, const char* file, int line) noexcept;

/// Only the tests define this. They use it to break a structure and see that check() notices.
struct Tamper;

}  // namespace clpq::detail

/// States a precondition. A build without checks does not evaluate it.
#define CLPQ_ASSERT(condition)                   \
  (!::clpq::detail::checks_are_on || (condition) \
       ? void()                                  \
       : ::clpq::detail::fail_assertion(#condition, __FILE__, __LINE__))
