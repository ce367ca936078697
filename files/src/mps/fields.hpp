#pragma once

#include <optional>
#include <vector>

#include "../words.hpp"

namespace clpq::detail {

/// The lines of an MPS file, without comments and blank lines. They end in LF, CRLF or CR.
class MpsLines {
 public:
  explicit MpsLines(std::string_view text) noexcept;

  /// Moves to the next line, and returns false at the end of the file.
  bool advance();
  [[nodiscard]] std::size_t number() const noexcept { return number_; }
  [[nodiscard]] bool is_indented() const noexcept { return line_[0] == ' ' || line_[0] == '\t'; }
  /// The words of the line, as the free format has them.
  [[nodiscard]] const std::vector<FileWord>& words() const noexcept { return words_; }
  /// All that follows the first `skipped` words, without the blanks around it.
  [[nodiscard]] std::string_view rest(std::size_t skipped) const noexcept;
  /// The six fields of the fixed format, any of which may be empty or have blanks inside. Returns
  /// nothing if the line has text between them.
  [[nodiscard]] std::optional<std::vector<FileWord>> fixed_fields() const;

 private:
  std::string_view unread_;
  std::string_view line_;
  std::size_t number_ = 0;
  std::vector<FileWord> words_;
};

}  // namespace clpq::detail
