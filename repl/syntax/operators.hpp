#pragma once

#include <array>
#include <map>
#include <string_view>

#include "term/atom.hpp"

namespace repl {

enum class Fixity : std::uint8_t { prefix, infix, postfix };

struct Operator {
  int priority = 0;  // 0 if there is no such operator
  int left = 0;      // the highest priority allowed on that side
  int right = 0;
  std::string_view type;

  explicit operator bool() const { return priority > 0; }
};

/// The operator table, which starts as SWI-Prolog's with <=, ≤, ≥ and ≠ added.
class Operators {
 public:
  using Table = std::map<Atom, std::array<Operator, 3>>;

  Operators();

  /// As op/3; priority 0 removes. False if `type` is none of xfx, fy and their kin.
  bool define(int priority, std::string_view type, Atom name);
  Operator find(Atom name, Fixity fixity) const;
  /// The highest priority that the name has as an operator.
  int priority(Atom name) const;
  const Table& all() const { return table_; }

 private:
  Table table_;
};

}  // namespace repl
