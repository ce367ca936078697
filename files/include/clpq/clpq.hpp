#pragma once

// The whole library, except the conversions to GMP and FLINT in <clpq/interop.hpp>.

#include <clpq/hull.hpp>
#include <clpq/mps.hpp>
#include <clpq/plot.hpp>
#include <clpq/polyhedron.hpp>
#include <clpq/polyhedron_file.hpp>
#include <clpq/renaming.hpp>
#include <clpq/store.hpp>
#include <clpq/unsat_core.hpp>
