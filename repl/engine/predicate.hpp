#pragma once

#include <array>
#include <functional>
#include <unordered_map>
#include <vector>

#include "term/pinned.hpp"
#include "term/record.hpp"

namespace repl {

class Machine;

/// Succeeds or fails for a goal, whose arguments are goal[0], goal[1] and so on.
using Builtin = std::function<bool(Machine&, Term goal)>;

/// Where a clause was read: an index into Database::origins.
using Origin = std::uint32_t;
inline constexpr Origin no_origin = 0, origin_count = 1 << 26;

/// A tree record of Head :- Body, as a node of two doubly linked lists.
struct Clause {
  enum Lane : std::uint8_t { every_clause, same_key };
  struct Neighbours {
    Clause* previous = nullptr;
    Clause* next = nullptr;
  };
  static constexpr std::uint64_t never = UINT64_MAX;

  Term head() const { return record[2]; }
  Term body() const { return record[3]; }

  Record record;
  Origin origin;
  std::uint64_t key;      // a digest of the first argument; 0 for a variable
  std::int64_t position;  // orders the clauses of a predicate
  std::uint64_t born;     // in generations of the predicate
  std::uint64_t died = never;
  std::array<Neighbours, 2> lanes{};
};

/// Clauses in order, indexed on the first argument, or else a built-in.
///
/// A call sees the clauses as they were when it began. So while any Cursor is open, an erased
/// clause is only marked as dead.
class Predicate : Pinned {
 public:
  /// The clauses that may match one goal. It looks ahead, so that the last one leaves no choice.
  class Cursor {
   public:
    Cursor() = default;
    Cursor(Predicate& predicate, Term goal);
    Cursor(Cursor&& other) noexcept { *this = std::move(other); }
    Cursor& operator=(Cursor&& other) noexcept {
      std::swap(predicate_, other.predicate_);
      state_ = other.state_;
      return *this;
    }
    ~Cursor() {
      if (predicate_ && --predicate_->cursors_ == 0 && !predicate_->dead_.empty()) {
        predicate_->free_dead();
      }
    }

    Predicate* predicate() const { return predicate_; }
    bool done() const { return !state_.first && !state_.second; }
    /// Only when not done(). The clause lives as long as the cursor.
    Clause& next();

   private:
    Clause* settle(Clause* clause) const;

    Predicate* predicate_ = nullptr;
    struct {
      Clause* first = nullptr;  // two lists, merged by position
      Clause* second = nullptr;
      std::uint64_t key = 0;
      std::uint64_t generation = 0;
      Clause::Lane lane = Clause::every_clause;
    } state_;
  };

  enum class End : std::uint8_t { front, back };

  ~Predicate();

  /// `rule` is Head :- Body.
  void add(Term rule, End end, Origin origin = no_origin);
  void erase(Clause& clause);
  void clear();
  std::size_t size() const { return size_; }

  Builtin builtin;
  bool in_library = false;
  bool is_protected = false;  // programs may not define it
  bool is_dynamic = false;
  bool is_discontiguous = false;
  bool is_multifile = false;
  std::size_t load = 0;  // which loading of a file gave the clauses
  Atom file{};

 private:
  struct List {
    Clause* first = nullptr;
    Clause* last = nullptr;

    void insert(Clause& clause, Clause::Lane lane, End end);
    void remove(Clause& clause, Clause::Lane lane);
  };

  Clause* first_with(std::uint64_t key) const;
  void free_dead();

  List all_;
  std::unordered_map<std::uint64_t, List> by_key_;
  std::vector<Clause*> dead_;
  std::size_t size_ = 0;
  std::size_t cursors_ = 0;
  std::uint64_t generation_ = 0;
};

}  // namespace repl
