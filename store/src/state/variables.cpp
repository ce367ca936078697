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
  Vars vars;
  vars.reserve(count);
  by_column_.reserve(solver.width() + count);
  const Col first = solver.add_variables(count);
  for (std::size_t i = 0; i < count; ++i) vars.push_back(name(col_at(index(first) + i), stamps));
  return vars;
}

void Variables::reject(Var var) {
  throw UnknownVariable("the variable " + to_string(Expr(var)) +
                        " was undone, or is not of this store");
}

Cols Variables::live(const Vars& vars) const {
  Cols cols;
  cols.reserve(vars.size());
  for (const Var var : vars) cols.push_back(live(var));
  return cols;
}

}  // namespace clpq::detail
