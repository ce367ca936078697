#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace repl {

enum class Stream : std::uint8_t { out, error };

/// Standard output takes no more, so there is no use in going on.
struct OutputFailure : std::system_error {
  using std::system_error::system_error;
};

/// Standard output and standard error, kept in order and with the column that each has reached.
class Output {
 public:
  void write(std::string_view text, Stream stream = Stream::out);
  std::size_t column(Stream stream = Stream::out) const;
  /// Ends the current line, unless it is empty.
  void fresh_line(Stream stream = Stream::out);
  /// Makes a message start on a line of its own, also where both streams share a terminal.
  void start_message();
  /// The user has ended a line, which the terminal echoed.
  void note_line_break() { out_column_ = error_column_ = 0; }
  void flush();

  /// While there are any, standard output goes to the last of these instead.
  std::vector<std::string> captures;
  /// Starts each line of standard output.
  std::string_view line_prefix;
  /// Called before anything reaches a real stream.
  std::function<void()> before_write;

 private:
  std::size_t out_column_ = 0;
  std::size_t error_column_ = 0;
};

/// The column that `text` leads to from `column`.
std::size_t column_after(std::string_view text, std::size_t column);

}  // namespace repl
