// A polyhedron that PPL keeps between operations. It is defined in ppl_peer.cpp.
#pragma once

#include <memory>

#include "support/generator_set.hpp"
#include "support/horn_file.hpp"

namespace ppl_peer {

// An operation on an rvalue works in place, as PPL's own do.
class Value {
 public:
  // With `is_closed` it is a C_Polyhedron, and otherwise an NNC_Polyhedron. Operands must agree.
  Value(const model::System& system, std::size_t dimension, bool is_closed);
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(Value other) noexcept;
  ~Value();

  std::optional<model::System> answer() const;
  // Minimises the constraints, and converts nothing to the model's types.
  void read_constraints() const;
  // Of the closure.
  model::GeneratorSet generators() const;

  bool is_empty() const;
  bool is_bounded() const;
  std::size_t affine_dimension() const;
  bool includes(const Value& other) const;
  // The supremum and whether it is attained, or nothing if the set is empty or there is none.
  std::optional<std::pair<mpq_class, bool>> sup(const model::Form& form) const;

  Value meet(const Value& other) &&;
  // The closure of the hull.
  Value join(const Value& other) &&;
  Value widen(const Value& next) const;
  Value product(const Value& other) &&;
  Value assign(std::size_t variable, const model::Form& form) &&;
  Value preimage(std::size_t variable, const model::Form& form) &&;
  Value forget(std::size_t variable) &&;
  Value remove(std::size_t variable) &&;

 private:
  friend class Rule;
  struct State;
  std::unique_ptr<State> state_;
};

// For model::HornAnalysis.
class Rule {
 public:
  using Value = ppl_peer::Value;

  explicit Rule(const model::HornRule& rule)
      : rule_(rule), body_(rule.constraints, rule.variables, true) {}

  Value apply(const std::vector<std::optional<Value>>& values) const;
  static std::optional<model::System> answer(const Value& value) { return value.answer(); }

 private:
  model::HornRule rule_;
  Value body_;
};

}  // namespace ppl_peer
