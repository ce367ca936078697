#pragma once

#include "definitions.hpp"
#include "echelon.hpp"

namespace clpq::detail {

/// The engine for parts whose tableau stays sparse or small: Definitions in front of an exact
/// Simplex. A tell needs no set-up, but each pivot rewrites rows, and the tableau can fill in.
class TableauEngine final : public Engine {
 public:
  [[nodiscard]] bool is_dormant(Col col) const noexcept {
    return state_.definitions.is_dormant(col);
  }
  /// Learns that only the first `count` observed variables are left.
  void forget_observed(std::uint32_t count) noexcept;

  [[nodiscard]] Decision minimize(const Row& objective, std::optional<Rational>& least,
                                  const Attempt& attempt) override;
  [[nodiscard]] Decision move_to_vertex(std::span<const Col> cols, const Attempt& attempt) override;

  [[nodiscard]] Rational value(Col col) const override {
    return state_.definitions.value(col, state_.simplex);
  }
  [[nodiscard]] std::size_t fingerprint(Col col) const override;
  [[nodiscard]] std::optional<Sense> present_sense(const PostedRows& posted,
                                                   RowId id) const override;

  void trace_conflict(const PostedRows& posted, RowIds& rows, Monitor& monitor) override {
    state_.echelon.complete(state_.simplex.conflict(), posted, state_.simplex.equalities(), rows,
                            monitor);
  }
  [[nodiscard]] bool trace_ground(const PostedRows& posted, Col col, RowIds& rows,
                                  Monitor& monitor) override {
    return state_.echelon.prove_ground(col, posted, state_.simplex.equalities(), rows, monitor);
  }

  void check(const PostedRows& posted) const override;
  void print(std::ostream& out) const override;

 private:
  friend struct Tamper;

  // The carrier of a row that was entailed when it came, and that of an equation.
  static constexpr Col entailed = Simplex::none;
  static constexpr Col imposed = col_at(index(entailed) - 1);

  struct Saved {
    Definitions::Point definitions;
    std::uint32_t observed_awake;
  };
  struct State {
    // Not defaulted: value-initialisation would then clear the buffers.
    State() noexcept {}  // NOLINT(modernize-use-equals-default)

    Simplex simplex;
    Definitions definitions;
    Echelon echelon;
    SmallVector<Saved, 8> saved;  // One for each level.
    Cols carriers;                // For each loaded row: see Simplex::add.
    // By the hash of a row's variables, the carrier that such a row had last. It is only a hint.
    Cols recent_carriers;
    std::uint32_t observed_awake = 0;  // None of the first observed variables is dormant.
  };

  Decision decide(std::span<const RowId> rows, const Attempt& attempt) override;
  void save_state() override;
  void drop_saved_state() noexcept override;
  bool restore_state() noexcept override;

  [[nodiscard]] bool define(RowId id, const Attempt& attempt);
  [[nodiscard]] Decision enter(RowId id, const Attempt& attempt);
  [[nodiscard]] Decision enter_batch(std::span<const RowId> rows, const Attempt& attempt);
  [[nodiscard]] Decision report(std::size_t first_equality, const Attempt& attempt);
  [[nodiscard]] Col& recent_carrier(const Row& row);
  [[nodiscard]] Col& carrier(RowId id) noexcept { return state_.carriers[loaded().number_of(id)]; }

  State state_;
};

}  // namespace clpq::detail
