#pragma once

// What files/ needs beyond the installed headers: a polyhedron's rows, so that it can write long
// answers without a second copy, and questions on rows as a file numbers them.

#include "../src/axes.hpp"
#include "../src/faces.hpp"
#include "../src/generated.hpp"
#include "../src/generators.hpp"
#include "../src/irredundant.hpp"
#include "../src/operand.hpp"
