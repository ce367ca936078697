// A polyhedron case as one call of dump, whose method can be chosen.
#pragma once

#include <clpq/clpq.hpp>

#include "solver/src/projection/methods.hpp"
#include "support/case_file.hpp"

namespace bench {

// The constructor tells the constraints. A hull becomes the paper's lifted projection.
class DumpCall {
 public:
  explicit DumpCall(const model::PolyhedronCase& input);

  // An empty answer needs no dump, and then the other members must not be called.
  bool is_empty() const { return is_empty_; }
  clpq::Constraints run(clpq::detail::Method method);
  model::System answer(clpq::detail::Method method);

 private:
  clpq::detail::Policy policy_;
  clpq::Store store_;
  bool is_empty_;
  clpq::Vars listed_;
  clpq::Vars targets_;      // the listed variables that are not ground
  model::System bindings_;  // an equation for each of the others
};

}  // namespace bench
