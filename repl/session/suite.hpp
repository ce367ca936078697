#pragma once

#include <deque>

#include "session/session.hpp"

namespace repl {

/// The plunit tests that have been loaded, and their report. library/plunit.pl judges each one.
class Suite {
 public:
  /// The constructor defines end_tests/1 and run_tests/0,1.
  explicit Suite(Session& session);

  void begin_unit(Term name, Term options, const Place& place);
  /// Keeps Head :- Body if it is a test of the open unit.
  bool take_test(Term rule, const Place& place);
  /// Runs the tests that a list of Unit and Unit:Test selects; all for an empty list.
  /// True if none failed.
  bool run(const std::vector<Term>& selection);
  bool is_empty() const;
  /// Reports in TAP from now on, with all other output as its comments.
  void use_tap();

  /// Makes run_tests/0,1 do nothing: while tests run, and while --test loads its files.
  bool is_held = false;

 private:
  struct Test {
    std::string name;
    Place place;
    std::shared_ptr<const Copy> goal;  // '$test'(Options, Body, Instance, Outcome)
  };
  struct Unit {
    std::string name;
    Place place;
    Copy options;
    std::vector<Test> tests{};
  };

  void run_unit(std::size_t index, const std::vector<Test>& tests);
  void guarded(const std::string& name, const Place& place, const std::function<void()>& work);
  void record(const std::string& name, const Place& place, Term outcome);
  void record_failure(const std::string& name, const Place& place, const std::string& expected,
                      const std::string& found);
  void write_tap(std::string_view verdict, const std::string& name, const std::string& directive);
  void write_tap_line(std::string line);
  void comment(std::string_view text);
  Unit* open_unit();

  Session& session_;
  Machine& machine_;
  std::deque<Unit> units_;  // number i has the layer first_unit + i
  bool writes_tap_ = false;
  struct Tally {
    std::size_t passed = 0, failed = 0, skipped = 0;
  } tally_;
};

}  // namespace repl
