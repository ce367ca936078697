#pragma once

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace repl {

/// Program text with a name to report it under.
class Source {
 public:
  /// `text` is UTF-8, and begins on line `first_line` of whatever it came from.
  Source(std::string name, std::string text, std::size_t first_line = 1);

  /// Reads and decodes a file. Throws std::system_error.
  static std::shared_ptr<const Source> from_file(const std::string& path);
  /// The same for what is left of an open file.
  static std::shared_ptr<const Source> from_stream(const std::string& name, std::FILE* file);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }
  std::size_t line_of(std::size_t offset) const { return first_line_ + line_index(offset); }
  /// "name:line:column".
  std::string locate(std::size_t offset) const;
  /// The line at `offset`, cut short if it is long, over a caret.
  std::string excerpt(std::size_t offset) const;

 private:
  std::size_t line_index(std::size_t offset) const;

  std::string name_;
  std::string text_;
  std::size_t first_line_;
  std::vector<std::size_t> line_starts_{0};
};

/// A position in a source, or nowhere.
struct Place {
  std::shared_ptr<const Source> source;
  std::size_t offset = 0;
};

struct SyntaxError : std::runtime_error {
  SyntaxError(const std::string& message, std::size_t error_offset)
      : std::runtime_error(message), offset(error_offset) {}

  std::size_t offset;
};

}  // namespace repl
