#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "term/term.hpp"

namespace repl {

/// Names for the variables in one text: those that were given, _ for any other that occurs once,
/// and else a prefix with A, B and so on.
class VariableNames {
 public:
  using Namer = std::function<std::string(Term)>;

  explicit VariableNames(std::string prefix = {}) : prefix_(std::move(prefix)) {}

  /// Keeps `name` from being invented, and gives it to `term` if that is a variable without one.
  /// Returns the name that it had already, if any.
  const std::string* offer(Term term, std::string_view name);
  /// The text that `write` makes with these names. It may run twice, first to count.
  std::string apply(const std::function<std::string(const Namer&)>& write);

 private:
  std::string prefix_;
  std::unordered_map<const Term*, std::string> names_;
  std::unordered_set<std::string_view> taken_;
};

}  // namespace repl
