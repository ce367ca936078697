#pragma once

// What the readers of all formats share.

#include <clpq/polyhedron_file.hpp>

#include "rows.hpp"
#include "words.hpp"

namespace clpq::detail {

/// Reads `in` to its end. Throws BadFile, also for text in UTF-16 and for a file that is still
/// packed.
std::string all_text(std::istream& in, std::string_view name, const Control& control);

/// "name:line: text".
std::string located(std::string_view name, std::size_t line, std::string_view text);

/// Such as "1 row" or "2 rows".
std::string counted(std::size_t count, std::string_view noun);

/// Converts the numbers of one file, within the limits.
class NumberReader {
 public:
  NumberReader(std::string_view name, Monitor& monitor) noexcept : name_(name), monitor_(monitor) {}

  /// Throws BadFile.
  Rational operator()(const FileWord& word);

 private:
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
    throw BadFile(name_, line, cause);
  }
  void count_growth(const FileWord& word, const Rational& value);

  std::string_view name_;
  Monitor& monitor_;
  std::size_t grown_bits_ = 0;
};

}  // namespace clpq::detail
