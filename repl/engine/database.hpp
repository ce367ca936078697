#pragma once

#include <memory>
#include <vector>

#include "engine/predicate.hpp"
#include "syntax/source.hpp"

namespace repl {

/// Predicates live in layers. A program sees its current test unit over its own predicates over
/// the library. The library sees only itself, so overriding append/3 does not disturb it.
enum class Layer : std::uint32_t { library, program, first_unit };

class Database {
 public:
  /// The predicate that a program's goal calls, or null.
  Predicate* find(Functor functor) const {
    const Entry* best = nullptr;
    for (const Entry& entry : named(functor)) {
      const bool visible = entry.layer <= Layer::program || entry.layer == layer;
      if (entry.functor == functor && visible && (!best || entry.layer > best->layer))
        best = &entry;
    }
    return best ? best->predicate.get() : nullptr;
  }
  Predicate* find(Functor functor, Layer in) const {
    for (const Entry& entry : named(functor)) {
      if (entry.functor == functor && entry.layer == in) return entry.predicate.get();
    }
    return nullptr;
  }
  /// Finds or makes a predicate. Throws a permission error for a protected one.
  Predicate& define(Heap& heap, Functor functor, Layer in);
  /// The predicate that assert and retract change, made if need be. Throws for a static one.
  Predicate& dynamic(Heap& heap, Functor functor);
  /// The predicates that a program can call, without the library's internal ones.
  std::vector<Functor> visible();
  /// Loads the part of the library that the start leaves out. Returns false if it was loaded
  /// already.
  bool complete_library();

  Layer layer = Layer::library;          // where loaded clauses go
  std::function<void()> load_on_demand;  // complete_library() calls this, and then clears it
  std::vector<Place> origins{Place()};

 private:
  struct Entry {
    Functor functor;
    Layer layer;
    std::unique_ptr<Predicate> predicate;
  };

  std::span<const Entry> named(Functor functor) const {
    const auto index = static_cast<std::size_t>(name_of(functor));
    return index < by_name_.size() ? by_name_[index] : std::span<const Entry>();
  }

  std::vector<std::vector<Entry>> by_name_;
};

/// Drops any Module: in front of a term.
Term unqualified(Term term);
/// A clause as Head :- Body, with call/1 around each goal that is a variable. Checks its form.
Term as_rule(Heap& heap, Term clause);

}  // namespace repl
