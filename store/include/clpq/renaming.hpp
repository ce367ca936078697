#pragma once

#include <clpq/store.hpp>

namespace clpq {

/// Copies without constraints: gives each variable that it meets a fresh variable of a store, the
/// same one each time. The originals may be of any store or of none, live or undone.
///
/// It refers to the store, and is of no use once the variables that it made are undone.
class Renaming {
 public:
  explicit Renaming(Store& store);

  [[nodiscard]] Var operator()(Var var);
  [[nodiscard]] Vars operator()(const Vars& vars);
  [[nodiscard]] Expr operator()(const Expr& expr);
  [[nodiscard]] Constraint operator()(const Constraint& constraint);
  [[nodiscard]] Constraints operator()(Constraints constraints);

 private:
  struct Pair {
    Var original;
    Var fresh;
  };

  [[nodiscard]] std::uint32_t& slot_of(Var var) noexcept;
  void grow();
  Var image(Var var);
  Var add(Var var, std::uint32_t& slot);
  void apply(Constraint& constraint);

  Store* store_;
  detail::SmallVector<Pair, 64> pairs_;
  // A hash table of one-based positions in pairs_, at most half full.
  detail::SmallVector<std::uint32_t, 128> slots_;
};

}  // namespace clpq
