#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/machine.hpp"
#include "session/watchdog.hpp"

namespace repl {

/// The exit status.
enum class Status : std::uint8_t { success, failure, error };

/// A machine as the user meets it: work runs under the watchdog, and what goes wrong becomes a
/// message and an exit status.
class Session {
 public:
  /// Ends an answer on the screen, and says whether the user wants the next one.
  using Dialogue = std::function<bool(bool has_alternatives)>;

  /// Runs `work`, takes back its effect on the heap and the store, and reports what it throws at
  /// `place`, which it may move. False after such a report.
  bool attempt(const Place& place, const std::function<void()>& work);

  // For use in an attempt:

  /// Whether a success gets a note if a constraint or an objective still waits.
  enum class Waiting : std::uint8_t { ignored, noted };

  /// Runs a goal once, and reports its failure.
  bool prove(const Sentence& goal, const Place& place, Waiting waiting = Waiting::ignored);
  /// Prints answers to a query. Without a dialogue, it prints only the first answer.
  void ask(const Sentence& query, const Place& place, const Dialogue& dialogue = {});
  /// The name that the query being asked gives to a variable; empty if none.
  std::string_view name_in_query(Term variable) const;

  void error(const Place& place, std::string_view message);
  void warning(const Place& place, std::string_view message) { say(place, "warning", message); }
  void note(const Place& place, std::string_view message) { say(place, "note", message); }
  void worsen(Status at_least) { status = std::max(status, at_least); }

  Machine machine;
  Watchdog watchdog{machine};
  Status status = Status::success;
  std::vector<std::string> arguments;  // the flag argv
  bool traces_choices = false;         // trace_choices() sets it

 private:
  void say(const Place& place, std::string_view kind, std::string_view message);
  void note_doubtful_optimum(const Place& place);
  void explain_failure(Term goal, const Place& place);
  std::string as_typed(Term term) const;

  std::span<const NamedVariable> query_variables_;
  std::shared_ptr<const Source> last_source_;
  std::size_t messages_about_it_ = 0;
};

}  // namespace repl
