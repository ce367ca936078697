#pragma once

#include <memory>
#include <optional>
#include <string>

#include "session/session.hpp"

namespace repl {

/// Where queries come from.
class Console {
 public:
  virtual ~Console() = default;

  /// A line of UTF-8 with its line break, or nothing at the end. Throws Abandoned for Ctrl-C.
  virtual std::optional<std::string> read_line(const char* prompt) = 0;
  /// Called with the lines of each query, before it runs.
  virtual void remember(const std::string& query) = 0;
  /// Ends an answer, and says whether the user wants the next. `queries_follow` says that the
  /// lines already read hold more queries.
  virtual bool end_answer(bool has_alternatives, bool queries_follow) = 0;
  /// The text of a query, with the name and the line number that messages give it.
  virtual Source source_of(std::string query) const = 0;
};

/// Line editing, history and completion.
std::unique_ptr<Console> open_terminal(Session& session);
/// Standard input as plain text, with no prompt.
std::unique_ptr<Console> open_pipe(Session& session);

/// Defines '$read'/3, on which read/1 and its kin stand. It opens the console on first use.
void add_input(Session& session, const std::function<Console&()>& console);

/// Answers queries until the end of the input.
void run_toplevel(Session& session, Console& console);
/// The lines up to the end of the input, or up to `end_of_file.`
std::string read_program(Console& console);

}  // namespace repl
