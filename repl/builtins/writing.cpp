// Output to the two standard streams, or into text.

#include <unordered_map>

#include "builtins/builtins.hpp"
#include "syntax/unicode.hpp"
#include "syntax/variable_names.hpp"

namespace repl {
namespace {

Stream expect_stream(Term term) {
  if (term.is_var()) throw instantiation_error();
  const std::string_view name = term.is_atom() ? text_of(term.atom()) : "";
  if (name == "user_error") return Stream::error;
  if (name == "user_output" || name == "current_output" || name == "user") return Stream::out;
  throw existence_error("stream", term, "the only streams are user_output and user_error");
}

/// Gives text to atom(A), string(S), codes(Cs) or chars(Cs).
bool unify_sink(Machine& m, Term sink, std::string_view text) {
  const auto as = [&](Quotes form) { return m.unify(sink[0], make_text(m.heap, text, form)); };
  if (sink.is("atom"_a / 1)) return as(Quotes::atom);
  if (sink.is("string"_a / 1)) return as(Quotes::string);
  if (sink.is("codes"_a / 1)) return as(Quotes::codes);
  if (sink.is("chars"_a / 1)) return as(Quotes::chars);
  throw sink.is_var() ? instantiation_error() : domain_error("output_sink", sink);
}

std::string written_with(Machine& m, Term term, Term option_list) {
  WriteOptions options;
  std::unordered_map<const Term*, std::string> names;
  for (const Term option : expect_list(option_list)) {
    if (expect_callable(option).arity() != 1) throw domain_error("write_option", option);
    const std::string_view name = text_of(option.name());
    const bool is_on = option[0] == "true"_a;
    if (name == "quoted") options.quoted = is_on;
    if (name == "ignore_ops") options.ignore_ops = is_on;
    if (name == "numbervars") options.number_vars = is_on;
    if (name == "spacing") options.spaced = option[0] == intern("next_argument");
    if (name == "max_depth") options.max_depth = expect_natural(option[0]);
    if (name == "priority")
      options.priority = static_cast<int>(std::min<std::size_t>(expect_natural(option[0]), 1200));
    if (name != "variable_names") continue;
    for (const Term pair : expect_list(option[0])) {
      if (pair.is("="_a / 2) && pair[1].is_var())
        names.emplace(pair[1].cell(), atomic_text(pair[0]));
    }
  }
  options.variable_name = [&](Term var) {
    const auto found = names.find(var.cell());
    return found == names.end() ? m.text(var, {}) : found->second;
  };
  return m.text(term, options);
}

std::string canonical(Machine& m, Term term, Term) {
  return VariableNames().apply([&](const VariableNames::Namer& namer) {
    return m.text(term, {.quoted = true, .ignore_ops = true, .variable_name = namer});
  });
}

/// A clause with each goal on a line of its own.
std::string portrayed(Machine& m, Term clause, Term) {
  const bool is_rule = clause.is(":-"_a / 2);
  std::vector<Term> goals;
  if (is_rule && clause[1] != "true"_a) flatten_conjunction(clause[1], goals);
  return VariableNames().apply([&](const VariableNames::Namer& namer) {
    WriteOptions options{
        .quoted = true, .number_vars = true, .spaced = true, .variable_name = namer};
    std::string text = m.text(is_rule ? clause[0] : clause, options);
    options.priority = 999;
    for (const Term& goal : goals)
      text += (&goal == goals.data() ? " :-\n    " : ",\n    ") + m.text(goal, options);
    return text + ".\n";
  });
}

bool format_to(Machine& m, Term goal) {
  if (goal[0].is_compound()) return unify_sink(m, goal[0], format(m, goal[1], goal[2], 0));
  const Stream stream = expect_stream(goal[0]);
  m.output.write(format(m, goal[1], goal[2], m.output.column(stream)), stream);
  return true;
}

bool end_capture(Machine& m, Term goal) {
  if (m.output.captures.empty()) return false;
  const std::string text = std::move(m.output.captures.back());
  m.output.captures.pop_back();
  return unify_sink(m, goal[0], text);
}

}  // namespace

void add_writing(const Registry& add) {
  // Each of these also exists with a stream as an extra first argument.
  using Text = std::function<std::string(Machine&, Term first, Term second)>;
  const auto writer = [&](std::string_view name, std::size_t arity, const Text& text) {
    for (const std::size_t skip : {0U, 1U}) {
      add(name, arity + skip, [=](Machine& m, Term goal) {
        const Stream stream = skip == 1 ? expect_stream(goal[0]) : Stream::out;
        m.output.write(text(m, arity > 0 ? goal[skip] : nil, arity > 1 ? goal[skip + 1] : nil),
                       stream);
        return true;
      });
    }
  };
  const auto styled = [](const WriteOptions& options, const char* end = "") -> Text {
    return [=](Machine& m, Term term, Term) { return m.text(term, options) + end; };
  };
  writer("write", 1, styled({.number_vars = true}));
  writer("writeln", 1, styled({.number_vars = true}, "\n"));
  writer("writeq", 1, styled({.quoted = true, .number_vars = true}));
  writer("print", 1, styled({.quoted = true, .number_vars = true}));
  writer("write_term", 2, written_with);
  writer("write_canonical", 1, canonical);
  writer("portray_clause", 1, portrayed);
  writer("nl", 0, [](Machine&, Term, Term) { return "\n"; });
  writer("put_char", 1, [](Machine&, Term character, Term) {
    return to_utf8(std::u32string(1, expect_character(character)));
  });
  writer("flush_output", 0, [](Machine& m, Term, Term) {
    m.output.flush();
    return "";
  });
  add("format", 3, format_to);
  add("$begin_capture", 0, [](Machine& m, Term) {
    m.output.captures.emplace_back();
    return true;
  });
  add("$end_capture", 1, end_capture);
}

}  // namespace repl
