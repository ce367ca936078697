#pragma once

#include "../engine.hpp"
#include "simplex.hpp"

namespace clpq::detail {

/// The engine for small stores: an exact Simplex on an explicit tableau. A tell needs no set-up,
/// but each pivot rewrites rows, and the tableau can fill in. So it works within a budget, and
/// throws Tableau::OverBudget when that is spent.
class TableauEngine final : public Engine {
 public:
  [[nodiscard]] std::size_t width() const noexcept override { return simplex_.tableau().size(); }
  void reserve(std::size_t variables, std::size_t rows) {
    simplex_.reserve(variables + rows);
    states_.reserve(rows);
  }
  Col add_variable() override { return simplex_.add_variable(); }
  [[nodiscard]] bool is_ground(Col col) const noexcept override {
    return simplex_.tableau()[col].is_ground();
  }
  [[nodiscard]] Rational value(Col col) const override {
    const Value& value = simplex_.tableau()[col].value;
    return is_ground(col) ? Word::fraction(value.real, value.denominator) : value.real_part();
  }
  [[nodiscard]] std::size_t fingerprint(Col col) const override;
  void list_touched(const EnginePoint& start, Cols& touched) const override {
    simplex_.tableau().list_touched(start.columns, touched);
  }
  Tableau::Budget& budget() noexcept { return simplex_.budget(); }

  [[nodiscard]] bool settle(PostedRows& posted, std::size_t end, Cols& grounded,
                            Monitor& monitor) override;
  [[nodiscard]] std::optional<Sense> present_sense(const PostedRows& posted,
                                                   RowId id) const override;

  std::optional<Rational> minimize(const Row& objective, Monitor& monitor) override;
  void move_to_vertex(std::span<const Col> cols, Monitor& monitor) override {
    simplex_.move_to_vertex(cols, monitor);
  }

  [[nodiscard]] EnginePoint point() const noexcept override {
    return join(simplex_.point(), states_.point());
  }
  EnginePoint checkpoint() noexcept override {
    return join(simplex_.checkpoint(), states_.checkpoint());
  }
  void set_floor(const EnginePoint& floor) noexcept override {
    simplex_.set_floor({floor.columns, floor.other});
    states_.set_floor(floor.rows);
  }
  void undo(const EnginePoint& target) noexcept override {
    simplex_.undo({target.columns, target.other});
    states_.undo(target.rows);
  }
  void rewind(const EnginePoint& target) override {
    simplex_.rewind({target.columns, target.other});
    states_.rewind(target.rows);
  }

  void check(const PostedRows& posted) const override;

 private:
  friend struct Tamper;

  struct RowState {
    bool is_active = false;  // False if the row was withdrawn, or was entailed when it came.
    Col carrier{};           // See Simplex::add.
  };

  // The simplex's log of ground variables is empty between calls.
  static EnginePoint join(const Simplex::Point& simplex, TrailPoint rows) noexcept {
    return {simplex.tableau, rows, simplex.bounds};
  }
  [[nodiscard]] bool enter(const Row& row, std::size_t position, Monitor& monitor);

  Simplex simplex_;
  Trailed<RowState> states_;
};

}  // namespace clpq::detail
