#pragma once

#include <string>
#include <string_view>

// What an error says about the parts of SWI-Prolog that the command leaves out.

namespace repl {

/// Returns advice for a predicate that is left out on purpose, and an empty text for any other.
std::string missing_predicate(std::string_view name);
/// Returns advice for a library that is not built in.
std::string missing_library(std::string_view name);

}  // namespace repl
