#include "syntax/variable_names.hpp"

#include "syntax/writer.hpp"

namespace repl {

const std::string* VariableNames::offer(Term term, std::string_view name) {
  taken_.insert(name);
  if (!term.is_var()) return nullptr;
  const auto [entry, is_new] = names_.try_emplace(term.cell(), name);
  return is_new ? nullptr : &entry->second;
}

std::string VariableNames::apply(const std::function<std::string(const Namer&)>& write) {
  std::unordered_map<const Term*, std::size_t> uses;
  bool has_repeats = false;
  std::string text = write([&](Term variable) -> std::string {
    if (const auto known = names_.find(variable.cell()); known != names_.end())
      return known->second;
    has_repeats |= ++uses[variable.cell()] > 1;
    return "_";
  });
  if (!has_repeats) return text;
  std::size_t invented = 0;
  return write([&](Term variable) -> std::string {
    if (uses[variable.cell()] == 1) return "_";
    std::string& name = names_[variable.cell()];
    while (name.empty()) {
      std::string candidate = prefix_ + letter_name(invented++);
      if (!taken_.contains(candidate)) name = std::move(candidate);
    }
    return name;
  });
}

}  // namespace repl
