#include "eliminator.hpp"
#include "methods.hpp"
#include "redundancy.hpp"

namespace clpq::detail {

std::optional<Rows> fourier_motzkin(const System& system, Budget /*unused*/, Monitor& monitor) {
  System rest = system;
  while (true) {
    do {
      sort_and_thin(rest.rows);
    } while (Eliminator(rest, monitor).eliminate_cheap());
    remove_redundant(rest, monitor);
    if (!Eliminator(rest, monitor).eliminate_cheapest()) return std::move(rest.rows);
  }
}

}  // namespace clpq::detail
