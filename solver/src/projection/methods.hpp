#pragma once

// The methods that eliminate hidden variables.
//
// Each takes weak inequalities that some point satisfies strictly, and finds the facets of their
// projection, normalised and in any order. Rows without entries may be among them. The methods
// share one place for the result, so each writes to it only as its last step.

#include "../cone/conversion.hpp"
#include "../policy/policy.hpp"

namespace clpq::detail {

/// The values of Policy::projection_method. Any but the first runs one method alone.
enum class Method : std::uint8_t {
  race,
  local_elimination,
  fourier_motzkin,
  incidence_elimination,
  generator_conversion,
  vertex_growth,
  cone_product
};

inline Method method_of(const Monitor& monitor) noexcept {
  return static_cast<Method>(policy_of(monitor).projection_method.value);
}

/// Counts a method that has finished first.
inline void note_win(const Monitor& monitor, CounterId wins, const System& system) {
  choose(monitor, wins, system.rows.size(), " rows, ", system.targets, " targets and ",
         system.hidden(), " hidden variables took ", monitor.work(), " steps");
}

/// Whether the columns far outnumber the targets, as the weights of a point set do.
inline bool are_mostly_hidden(std::size_t width, std::size_t targets,
                              const Monitor& monitor) noexcept {
  return width > policy_of(monitor).mostly_hidden_ratio * (targets + 2);
}

/// Drops the redundant rows, then eliminates one variable at a time, and asks the simplex which
/// rows to combine. For sparse systems, in which an elimination adds few rows.
Job fourier_motzkin(const System& system, Rows& facets, Monitor& monitor);

/// Eliminates each hidden variable that shares its rows with only a few others, unless that adds
/// many rows. If it eliminates any, it sets `simpler` to a system with the same projection. For
/// wide, sparse systems: the cost of a step does not depend on the size of the whole.
Job eliminate_locally(const System& system, std::optional<System>& simpler, Monitor& monitor);

/// Grows the answer from the inside, one optimal vertex at a time (Lassez and Lassez, 1992).
/// For few targets: the cost follows the size of the answer.
Job vertex_growth(const System& system, Rows& facets, Monitor& monitor);

// The remaining methods go through the system's generators, and so suit systems that have few.

/// Finds the generators. `needs_cone` is as for Conversion.
Job enumerate_generators(const System& system, bool needs_cone,
                         std::unique_ptr<Conversion>& generators, Monitor& monitor);

/// Combines the pairs of facets that the generators show to be adjacent. For few hidden variables.
/// The generators must have a cone, unless no variable is hidden.
Job eliminate_by_incidence(const System& system, const Conversion& generators, Rows& facets,
                           Monitor& monitor);

/// Drops the hidden coordinates of the generators, and converts the rest to facets. For few
/// generators.
Job convert_generators(const System& system, const Conversion& generators, Rows& facets,
                       Monitor& monitor);

/// Whether convert_generators is likely to beat eliminate_by_incidence.
[[nodiscard]] bool prefers_converting(const System& system, const Conversion& generators,
                                      const Monitor& monitor) noexcept;

/// Finds the generators and finishes in the likelier way, without a race and without a pause.
/// Returns false if that takes more than `most_rays` generators or `most_work` steps, or passes a
/// limit.
[[nodiscard]] bool project_directly(const System& system, std::size_t most_rays,
                                    std::uint64_t most_work, Rows& facets, Monitor& monitor);

}  // namespace clpq::detail
