#include <clpq/error.hpp>

namespace clpq {

std::string to_string(Limit limit) {
  switch (limit) {
    case Limit::number_bits: return "number_bits";
    case Limit::polynomial_terms: return "polynomial_terms";
    case Limit::projection_size: return "projection_size";
    case Limit::nesting: break;
  }
  return "nesting";
}

LimitExceeded::LimitExceeded(Limit limit, std::size_t maximum)
    : Error("the limit " + to_string(limit) + " = " + std::to_string(maximum) + " is exceeded"),
      limit_(limit),
      maximum_(maximum) {}

}  // namespace clpq
