// Reads any bytes as a program. An error must have a place that can be shown, and a term must
// read back as itself from what the writer makes of it.
#include "syntax/reader.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "syntax/unicode.hpp"
#include "syntax/writer.hpp"
#include "term/bindings.hpp"

namespace repl {
namespace {

void require(bool holds, const char* fault, const std::string& text) {
  if (holds) return;
  std::fprintf(stderr, "%s: %s\n", fault, text.c_str());
  std::abort();
}

void check_round_trip(Term term, Heap& heap, const Syntax& syntax, WriteOptions options) {
  const std::vector<Term> variables = variables_of(term);
  options.quoted = true;
  options.variable_name = [&](Term variable) {
    return letter_name(
        static_cast<std::size_t>(std::ranges::find(variables, variable) - variables.begin()));
  };
  const std::string text = to_text(term, syntax.operators, options);
  try {
    const Sentence again = read_term(text + " .", heap, syntax);
    require(again.variables.size() == variables.size(), "variables differ", text);
    for (std::size_t i = 0; i < variables.size(); ++i)
      *again.variables[i].variable.cell() = variables[i];
    require(compare(term, again.term.deref()) == 0, "reads back as another term", text);
  } catch (const SyntaxError& error) {
    require(false, error.what(), text);
  }
}

void read_all(std::string_view bytes) {
  static Heap heap(std::size_t{1} << 28);
  static const Syntax syntax;
  const Source source("input", decode(bytes));
  Reader reader(source.text(), heap, syntax);
  Term* const top = heap.top();
  for (std::size_t sentences = 0;; ++sentences) {
    require(sentences <= source.text().size(), "makes no progress", source.text());
    heap.truncate(top);
    try {
      const std::optional<Sentence> sentence = reader.read();
      if (!sentence) return;
      check_round_trip(sentence->term, heap, syntax, {});
      check_round_trip(sentence->term, heap, syntax, {.spaced = true});
      check_round_trip(sentence->term, heap, syntax, {.ignore_ops = true});
    } catch (const SyntaxError& error) {
      require(error.offset <= source.text().size(), "an error beyond the text", source.text());
      require(source.excerpt(error.offset).ends_with("^\n"), "no caret",
              source.locate(error.offset));
    }
  }
}

}  // namespace
}  // namespace repl

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  repl::read_all({reinterpret_cast<const char*>(data), size});
  return 0;
}
