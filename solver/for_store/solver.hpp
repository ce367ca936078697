#pragma once

// The store's include path holds this folder and not src/, so the store can include only the
// solver's boundary and the numbers.

#include "../src/solver.hpp"
