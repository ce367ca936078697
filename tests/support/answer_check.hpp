#pragma once

#include <optional>
#include <string>

#include "support/model.hpp"

namespace model {

// Why `found` is not a right answer, or "" when it is: it must describe the set that `expected`
// does, and no constraint may follow from the others. Nothing stands for the empty set.
// `expected` must itself be minimal, with its implied equalities written as equations.
std::string answer_fault(const std::optional<System>& found, const std::optional<System>& expected);

}  // namespace model
