#pragma once

#include <filesystem>
#include <memory>

#include "engine/machine.hpp"

// Finding and reading the files that a program names.

namespace repl {

/// The file that `spec` names, with or without .pl, beside the file of `from` or else in the
/// working directory. Throws an existence error.
std::filesystem::path find_file(Machine& machine, Term spec, const Place& from);
/// Throws an existence or permission error.
std::shared_ptr<const Source> read_file(const std::filesystem::path& path);
/// The same name for every spelling of a path.
Atom file_identity(const std::filesystem::path& path);
/// The list of the terms in a source. A syntax error is thrown as a Prolog error.
Term terms_in(Machine& machine, const Source& source);

}  // namespace repl
