#include "words.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

// Control-Z ends a file from DOS.
bool is_blank(char c) noexcept { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1A'; }
char lower_case(char c) noexcept { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }

// Removes the next word from `text`, with the blanks before it, and returns it.
std::string_view split_word(std::string_view& text) noexcept {
  const auto* const first = std::ranges::find_if_not(text, is_blank);
  const auto* const last = std::find_if(first, text.end(), is_blank);
  text = {last, text.end()};
  return {first, last};
}

bool starts_comment(std::string_view word) noexcept {
  return word.starts_with('*') || word.starts_with('#') || word.starts_with('%') ||
         word.starts_with("//");
}

}  // namespace

bool FileWord::is(std::string_view keyword) const noexcept {
  return std::ranges::equal(text, keyword, {}, lower_case, lower_case);
}

bool FileWord::is_numeric() const noexcept {
  return !text.empty() && std::string_view("0123456789+-.").find(text[0]) != std::string::npos;
}

bool FileWord::is_stars() const noexcept {
  return !text.empty() && text.find_first_not_of('*') == std::string::npos;
}

std::string FileWord::quoted() const {
  constexpr std::size_t longest = 40;  // Enough to find the word, and a message stays on one line.
  constexpr std::string_view hex = "0123456789ABCDEF";
  if (text.empty()) return "the end of the file";
  std::string shown = "'";
  for (const char c : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    shown += byte >= ' ' && byte < 0x7F ? std::string{c}
                                        : std::string{'\\', 'x', hex[byte / 16], hex[byte % 16]};
  }
  return shown + (text.size() > longest ? "...'" : "'");
}

FileWords::FileWords(std::string_view text) : rest_(text) {
  if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
  take();
}

FileWord FileWords::take() {
  const FileWord taken = next_;
  next_.is_first = taken.text.empty();
  while (true) {
    skip_space();
    next_.text = split_word(rest_);
    if (!starts_comment(next_.text)) break;
    if (taken.is("begin") && next_.is_stars() && has_header_rest()) break;
    rest_ = {std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; }),
             rest_.end()};
  }
  if (at_end()) next_.line = taken.line;
  return taken;
}

void FileWords::skip_line() {
  while (!at_line_end()) take();
}

void FileWords::skip_space() {
  for (; !rest_.empty() && is_blank(rest_[0]); rest_.remove_prefix(1)) {
    if (rest_[0] == '\n' || (rest_[0] == '\r' && !rest_.starts_with("\r\n"))) {
      ++next_.line;
      next_.is_first = true;
    }
  }
}

// Tells the asterisks of "***** 4 rational" from those of a comment.
bool FileWords::has_header_rest() const {
  std::string_view ahead = rest_;
  const FileWord columns{split_word(ahead)};
  const FileWord type{split_word(ahead)};
  return columns.is_numeric() && (type.is("integer") || type.is("rational") || type.is("real"));
}

}  // namespace clpq::detail
