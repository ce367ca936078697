#pragma once

// What a Polyhedron needs of the solver: rows, and the work on them that needs no tableau of its
// own. The store passes this on to hull/.

#include "../src/linear/draft.hpp"
#include "../src/linear/row_arithmetic.hpp"
#include "../src/linear/vectors.hpp"
#include "../src/projection/conversion.hpp"
#include "../src/projection/eliminator.hpp"
#include "../src/projection/project.hpp"
#include "../src/projection/vertex_form.hpp"
