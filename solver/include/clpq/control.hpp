#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <clpq/rational.hpp>
#include <clpq/statistics.hpp>

namespace clpq {

namespace detail {
struct Policy;
}

/// Sizes past which a call throws LimitExceeded.
struct Limits {
  /// The length in binary of a numerator or denominator. The default is 1.2 million digits.
  std::size_t number_bits = std::size_t{1} << 22;
  /// The terms of a product of polynomials, counted before like terms merge.
  std::size_t polynomial_terms = 1'000'000;
  /// The inequalities or vertices that a projection holds at one time.
  std::size_t projection_size = 2'000'000;
  /// The memory for the open nodes of bb_inf, in bytes. This limit throws nothing: at it, the
  /// search goes on depth first.
  std::size_t search_bytes = std::size_t{256} << 20;
};

enum class Phase : std::uint8_t { expanding, solving, optimising, branching, projecting };

struct Progress {
  Phase phase;
  /// Small units of work, about one row operation each, done so far in this phase's call.
  std::uint64_t steps;
  /// In bb_inf, once they are known: the objective at the best solution so far, and a proved lower
  /// bound on the infimum.
  std::optional<Rational> best{};
  std::optional<Rational> bound{};
  /// The values of the integers where the objective is `best`. It is empty while constraints wait.
  std::vector<Rational> solution{};
};

/// How a host bounds and watches long calls.
struct Control {
  Limits limits{};
  /// While this flag is set, a call that has work to do throws Cancelled. Any thread or signal
  /// handler may set it.
  const std::atomic<bool>* cancel = nullptr;
  /// From this time on, a call that has work to do throws DeadlineExceeded.
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Called on the working thread once in `progress_interval` steps. It must not use the store.
  /// What it throws ends the call, and passes through.
  std::function<void(const Progress&)> progress{};
  std::uint32_t progress_interval = 4096;
  /// For a host whose users think in real numbers. An equation such as x*x = 2, which has no
  /// solution here only because its solutions are irrational, then throws IrrationalSolution.
  bool irrational_is_error = false;
  /// Each call adds what it does to these counters, which must outlive the call.
  Statistics* statistics = nullptr;
  /// Only clpq's own tests and benchmark set this. It is no part of the interface.
  const detail::Policy* policy = nullptr;
};

}  // namespace clpq
