#include "session/session.hpp"

#include <fmt/format.h>

#include "session/answer.hpp"
#include "session/messages.hpp"
#include "session/restore.hpp"
#include "syntax/unicode.hpp"

namespace repl {
namespace {

constexpr std::string_view conditional_answer =
    "this answer holds only if the nonlinear constraints that still wait have a solution";

}  // namespace

bool Session::attempt(const Place& place, const std::function<void()>& work) {
  const bool is_outermost = !watchdog.is_busy();
  std::optional<Ball> ball;
  try {
    const Watchdog::Task task(watchdog);
    const Checkpoint scratch(machine);
    try {
      work();
    } catch (const SyntaxError&) {
      throw;
    } catch (...) {
      ball = machine.current_ball();
    }
  } catch (const SyntaxError& bad) {
    error({place.source, bad.offset}, std::string("syntax error: ") + bad.what());
    return false;
  } catch (const Abandoned& abandoned) {
    if (!is_outermost) throw;
    error(place, abandoned.what());
    return false;
  }
  if (!ball) return true;
  const Checkpoint scratch(machine);
  const Term term = ball->term->load(machine.heap, machine.solver).deref();
  const Place clause = machine.database.origins[ball->origin];
  error(locate_culprit(machine, term, clause.source ? clause : place), describe(machine, term));
  if (clause.source && place.source) note(place, "called from here");
  return false;
}

bool Session::prove(const Sentence& goal, const Place& place, Waiting waiting) {
  const Restore<std::span<const NamedVariable>> named(query_variables_, goal.variables);
  machine.optima = {};
  if (Query solutions(machine, goal.term); solutions.next()) {
    if (waiting == Waiting::ignored) return true;
    if (machine.solver.store().has_waiting()) note({}, conditional_answer);
    for (const Term objective : expect_list(machine.solver.suspended())) {
      note({}, "this answer holds only if an objective that still waits has an optimum: " +
                   as_typed(objective));
    }
    note_doubtful_optimum({});
    return true;
  }
  worsen(Status::failure);
  warning(place, "the goal failed: " + as_typed(goal.term));
  explain_failure(goal.term, place);
  return false;
}

void Session::ask(const Sentence& query, const Place& place, const Dialogue& dialogue) {
  Output& output = machine.output;
  const Restore<std::span<const NamedVariable>> named(query_variables_, query.variables);
  machine.optima = {};
  for (Query solutions(machine, query.term); solutions.next();) {
    const Answer answer = current_answer(machine, query.variables);
    output.fresh_line();
    if (answer.hides_condition) note({}, conditional_answer);
    note_doubtful_optimum({});
    machine.optima = {};
    output.write(answer.text);
    if (classify(static_cast<unsigned char>(answer.text.back())) == CharClass::symbol)
      output.write(" ");
    if (!dialogue) output.write(".\n");
    if (!dialogue || !dialogue(solutions.has_alternatives())) return;
  }
  output.fresh_line();
  output.write("false.\n");
  explain_failure(query.term, place);
}

void Session::note_doubtful_optimum(const Place& place) {
  if (!machine.optima.passed_over_waiting) return;
  note(place,
       "an optimum was taken over the linear constraints alone; the nonlinear ones that "
       "still wait on its variables may exclude it");
}

void Session::explain_failure(Term goal, const Place& place) {
  if (!machine.optima.failure.empty()) note(place, machine.optima.failure);
  note_doubtful_optimum(place);
  if (const Term equation = unbraced_equation(goal)) {
    note(place, fmt::format("outside braces, = only matches terms; for an equation, write {{{}}}",
                            as_typed(equation)));
  }
}

std::string Session::as_typed(Term term) const {
  const auto name = [&](Term var) {
    return std::string(name_in_query(var).empty() ? "_" : name_in_query(var));
  };
  return machine.text(term, {.quoted = true, .max_size = 200, .variable_name = name});
}

std::string_view Session::name_in_query(Term variable) const {
  for (const NamedVariable& named : query_variables_) {
    if (named.variable.deref() == variable) return named.name;
  }
  return {};
}

void Session::error(const Place& place, std::string_view message) {
  worsen(Status::error);
  say(place, "error", message);
}

void Session::say(const Place& place, std::string_view kind, std::string_view message) {
  constexpr std::size_t most_messages = 1000;
  const auto& [source, offset] = place;
  if (!source || source != last_source_) messages_about_it_ = 0;
  last_source_ = source;
  if (++messages_about_it_ > most_messages) return;
  std::string text =
      fmt::format("{}: {}: {}\n", source ? source->locate(offset) : "clpq", kind, message);
  if (source) text += source->excerpt(offset);
  if (messages_about_it_ == most_messages)
    text += "clpq: note: no more is said about " + source->name() + '\n';
  machine.output.start_message();
  machine.output.write(text, Stream::error);
}

}  // namespace repl
