#include "engine/output.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "syntax/unicode.hpp"

namespace repl {

std::size_t column_after(std::string_view text, std::size_t column) {
  const std::size_t newline = text.rfind('\n');
  if (newline == text.npos) return column + count_characters(text);
  return count_characters(text.substr(newline + 1));
}

void Output::write(std::string_view text, Stream stream) {
  if (text.empty()) return;
  if (stream == Stream::out && !captures.empty()) {
    captures.back() += text;
    return;
  }
  if (before_write) before_write();
  if (stream == Stream::error) flush();
  std::FILE* const file = stream == Stream::out ? stdout : stderr;
  std::size_t& column = stream == Stream::out ? out_column_ : error_column_;
  const bool has_prefix = stream == Stream::out && !line_prefix.empty();
  while (!text.empty()) {
    const std::string_view part =
        has_prefix ? text.substr(0, std::min(text.find('\n'), text.size()) + 1) : text;
    if (has_prefix && column == 0) std::fwrite(line_prefix.data(), 1, line_prefix.size(), file);
    std::fwrite(part.data(), 1, part.size(), file);
    column = column_after(part, column);
    text.remove_prefix(part.size());
  }
  if (std::ferror(stdout)) throw OutputFailure(errno, std::generic_category());
}

std::size_t Output::column(Stream stream) const {
  if (stream == Stream::error) return error_column_;
  return captures.empty() ? out_column_ : column_after(captures.back(), 0);
}

void Output::fresh_line(Stream stream) {
  if (column(stream) > 0) write("\n", stream);
}

void Output::start_message() {
  if (out_column_ > 0 && isatty(STDOUT_FILENO) != 0 && captures.empty()) write("\n");
  fresh_line(Stream::error);
}

void Output::flush() { std::fflush(stdout); }

}  // namespace repl
