#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace clpq::detail {

/// A word of a file, and where it stands. At the end of the file its text is empty.
struct FileWord {
  std::string_view text;
  std::size_t line = 1;
  bool is_first = true;  // on its line

  /// Compares with a keyword, in either case.
  [[nodiscard]] bool is(std::string_view keyword) const noexcept;
  /// Whether it starts as a number does.
  [[nodiscard]] bool is_numeric() const noexcept;
  /// Whether it is all asterisks, which lrs writes for a count that it does not know yet.
  [[nodiscard]] bool is_stars() const noexcept;
  /// For a message: in quotes, cut short, and with any byte that is not printable ASCII in hex.
  [[nodiscard]] std::string quoted() const;
};

/// Splits text at white space, and leaves out comments. A comment starts with a word that begins
/// with *, #, % or //, and runs to the end of its line. Lines end in LF, CRLF or CR.
class FileWords {
 public:
  explicit FileWords(std::string_view text);

  [[nodiscard]] const FileWord& peek() const noexcept { return next_; }
  [[nodiscard]] bool at_end() const noexcept { return next_.text.empty(); }
  /// Whether the word that was taken last is the last on its line.
  [[nodiscard]] bool at_line_end() const noexcept { return at_end() || next_.is_first; }
  FileWord take();
  void skip_line();

 private:
  void skip_space();
  [[nodiscard]] bool has_header_rest() const;

  std::string_view rest_;
  FileWord next_;
};

}  // namespace clpq::detail
