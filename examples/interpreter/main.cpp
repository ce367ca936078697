// A complete CLP(Q) interpreter. It reads a file of clauses, and answers each `?- Goal.` in it.
#include <fstream>
#include <iostream>
#include <sstream>

#include "machine.hpp"

namespace {

std::string text_of(Term term) {
  term = deref(term);
  if (term->kind == Node::Kind::number) return to_string(clpq::Expr(term->value));
  if (term->kind == Node::Kind::variable) return "_";
  std::string text = term->name;
  for (const Term& argument : term->arguments)
    text += (text == term->name ? "(" : ", ") + text_of(argument);
  return term->arguments.empty() ? text : text + ')';
}

// Answers: dump projects the store onto the query's variables, and calls them X0, X1 and so on.
void answer(const clpq::Store& store, const std::map<std::string, Term>& variables) {
  clpq::Vars targets;
  clpq::Vars numbered;
  std::vector<std::string> names;
  for (const auto& [name, variable] : variables) {
    const Term term = deref(variable);
    if (term->kind != Node::Kind::variable) std::cout << name << " = " << text_of(term) << '\n';
    if (!term->var) continue;
    const auto same = std::ranges::find(targets, term->var->id(), &clpq::Var::id);
    if (same != targets.end()) {
      std::cout << name << " = " << names[static_cast<std::size_t>(same - targets.begin())] << '\n';
      continue;
    }
    targets.push_back(*term->var);
    numbered.emplace_back(static_cast<std::uint32_t>(names.size()));
    names.push_back(name);
  }
  for (const clpq::Constraint& constraint : store.dump(targets, numbered)) {
    const std::string text = to_string(constraint);
    for (std::size_t at = 0, length = 1; at < text.size(); at += length, length = 1) {
      if (text[at] != 'X') {
        std::cout << text[at];
        continue;
      }
      const std::size_t i = std::stoul(text.substr(at + 1), &length);
      std::cout << (i < names.size() ? names[i] : '_' + std::to_string(i));
      ++length;
    }
    std::cout << '\n';
  }
  std::cout << (store.has_waiting() ? "maybe\n" : "yes\n");
}

void run(std::istream& file) {
  std::ostringstream text;
  text << file.rdbuf();
  Machine machine;
  for (Reader reader(text.str()); !reader.is_done();) {
    const Term clause = reader.clause();
    if (!clause->is("?-", 1)) {
      machine.add(clause);
      continue;
    }
    Machine::Renamed renamed;
    const Term query = machine.rename(clause->arguments[0], renamed);
    std::map<std::string, Term> variables;
    for (const auto& [original, copy] : renamed) {
      if (!original->name.starts_with('_')) variables[original->name] = copy;
    }
    if (machine.solve(query, [&] { answer(machine.store(), variables); }) == 0) std::cout << "no\n";
  }
}

}  // namespace

int main(int count, char** words) try {
  std::ifstream file(count == 2 ? words[1] : "");
  if (!file) throw std::runtime_error("usage: interpreter FILE");
  run(file);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
