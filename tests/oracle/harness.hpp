#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "store/src/state/store_state.hpp"
#include "support/random.hpp"

using clpq::detail::EngineChoice;

inline clpq::detail::Solver& solver_of(const clpq::Store& store) {
  return clpq::detail::StoreState::of(store).constraints().solver();
}

// A store that uses one engine whatever its size.
inline clpq::Store store_on(EngineChoice engine) {
  clpq::Store store;
  solver_of(store).choose_engine(engine);
  return store;
}

// Runs body(random) once for each seed. CLPQ_TEST_SCALE multiplies their number, and
// CLPQ_TEST_SEED picks a single one.
template <class Body>
void for_each_seed(std::uint64_t count, Body body) {
  std::uint64_t seed = 0;
  if (const char* scale = std::getenv("CLPQ_TEST_SCALE")) count *= std::stoull(scale);
  if (const char* only = std::getenv("CLPQ_TEST_SEED")) {
    seed = std::stoull(only);
    count = seed + 1;
  }
  for (; seed < count; ++seed) {
    INFO("CLPQ_TEST_SEED=", seed);
    model::Random random(seed);
    try {
      body(random);
    } catch (const std::exception& error) {
      FAIL(std::string(error.what()));
    }
  }
}

// scripts/test counts a case that says this as skipped.
inline void skip(const std::string& reason) { std::printf("SKIPPED: %s\n", reason.c_str()); }
