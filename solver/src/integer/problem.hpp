#pragma once

#include <functional>
#include <vector>

#include "../decide/linear_solver.hpp"
#include "../policy/policy.hpp"
#include "integer_infimum.hpp"

namespace clpq::detail {

/// To minimise the form of `objective` over `rows`, with some columns whole.
///
/// An Optimum of a problem has one value for each column as its vertex. Those of the continuous
/// columns mean nothing.
struct Problem {
  std::vector<Row> rows;
  std::vector<bool> is_integer;  ///< One for each column.
  Row objective{};

  [[nodiscard]] std::size_t width() const noexcept { return is_integer.size(); }
  [[nodiscard]] Cols integers() const;
  [[nodiscard]] bool is_whole(const Entries& entries) const noexcept;
  /// What is left of `row` when the integer columns have their values in `point`.
  [[nodiscard]] Row rest_at(const Row& row, std::span<const Rational> point) const;
  /// The infimum where the integer columns have their values in `point`, which becomes its vertex.
  /// The columns in `wanted` get their values at the optimum.
  [[nodiscard]] Optimum infimum_at(std::vector<Rational> point, Monitor& monitor,
                                   std::span<const Col> wanted = {}) const;
  /// The row which says that the objective is at most `value`.
  [[nodiscard]] Row objective_at_most(const Rational& value) const;
};

/// What the stages of one search share.
struct SearchContext {
  Monitor& monitor;
  /// Hears the best value and the bound so far. It may be empty.
  std::function<void(const std::optional<Rational>&, const std::optional<Rational>&)> report{};
  /// Is asked before each node. Once it says true, the search returns without an answer.
  std::function<bool()> must_stop = [] { return false; };
  /// Hears each better solution, just before its value is reported. It may be empty.
  std::function<void(Optimum)> announce{};

  /// The context of an inner stage, whose solutions `restore` takes back to this stage's columns.
  [[nodiscard]] SearchContext inner(const std::function<void(Optimum&)>& restore) const {
    SearchContext context = *this;
    if (announce)
      context.announce = [this, restore](Optimum found) {
        restore(found), announce(std::move(found));
      };
    return context;
  }
};

/// A problem without its integrality, in exact numbers. Its solver is built on first use.
class LpRelaxation {
 public:
  LpRelaxation(const Problem& problem, Monitor& monitor) noexcept
      : problem_(problem), monitor_(monitor) {}

  /// A solver that holds the rows, or null if they are inconsistent.
  [[nodiscard]] LinearSolver* solver();
  /// Whether there is a solution under further rows.
  [[nodiscard]] bool admits(std::span<const Row> more);

 private:
  const Problem& problem_;
  Monitor& monitor_;
  std::unique_ptr<LinearSolver> solver_;
  bool is_consistent_ = false;
};

}  // namespace clpq::detail
