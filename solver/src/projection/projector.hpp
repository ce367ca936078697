#pragma once

// The ways to eliminate hidden variables.
//
// Each method takes weak inequalities that some point satisfies strictly. It finds the facets of
// their projection, normalised and in any order. The system must outlive the method. A method that
// needs linear programming uses a Probe.

#include <memory>

#include "../linear/row.hpp"

namespace clpq::detail {

/// One method at work on one system. It goes in stages, so that methods can take turns.
class Projector {
 public:
  virtual ~Projector() = default;

  /// A guess at the next stage's cost, in the units of Monitor::work.
  [[nodiscard]] virtual std::uint64_t next_cost() const = 0;
  /// Whether the method is writing the answer itself, so that a size limit which stops it would
  /// stop the other methods too.
  [[nodiscard]] virtual bool is_on_facets() const noexcept { return false; }
  /// Does one stage. The last one fills `facets` and returns true.
  virtual bool advance(Rows& facets, Monitor& monitor) = 0;
};

/// Eliminates one variable at a time, and asks the simplex which rows to combine.
/// For sparse systems, in which an elimination adds few rows.
std::unique_ptr<Projector> fourier_motzkin(const System& system);

/// Enumerates the vertices, and lets their incidences tell which rows to combine.
/// For systems with few vertices.
std::unique_ptr<Projector> double_description(const System& system);

/// Grows the answer from the inside, one optimal vertex at a time (Lassez and Lassez, 1992).
/// For few targets: the cost follows the size of the answer.
std::unique_ptr<Projector> vertex_growth(const System& system);

}  // namespace clpq::detail
