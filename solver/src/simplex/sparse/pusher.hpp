#pragma once

#include "../../support/numbering.hpp"
#include "witness.hpp"

namespace clpq::detail {

/// The cheap way to make the point satisfy a row: move one of its variables, then mend each row
/// that this breaks in the same way. No variable moves twice. That suffices for a row with a new
/// variable, and for chains and trees, at a cost that follows the variables moved.
class Pusher {
 public:
  /// One variable that was moved to satisfy one row.
  struct Push {
    RowId row;
    Col col;
    Rational step;
  };

  /// Returns whether it satisfied the row without breaking another. If not, the point is unchanged.
  bool satisfy(Witness& witness, RowId row, Monitor& monitor);
  /// The pushes of the latest call. After a failure they make a good starting basis.
  [[nodiscard]] std::span<const Push> pushes() const noexcept { return pushes_; }

 private:
  struct Option;

  [[nodiscard]] std::optional<Option> choose(Witness& witness, RowId row) const;
  [[nodiscard]] Rational step_for(const Witness& witness, RowId row, const Option& option) const;

  std::vector<Push> pushes_;
  std::vector<RowId> broken_;
  Numbering<Col> moved_;
  std::size_t latest_length_ = 1;  // Of the latest success that took several pushes.
};

}  // namespace clpq::detail
