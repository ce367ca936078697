// Decision procedures that the library's answers are judged by.
#pragma once

#include <optional>

#include "support/model.hpp"

namespace model {

class Oracle {
 public:
  virtual ~Oracle() = default;

  virtual bool satisfiable(const System& system) const = 0;
  // Whether the two have the same projection onto the variables below `dimension`.
  virtual bool same_shadow(const System& left, const System& right,
                           std::size_t dimension) const = 0;

  bool entails(const System& system, const Row& row) const;
  bool entails_all(const System& system, const System& rows) const;
  bool equivalent(const System& left, const System& right) const;
  // The position of a row that the others entail, if there is one.
  std::optional<std::size_t> redundant_row(const System& system) const;
};

// Slow, and short enough to trust: a dense simplex that starts afresh for each question, and plain
// Fourier-Motzkin elimination.
class BruteForce final : public Oracle {
 public:
  bool satisfiable(const System& system) const override;
  bool same_shadow(const System& left, const System& right, std::size_t dimension) const override;
};

// The projection onto the variables below `dimension`, where no disequation has another variable.
System project(System system, std::size_t dimension);

}  // namespace model
