#include "session/answer.hpp"

#include <algorithm>

#include "syntax/variable_names.hpp"

namespace repl {
namespace {

/// One line of an answer: a text, and the term that follows it, if any.
struct Line {
  std::string start;
  Term term;
  int priority;
};

bool is_nonlinear(Machine& machine, Term constraint) {
  const Checkpoint scratch(machine);
  return !machine.solver.parser().constraint(constraint).expr().is_linear();
}

}  // namespace

Answer current_answer(Machine& machine, std::span<const NamedVariable> variables) {
  constexpr int right_of_equals = 699, argument = 999;
  VariableNames names("_");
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
    if (each.name.starts_with('_')) names.offer(each.variable.deref(), each.name);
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

  std::string text = names.apply([&](const VariableNames::Namer& namer) {
    WriteOptions options{
        .quoted = true, .number_vars = true, .spaced = true, .variable_name = namer};
    std::string all;
    for (const Line& line : lines) {
      options.priority = line.priority;
      all += (all.empty() ? "" : ",\n") + line.start;
      if (line.term) all += machine.text(line.term, options);
    }
    return all.empty() ? "true" : all;
  });
  return {std::move(text),
          machine.solver.store().has_waiting() &&
              std::ranges::none_of(constraints, std::bind_front(is_nonlinear, std::ref(machine)))};
}

}  // namespace repl
