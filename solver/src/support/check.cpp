#include "check.hpp"

#include <cstdio>
#include <cstdlib>

namespace clpq::detail {

void fail_assertion(const char* condition, const char* file, int line) noexcept {
  std::fprintf(stderr, "clpq: %s:%d: failed precondition: %s\n", file, line, condition);
  std::abort();
}

}  // namespace clpq::detail
