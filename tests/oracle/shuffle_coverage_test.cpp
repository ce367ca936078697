// Tests run in the order of their files' names, so this follows all that shuffle the policy.
#include "harness.hpp"

TEST_CASE("every counted method has run under some policy [shuffles]") {
  if (std::getenv("CLPQ_TEST_SHUFFLE") == nullptr) return skip("CLPQ_TEST_SHUFFLE is not set");
  report_shuffled_cases();
  if (std::getenv("CLPQ_TEST_THIN") != nullptr)
    return skip("too few seeds ran to reach every method");
  if (!CLPQ_HAVE_PPL) return skip("PPL is absent, and some methods run only beside it");
  for (const auto& counter : shuffle().statistics.counters()) {
    INFO(std::string(counter.name));
    CHECK(counter.value > 0);
  }
}
