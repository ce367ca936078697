#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

/// In each long row, replaces the hidden variables that otherwise have only bounds of their own by
/// one variable for their sum. Eliminating them one at a time would be quadratic.
/// The system is as project() takes it. Rows that go are left without entries.
void merge_long_sums(System& system, Monitor& monitor);

}  // namespace clpq::detail
