// help/0,1 look things up in docs/predicates.md, which is compiled in.

#include <algorithm>
#include <cctype>

#include "builtins/builtins.hpp"
#include "embedded.hpp"
#include "session/commands.hpp"

namespace repl {
namespace {

constexpr std::string_view introduction =
    R"(Type a query and end it with a full stop. Constraints go in braces:

    ?- {X + Y = 10, X - Y = 4}.
    ?- {X >= 2, Y >= X + 1}, inf(Y, Least).
    ?- project([X, Z], [X < Y, Y < Z], Shadow).

;  asks for another answer     Tab     completes a name      [file].  loads a program
.  takes this one              Ctrl-C  abandons a query      halt.    leaves, as does Ctrl-D

help(Name). describes a predicate, and help(Topic). lists those of a topic:
)";

/// A row of a table: | `goal`, `goal` | meaning |
struct Entry {
  std::string topic;  // the first word of the heading above it
  std::vector<std::string> goals;
  std::string meaning;
};

std::vector<Entry> entries() {
  std::vector<Entry> all;
  std::string topic;
  for (std::string_view rest = predicate_reference; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (line.starts_with("## ")) {
      topic = line.substr(3, line.find_first_of(" ,", 3) - 3);
      topic[0] = static_cast<char>(std::tolower(topic[0]));
    }
    if (!line.starts_with("| `")) continue;
    const std::size_t bar = line.find("` | ");
    Entry entry{topic, {}, std::string(line.substr(bar + 4, line.size() - bar - 6))};
    std::erase(entry.meaning, '`');
    for (std::size_t start = 3, end = 0; end < bar; start = end + 4) {
      end = line.find('`', start);
      std::string& goal = entry.goals.emplace_back(line.substr(start, end - start));
      if (const std::size_t escape = goal.find("\\|"); escape != goal.npos) goal.erase(escape, 1);
    }
    all.push_back(std::move(entry));
  }
  return all;
}

/// Breaks text into indented lines of up to 80 columns.
std::string wrapped(std::string_view text) {
  constexpr std::size_t width = 76;
  std::string lines;
  while (!text.empty()) {
    const std::size_t end =
        text.size() <= width ? text.size() : std::min(text.rfind(' ', width), text.size());
    lines += "    " + std::string(text.substr(0, end)) + '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

bool overview(Machine& m, Term) {
  std::string topics, latest;
  for (const Entry& entry : entries()) {
    if (std::exchange(latest, entry.topic) != entry.topic)
      topics += (topics.empty() ? "" : ", ") + entry.topic;
  }
  m.output.write(std::string(introduction) + wrapped(topics));
  return true;
}

bool help(Machine& m, Term goal) {
  const Term subject = goal[0].is("/"_a / 2) ? goal[0][0] : goal[0];
  const Atom name = expect_callable(subject).name();
  const Syntax standard;
  const auto is_about_it = [&](const std::string& text) {
    return read_term(text, m.heap, standard).term.name() == name;
  };
  std::string text;
  for (const Entry& entry : entries()) {
    if (entry.topic != text_of(name) && std::ranges::none_of(entry.goals, is_about_it)) continue;
    for (const std::string& each : entry.goals) text += each + '\n';
    text += wrapped(entry.meaning);
  }
  if (text.empty()) throw existence_error("help_on", goal[0], "help. lists the topics");
  m.output.write(text);
  return true;
}

}  // namespace

void add_help(Session& session) {
  const Registry add(session.machine);
  add("help", 0, overview);
  add("help", 1, help);
}

}  // namespace repl
