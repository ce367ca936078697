#pragma once

#include <clpq/constraint.hpp>

#include "prolog.hpp"

namespace swipl {

/// The functors that constraints are made of.
struct Vocabulary {
  Vocabulary();

  atom_t module = PL_new_atom("clpq");
  functor_t slot = functor("$slot", 1);
  functor_t plus = functor("+", 2);
  functor_t minus = functor("-", 2);
  functor_t times = functor("*", 2);
  functor_t over = functor("/", 2);
  functor_t same = functor("+", 1);
  functor_t opposite = functor("-", 1);
  std::vector<std::pair<functor_t, clpq::Relation>> relations;
  std::vector<std::pair<functor_t, clpq::Operator>> operators;
};

[[nodiscard]] const Vocabulary& words();

}  // namespace swipl
