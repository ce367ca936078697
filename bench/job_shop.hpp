#pragma once

#include "support/trace.hpp"

namespace bench {

// A search over difference constraints, for the schedules of a random shop.
model::Trace job_shop(std::size_t jobs, std::size_t machines);

}  // namespace bench
