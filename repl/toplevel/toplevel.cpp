#include "toplevel/console.hpp"
#include "toplevel/gatherer.hpp"

namespace repl {
namespace {

void answer_each(Session& session, Console& console, std::string text) {
  Place place{std::make_shared<const Source>(console.source_of(std::move(text)))};
  Reader reader(place.source->text(), session.machine.heap, session.machine.syntax);
  for (bool more = true; more;) {
    session.attempt(place, [&] {
      std::optional<Sentence> query = reader.read();
      more = query.has_value();
      if (!more) return;
      if (query->term == "end_of_file"_a) throw Halt(std::nullopt);
      if (query->term.is("?-"_a / 1) || query->term.is(":-"_a / 1)) query->term = query->term[0];
      place.offset = query->offset;
      session.ask(*query, place, [&](bool has_alternatives) {
        return console.end_answer(has_alternatives, !reader.at_end());
      });
    });
  }
}

}  // namespace

void run_toplevel(Session& session, Console& console) {
  for (bool more = true; more;) {
    Gatherer query;
    try {
      for (bool is_whole = false; more && !is_whole;) {
        const std::optional<std::string> line =
            console.read_line(query.text.empty() ? "?- " : "|  ");
        more = line.has_value();
        is_whole = more && query.add(*line, session.machine);
      }
    } catch (const Abandoned&) {
      continue;
    }
    console.remember(query.text);
    answer_each(session, console, std::move(query.text));
  }
}

std::string read_program(Console& console) {
  std::string text;
  for (std::optional<std::string> line;
       (line = console.read_line("|: ")) && !line->starts_with("end_of_file.");) {
    text += *line;
  }
  return text;
}

}  // namespace repl
