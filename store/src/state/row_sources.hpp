#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <clpq/constraint.hpp>

#include "solver.hpp"

namespace clpq::detail {

/// Where a row came from.
struct RowSource {
  enum class Kind : std::uint8_t {
    derived,  ///< It rests on a nonlinear step, on integers, or on constraints that were withdrawn.
    summary,  ///< A collection derived it from told rows, by linear steps.
    told,
  };
  Kind kind = Kind::derived;
  /// The relation of a told row.
  Relation relation = Relation::equal;
};

/// What a certificate needs beside the solver's rows, to give each constraint as it was told. The
/// row of 2x + 4y <= 6 is 3 - x - 2y >= 0. This class adds the relation <=, and the first
/// coefficient 2.
class RowSources {
 public:
  /// Notes a row that comes after all noted ones. `lead` is its first coefficient as told, or null
  /// if that has the same magnitude as in the row.
  void note(RowId row, RowSource source, const Rational* lead = nullptr) {
    if (sources_.size() < index(row)) sources_.resize(index(row));
    sources_.push_back(source);
    if (lead != nullptr) leads_.emplace_back(row, *lead);
  }
  void truncate(std::size_t rows) noexcept {
    if (sources_.size() > rows) sources_.truncate(rows);
    while (!leads_.empty() && index(leads_.back().first) >= rows) leads_.pop_back();
  }

  [[nodiscard]] RowSource operator[](RowId row) const noexcept {
    return index(row) < sources_.size() ? sources_[index(row)] : RowSource();
  }
  /// As for note.
  [[nodiscard]] const Rational* lead(RowId row) const noexcept {
    const auto* const found = std::ranges::lower_bound(leads_, row, {}, &Lead::first);
    return found != leads_.end() && found->first == row ? &found->second : nullptr;
  }

 private:
  using Lead = std::pair<RowId, Rational>;

  SmallVector<RowSource, 64> sources_;
  SmallVector<Lead, 4> leads_;
};

}  // namespace clpq::detail
