#pragma once

#include "neighbourhood.hpp"

namespace clpq::detail {

/// Finds implied equalities by propagation, makes them equations, and returns their rows of `near`.
/// That takes one pass, where a linear program would need a proof for each.
///
/// An equation with one open variable gives it a value. A weak row that can just reach zero, with
/// each open variable at a weak bound, is forcing: it and those bounds hold with equality, which
/// gives all these variables values (Brearley, Mitra and Williams, 1975). With x >= 0 and y >= 0,
/// the row x + y <= 0 is forcing.
std::vector<std::uint32_t> tighten_forced(Witness& witness, const Neighbourhood& near,
                                          Monitor& monitor);

}  // namespace clpq::detail
