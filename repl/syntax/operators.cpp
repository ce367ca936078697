#include "syntax/operators.hpp"

#include <algorithm>

namespace repl {

Operators::Operators() {
  const auto add = [&](int priority, std::string_view type,
                       std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) define(priority, type, intern(name));
  };
  add(1200, "xfx", {":-", "-->"});
  add(1200, "fx", {":-", "?-"});
  add(1150, "fx",
      {"dynamic", "discontiguous", "initialization", "meta_predicate", "multifile", "table"});
  add(1105, "xfy", {"|"});
  add(1100, "xfy", {";"});
  add(1050, "xfy", {"->", "*->"});
  add(1000, "xfy", {","});
  add(900, "fy", {"\\+"});
  add(800, "xfx", {":="});
  add(700, "xfx",
      {"=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=@=", "\\=@="});
  add(700, "xfx", {"=:=", "=\\=", "<", ">", "=<", ">=", "<=", "≤", "≥", "≠", "as"});
  add(600, "xfy", {":"});
  add(500, "yfx", {"+", "-", "/\\", "\\/"});
  add(400, "yfx", {"*", "/", "//", "mod", "rem", "<<", ">>", "div", "rdiv", "xor"});
  add(200, "xfx", {"**"});
  add(200, "xfy", {"^"});
  add(200, "fy", {"-", "+", "\\"});
}

bool Operators::define(int priority, std::string_view type, Atom name) {
  static constexpr std::array<std::string_view, 7> types{"fx",  "fy", "xfx", "xfy",
                                                         "yfx", "xf", "yf"};
  const auto* const known = std::ranges::find(types, type);
  if (known == types.end()) return false;
  const Fixity fixity = type.size() == 3 ? Fixity::infix
                        : type[0] == 'f' ? Fixity::prefix
                                         : Fixity::postfix;
  const auto side = [&](char letter) { return letter == 'y' ? priority : priority - 1; };
  table_[name][static_cast<std::size_t>(fixity)] = {priority, side(type.front()), side(type.back()),
                                                    *known};
  return true;
}

Operator Operators::find(Atom name, Fixity fixity) const {
  const auto found = table_.find(name);
  return found == table_.end() ? Operator{} : found->second[static_cast<std::size_t>(fixity)];
}

int Operators::priority(Atom name) const {
  const auto found = table_.find(name);
  if (found == table_.end()) return 0;
  return std::ranges::max(found->second, {}, &Operator::priority).priority;
}

}  // namespace repl
