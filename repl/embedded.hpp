#pragma once

#include <string_view>

// What the build compiles in, so that the command needs no file.

namespace repl {

extern const std::string_view version;
/// The files of library/, one after the other.
extern const std::string_view prolog_library;
/// docs/predicates.md
extern const std::string_view predicate_reference;

}  // namespace repl
