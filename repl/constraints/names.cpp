#include "constraints/names.hpp"

#include <unordered_set>

#include "term/error.hpp"
#include "term/number.hpp"

namespace repl {

Names::Names(const clpq::Limits& limits, Atoms atoms)
    : parser_(TermReader([this](Term name) { return var(name); }, limits)), atoms_(atoms) {}

clpq::Var Names::fresh() { return clpq::Var(count_++); }

clpq::Var Names::var(Term name) {
  if (!name.is_var() && !(name.is_atom() && atoms_ == Atoms::accepted)) {
    TermReader::reject_expression(name);
  }
  const auto found = vars_.find(name.word());
  return (found != vars_.end() ? found : vars_.emplace(name.word(), fresh()).first)->second;
}

std::vector<Term> Names::relations(Term list) {
  std::vector<Term> parts;
  for (const Term item : expect_list(list)) {
    flatten_conjunction(item.is("{}"_a / 1) ? item[0] : item, parts);
  }
  return parts;
}

clpq::Constraints Names::constraints(Term list) {
  clpq::Constraints all;
  for (const Term relation : relations(list)) all.push_back(parser_.constraint(relation));
  return all;
}

Operand read_operand(Term dimensions, Term constraints, const clpq::Limits& limits,
                     Names::Atoms atoms) {
  expect_distinct(dimensions);
  Names names(limits, atoms);
  Operand operand;
  const std::vector<Term> items = expect_list(dimensions);
  for (const Term item : items) {
    if (item.is_compound()) throw type_error("variable", item);
    operand.vars.push_back(item.is_number() ? names.fresh() : names.var(item));
  }
  operand.constraints = names.constraints(constraints);
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].is_number())
      operand.constraints.push_back(clpq::Expr(operand.vars[i]) == to_rational(items[i]));
  }
  return operand;
}

void expect_distinct(Term list) {
  std::unordered_set<std::uint64_t> seen;
  for (const Term item : expect_list(list)) {
    if ((item.is_var() || item.is_atom()) && !seen.insert(item.word()).second) {
      throw domain_error("distinct_variables", list, "a variable is repeated");
    }
  }
}

void expect_length(Term list, std::size_t length) {
  const std::size_t found = expect_list(list).size();
  if (found == length) return;
  throw domain_error("list_of_same_length", list,
                     "the lists have unequal lengths, " + std::to_string(length) + " and " +
                         std::to_string(found));
}

std::vector<Term> names_for(Heap& heap, Bindings& bindings, Term list, std::size_t length) {
  const auto [known, tail] = skip_list(list);
  if (tail.is_var()) bindings.unify(tail, heap.fresh_list(length - std::min(known, length)));
  expect_length(list.deref(), length);
  return expect_list(list.deref());
}

}  // namespace repl
