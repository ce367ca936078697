#include "term/error.hpp"

#include "term/inspect.hpp"

namespace repl {

Error instantiation_error(std::string detail) {
  return {"instantiation_error", {}, std::move(detail)};
}

Error type_error(std::string_view expected, Term found, std::string detail) {
  if (found.is_var()) return instantiation_error();
  return {"type_error", {intern(expected), found}, std::move(detail)};
}

Error domain_error(std::string_view expected, Term found, std::string detail) {
  return {"domain_error", {intern(expected), found}, std::move(detail)};
}

Error existence_error(std::string_view kind, Term culprit, std::string detail) {
  return {"existence_error", {intern(kind), culprit}, std::move(detail)};
}

Error permission_error(std::string_view action, std::string_view kind, Term culprit) {
  return {"permission_error", {intern(action), intern(kind), culprit}, {}};
}

Error evaluation_error(std::string_view kind) { return {"evaluation_error", {intern(kind)}, {}}; }

Error resource_error(std::string_view limit, std::string detail) {
  return {"resource_error", {intern(limit)}, std::move(detail)};
}

Atom expect_atom(Term term) {
  if (!term.is_atom()) throw type_error("atom", term);
  return term.atom();
}

Term expect_callable(Term term) {
  if (!term.is_callable()) throw type_error("callable", term);
  return term;
}

std::int64_t expect_integer(Term term) {
  if (term.is_small()) return term.small_value();
  if (!term.is_integer()) throw type_error("integer", term);
  throw Error("representation_error", {"max_tagged_integer"_a}, "this argument must fit 61 bits");
}

std::size_t expect_natural(Term term) {
  const std::int64_t value = expect_integer(term);
  if (value < 0) throw domain_error("not_less_than_zero", term);
  return static_cast<std::size_t>(value);
}

std::vector<Term> expect_list(Term term) {
  const auto [length, tail] = skip_list(term);
  if (tail != nil) throw type_error("list", tail.is_var() ? tail : term);
  std::vector<Term> items;
  items.reserve(length);
  for (; term != nil; term = term[1]) items.push_back(term[0]);
  return items;
}

std::vector<Term> one_or_list(Term term) {
  return term.is_cons() || term == nil ? expect_list(term) : std::vector{term};
}

}  // namespace repl
