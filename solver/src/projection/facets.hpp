#pragma once

#include <vector>

#include "methods.hpp"
#include "simplify.hpp"

namespace clpq::detail {

/// Collects the facets of the projections of independent systems. Their rows are weak inequalities
/// that some point satisfies strictly.
///
/// A small part is projected as soon as it is added, and any other waits for a race of the methods.
/// A method may end with a simpler system instead of facets, which is then added in its turn. So
/// `facets` and the projections of the waiting parts always make up the whole answer.
///
/// `origins` gives each target its column in `facets`. If it is empty, targets keep their columns.
class FacetSearch {
 public:
  FacetSearch(Method method, Monitor& monitor) noexcept : method_(method), monitor_(monitor) {}

  /// Simplifies the system, and adds each of its parts.
  void add_system(System& system, std::span<const Col> origins = {});
  /// Takes a connected system without parallel rows.
  void add_part(System& part, std::span<const Col> origins = {});
  /// Takes rows that are known to belong to the answer.
  void add_facets(Rows&& rows, std::span<const Col> origins = {});

  /// Projects the waiting parts.
  Job run();
  void finish() {
    if (!waiting_.empty()) run().finish();
  }

  Rows facets;

 private:
  struct Part {
    System system;
    Cols origins;
  };

  Method method_;
  Monitor& monitor_;
  std::vector<Part> waiting_;
};

}  // namespace clpq::detail
