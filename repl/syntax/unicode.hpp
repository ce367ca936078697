#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// All text inside the command is UTF-8.

namespace repl {

inline constexpr char32_t max_code_point = 0x10FFFF;

void append_utf8(std::string& text, char32_t code);
/// Decodes the character at `position` and steps past it. A stray byte stands for itself.
char32_t next_utf8(std::string_view text, std::size_t& position);
std::u32string to_codes(std::string_view text);
std::string to_utf8(std::u32string_view codes);
std::size_t count_characters(std::string_view text);

/// Whether these first bytes of a file are UTF-16 or UTF-32.
bool is_wide(std::string_view bytes);
/// A file's bytes as UTF-8 with plain line ends and no byte-order mark. What is neither wide nor
/// mostly UTF-8 is taken as Latin-1, with the additions of Windows-1252, and so is a stray byte.
std::string decode(std::string_view bytes);

enum class CharClass : std::uint8_t { space, digit, lower, upper, symbol, other };

/// `upper` is whatever starts a variable, and `lower` any other letter.
CharClass classify(char32_t code);
inline bool is_alphanumeric(char32_t code) {
  const CharClass kind = classify(code);
  return kind == CharClass::digit || kind == CharClass::lower || kind == CharClass::upper;
}
/// The ASCII character that a typeset one stands for outside quotes, such as - for a minus sign.
char32_t plain_form(char32_t code);

}  // namespace repl
