#pragma once

// The file format of cdd and lrs, usually named .ine for constraints and .ext for generators.

#include <string_view>

#include <clpq/polyhedron.hpp>

namespace clpq {

/// The H-representation and the V-representation.
enum class Representation : std::uint8_t { constraints, generators };

/// A file that breaks the format. The message reads "name:line: cause".
class BadFile : public UsageError {
 public:
  BadFile(std::string_view name, std::size_t line, std::string_view cause);
  [[nodiscard]] std::size_t line() const noexcept { return line_; }

 private:
  std::size_t line_;
};

struct PolyhedronFile {
  Polyhedron polyhedron;
  /// The one that the file had.
  Representation representation;
  /// One "name:line: text" for each option that would change the answer, and was not carried out.
  std::vector<std::string> notes;
};

/// Reads `in` to its end. `name` is only for messages. Throws BadFile.
[[nodiscard]] PolyhedronFile read_polyhedron(std::istream& in, std::string_view name,
                                             const Control& control = {});

/// Writes a minimal representation of the closure, as the format has no strict inequalities.
/// Nothing is written before all is computed. A failure to write shows in the state of `out`.
void write_polyhedron(std::ostream& out, const Polyhedron& polyhedron,
                      Representation representation, const Control& control = {});

/// Reads `in` to its end, and writes what the file's options ask for: a projection, the rows
/// without the redundant ones, an optimum, or else the other representation, with its volume,
/// incidence or adjacency. The output is a file of the same format, with all else in comments.
/// Throws BadFile, also for an option that would change the answer and is not carried out.
void solve_polyhedron_file(std::istream& in, std::string_view name, std::ostream& out,
                           const Control& control = {});

}  // namespace clpq
