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
  const std::size_t reused = std::min(count, free());
  by_column_.reserve(solver.width() + count - reused);
  std::uint32_t column = index(solver.add_variables(count - reused));
  std::uint32_t* const by_column = by_column_.data();
  for (Var& var : std::span(vars).subspan(reused)) {
    var = stamped(column, by_column[column] = stamps.next());
    ++column;
  }
  by_column_.adopt(count - reused);
  if (reused == 0) return vars;
  for (Var& var : std::span(vars).first(reused)) var = take_from_pool(stamps);
  std::ranges::sort(vars, {}, &Var::id);
  return vars;
}

void Variables::undo_reuse(Point target) noexcept {
  if (is_released_.size() > target.end) is_released_.resize(target.end);
  while (taken_ > target.taken) {
    const std::size_t column = index(pool_[--taken_]);
    if (column < by_column_.size()) by_column_[column] = 0;
    if (column < is_released_.size()) is_released_[column] = false;
  }
  if (target.end >= pool_end_) return;
  // The solver may have lost the other columns. The next collection finds those that it has.
  pool_.resize(taken_);
  pool_end_ = target.end;
}

void Variables::release(Var var) {
  const std::size_t column = index(live(var));
  if (is_released_.size() <= column) is_released_.resize(by_column_.size());
  is_released_[column] = true;
}

void Variables::repool(Point base, std::span<const Col> made, std::span<const Col> free,
                       std::size_t end) {
  by_column_.truncate(end);
  is_released_.resize(end);
  pool_.resize(base.taken);
  pool_.insert(pool_.end(), made.begin(), made.end());
  taken_ = static_cast<std::uint32_t>(pool_.size());
  pool_.insert(pool_.end(), free.begin(), free.end());
  pool_end_ = end;
  for (const Col col : free) {
    by_column_[index(col)] = 0;
    is_released_[index(col)] = false;
  }
}

void Variables::reject(Var var) {
  throw UnknownVariable("the variable " + to_string(Expr(var)) +
                        " was undone or released, or is not of this store");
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
