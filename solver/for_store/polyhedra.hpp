#pragma once

// What a Polyhedron needs of the solver: cones, the policy, and the form of an answer. The store
// passes this on to hull/. Nothing that decides constraints may show through it.

#include "../src/cone/conversion.hpp"
#include "../src/cone/double_description.hpp"
#include "../src/linear/parallel_rows.hpp"
#include "../src/linear/row_arithmetic.hpp"
#include "../src/policy/policy.hpp"
#include "../src/projection/answer_form.hpp"
