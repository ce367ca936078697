#include "drafted.hpp"

#include <array>

namespace clpq::detail {
namespace {

// Gives variables the columns of a draft, in the order in which they come.
class DraftColumns {
 public:
  /// Returns nothing if the draft has no column left.
  std::optional<std::size_t> of(Var var) noexcept {
    std::size_t at = var.index() % slots_.size();
    for (; slots_[at] != 0; at = (at + 1) % slots_.size()) {
      if (ids_[slots_[at] - 1] == var.id()) return slots_[at] - 1;
    }
    if (count_ == ids_.size()) return std::nullopt;
    ids_[count_] = var.id();
    slots_[at] = ++count_;
    return count_ - 1;
  }

 private:
  std::array<std::uint64_t, Draft::max_width> ids_;
  std::array<std::uint8_t, 2 * Draft::max_width> slots_{};  // One-based positions in ids_.
  std::uint8_t count_ = 0;
};

bool fits_draft(const Integer& number) noexcept {
  return !Word::is_big(number) && SmallRow::fits(Word::of(number));
}

bool add_to_draft(Draft& draft, const Constraint& constraint, DraftColumns& columns,
                  Monitor& monitor) {
  const Expr& expr = constraint.expr();
  if (!expr.is_linear() || constraint.relation() == Relation::not_equal) return false;
  Row row;
  fill_row(row, expr, constraint.relation(), monitor);
  if (!fits_draft(row.constant)) return false;
  SmallRow& small = draft.add(row.sense);
  small.constant = static_cast<std::int32_t>(Word::of(row.constant));
  const std::span<const Term> terms = expr.terms();
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Integer& coefficient = row.entries[i].coefficient;
    const std::optional<std::size_t> col = columns.of(terms[i].var);
    if (!col || !fits_draft(coefficient)) return false;
    small.coefficients[*col] = static_cast<std::int32_t>(Word::of(coefficient));
    (coefficient.sign() > 0 ? small.positive : small.negative) |= Mask{1} << *col;
  }
  return true;
}

}  // namespace

std::optional<Description::Shared> drafted(const Vars& xs, const Constraints& constraints,
                                           Monitor& monitor) {
  if (xs.size() > Draft::max_width || constraints.size() > SmallSystem::max_rows)
    return std::nullopt;
  monitor.step();
  DraftColumns columns;
  Cols targets;
  for (const Var x : xs) targets.push_back(col_at(*columns.of(x)));
  Draft draft;
  draft.reserve(constraints.size());
  for (const Constraint& each : constraints) {
    if (!add_to_draft(draft, each, columns, monitor)) return std::nullopt;
  }
  const std::optional<bool> is_consistent = draft.decide(monitor);
  if (is_consistent == false) return nullptr;
  System system;
  if (!is_consistent || !draft.reduce(targets, system, monitor)) return std::nullopt;
  return Description::of_rows(xs.size(), project_reduced(std::move(system), monitor));
}

}  // namespace clpq::detail
