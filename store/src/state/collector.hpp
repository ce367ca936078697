#pragma once

#include <optional>

#include "history.hpp"
#include "propagator.hpp"

namespace clpq::detail {

/// A smaller store that says the same about each live variable, now and at each live mark.
struct Collected {
  Propagator constraints;
  History history;
  /// For n marks of the old history, entry n is the number of them that the new one keeps.
  std::vector<std::uint32_t> kept_marks;
};

/// Builds the smaller store aside, so the old one stays as it is. Returns nothing if the new one
/// would have over `percent` of the old one's size. No new variable will get a column of `pinned`.
std::optional<Collected> collect_garbage(Propagator& constraints, const History& history,
                                         std::span<const Col> pinned, std::size_t percent,
                                         Monitor& monitor);

}  // namespace clpq::detail
