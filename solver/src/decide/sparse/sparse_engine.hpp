#pragma once

#include "../engine.hpp"
#include "expected_bound.hpp"
#include "optimiser.hpp"
#include "pusher.hpp"

namespace clpq::detail {

/// The engine for parts whose tableau would fill in. It keeps the rows as they were posted, and a
/// Witness of what they imply. A tell mends that witness locally:
///
/// 1. Pusher tries to satisfy each new row by moving a few variables.
/// 2. If that fails, a linear program on a Neighbourhood finds a move, a conflict or implied
///    equalities (interior.hpp). Doubles suggest these, and exact arithmetic verifies them.
/// 3. The new equations turn the witness's direction, which shows the ground variables
///    (grounding.hpp).
///
/// An optimum is one exact linear program on the objective's part of the store. The witness numbers
/// its rows and variables in the order in which they were loaded.
class SparseEngine final : public Engine {
 public:
  /// Makes value() answer from the witness again, and no longer from the latest optimum.
  void forget_vertex() noexcept { optimiser_.forget_vertex(); }

  [[nodiscard]] Decision minimize(const Row& objective, std::optional<Rational>& least,
                                  const Attempt& attempt) override;
  [[nodiscard]] Decision move_to_vertex(std::span<const Col> cols, const Attempt& attempt) override;

  [[nodiscard]] Rational value(Col col) const override;
  [[nodiscard]] std::size_t fingerprint(Col col) const override;
  [[nodiscard]] std::optional<Sense> present_sense(const PostedRows& posted,
                                                   RowId row) const override;

  void trace_conflict(const PostedRows& posted, RowIds& rows, Monitor& monitor) override;
  [[nodiscard]] bool trace_ground(const PostedRows& posted, Col col, RowIds& rows,
                                  Monitor& monitor) override;

  void check(const PostedRows& posted) const override;
  void print(std::ostream& out) const override;

 private:
  friend struct Tamper;

  Decision decide(std::span<const RowId> rows, const Attempt& attempt) override;
  void save_state() override;
  void drop_saved_state() noexcept override;
  bool restore_state() noexcept override;

  [[nodiscard]] Col own(Col col) const noexcept { return col_at(cols_.number_of(col)); }
  [[nodiscard]] Row in_own_columns(Row row);
  void trace(const Witness::Proof& proof, RowIds& rows, Monitor& monitor) const;
  [[nodiscard]] bool enter(std::size_t first, Cols& grounded, Monitor& monitor);
  [[nodiscard]] bool repair(std::span<const RowId> violated, std::span<const RowId> trail,
                            Monitor& monitor);
  [[nodiscard]] bool solve_outward(std::span<const RowId> trail, Monitor& monitor);

  Numbering<Col> cols_;
  Witness witness_;
  SmallVector<Witness::Point, 8> saved_;  // One for each level.
  Pusher pusher_;
  LastBasis last_repair_;
  std::size_t last_reach_ = 0;   // The size of the neighbourhood that the latest repair needed.
  ExpectedBound last_bound_;     // The row that the latest repair was for, if it was a bound.
  std::size_t like_bounds_ = 0;  // How many repairs before that one were for the same bound.
  Optimiser optimiser_;
  Neighbourhood near_;
  std::vector<RowId> conflict_;  // The rows that the latest failure proved inconsistent.
};

}  // namespace clpq::detail
