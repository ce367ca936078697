// Policies under which every method, shortcut and switch of the solver runs on small inputs.
#pragma once

#include <string>

#include "solver/src/policy/policy.hpp"
#include "support/random.hpp"

namespace model {

// Each setting keeps its default, takes an end of its range, or takes a value between the ends.
// Such a value has a random number of bits, so that small ones are common also in a wide range.
inline clpq::detail::Policy random_policy(Random& random) {
  auto settings = std::bit_cast<clpq::detail::Settings>(clpq::detail::default_policy);
  for (auto& [name, value, least, most, purpose] : settings) {
    const std::size_t kind = random.below(8);
    if (kind < 2) continue;
    if (kind < 5) {
      value = kind < 4 ? least : most;
      continue;
    }
    const std::size_t span = most - least;
    const auto length = static_cast<std::size_t>(std::bit_width(span));
    std::size_t offset = 0;
    for (std::size_t bits = length <= 3 ? length : 1 + random.below(length); bits > 0; --bits)
      offset = 2 * offset + random.below(2);
    value = least + (offset > span ? offset - span : offset);
  }
  return std::bit_cast<clpq::detail::Policy>(settings);
}

// The settings that differ from their defaults, for the message of a test that fails.
inline std::string to_string(const clpq::detail::Policy& policy) {
  const auto defaults = std::bit_cast<clpq::detail::Settings>(clpq::detail::default_policy);
  const auto settings = std::bit_cast<clpq::detail::Settings>(policy);
  std::string text;
  for (std::size_t i = 0; i < settings.size(); ++i) {
    if (settings[i].value != defaults[i].value)
      text += std::string(settings[i].name) + '=' + std::to_string(settings[i].value) + ' ';
  }
  return text;
}

}  // namespace model
