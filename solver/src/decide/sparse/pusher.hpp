#pragma once

#include "../../support/numbering.hpp"
#include "witness.hpp"

namespace clpq::detail {

/// The cheap way to make the point satisfy a row: move one of its variables, then mend each row
/// that this breaks in the same way. No variable moves twice. That suffices for a row with a new
/// variable, and for chains and trees.
///
/// The first variable decides which way the pushes travel. The best few are tried in turn, with a
/// growing limit on the number of pushes, so the cost follows the shortest way.
class Pusher {
 public:
  /// Returns whether it satisfied the row without breaking another. If not, the point is unchanged.
  bool satisfy(Witness& witness, RowId row, Monitor& monitor);
  /// After a failure, the rows that it pushed along. A repair is likely to make them tight.
  [[nodiscard]] std::span<const RowId> trail() const noexcept { return trail_; }

 private:
  // A way to satisfy a row: move the variable of one entry by `need` or more, upward if `sign`
  // is 1.
  struct Option {
    std::uint32_t entry;
    int sign;
    Rational need;
    std::optional<Rational> limit{};  // The first distance beyond `need` that breaks another row.
    std::size_t breaks = 0;           // The rows that it cannot avoid breaking.
    bool limit_is_bound = false;
  };
  using Options = SmallVector<Option, 6>;
  struct Push {
    RowId row;
    Col col;
    Rational step;
  };
  enum class End : std::uint8_t { done, stuck, too_long };

  [[nodiscard]] static std::optional<Option> examine(const Witness& witness, RowId row,
                                                     std::uint32_t entry, Monitor& monitor);
  [[nodiscard]] Options options(Witness& witness, RowId row, Monitor& monitor) const;
  [[nodiscard]] static Rational step_for(const Witness& witness, RowId row, const Option& option);
  End push_along(Witness& witness, Push first, std::size_t most_pushes, Monitor& monitor);
  void make_room(Witness& witness, const Option& first, Monitor& monitor);

  std::vector<Push> pushes_;
  std::vector<RowId> broken_;
  std::vector<RowId> trail_;
  Numbering<Col> moved_;
};

}  // namespace clpq::detail
