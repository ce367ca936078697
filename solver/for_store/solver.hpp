#pragma once

// The store's include path holds this folder and not src/, so the store can include only the
// solver's boundary and the numbers.

#include "../src/condense.hpp"
#include "../src/projection/parts.hpp"
#include "../src/solver.hpp"
#include "../src/support/numbering.hpp"
