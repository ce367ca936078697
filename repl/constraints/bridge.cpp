#include "constraints/bridge.hpp"

#include <cctype>

#include "term/error.hpp"

namespace repl {

void flatten_conjunction(Term term, std::vector<Term>& parts) {
  CycleGuard guard(term);
  for (std::vector<Term> later;;) {
    if (!term.is(","_a / 2)) {
      parts.push_back(term);
      if (later.empty()) return;
      term = later.back();
      later.pop_back();
    } else if (guard.step(); term[0].is(","_a / 2)) {
      later.push_back(term[1]);
      term = term[0];
    } else {
      parts.push_back(term[0]);
      term = term[1];
    }
  }
}

void TermReader::reject_expression(Term term) {
  std::string hint =
      "a constraint is made of numbers, variables, + - * / ^, abs, min, max, sin, cos and tan";
  if (term == "pi"_a || term == "e"_a || term == "inf"_a) {
    hint = "it has no rational value";
  } else if (std::string name(term.is_atom() ? text_of(term.atom()) : "");
             name[0] >= 'a' && name[0] <= 'z') {
    name[0] = static_cast<char>(std::toupper(name[0]));
    hint = "a variable starts with a capital letter: write " + name;
  }
  throw type_error("clpq_expression", term, hint);
}

void TermReader::reject_constraint(Term term) {
  throw type_error("clpq_constraint", term,
                   "a constraint relates two expressions by =, =<, >=, <, > or =\\=");
}

}  // namespace repl
