#include "eliminator.hpp"

#include <algorithm>

#include "../linear/parallel_rows.hpp"
#include "../linear/row_arithmetic.hpp"

namespace clpq::detail {

namespace {

// Keeps only the strongest bound, a row of one entry, and keeps it at the front of `side`. Along a
// chain of bounded variables the weaker ones would pile up.
void keep_one_bound(Rows& side) {
  if (side.size() < 2 || side.back().entries.size() != 1) return;
  const bool has_bound = side.front().entries.size() == 1;
  if (!has_bound || is_stronger(side.back(), side.front())) std::swap(side.front(), side.back());
  if (has_bound) side.pop_back();
}

}  // namespace

Eliminator::Eliminator(System& system, Monitor& monitor) : system_(&system), monitor_(&monitor) {
  uses_.reserve(system.width - system.targets);
  while (uses_.size() < system.width - system.targets) uses_.emplace_back();
  for (std::size_t i = 0; i < system.rows.size(); ++i) enlist(i);
}

void Eliminator::enlist(std::size_t position) {
  for (const Entry& entry : system_->rows[position].entries) {
    if (!system_->is_hidden(entry.col)) continue;
    Uses& use = uses(entry.col);
    ++(entry.coefficient.sign() > 0 ? use.positive : use.negative);
    use.length += system_->rows[position].entries.size();
    use.rows.push_back(static_cast<std::uint32_t>(position));
  }
}

void Eliminator::put(std::size_t position, Row&& row) {
  system_->rows[position] = std::move(row);
  enlist(position);
}

void Eliminator::delist(const Row& row) {
  for (const Entry& entry : row.entries) {
    if (!system_->is_hidden(entry.col)) continue;
    Uses& use = uses(entry.col);
    --(entry.coefficient.sign() > 0 ? use.positive : use.negative);
    use.length -= row.entries.size();
  }
}

Row Eliminator::take(std::size_t position) {
  delist(system_->rows[position]);
  return std::move(system_->rows[position]);
}

void Eliminator::use_equations() {
  Rows& rows = system_->rows;
  for (Row& equation : rows) {
    if (equation.sense != Sense::zero || !system_->has_hidden(equation)) continue;
    delist(equation);
    Col rarest = equation.entries.back().col;
    for (const Entry& entry : equation.entries) {
      if (system_->is_hidden(entry.col) && uses(entry.col).length < uses(rarest).length) {
        rarest = entry.col;
      }
    }
    for (const std::uint32_t user : uses(rarest).rows) {
      if (&rows[user] == &equation || find(rows[user].entries, rarest) == nullptr) continue;
      delist(rows[user]);
      put(user, eliminate(rarest, rows[user], equation, *monitor_));
    }
    equation.entries.clear();
  }
}

// One step of Fourier-Motzkin elimination.
void Eliminator::combine_bounds_on(Col col) {
  Rows& rows = system_->rows;
  if (uses(col).positive == 0 || uses(col).negative == 0) {
    for (const std::uint32_t user : uses(col).rows) {
      if (find(rows[user].entries, col) == nullptr) continue;
      delist(rows[user]);
      rows[user].entries.clear();
    }
    return;
  }
  Rows lower;
  Rows upper;
  SmallVector<std::uint32_t, 16> vacant;
  for (const std::uint32_t user : uses(col).rows) {
    const Integer* const coefficient = find(rows[user].entries, col);
    if (coefficient == nullptr) continue;
    Rows& side = coefficient->sign() > 0 ? lower : upper;
    side.push_back(take(user));
    vacant.push_back(user);
    keep_one_bound(side);
  }
  for (const Row& below : lower) {
    for (const Row& above : upper) {
      if (vacant.empty()) {
        vacant.push_back(static_cast<std::uint32_t>(rows.size()));
        rows.emplace_back();
      }
      put(vacant.back(), eliminate(col, below, above, *monitor_));
      vacant.pop_back();
    }
  }
}

void Eliminator::eliminate_cheap() {
  for (bool any = true; std::exchange(any, false);) {
    for (std::size_t i = system_->width; i-- > system_->targets;) {
      if (uses(col_at(i)).count() == 0 || uses(col_at(i)).growth() > 0) continue;
      combine_bounds_on(col_at(i));
      any = true;
    }
  }
}

void solve_equations(System& system, Rows& solved, Monitor& monitor) {
  if (std::ranges::none_of(system.rows, [](const Row& row) {
        return row.sense == Sense::zero && !row.entries.empty();
      })) {
    return;
  }

  // Brings the equations to echelon form, in which at most one ends in each column. Of two that end
  // in the same column, it keeps the one whose other columns end sooner. That makes the work linear
  // on chains and stars.
  SmallVector<Row*, 48> defining(system.width, nullptr);
  const auto next_to_last = [](const Row& row) {
    return row.entries.size() < 2 ? 0 : 1 + index(row.entries[row.entries.size() - 2].col);
  };
  for (Row& row : system.rows) {
    while (row.sense == Sense::zero && !row.entries.empty()) {
      const Col last = row.entries.back().col;
      Row*& holder = defining[index(last)];
      if (holder == nullptr) {
        holder = &row;
        break;
      }
      if (next_to_last(row) < next_to_last(*holder)) std::swap(row, *holder);
      row = eliminate(last, row, *holder, monitor);
    }
  }

  // In ascending order, so that a definition is finished before it is used.
  const auto substitute_into = [&](Row& row) {
    for (std::size_t i = 0; i < row.entries.size();) {
      const Col col = row.entries[i].col;
      const Row* const definition = defining[index(col)];
      if (definition == nullptr || definition == &row) {
        ++i;
        continue;
      }
      row = eliminate(col, row, *definition, monitor);
      i = 0;
    }
  };
  for (Row* const definition : defining) {
    if (definition != nullptr) substitute_into(*definition);
  }
  for (Row& row : system.rows) {
    if (row.sense != Sense::zero) substitute_into(row);
  }
  for (Row* const definition : defining) {
    if (definition == nullptr) continue;
    if (definition->entries.back().coefficient.sign() < 0) negate_form(*definition);
    solved.push_back(std::move(*definition));
  }
}

}  // namespace clpq::detail
