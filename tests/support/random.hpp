// Random constraints, the same on every platform for a seed.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "support/model.hpp"

namespace model {

// A source of choices: a seeded generator, or the bytes that a fuzzer proposes.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}
  // Each choice takes one byte; the generator takes over when they run out.
  explicit Random(std::span<const std::uint8_t> script) : script_(script) {}

  bool script_ended() const { return script_.empty(); }

  std::size_t below(std::size_t count);
  int between(int low, int high);
  bool one_in(std::size_t count) { return below(count) == count - 1; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_ = 0;
  std::span<const std::uint8_t> script_;
};

// What may appear in random constraints, beside equations and weak inequalities with small numbers.
struct Flavour {
  bool strict = false;
  bool disequations = false;
  bool huge = false;  // numbers near 2^31, 2^32, 2^62, 2^63, 2^64 and 2^200
};

mpq_class random_number(Random& random, const Flavour& flavour);
Form random_form(Random& random, std::size_t variables, const Flavour& flavour);

// Often a near-combination of rows in `context`, as independent rows would seldom give the implied
// equalities, redundancy and degeneracy where faults hide.
Row random_row(Random& random, std::size_t variables, const Flavour& flavour,
               const System& context);

// Seldom unsatisfiable.
System random_system(Random& random, std::size_t variables, std::size_t rows,
                     const Flavour& flavour);

}  // namespace model
