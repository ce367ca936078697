#pragma once

#include <clpq/hull.hpp>

namespace clpq::detail {

struct RowVerdict {
  bool is_needed = true;
  bool is_implied_equality = false;  ///< An inequality that every solution meets with equality.
};

/// Goes through the positions in `order`, and drops each constraint that follows from all that are
/// left. The constraints at other positions stay. Returns nothing if there is no solution. Throws
/// NotLinear.
std::optional<std::vector<RowVerdict>> drop_in_order(const Constraints& originals,
                                                     std::span<const std::size_t> order,
                                                     const Control& control);

}  // namespace clpq::detail
