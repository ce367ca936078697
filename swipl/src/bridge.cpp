#include "bridge.hpp"

#include <bit>

#include <clpq/error.hpp>

namespace swipl {
namespace {

struct Functors {
  Functors() {
    for (std::size_t i = 0; i < words.size(); ++i)
      words[i] = functor(terms::vocabulary[i].name, terms::vocabulary[i].arity);
  }

  std::array<functor_t, terms::vocabulary.size()> words{};
  functor_t slot = functor("$slot", 1);
  atom_t module = PL_new_atom("clpq");
};

const Functors& functors() {
  static const Functors all;
  return all;
}

[[noreturn]] void reject(const char* type, term_t term) {
  PL_type_error(type, term);
  throw Raised();
}

}  // namespace

bool get_attribute(term_t variable, term_t attribute) {
  if (PL_get_attr(variable, attribute) == 0) return false;
  const term_t label = fresh();
  for (atom_t module = 0; PL_get_arg(1, attribute, label) != 0;) {
    const bool is_ours = PL_get_atom(label, &module) != 0 && module == functors().module;
    if (PL_get_arg(is_ours ? 2 : 3, attribute, attribute) == 0) return false;
    if (is_ours) return true;
  }
  return false;
}

// A term that shares its parts may be huge as a tree, and a cyclic one has no end.
void TermReader::Guard::step() {
  constexpr std::size_t patience = 1 << 14;
  constexpr std::size_t most_steps = 5'000'000;
  if (++*steps % patience != 0) return;
  handle_signals();
  if (std::has_single_bit(*steps) && PL_is_acyclic(root) == 0) reject("acyclic_term", root);
  if (*steps > most_steps) must(PL_resource_error("clpq_expression_size"));
}

terms::Symbol TermReader::symbol(term_t term) {
  const functor_t head = functor_of(term);
  const Functors& known = functors();
  if (head == 0 || head == known.slot) return terms::Kind::name;
  for (std::size_t i = 0; i < known.words.size(); ++i) {
    if (known.words[i] == head) return terms::vocabulary[i].symbol;
  }
  return terms::Kind::unknown;
}

clpq::Var TermReader::var(term_t name) {
  if (PL_is_variable(name) != 0) {
    const term_t attribute = fresh();
    if (!get_attribute(name, attribute)) must(PL_instantiation_error(name));
    const std::size_t slot = natural(swipl::argument(2, attribute));
    PL_reset_term_refs(attribute);
    return met_.emplace_back(var_at(slot));
  }
  if (functor_of(name) == functors().slot) return var_at(natural(swipl::argument(1, name)));
  atom_t atom = 0;
  if (!accepts_atoms_ || PL_get_atom(name, &atom) == 0) reject_expression(name);
  const auto unused = static_cast<std::uint32_t>(UINT32_MAX - atoms_.size());
  return clpq::Var(atoms_.try_emplace(atom, unused).first->second);
}

clpq::Var TermReader::var_at(std::size_t slot) const {
  if (slot == 0 || (has_store_ && slot > vars_.size()))
    throw clpq::UnknownVariable("no variable has this slot");
  return has_store_ ? vars_[slot - 1] : clpq::Var(static_cast<std::uint32_t>(slot - 1));
}

void TermReader::reject_expression(term_t term) { reject("clpq_expression", term); }

void TermReader::reject_constraint(term_t term) { reject("clpq_constraint", term); }

term_t TermWriter::compound(std::size_t word, std::span<const term_t> arguments) {
  const term_t term = fresh();
  const functor_t head = functors().words.at(word);
  must(arguments.size() == 1 ? PL_cons_functor(term, head, arguments[0])
                             : PL_cons_functor(term, head, arguments[0], arguments[1]));
  return term;
}

clpq::Constraints constraints_in(term_t list, Parser& parser) {
  clpq::Constraints all;
  for (const term_t item : items_of(list)) {
    const term_t scratch = fresh();
    all.push_back(parser.constraint(item));
    PL_reset_term_refs(scratch);
  }
  return all;
}

clpq::Constraints constraints_in(term_t list, TermReader reader) {
  Parser parser(std::move(reader));
  return constraints_in(list, parser);
}

term_t list_of(const clpq::Constraints& constraints, std::span<const term_t> names) {
  return list(Builder({}, names).constraints(constraints));
}

}  // namespace swipl
