#pragma once

#include <vector>

#include "../../linear/row.hpp"
#include "../point.hpp"

namespace clpq::detail {

/// What each variable and row was in the latest linear program that had it. The next program starts
/// from there. These are only hints, so undo leaves them as they are.
class LastBasis {
 public:
  enum class Place : std::uint8_t { unknown, basic, nonbasic };

  [[nodiscard]] Place of(Col col) const noexcept { return at(columns_, index(col)); }
  /// A row is nonbasic if the program held it at its limit.
  [[nodiscard]] Place of(RowId row) const noexcept { return at(rows_, index(row)); }
  void note(Col col, bool is_basic) { set(columns_, index(col), is_basic); }
  void note(RowId row, bool is_basic) { set(rows_, index(row), is_basic); }

 private:
  static Place at(const std::vector<Place>& places, std::size_t i) noexcept {
    return i < places.size() ? places[i] : Place::unknown;
  }
  static void set(std::vector<Place>& places, std::size_t i, bool is_basic) {
    if (places.size() <= i) places.resize(i + 1);
    places[i] = is_basic ? Place::basic : Place::nonbasic;
  }

  std::vector<Place> columns_;
  std::vector<Place> rows_;
};

}  // namespace clpq::detail
