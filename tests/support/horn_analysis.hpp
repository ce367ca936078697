// The polyhedral analysis of Horn clauses, over any domain.
#pragma once

#include <algorithm>

#include "support/answer_check.hpp"
#include "support/horn_file.hpp"
#include "support/library.hpp"

namespace model {

// A Rule is a HornRule converted once to a library's types. It names the library's Value, and
// apply(values) gives what the rule derives from the values of its calls.
template <class Rule>
class HornAnalysis {
 public:
  using Values = std::vector<std::optional<typename Rule::Value>>;

  explicit HornAnalysis(HornCase program)
      : program_(std::move(program)), rules_(program_.rules.begin(), program_.rules.end()) {}

  // Goes through the rules until nothing changes. A value is joined four times, and then widened.
  Values run() const {
    constexpr std::size_t joins = 4;
    Values values(program_.invariants.size());
    std::vector<std::size_t> updates(values.size());
    std::vector<std::optional<std::size_t>> last_seen(rules_.size());
    for (bool changed = true; std::exchange(changed, false);) {
      for (std::size_t i = 0; i < rules_.size(); ++i) {
        const HornRule& rule = program_.rules[i];
        const auto has_value = [&](const HornCall& call) { return updates[call.predicate] > 0; };
        if (!std::ranges::all_of(rule.calls, has_value)) continue;
        std::size_t seen = 0;
        for (const HornCall& call : rule.calls) seen += updates[call.predicate];
        if (std::exchange(last_seen[i], seen) == seen) continue;
        auto derived = rules_[i].apply(values);
        auto& value = values[rule.head];
        if (derived.is_empty() || (value && value->includes(derived))) continue;
        if (!value) {
          value = std::move(derived);
        } else if (updates[rule.head] < joins) {
          value = std::move(*value).join(derived);
        } else {
          value = value->widen(derived);
        }
        ++updates[rule.head];
        changed = true;
      }
    }
    return values;
  }

  // Says how the values differ from the stated invariants, or "".
  std::string fault() const {
    const Values values = run();
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::string found =
          answer_fault(values[i] ? Rule::answer(*values[i]) : std::nullopt, program_.invariants[i]);
      if (!found.empty()) return "predicate " + std::to_string(i) + ": " + found;
    }
    return "";
  }

 private:
  HornCase program_;
  std::vector<Rule> rules_;
};

class LibraryRule {
 public:
  using Value = clpq::Polyhedron;

  explicit LibraryRule(const HornRule& rule)
      : head_(names(rule.arity)),
        constraints_(to_library(rule.constraints, names(rule.variables))) {
    for (const HornCall& call : rule.calls) {
      clpq::Vars& arguments = calls_.emplace_back(call.predicate, clpq::Vars()).second;
      for (const std::size_t each : call.arguments) arguments.push_back(names(1, each)[0]);
    }
  }

  Value apply(const std::vector<std::optional<Value>>& values) const {
    clpq::Constraints body = constraints_;
    for (const auto& [predicate, arguments] : calls_) {
      std::ranges::move(values[predicate]->constraints(arguments), std::back_inserter(body));
    }
    return {head_, body};
  }

  static std::optional<System> answer(const Value& value) {
    if (value.is_empty()) return std::nullopt;
    return from_library(value.constraints(), names(value.dimension()));
  }

 private:
  clpq::Vars head_;
  clpq::Constraints constraints_;
  std::vector<std::pair<std::size_t, clpq::Vars>> calls_;
};

}  // namespace model
