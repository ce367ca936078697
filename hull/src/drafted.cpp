#include "drafted.hpp"

#include <array>

namespace clpq::detail {
namespace {

constexpr std::size_t most_columns = 64;

// Gives variables the columns of a draft, in the order in which they come.
class DraftColumns {
 public:
  [[nodiscard]] std::size_t width() const noexcept { return count_; }
  /// Returns nothing if no column is left.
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
  std::array<std::uint64_t, most_columns> ids_;
  std::array<std::uint8_t, 2 * most_columns> slots_{};  // One-based positions in ids_.
  std::uint8_t count_ = 0;
};

bool add_to_draft(Draft& draft, const Constraint& constraint, DraftColumns& columns,
                  Monitor& monitor) {
  const Expr& expr = constraint.expr();
  if (!expr.is_linear() || constraint.relation() == Relation::not_equal) return false;
  Row row;
  fill_row(row, expr, constraint.relation(), monitor);
  const std::span<const Term> terms = expr.terms();
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const std::optional<std::size_t> col = columns.of(terms[i].var);
    if (!col) return false;
    row.entries[i].col = col_at(*col);
  }
  sort_by(row.entries, column_of);
  return draft.add(row.sense, Word::of(row.constant), terms.size(), [&](std::size_t i) {
    return std::pair(Word::of(row.entries[i].coefficient), row.entries[i].col);
  });
}

}  // namespace

std::optional<Description::Shared> drafted(const Vars& xs, const Constraints& constraints,
                                           Monitor& monitor) {
  if (xs.size() > most_columns) return std::nullopt;
  monitor.step();
  DraftColumns columns;
  Cols targets;
  for (const Var x : xs) targets.push_back(col_at(*columns.of(x)));
  Draft draft;
  draft.reserve(constraints.size());
  for (const Constraint& each : constraints) {
    if (!add_to_draft(draft, each, columns, monitor)) return std::nullopt;
  }
  const std::optional<bool> is_consistent = draft.decide(columns.width(), monitor);
  if (is_consistent == false) return nullptr;
  if (!is_consistent) return std::nullopt;
  return Description::of_rows(xs.size(), project(draft, targets, columns.width(), monitor));
}

}  // namespace clpq::detail
