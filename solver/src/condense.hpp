#pragma once

#include <vector>

#include "linear/row.hpp"
#include "support/monitor.hpp"

namespace clpq::detail {

/// Makes a satisfiable system smaller, and keeps its projection onto the targets. Unlike a
/// projection, it leaves each hidden variable whose elimination would make the system larger, and
/// its work is nearly linear in the system's size.
///
/// A row that goes is left without entries, and a new row takes the place of one that went. Returns
/// for each place whether it holds a new row.
///
/// With y and z hidden, the rows y = x + 1, z = y + 1, y >= 0 and z >= 0 become x >= -1.
std::vector<bool> condense(System& system, Monitor& monitor);

}  // namespace clpq::detail
