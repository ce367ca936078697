#include "neighbourhood.hpp"

#include "../../policy/policy.hpp"

namespace clpq::detail {
namespace {

// Passing over an entry is this much cheaper than including one.
constexpr std::size_t scans_per_entry = 8;

}  // namespace

void Neighbourhood::start(Through through) noexcept {
  through_ = through;
  cols_.clear();
  rows_.clear();
  by_column_.clear();
  spent_ = 0;
}

void Neighbourhood::add(RowId row) { rows_.add(row); }

void Neighbourhood::add(const Witness& witness, Col col) {
  if (witness.is_ground(col) || !cols_.add(col)) return;
  spent_ += witness.uses(col).size();
  for (const Witness::Use use : witness.uses(col)) {
    const Witness::Role role = witness.role(use.row);
    const bool counts = through_ == Through::old_equations
                            ? role == Witness::Role::equation
                            : role == Witness::Role::inequality || witness.is_equation(use.row);
    if (counts) {
      rows_.add(use.row);
    } else if (!rows_.contains(use.row)) {
      continue;
    }
    by_column_.add(rows_.number_of(use.row), witness.coefficient(use));
  }
  by_column_.end_line();
}

// Starts at the row's cursor, and moves that past ground variables, so that a long row is not read
// to its end.
void Neighbourhood::add_variables_of(Witness& witness, RowId row, std::size_t& scanned) {
  const Entries& entries = witness.row(row).entries;
  std::uint32_t& cursor = witness.cursor(row);
  std::uint32_t at = cursor;
  for (std::size_t left = entries.size();
       left > 0 && spent_ < budget_ && scanned / scans_per_entry < budget_; --left, ++scanned) {
    const Col col = entries[at].col;
    const std::uint32_t next = at + 1 == entries.size() ? 0 : at + 1;
    if (at == cursor && witness.is_ground(col)) cursor = next;
    if (witness.uses(col).size() <= budget_) add(witness, col);
    at = next;
  }
}

void Neighbourhood::widen(Witness& witness, std::size_t budget, Monitor& monitor) {
  budget_ = budget;
  std::size_t scanned = 0;
  for (std::uint32_t row = 0; row < rows_.size() && spent_ < budget; ++row) {
    monitor.step();
    add_variables_of(witness, rows_[row], scanned);
  }
  monitor.step(8 + spent_ + scanned / scans_per_entry);
  by_row_.transpose(by_column_, rows_.size());
  is_complete_ = true;
  for (std::uint32_t row = 0; row < rows_.size() && is_complete_; ++row)
    is_complete_ = !is_cut(witness, row);
}

void Neighbourhood::widen_further(Witness& witness, Monitor& monitor) {
  CLPQ_ASSERT(!is_complete_);
  count(monitor, &Counters::widenings);
  for (const std::uint32_t before = cols_.size(); cols_.size() == before;) {
    widen(witness, policy_of(monitor).widening_factor * std::max<std::size_t>({budget_, spent_, 1}),
          monitor);
  }
}

}  // namespace clpq::detail
