#pragma once

#include <cstdint>

namespace clpq {

enum class Relation : std::uint8_t { equal, not_equal, less_equal, less, greater_equal, greater };

}  // namespace clpq
