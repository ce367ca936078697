#include "syntax/unicode.hpp"

#include <algorithm>
#include <bit>

namespace repl {
namespace {

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t replacement = 0xFFFD;

bool within(char32_t code, char32_t first, char32_t last) { return code >= first && code <= last; }
bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

/// Whether valid sequences outnumber stray bytes. In Latin-1 a sequence is a rare accident.
bool is_mostly_utf8(std::string_view text) {
  std::ptrdiff_t lead = 0;
  for (std::size_t position = 0; position < text.size();) {
    const std::size_t start = position;
    if (next_utf8(text, position) >= 0x80) lead += position == start + 1 ? -1 : 1;
  }
  return lead > 0;
}

std::string from_narrow(std::string_view bytes) {
  static constexpr std::u32string_view windows = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  const bool is_utf8 = is_mostly_utf8(bytes);
  std::string text;
  for (std::size_t position = 0; position < bytes.size();) {
    const std::size_t start = position;
    const char32_t code =
        is_utf8 ? next_utf8(bytes, position) : static_cast<unsigned char>(bytes[position++]);
    append_utf8(text,
                position == start + 1 && within(code, 0x80, 0x9F) ? windows[code - 0x80] : code);
  }
  return text;
}

std::string from_wide(std::string_view bytes) {
  using namespace std::string_view_literals;
  const bool big_endian = bytes[0] == '\0' || bytes[0] == '\xFE';
  const bool utf32 = bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv);
  const std::size_t width = utf32 ? 4 : 2;
  std::u32string codes;
  for (; bytes.size() >= width; bytes.remove_prefix(width)) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
    }
    if (within(unit, 0xDC00, 0xDFFF) && !codes.empty() && within(codes.back(), 0xD800, 0xDBFF)) {
      codes.back() = 0x10000 + ((codes.back() - 0xD800) << 10) + (unit - 0xDC00);
    } else {
      codes += unit > max_code_point ? replacement : unit;
    }
  }
  return to_utf8(codes);
}

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80U >> more | code >> 6 * more);
  while (more-- > 0) text += static_cast<char>(0x80 | (code >> 6 * more & 0x3F));
}

char32_t next_utf8(std::string_view text, std::size_t& position) {
  const auto lead = static_cast<unsigned char>(text[position++]);
  if (!within(lead, 0xC2, 0xF4)) return lead;
  const auto more = static_cast<std::size_t>(std::countl_one(lead)) - 1;
  char32_t code = lead & 0x3FU >> more;
  for (std::size_t i = position; i < position + more; ++i) {
    if (i == text.size() || !is_continuation(text[i])) return lead;
    code = code << 6 | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  const char32_t least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
  if (!within(code, least, max_code_point)) return lead;
  position += more;
  return code;
}

std::u32string to_codes(std::string_view text) {
  std::u32string codes;
  for (std::size_t position = 0; position < text.size();) codes += next_utf8(text, position);
  return codes;
}

std::string to_utf8(std::u32string_view codes) {
  std::string text;
  for (const char32_t code : codes) append_utf8(text, code);
  return text;
}

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

bool is_wide(std::string_view bytes) {
  return bytes.size() >= 2 && (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
                               bytes[0] == '\0' || bytes[1] == '\0');
}

std::string decode(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  std::string text = is_wide(bytes) ? from_wide(bytes) : from_narrow(bytes);
  if (text.find('\n') == text.npos) std::ranges::replace(text, '\r', '\n');
  std::size_t kept = 0;
  for (std::size_t i = text.starts_with("\uFEFF") ? 3 : 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i];
  }
  text.resize(kept);
  return text;
}

CharClass classify(char32_t code) {
  if (within(code, 'a', 'z')) return CharClass::lower;
  if (within(code, 'A', 'Z') || code == '_') return CharClass::upper;
  if (within(code, '0', '9')) return CharClass::digit;
  if (code == ' ' || within(code, '\t', '\r')) return CharClass::space;
  if (code < 0xA0) {
    const bool symbol = std::u32string_view(U"+-*/\\^<>=~:.?@#&$").find(code) != std::string::npos;
    return symbol ? CharClass::symbol : CharClass::other;
  }
  if (plain_form(code) != code || code > max_code_point) return CharClass::other;
  if (code < 0xC0 || within(code, 0x2000, 0x2BFF)) {
    return code == U'µ' ? CharClass::lower : CharClass::other;
  }
  const bool capital =
      within(code, U'À', U'Þ') || within(code, U'Α', U'Ω') || within(code, U'Ѐ', U'Я');
  return capital ? CharClass::upper : CharClass::lower;
}

char32_t plain_form(char32_t code) {
  constexpr char32_t dos_end_of_file = 0x1A;
  if (code < 0xA0) return code == dos_end_of_file ? ' ' : code;
  if (code == 0xA0 || within(code, 0x2000, 0x200D) || within(code, 0x2028, 0x202F) ||
      code == 0x205F || code == 0x2060 || code == 0x3000 || code == byte_order_mark) {
    return ' ';
  }
  if (code == U'−' || within(code, 0x2010, 0x2013)) return '-';
  if (code == U'×' || code == U'·' || code == U'⋅' || code == U'∗') return '*';
  if (code == U'÷') return '/';
  if (code == U'⩽') return U'≤';
  if (code == U'⩾') return U'≥';
  return code;
}

}  // namespace repl
