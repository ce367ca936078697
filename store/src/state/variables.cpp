#include "variables.hpp"

#include <chrono>

namespace clpq::detail {

// The address and the time make the start differ between stores, which may share no state.
void Stamps::reseed() noexcept {
  const auto time = std::chrono::steady_clock::now().time_since_epoch().count();
  const auto address = reinterpret_cast<std::uintptr_t>(this);
  last_ = static_cast<std::uint32_t>(
      (address * golden_ratio + static_cast<std::uint64_t>(time)) * golden_ratio >> 32);
}

Vars Variables::add(std::size_t count, Solver& solver, Stamps& stamps) {
  Vars vars(count, Var(0));
  by_column_.reserve(solver.width() + count);
  std::uint32_t column = index(solver.add_variables(count));
  by_column_.resize(column);
  std::uint32_t* const by_column = by_column_.data();
  for (Var& var : vars) {
    var = stamped(column, by_column[column] = stamps.next());
    ++column;
  }
  by_column_.adopt(count);
  return vars;
}

void Variables::reject(Var var) {
  throw UnknownVariable("the variable " + to_string(Expr(var)) +
                        " was undone, or is not of this store");
}

Cols Variables::live(const Vars& vars) const {
  for (const Var var : vars) {
    if (!contains(var)) reject(var);
  }
  Cols cols;
  cols.generate(vars.size(), [&](std::size_t i) { return col_of(vars[i]); });
  return cols;
}

}  // namespace clpq::detail
