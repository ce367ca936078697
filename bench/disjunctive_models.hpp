// Seeded problems whose cases are general linear constraints.
#pragma once

#include "case_split.hpp"

namespace bench {

// The linear regions of a dense network of rectifiers, over a box of inputs.
Disjunctive relu_network(std::size_t inputs, std::size_t width, std::size_t layers);

// Triangles of different slopes, to be moved into a square so that no two overlap.
Disjunctive triangle_packing(std::size_t count);

// A blend within limits on its qualities and cost. Each ingredient is left out, bought in a small
// lot, or bought in bulk at a discount.
Disjunctive blending(std::size_t ingredients, std::size_t qualities);

// A hybrid system, unrolled: two rooms exchange heat, and one heater serves either or neither.
Disjunctive thermostat(std::size_t steps);

}  // namespace bench
