#include "builtins/builtins.hpp"

namespace repl {

void Registry::operator()(std::string_view name, std::size_t arity, Builtin builtin) const {
  machine_.database.define(machine_.heap, intern(name) / arity, Layer::library).builtin =
      std::move(builtin);
}

void Registry::relations(const std::array<std::string_view, 6>& names,
                         std::partial_ordering (*order)(Machine&, Term, Term)) const {
  // Whether each holds for less, equal, greater and unordered.
  static constexpr std::array<std::string_view, 6> truth{"-+--", "+-++", "+---",
                                                         "--+-", "++--", "-++-"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    (*this)(names[i], 2, [order, holds = truth[i].data()](Machine& m, Term goal) {
      const std::partial_ordering found = order(m, goal[0], goal[1]);
      return holds[std::is_lt(found)   ? 0
                   : std::is_eq(found) ? 1
                   : std::is_gt(found) ? 2
                                       : 3] == '+';
    });
  }
}

}  // namespace repl
