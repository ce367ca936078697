#include "session/messages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "builtins/builtins.hpp"
#include "session/missing.hpp"

namespace repl {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours, blind to case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [](char x, char y) { return (x | 0x20) == (y | 0x20); };
  std::vector<std::size_t> older, old, row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older = std::exchange(old, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// The visible predicates whose names are nearest to this one, if any is near.
std::string near_predicates(Machine& m, std::string_view name) {
  constexpr std::size_t longest = 100, most = 4;
  if (name.size() > longest) return {};
  std::size_t best = std::min<std::size_t>(name.size() / 3, 2);
  std::vector<Functor> nearest;
  for (const Functor functor : m.database.visible()) {
    const std::size_t distance = edit_distance(name, text_of(name_of(functor)).substr(0, longest));
    if (distance < best) nearest.clear();
    if (distance <= best && nearest.size() < most) nearest.push_back(functor);
    best = std::min(best, distance);
  }
  std::string list;
  for (const Functor functor : nearest)
    list += (list.empty() ? "" : " or ") + brief(m, m.heap.indicator(functor));
  return list;
}

std::string in_braces(std::string_view relation) {
  return fmt::format("to state a constraint, put it in braces: {{A {} B}}", relation);
}

/// Whether Name/Arity could be a relation of a constraint.
bool names_relation(Machine& m, Term indicator) {
  return indicator.is("/"_a / 2) && indicator[0].is_atom() && indicator[1] == Term::small(2) &&
         is_relation(m.heap.make(indicator[0].atom(), {nil, nil}));
}

std::string unknown_procedure(Machine& m, Term indicator) {
  std::string text = "unknown procedure " + brief(m, indicator);
  if (!indicator.is("/"_a / 2) || !indicator[0].is_atom()) return text;
  const std::string_view name = text_of(indicator[0].atom());
  if (names_relation(m, indicator)) return text + "; " + in_braces(name);
  if (name == ":-") return text + "; to add a clause, use a file, [user] or assertz/1";
  if (name == "exit" || name == "quit") return text + "; to leave, type halt.";
  if (const std::string advice = missing_predicate(name); !advice.empty())
    return text + "; " + advice;
  const std::string near = near_predicates(m, name);
  return near.empty() ? text : text + "; did you mean " + near + '?';
}

std::string describe_formal(Machine& m, Term formal, Term where) {
  if (!formal.is_callable()) return "unhandled error " + brief(m, formal);
  const auto is = [&](std::string_view name, std::size_t arity) {
    return formal.functor() == intern(name) / arity;
  };
  const auto shown = [&](std::size_t i) { return brief(m, formal[i]); };
  const auto words = [&](std::size_t i) {
    std::string text = formal[i].is_atomic() ? atomic_text(formal[i]) : shown(i);
    // A name such as illegal_number is spelled out, but a sentence stays as it is.
    if (text.find(' ') == text.npos) std::ranges::replace(text, '_', ' ');
    return text;
  };
  if (is("instantiation_error", 0)) {
    std::string text = "arguments are not sufficiently instantiated";
    if (where.is("/"_a / 2) && where[0] == intern("is")) return text + "; " + in_braces("=");
    return names_relation(m, where) ? text + "; " + in_braces(text_of(where[0].atom())) : text;
  }
  if (is("uninstantiation_error", 1)) return "expected a free variable, found " + shown(0);
  if (is("type_error", 2)) return "type error: expected " + words(0) + ", found " + shown(1);
  if (is("domain_error", 2)) return "domain error: expected " + words(0) + ", found " + shown(1);
  if (is("existence_error", 2)) {
    if (formal[0] == intern("procedure")) return unknown_procedure(m, formal[1]);
    return "there is no " + (formal[0] == intern("source_sink") ? "readable file" : words(0)) +
           ' ' + shown(1);
  }
  if (is("permission_error", 3))
    return "no permission to " + words(0) + ' ' + words(1) + ' ' + shown(2);
  if (is("evaluation_error", 1)) return "arithmetic error: " + words(0);
  if (is("representation_error", 1)) return "cannot represent this: " + words(0);
  if (is("resource_error", 1)) return "resource error: " + shown(0);
  if (is("syntax_error", 1)) return "syntax error: " + words(0);
  if (is("format", 1)) return words(0);
  if (is("assertion_failed", 1)) return "assertion failed: " + shown(0);
  return brief(m, formal);
}

}  // namespace

std::string brief(const Machine& machine, Term term) {
  std::unordered_map<const Term*, std::size_t> numbers;
  const auto name = [&](Term var) {
    return '_' + letter_name(numbers.emplace(var.cell(), numbers.size()).first->second);
  };
  return machine.text(
      term, {.quoted = true, .number_vars = true, .max_size = 200, .variable_name = name});
}

std::string describe(Machine& machine, Term ball) {
  if (!ball.is("error"_a / 2)) return "unhandled exception: " + brief(machine, ball);
  const bool has_context = ball[1].is("context"_a / 2);
  const Term where = has_context ? unqualified(ball[1][0]) : nil;
  std::string text = describe_formal(machine, ball[0], where);
  if (where.is_compound()) text = brief(machine, where) + ": " + text;
  if (has_context && ball[1][1].is_atomic()) text += "; " + atomic_text(ball[1][1]);
  return text;
}

std::string describe(Machine& machine, const Ball& ball) {
  const Checkpoint scratch(machine);
  return describe(machine, ball.term->load(machine.heap, machine.solver).deref());
}

Place locate_culprit(Machine& machine, Term ball, const Place& sentence) {
  if (!sentence.source || !ball.is("error"_a / 2) || !ball[1].is("context"_a / 2)) return sentence;
  const bool is_unknown =
      ball[0].is(intern("existence_error") / 2) && ball[0][0] == intern("procedure");
  const Term indicator = is_unknown ? ball[0][1] : ball[1][0];
  if (!indicator.is("/"_a / 2)) return sentence;
  std::vector<std::size_t> offsets;
  try {
    Lexer lexer(sentence.source->text(), machine.heap, machine.syntax.number_bits);
    lexer.seek(sentence.offset);
    for (Token token = lexer.next(); !token.ends_clause() && offsets.size() < 2;
         token = lexer.next()) {
      const bool matches =
          indicator[0] == "{}"_a ? token.is('{') : token.is_name() && token.value == indicator[0];
      if (matches) offsets.push_back(token.offset);
    }
  } catch (const std::exception&) {  // the sentence is not whole, or too large for the heap
    return sentence;
  }
  return offsets.size() == 1 ? Place{sentence.source, offsets[0]} : sentence;
}

Term unbraced_equation(Term goals) {
  const auto is_arithmetic = [](Term side) {
    return side.is("+"_a / 2) || side.is("-"_a / 2) || side.is("*"_a / 2) || side.is("/"_a / 2);
  };
  std::vector<Term> parts;
  flatten_conjunction(goals, parts);
  for (const Term goal : parts) {
    if (!goal.is("="_a / 2)) continue;
    for (const std::size_t side : {0U, 1U}) {
      const Term one = goal[side], other = goal[1 - side];
      if (is_arithmetic(one) &&
          (other.is_number() || (is_arithmetic(other) && !other.is(one.functor()))))
        return goal;
    }
  }
  return {};
}

}  // namespace repl
