#pragma once

// The solver's rows and the digits of their numbers, for code that only converts or writes them.

#include "../src/linear/row.hpp"
#include "../src/number/digits.hpp"
