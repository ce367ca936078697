// Random operations on a store, each checked against an oracle. The property tests and the fuzzer
// both drive it.
#pragma once

#include <clpq/clpq.hpp>

#include "support/oracle.hpp"
#include "support/random.hpp"

namespace model {

class Session {
 public:
  Session(Random& random, const Flavour& flavour, const Oracle& oracle);

  // Does one operation. When the store errs or throws, this throws std::logic_error with a
  // transcript of the session.
  void step();
  clpq::Store& store() { return store_; }

 private:
  // What the store should hold.
  struct State {
    clpq::Vars vars;
    System rows;
    std::vector<std::size_t> told_at;  // for each row, the clock when it was told
  };

  struct Choice {
    clpq::Mark mark;
    std::size_t made_at;
    State state;
  };

  // Changes, in session.cpp
  void dispatch();
  void add_variable();
  void tell();
  void mark();
  void undo();
  void residuate();
  void minimize();
  void replace_by_copy();
  void record(const System& rows);
  void check_values();
  void check_newly_ground(const std::vector<bool>& was_ground);
  std::vector<bool> ground_flags() const;

  // Questions, in session_questions.cpp
  void ask_entailment();
  void ask_optimum();
  void ask_integer_optimum();
  void ask_dump();
  void ask_copy();
  void ask_core();
  void check_infimum(const std::vector<System>& pieces, const Form& objective,
                     const clpq::Optimum& optimum);

  System some_rows(std::size_t count);
  Form some_form();
  std::vector<std::size_t> some_variables(bool free_only);
  clpq::Vars vars_at(const std::vector<std::size_t>& indices) const;
  // The rows, renumbered so that these variables come first.
  System rows_led_by(const std::vector<std::size_t>& indices) const;
  void note(const std::string& line) { transcript_ += "  " + line + '\n'; }
  static void require(bool condition, const std::string& complaint);

  Random& random_;
  Flavour flavour_;
  const Oracle& oracle_;
  clpq::Store store_;
  State state_;
  std::vector<Choice> choices_;
  std::size_t clock_ = 0;
  std::string transcript_;
};

}  // namespace model
