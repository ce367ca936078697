#pragma once

#include <string_view>

// What the build compiles in, so that the command needs no file.

namespace repl {

extern const std::string_view version;
/// The files of library/, one after the other.
extern const std::string_view prolog_library;
/// The files of library/on_demand/, which hold only clauses.
extern const std::string_view on_demand_library;
/// The text of docs/predicates.md.
extern const std::string_view predicate_reference;

}  // namespace repl
