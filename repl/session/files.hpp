#pragma once

#include <filesystem>
#include <memory>

#include "engine/machine.hpp"

// Finding and reading the files that a program names.

namespace repl {

/// The file that `spec` names, with or without .pl, beside the file of `from` or else in the
/// working directory. Throws an existence error.
std::filesystem::path find_file(Machine& machine, Term spec, const Place& from);
/// Reads a file, and throws an existence or permission error if it cannot.
std::shared_ptr<const Source> read_file(const std::filesystem::path& path);
/// Returns one name for a file, however its path is spelled.
Atom file_identity(const std::filesystem::path& path);
/// The list of the terms in a source. A syntax error is thrown as a Prolog error.
Term terms_in(Machine& machine, const Source& source);

}  // namespace repl
