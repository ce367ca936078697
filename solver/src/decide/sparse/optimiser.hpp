#pragma once

#include "../../lp/float_lp.hpp"
#include "last_basis.hpp"
#include "neighbourhood.hpp"

namespace clpq::detail {

/// Minimises objectives over the closure of a witness's rows. It remembers the optimal vertices,
/// and starts each program from the basis that its variables and rows had last.
class Optimiser {
 public:
  /// Returns the infimum, or nothing if there is none. It uses `near` as scratch space.
  std::optional<Rational> minimize(Witness& witness, Neighbourhood& near, const Row& objective,
                                   Monitor& monitor);
  /// Finds a vertex for those of `cols` that the latest objective did not reach.
  void extend_vertex(Witness& witness, Neighbourhood& near, std::span<const Col> cols,
                     Monitor& monitor);

  /// Returns null if the vertex has no value for `col`.
  [[nodiscard]] const Rational* vertex_value(Col col) const noexcept {
    return vertex_cols_.contains(col) ? &vertex_[vertex_cols_.number_of(col)] : nullptr;
  }
  void forget_vertex() noexcept {
    vertex_cols_.clear();
    vertex_.clear();
  }

 private:
  bool solve(Witness& witness, Neighbourhood& near, const Entries& objective, Monitor& monitor);

  Numbering<Col> vertex_cols_;
  std::vector<Rational> vertex_;
  LastBasis last_;
};

}  // namespace clpq::detail
