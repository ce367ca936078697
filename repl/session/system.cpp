// Flags, clocks and messages. library/program.pl gives them their usual names.

#include <algorithm>

#include "builtins/builtins.hpp"
#include "session/commands.hpp"
#include "session/messages.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

/// A flag that changes how the command works.
struct Flag {
  Atom name;
  std::function<Term()> get;
  std::function<void(Term)> set;
};

Flag size_flag(std::string_view name, std::function<std::size_t()> get,
               std::function<void(std::size_t)> set) {
  return {intern(name), [get = std::move(get)] { return Term::small(get()); },
          [set = std::move(set)](Term value) { set(expect_natural(value)); }};
}

Flag limit_flag(Machine& m, clpq::Limit name, std::size_t clpq::Limits::* limit,
                std::size_t most = max_small) {
  return size_flag(
      to_string(name), [&m, limit] { return m.solver.control().limits.*limit; },
      [&m, limit, most](std::size_t value) {
        m.solver.control().limits.*limit = std::min(value, most);
        m.syntax.number_bits = m.solver.control().limits.number_bits;
      });
}

/// A flag whose i-th name stands for the value i.
template <class T>
Flag choice_flag(std::string_view name, T& setting, const std::vector<Term>& choices) {
  return {intern(name), [&setting, choices] { return choices[static_cast<std::size_t>(setting)]; },
          [&setting, choices](Term value) {
            const auto found = std::ranges::find(choices, value);
            if (found == choices.end()) throw domain_error("flag_value", value);
            setting = static_cast<T>(found - choices.begin());
          }};
}

Watchdog::Seconds expect_seconds(Machine& m, Term term) {
  return Watchdog::Seconds(to_double(evaluate(m, term)));
}

std::vector<Flag> own_flags(Session& session) {
  Machine& m = session.machine;
  using clpq::Limit, clpq::Limits;
  return {
      limit_flag(m, Limit::number_bits, &Limits::number_bits, clpq::Integer::max_bits),
      limit_flag(m, Limit::polynomial_terms, &Limits::polynomial_terms),
      limit_flag(m, Limit::projection_size, &Limits::projection_size),
      size_flag(
          "search_bytes", [&] { return m.solver.control().limits.search_bytes; },
          [&](std::size_t bytes) { m.solver.control().limits.search_bytes = bytes; }),
      size_flag(
          "stack_limit", [&] { return m.heap.limit(); },
          [&](std::size_t bytes) { m.heap.set_limit(bytes); }),
      {intern("time_limit"),
       [&] { return make_float(m.heap, session.watchdog.time_limit.count()); },
       [&](Term value) { session.watchdog.time_limit = expect_seconds(m, value); }},
      choice_flag("double_quotes", m.syntax.double_quotes,
                  {"string"_a, "codes"_a, "chars"_a, "atom"_a}),
      choice_flag("unknown", m.unknown_fails, {"error"_a, "fail"_a}),
      choice_flag("prefer_rationals", m.prefers_rationals, {"false"_a, "true"_a}),
      {intern("trace_choices"), [&] { return Term(session.traces_choices ? "true"_a : "false"_a); },
       [&](Term value) {
         if (value != "true"_a && value != "false"_a) throw domain_error("flag_value", value);
         trace_choices(session, value == "true"_a);
       }},
      {intern("occurs_check"), [] { return Term("false"_a); },
       [&](Term value) {
         if (value == "false"_a) return;
         session.warning({},
                         "clpq has no occurs check in plain unification; call "
                         "unify_with_occurs_check/2, or run the program with scripts/swipl");
       }},
      {intern("argv"),
       [&] {
         std::vector<Term> words(session.arguments.size());
         std::ranges::transform(session.arguments, words.begin(), intern);
         return m.heap.list(words);
       },
       [](Term) { throw permission_error("modify", "flag", intern("argv")); }},
  };
}

void add_flags(const Registry& add, const std::vector<Flag>& flags) {
  add("$own_flags", 1, [flags](Machine& m, Term goal) {
    std::vector<Term> pairs;
    pairs.reserve(flags.size());
    for (const Flag& flag : flags) pairs.push_back(m.heap.make("-"_a, {flag.name, flag.get()}));
    return m.unify(goal[0], m.heap.list(pairs));
  });
  add("$set_own_flag", 2, [flags](Machine&, Term goal) {
    const auto flag = std::ranges::find(flags, expect_atom(goal[0]), &Flag::name);
    if (flag != flags.end()) flag->set(goal[1]);
    return flag != flags.end();
  });
}

void add_clocks(const Registry& add, Watchdog& watchdog) {
  add("get_time", 1, [](Machine& m, Term goal) {
    const Watchdog::Seconds now = std::chrono::system_clock::now().time_since_epoch();
    return m.unify(goal[0], make_float(m.heap, now.count()));
  });
  add("$uptime", 1, [&](Machine& m, Term goal) {
    return m.unify(goal[0], make_float(m.heap, watchdog.uptime().count()));
  });
  add("$inferences", 1,
      [](Machine& m, Term goal) { return m.unify(goal[0], Term::small(m.inferences)); });
  add("$set_alarm", 2, [&](Machine& m, Term goal) {
    watchdog.alarms.push_back(watchdog.uptime() + expect_seconds(m, goal[0]));
    return m.unify(goal[1], Term::small(watchdog.alarms.size() - 1));
  });
  add("$clear_alarm", 1, [&](Machine&, Term goal) {
    watchdog.alarms.resize(std::min(watchdog.alarms.size(), expect_natural(goal[0])));
    return true;
  });
}

bool print_message(Session& session, Term kind, Term message) {
  Machine& m = session.machine;
  if (kind != "error"_a && kind != intern("warning")) return true;
  const std::string text = message.is(intern("format") / 2) ? format(m, message[0], message[1], 0)
                           : message.is("error"_a / 2)      ? describe(m, message)
                                                            : brief(m, message);
  if (kind == "error"_a)
    session.error({}, text);
  else
    session.warning({}, text);
  return true;
}

}  // namespace

void add_system(Session& session) {
  const Registry add(session.machine);
  add_flags(add, own_flags(session));
  add_clocks(add, session.watchdog);
  add("print_message", 2,
      [&](Machine&, Term goal) { return print_message(session, goal[0], goal[1]); });
  add("$message", 2,
      [](Machine& m, Term goal) { return m.unify(goal[1], m.heap.string(describe(m, goal[0]))); });
}

}  // namespace repl
