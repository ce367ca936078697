#pragma once

#include "../engine.hpp"
#include "optimiser.hpp"
#include "pusher.hpp"

namespace clpq::detail {

/// The engine for large stores. It keeps no tableau, but the rows as they were posted and a Witness
/// of what they imply. A tell mends that witness locally:
///
/// 1. Pusher tries to satisfy each new row by moving a few variables.
/// 2. If that fails, a linear program on a Neighbourhood finds a move, a conflict or implied
///    equalities (interior.hpp). Doubles suggest these, and exact arithmetic verifies them.
/// 3. The new equations turn the witness's direction, which shows the ground variables
///    (grounding.hpp).
///
/// An optimum is one exact linear program on the objective's part of the store.
class SparseEngine final : public Engine {
 public:
  [[nodiscard]] std::size_t width() const noexcept override { return witness_.width(); }
  Col add_variable() override { return witness_.add_variable(); }
  [[nodiscard]] bool is_ground(Col col) const noexcept override { return witness_.is_ground(col); }
  [[nodiscard]] Rational value(Col col) const override;
  [[nodiscard]] std::size_t fingerprint(Col col) const override {
    return std::hash<Rational>()(witness_.value(col)) ^ witness_.direction(col);
  }
  void list_touched(const EnginePoint& start, Cols& touched) const override {
    witness_.list_touched(start, touched);
  }

  [[nodiscard]] bool settle(PostedRows& posted, std::size_t end, Cols& grounded,
                            Monitor& monitor) override;
  [[nodiscard]] std::optional<Sense> present_sense(const PostedRows& posted,
                                                   RowId row) const override;
  /// Forgets all that it has derived, as a change that undo can take back, and decides the rows
  /// that are not withdrawn again.
  void restart(const PostedRows& posted, Monitor& monitor);

  void trace_conflict(ProofTrace& trace, Monitor& monitor) {
    witness_.follow(*witness_.make_proof(conflict_), trace, monitor);
  }
  void trace_ground(Col col, ProofTrace& trace, Monitor& monitor) const {
    witness_.follow(*witness_.why_ground(col), trace, monitor);
  }

  std::optional<Rational> minimize(const Row& objective, Monitor& monitor) override {
    return optimiser_.minimize(witness_, near_, objective, monitor);
  }
  void move_to_vertex(std::span<const Col> cols, Monitor& monitor) override {
    optimiser_.extend_vertex(witness_, near_, cols, monitor);
  }

  [[nodiscard]] EnginePoint point() const noexcept override { return witness_.point(); }
  EnginePoint checkpoint() noexcept override { return witness_.checkpoint(); }
  void set_floor(const EnginePoint& floor) noexcept override { witness_.set_floor(floor); }
  void undo(const EnginePoint& target) noexcept override;
  void rewind(const EnginePoint& target) override;

  void check(const PostedRows& posted) const override;

 private:
  friend struct Tamper;

  [[nodiscard]] bool enter(const PostedRows& posted, std::size_t first, Cols& grounded,
                           Monitor& monitor);
  [[nodiscard]] bool repair(std::span<const RowId> violated, std::span<const RowId> trail,
                            Monitor& monitor);
  [[nodiscard]] bool solve_outward(std::span<const RowId> trail, Monitor& monitor);

  Witness witness_;
  Pusher pusher_;
  Optimiser optimiser_;
  Neighbourhood near_;
  std::vector<RowId> conflict_;  // The rows that the latest failure proved inconsistent.
};

}  // namespace clpq::detail
