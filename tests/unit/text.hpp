#pragma once

#include <doctest/doctest.h>

#include <clpq/clpq.hpp>
#include <string>

// Variables of no store.
inline constexpr clpq::Var x(0), y(1), z(2);

// Constraints as text, with A, B, C and so on for `vars`, and then for others as they appear.
inline std::string text(const clpq::Constraints& constraints, clpq::Vars vars) {
  const auto position = [&](clpq::Var var) {
    std::uint32_t i = 0;
    while (i < vars.size() && !identical(vars[i], var)) ++i;
    if (i == vars.size()) vars.push_back(var);
    return clpq::Var(i);
  };
  std::string result;
  for (const clpq::Constraint& each : constraints) {
    result += (result.empty() ? "" : ", ") + to_string(substitute(each, position));
  }
  for (std::size_t at = 0; (at = result.find('X', at)) != std::string::npos;) {
    result.replace(at, 2, 1, static_cast<char>('A' + (result[at + 1] - '0')));
  }
  return result;
}

inline std::string text(const std::optional<clpq::Constraints>& answer, const clpq::Vars& vars) {
  return answer ? text(*answer, vars) : "false";
}

// A store with four variables.
struct Fixture {
  clpq::Store store;
  clpq::Var a = store.new_var();
  clpq::Var b = store.new_var();
  clpq::Var c = store.new_var();
  clpq::Var d = store.new_var();

  [[nodiscard]] std::string show(const clpq::Constraints& constraints) const {
    return text(constraints, {a, b, c, d});
  }
  [[nodiscard]] std::string dump(const clpq::Vars& targets) const {
    return text(store.dump(targets), targets);
  }
  [[nodiscard]] std::string value(clpq::Var var) const {
    const auto known = store.value(var);
    return known ? to_string(*known) : "free";
  }
  // What telling `constraint` makes of `a`; it is then taken back.
  std::string solve(const clpq::Constraint& constraint) {
    const clpq::Mark start = store.mark();
    std::string result = !store.tell(constraint) ? "false"
                         : store.has_waiting()   ? "waits"
                                                 : value(a);
    store.undo(start);
    return result;
  }
};
