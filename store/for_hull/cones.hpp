#pragma once

// The solver's work on polyhedra that needs no store. In hull/, only Polyhedron's Description and
// what uses it include this.

#include "../../solver/for_store/polyhedra.hpp"
