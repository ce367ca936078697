// Reads horn_case/3 facts, one to a line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/model.hpp"

namespace model {

struct HornCall {
  std::size_t predicate = 0;
  std::vector<std::size_t> arguments;
};

// The head's arguments are the variables 0 to arity - 1.
struct HornRule {
  std::size_t head = 0;
  std::size_t arity = 0;
  std::size_t variables = 0;
  std::vector<HornCall> calls;
  System constraints;
};

struct HornCase {
  std::string name;
  std::vector<HornRule> rules;
  std::vector<std::optional<System>> invariants;  // by predicate; nothing if it has no value
};

// Throws std::runtime_error on anything else.
std::vector<HornCase> read_horn_file(const std::string& path);

}  // namespace model
