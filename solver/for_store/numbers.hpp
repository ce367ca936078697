#pragma once

// Fast arithmetic on numbers, and the sorting of terms, for the store's files that need no solver.

#include "../src/number/arithmetic.hpp"
#include "../src/number/enclosure.hpp"
#include "../src/number/roots.hpp"
#include "../src/support/check.hpp"
#include "../src/support/sort.hpp"
