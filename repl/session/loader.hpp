#pragma once

#include <filesystem>
#include <optional>
#include <set>

#include "session/session.hpp"
#include "session/suite.hpp"

namespace repl {

/// Reads programs: adds their clauses, runs their directives and answers their queries.
class Loader {
 public:
  /// A goal to run later, and where it was asked for.
  struct Deferred {
    Copy goal;
    Place place;
  };

  /// The constructor defines consult/1 and the other predicates that load files.
  Loader(Session& session, Suite& suite);

  /// Loads a file that is named on the command line. The name may lack .pl.
  void load_file(const std::string& name);
  void load(const std::shared_ptr<const Source>& source);
  bool run(const Deferred& deferred);
  /// The sentence being loaded, or nowhere.
  Place place() const { return frame_ ? frame_->place : Place(); }

  std::optional<Deferred> main_goal;  // from initialization(Goal, main)
  /// Gives the text for consult(user).
  std::function<std::string()> read_user;

 private:
  enum class How : std::uint8_t { consult, once, include };
  /// The state of one `:- if`.
  enum class Branch : std::uint8_t { taking, seeking, done };
  /// A file being loaded, with the files that it includes.
  struct Frame {
    Place place;
    Atom file;
    std::size_t serial;
    std::vector<Deferred> initializations{};
    std::vector<Branch> branches{};
    const Predicate* latest = nullptr;
    bool warns_of_singletons = true;
    bool warns_of_discontiguous = true;
  };

  /// The time of a file's last change when it was read, for make/0.
  struct Stamp {
    Atom file;
    Atom owner;  // the file that includes it, or else the file itself
    std::filesystem::file_time_type modified;

    bool operator==(const Stamp&) const = default;
  };

  void load_on_demand();
  void reload_changed();
  void load_each(Term specs, How how);
  void load_library(Term spec);
  void read_sentences(const std::shared_ptr<const Source>& source);
  bool is_skipping() const {
    return !frame_->branches.empty() && frame_->branches.back() != Branch::taking;
  }
  bool take_conditional(Term term);
  void take_sentence(Sentence& sentence);
  void take_expanded(const Sentence& sentence);
  void add_clause(Term clause);
  bool initialization(Term goal);
  bool style_check(Term goal);

  Session& session_;
  Machine& machine_;
  Suite& suite_;
  Frame* frame_ = nullptr;
  std::size_t loads_ = 0;
  std::size_t depth_ = 0;
  std::vector<Atom> open_files_;
  std::set<Atom> loaded_;
  std::vector<Stamp> stamps_;
  std::size_t on_demand_clauses_ = 0;
};

}  // namespace repl
