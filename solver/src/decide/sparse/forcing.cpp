#include "forcing.hpp"

#include <array>

#include "../../number/dyadic.hpp"
#include "../../policy/counters.hpp"

namespace clpq::detail {
namespace {

// All values are steps from the witness's point. Side 0 is the lower one, and side 1 the upper.
class Forcer {
 public:
  Forcer(Witness& witness, const Neighbourhood& near, Monitor& monitor)
      : witness_(witness),
        near_(near),
        matrix_(near.matrix()),
        monitor_(monitor),
        bounds_(near.cols().size()),
        is_open_(near.cols().size(), true),
        rows_(matrix_.size()) {
    monitor.step(4 * matrix_.elements());
    users_.transpose(matrix_, near.cols().size());
    for (std::uint32_t row = 0; row < matrix_.size(); ++row) {
      if (witness.free_count(id(row)) == 1 && !is_equation(row)) note_bound(row);
    }
    for (std::uint32_t row = 0; row < matrix_.size(); ++row) {
      RowState& state = rows_[row];
      state.rest = state.ends[0] = state.ends[1] = witness.activity(id(row));
      state.open = matrix_[row].size();
      for (const auto& [value, column] : matrix_[row]) count_term(state, value, column, 1);
      due_.push_back(row);
    }
  }

  std::vector<std::uint32_t> run() && {
    while (!due_.empty()) {
      const std::uint32_t row = due_.back();
      due_.pop_back();
      if (!rows_[row].is_used && !near_.is_cut(witness_, row)) examine(row);
    }
    std::vector<RowId> proof;
    std::vector<std::uint32_t> tightened;
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      if (!rows_[row].is_used) continue;
      proof.push_back(id(row));
      if (!is_equation(row)) tightened.push_back(row);
    }
    count(monitor_, &Counters::forced_equalities, tightened.size());
    const Witness::SharedProof shared = witness_.make_proof(std::move(proof));
    for (const std::uint32_t row : tightened) witness_.tighten(id(row), shared);
    return tightened;
  }

 private:
  struct Bound {
    Rational limit;
    std::uint32_t row;
  };
  struct RowState {
    Rational rest;                          // The form without its open variables.
    std::array<Rational, 2> ends;           // Its extremes, without the terms that have no bound.
    std::array<std::int64_t, 2> endless{};  // The number of those terms.
    std::size_t open = 0;
    bool is_used = false;
  };

  [[nodiscard]] RowId id(std::uint32_t row) const noexcept { return near_.rows()[row]; }
  [[nodiscard]] bool is_equation(std::uint32_t row) const noexcept {
    return witness_.is_equation(id(row));
  }
  [[nodiscard]] bool is_weak(std::uint32_t row) const noexcept {
    return witness_.row(id(row)).sense == Sense::nonnegative;
  }
  // The bound at which a term is furthest toward `side`.
  [[nodiscard]] const std::optional<Bound>& bound_for(const Integer& coefficient,
                                                      std::uint32_t column,
                                                      std::size_t side) const noexcept {
    return bounds_[column][coefficient.sign() > 0 ? side : 1 - side];
  }

  void note_bound(std::uint32_t row) {
    if (!is_weak(row)) return;
    const auto& [coefficient, column] = matrix_[row][0];
    Rational limit = -divided(witness_.activity(id(row)), coefficient);
    auto& known = bounds_[column][coefficient.sign() > 0 ? 0 : 1];
    if (!known || (coefficient.sign() > 0 ? limit > known->limit : limit < known->limit))
      known = Bound{std::move(limit), row};
  }
  // Adds an open term to the row's extremes if `times` is 1, and takes it out if that is -1.
  void count_term(RowState& state, const Integer& coefficient, std::uint32_t column, int times) {
    for (const std::size_t side : {0U, 1U}) {
      if (const auto& bound = bound_for(coefficient, column, side)) {
        state.ends[side] += times * coefficient * bound->limit;
      } else {
        state.endless[side] += times;
      }
    }
  }

  void determine(std::uint32_t column, const Rational& step) {
    check_number(monitor_, step);
    is_open_[column] = false;
    for (const auto& [coefficient, row] : users_[column]) {
      monitor_.step(8);
      RowState& state = rows_[row];
      count_term(state, coefficient, column, -1);
      const Rational term = coefficient * step;
      for (Rational* const sum : {&state.rest, &state.ends.front(), &state.ends.back()})
        *sum += term;
      --state.open;
      due_.push_back(row);
    }
  }

  void examine(std::uint32_t row) {
    RowState& state = rows_[row];
    if (is_equation(row) ? state.open == 0 : !is_weak(row)) return;
    const auto just_reaches_zero = [&](std::size_t side) {
      return state.endless[side] == 0 && state.ends[side].is_zero();
    };
    const bool is_solved = is_equation(row) && state.open == 1;
    const std::size_t side = just_reaches_zero(1) ? 1 : 0;
    if (!is_solved && side == 0 && !(is_equation(row) && just_reaches_zero(0))) return;
    state.is_used = true;
    for (const auto& [coefficient, column] : matrix_[row]) {
      if (!is_open_[column]) continue;
      if (is_solved) return determine(column, -divided(state.rest, coefficient));
      const Bound& bound = *bound_for(coefficient, column, side);
      rows_[bound.row].is_used = true;
      determine(column, bound.limit);
    }
  }

  Witness& witness_;
  const Neighbourhood& near_;
  const IntegerMatrix& matrix_;
  Monitor& monitor_;
  IntegerMatrix users_;
  std::vector<std::array<std::optional<Bound>, 2>> bounds_;  // By column.
  std::vector<bool> is_open_;
  std::vector<RowState> rows_;
  std::vector<std::uint32_t> due_;
};

}  // namespace

std::vector<std::uint32_t> tighten_forced(Witness& witness, const Neighbourhood& near,
                                          Monitor& monitor) {
  return Forcer(witness, near, monitor).run();
}

}  // namespace clpq::detail
