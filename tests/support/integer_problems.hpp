// Random integer programs. Their minimum is not known, and is left out.
#pragma once

#include "support/case_file.hpp"
#include "support/random.hpp"

namespace model {

// Up to four integers and two continuous variables, each with two bounds, one or none.
MipCase small_mixed_problem(Random& random, const Flavour& flavour);

// These have solutions, and take tens to thousands of nodes.
MipCase knapsack_problem(Random& random);
MipCase fixed_charge_problem(Random& random);
MipCase covering_problem(Random& random);
// Dense rows of both signs on integers and continuous variables, between fractional bounds.
MipCase dense_mixed_problem(Random& random);

}  // namespace model
