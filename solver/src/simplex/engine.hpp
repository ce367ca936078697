#pragma once

#include <memory>
#include <optional>

#include "point.hpp"
#include "posted_rows.hpp"

namespace clpq::detail {

/// Decides the rows that were posted to a LinearSolver. There are two engines: TableauEngine for
/// small stores, and SparseEngine for large ones. Members without a comment do what LinearSolver's
/// of the same name do.
class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual std::size_t width() const noexcept = 0;
  virtual Col add_variable() = 0;
  [[nodiscard]] virtual bool is_ground(Col col) const noexcept = 0;
  [[nodiscard]] virtual Rational value(Col col) const = 0;
  [[nodiscard]] virtual std::size_t fingerprint(Col col) const = 0;
  virtual void list_touched(const EnginePoint& start, Cols& touched) const = 0;

  /// Decides the rows before `end` that the engine has not seen, leaving out withdrawn ones.
  /// Appends the columns that become ground to `grounded`.
  [[nodiscard]] virtual bool settle(PostedRows& posted, std::size_t end, Cols& grounded,
                                    Monitor& monitor) = 0;
  /// What a settled row says now: Sense::zero if it has become an implied equality, and nothing if
  /// it was withdrawn or the other rows are known to imply it.
  [[nodiscard]] virtual std::optional<Sense> present_sense(const PostedRows& posted,
                                                           RowId row) const = 0;

  virtual std::optional<Rational> minimize(const Row& objective, Monitor& monitor) = 0;
  virtual void move_to_vertex(std::span<const Col> cols, Monitor& monitor) = 0;

  [[nodiscard]] virtual EnginePoint point() const noexcept = 0;
  virtual EnginePoint checkpoint() noexcept = 0;
  virtual void set_floor(const EnginePoint& floor) noexcept = 0;
  virtual void undo(const EnginePoint& target) noexcept = 0;
  /// As Trailed::rewind.
  virtual void rewind(const EnginePoint& target) = 0;

  virtual void check(const PostedRows& posted) const = 0;

 protected:
  Engine() = default;
  Engine(const Engine&) = default;
  Engine& operator=(const Engine&) = default;
};

}  // namespace clpq::detail
