#include "session/answer.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace repl {
namespace {

/// One line of an answer: a text, and the term that follows it, if any.
struct Line {
  std::string start;
  Term term;
  int priority;
};

/// The query's names for its variables. Any other is _ if it is shown once, and else _A, _B...
class VariableNames {
 public:
  /// Returns the name that the variable had already, if it had one.
  const std::string* offer(Term variable, std::string_view name) {
    const auto [entry, is_new] = names_.try_emplace(variable.cell(), name);
    return is_new ? nullptr : &entry->second;
  }
  void reserve(std::string_view name) { taken_.insert(name); }

  /// For a trial run, which counts the variables that have no name.
  std::string count(Term variable) {
    const auto known = names_.find(variable.cell());
    if (known != names_.end()) return known->second;
    has_repeats_ |= ++uses_[variable.cell()] > 1;
    return "_";
  }
  bool has_repeats() const { return has_repeats_; }

  std::string name(Term variable) {
    if (!names_.contains(variable.cell()) && uses_[variable.cell()] == 1) return "_";
    std::string& known = names_[variable.cell()];
    if (!known.empty()) return known;
    do known = '_' + letter_name(invented_++);
    while (taken_.contains(known));
    return known;
  }

 private:
  std::unordered_map<const Term*, std::string> names_;
  std::unordered_map<const Term*, std::size_t> uses_;
  std::unordered_set<std::string_view> taken_;
  std::size_t invented_ = 0;
  bool has_repeats_ = false;
};

bool is_nonlinear(Machine& machine, Term constraint) {
  ConstraintParser& parser = machine.solver.parser();
  const Checkpoint scratch(machine);
  parser.read(constraint);
  return !parser.is_linear();
}

}  // namespace

Answer current_answer(Machine& machine, std::span<const NamedVariable> variables) {
  constexpr int right_of_equals = 699, argument = 999;
  VariableNames names;
  std::vector<Line> lines;
  std::vector<Term> named, values;
  for (const NamedVariable& each : variables) {
    const Term value = each.variable.deref();
    if (each.name.starts_with('_')) continue;
    (value.is_var() ? named : values).push_back(value);
    if (!value.is_var()) {
      lines.push_back({std::string(each.name) + " = ", value, right_of_equals});
    } else if (const std::string* const first = names.offer(value, each.name)) {
      lines.push_back({*first + " = " + std::string(each.name), {}, 0});
    }
  }
  for (const NamedVariable& each : variables) {
    if (!each.name.starts_with('_')) continue;
    names.reserve(each.name);
    if (each.variable.deref().is_var()) names.offer(each.variable.deref(), each.name);
  }

  Heap& heap = machine.heap;
  std::vector<Term> waiting = expect_list(machine.solver.suspended());
  std::ranges::reverse(waiting);
  const std::vector<Term> targets =
      variables_of(heap.list(named, heap.list(values, heap.list(waiting))));
  const std::vector<Term> constraints = machine.solver.dump(targets, targets);
  if (!constraints.empty())
    lines.push_back({"", heap.make("{}"_a, {heap.conjunction(constraints)}), argument});
  for (const Term goal : waiting) lines.push_back({"", goal, argument});

  const auto write = [&](std::string (VariableNames::*naming)(Term)) {
    WriteOptions options{.quoted = true,
                         .number_vars = true,
                         .spaced = true,
                         .variable_name = std::bind_front(naming, &names)};
    std::string text;
    for (const Line& line : lines) {
      options.priority = line.priority;
      text += (text.empty() ? "" : ",\n") + line.start;
      if (line.term) text += machine.text(line.term, options);
    }
    return text.empty() ? "true" : text;
  };
  std::string text = write(&VariableNames::count);
  if (names.has_repeats()) text = write(&VariableNames::name);
  return {std::move(text),
          machine.solver.store().has_waiting() &&
              std::ranges::none_of(constraints, std::bind_front(is_nonlinear, std::ref(machine)))};
}

}  // namespace repl
