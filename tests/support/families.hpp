// Hulls of any size whose answers are known in closed form.
#pragma once

#include "support/case_file.hpp"

namespace model {

// Two simplices whose hull is the cross polytope, with 2^dimension facets.
PolyhedronCase cross_polytope(std::size_t dimension);

// Two random boxes that differ in every bound, each with 2^dimension vertices.
PolyhedronCase differing_boxes(std::size_t dimension);

}  // namespace model
