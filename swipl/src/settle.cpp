// A test on numbers, or an equation for one plain variable, needs no store.

#include "bridge.hpp"

namespace swipl {
namespace {

// The variables have no slots yet. The parser asks for a Var only in a constraint that needs the
// store, where this file drops the result, so any Var will do.
struct SlotlessReader : TermReader {
  static clpq::Var var(term_t /*name*/) { return clpq::Var(0); }
};

// Whether the constraint holds, once its variable is bound. Nothing if that takes a store.
std::optional<bool> settle_one(terms::Parser<SlotlessReader>& parser, term_t constraint) {
  constexpr int most_parts = 64;  // A constraint that needs the store is read again.
  int parts = 0;
  int names = 0;
  const auto relation = parser.read_if(constraint, [&](term_t part, terms::Kind kind) {
    if (kind != terms::Kind::name) return ++parts <= most_parts;
    return ++names == 1 && PL_is_variable(part) != 0 && PL_is_attvar(part) == 0;
  });
  if (!relation) return std::nullopt;
  if (names == 0) return parser.truth(*relation);
  const auto variable = parser.lone_name();
  if (!variable || *relation != clpq::Relation::equal) return std::nullopt;
  must(PL_unify(*variable, number(parser.root())));
  return true;
}

// '$settle'(+Constraints, -Rest) deals with such constraints at the start of a list.
bool settle(term_t first) {
  terms::Parser parser{SlotlessReader()};
  const term_t rest = fresh();
  const term_t item = fresh();
  must(PL_put_term(rest, first));
  while (PL_get_head(rest, item) != 0) {
    const term_t scratch = fresh();
    const std::optional<bool> holds = settle_one(parser, item);
    PL_reset_term_refs(scratch);
    if (!holds) break;
    if (!*holds) return false;
    must(PL_get_tail(rest, rest));
  }
  return PL_unify(first + 1, rest) != 0;
}

}  // namespace

void define_settle() { define<settle>("$settle", 2); }

}  // namespace swipl
