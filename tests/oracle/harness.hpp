#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>

#include "store/src/state/store_state.hpp"
#include "support/random_policy.hpp"

// The values of Policy::forced_engine.
enum class EngineChoice : std::uint8_t { automatic, tableau, sparse };

inline clpq::detail::Solver& solver_of(const clpq::Store& store) {
  return clpq::detail::StoreState::of(store).constraints().solver();
}

// A test case whose name ends in [shuffles] gives test_control() to every store and call. With
// CLPQ_TEST_SHUFFLE set, its seeds then also draw the solver's policy.
struct Shuffle {
  // Seeds from here on draw a policy. Each value of CLPQ_TEST_SHUFFLE has this many of its own.
  static constexpr std::uint64_t first_seed = 1'000'000'000;

  std::optional<clpq::detail::Policy> policy;  // Of the seed that is running.
  clpq::Statistics statistics;                 // Of all seeds that drew one.
  std::uint64_t policies = 0;
  std::uint64_t cases = 0;
};

inline Shuffle& shuffle() {
  static Shuffle state;
  return state;
}

inline clpq::Control test_control() {
  if (!shuffle().policy) return {};
  return {.statistics = &shuffle().statistics, .policy = &*shuffle().policy};
}

inline clpq::detail::Policy policy_with(
    std::initializer_list<std::pair<clpq::detail::Setting clpq::detail::Policy::*, std::size_t>>
        values) {
  clpq::detail::Policy policy;
  for (const auto& [setting, value] : values) (policy.*setting).value = value;
  return policy;
}

// Counts one of several problems or operations that a seed has had judged.
inline void count_case() {
  if (shuffle().policy) ++shuffle().cases;
}

// The default policy, but with this engine in charge of all, and so without drafts.
inline const clpq::detail::Policy* policy_on(EngineChoice engine) {
  static constexpr auto policies = [] {
    std::array<clpq::detail::Policy, 3> all;
    for (std::size_t i = 1; i < all.size(); ++i) {
      all[i].forced_engine.value = i;
      all[i].draft_rows.value = 0;
    }
    return all;
  }();
  return &policies[static_cast<std::size_t>(engine)];
}

// From its next call on, the store moves each part that it works on to this engine. A shuffled
// policy makes its own choice instead.
inline void force(clpq::Store& store, EngineChoice engine) {
  store.control().policy = shuffle().policy ? &*shuffle().policy : policy_on(engine);
}

inline clpq::Store store_on(EngineChoice engine) {
  clpq::Store store(test_control());
  force(store, engine);
  return store;
}

// Runs body(random) once for each seed. CLPQ_TEST_SCALE multiplies their number,
// CLPQ_TEST_THIN divides it, and CLPQ_TEST_SEED picks a single one.
template <class Body>
void for_each_seed(std::uint64_t count, Body body) {
  std::uint64_t seed = 0;
  if (const char* scale = std::getenv("CLPQ_TEST_SCALE")) count *= std::stoull(scale);
  if (const char* thin = std::getenv("CLPQ_TEST_THIN")) count = 1 + count / std::stoull(thin);
  if (const char* part = std::getenv("CLPQ_TEST_SHUFFLE")) {
    seed = Shuffle::first_seed * std::stoull(part);
    count = seed + (count + 2) / 3;
  }
  if (const char* only = std::getenv("CLPQ_TEST_SEED")) {
    seed = std::stoull(only);
    count = seed + 1;
  }
  for (; seed < count; ++seed) {
    INFO("CLPQ_TEST_SEED=", seed);
    model::Random random(seed);
    struct Scope {
      std::uint64_t cases_before = shuffle().cases;
      ~Scope() {
        if (shuffle().cases == cases_before) count_case();
        shuffle().policy.reset();
      }
    } const scope;
    if (seed >= Shuffle::first_seed) {
      shuffle().policy = model::random_policy(random);
      ++shuffle().policies;
    }
    INFO("policy: ", model::to_string(shuffle().policy.value_or(clpq::detail::default_policy)));
    try {
      body(random);
    } catch (const std::exception& error) {
      FAIL(std::string(error.what()));
    }
  }
}

inline void report_shuffled_cases() {
  if (shuffle().policies == 0) return;
  std::printf("%s shuffled cases under %s policies\n", std::to_string(shuffle().cases).c_str(),
              std::to_string(shuffle().policies).c_str());
}

// Whether a test runs all its usual seeds, so that it may assert what they cover.
inline bool runs_usual_seeds() {
  return std::getenv("CLPQ_TEST_SEED") == nullptr && std::getenv("CLPQ_TEST_SHUFFLE") == nullptr &&
         std::getenv("CLPQ_TEST_THIN") == nullptr;
}

inline void require_each_ran(const clpq::Statistics& statistics,
                             std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    INFO(name);
    CHECK(statistics.value(name).value() > 0);
  }
}

// scripts/test counts a case that says this as skipped.
inline void skip(const std::string& reason) { std::printf("SKIPPED: %s\n", reason.c_str()); }
