// Recognises the projections that state a polyhedron by its generators.
#pragma once

#include <optional>
#include <vector>

#include "support/case_file.hpp"

namespace model {

using Coordinates = std::vector<mpq_class>;

struct GeneratorSet {
  std::vector<Coordinates> points;  // at least one
  std::vector<Coordinates> rays;    // none is zero
  std::vector<Coordinates> lines;   // none is zero
};

// The generators of a projection whose hidden variables are only weights: one equation defines each
// target by the weights, a weight is either free or at least 0, and at most one equation fixes a
// positive sum of weights that are at least 0. Any other case gives nothing.
std::optional<GeneratorSet> generator_set(const PolyhedronCase& input);

}  // namespace model
