#include "syntax/lexer.hpp"

#include <algorithm>

#include <cmath>
#include <optional>

#include "syntax/source.hpp"
#include "syntax/unicode.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

constexpr char32_t end_of_text = max_code_point + 1;

unsigned digit_value(char32_t c) {
  if (c >= '0' && c <= '9') return c - '0';
  const char32_t lower = c | 0x20;
  return lower >= 'a' && lower <= 'z' ? lower - 'a' + 10 : 36;
}

bool is_digit(char32_t c) { return digit_value(c) < 10; }
bool is_one_of(char32_t c, std::u32string_view set) { return set.find(c) != set.npos; }

}  // namespace

/// A coming character, in its plain form.
char32_t Lexer::peek(int ahead) const {
  for (std::size_t position = position_; position < text_.size();) {
    const char32_t code = next_utf8(text_, position);
    if (ahead-- == 0) return plain_form(code);
  }
  return end_of_text;
}

/// The next character, as it is written.
char32_t Lexer::take() {
  return position_ < text_.size() ? next_utf8(text_, position_) : end_of_text;
}

bool Lexer::accept(std::u32string_view expected) {
  const std::size_t start = position_;
  if (std::ranges::all_of(expected, [&](char32_t c) { return plain_form(take()) == c; }))
    return true;
  position_ = start;
  return false;
}

void Lexer::skip_layout() {
  for (;;) {
    const std::size_t start = position_;
    const char32_t c = peek();
    if (classify(c) == CharClass::space) {
      take();
    } else if (c == '%' || (start == 0 && text_.starts_with("#!"))) {
      position_ = std::min(text_.find('\n', start), text_.size());
    } else if (c == '/' && accept(U"/*")) {
      const std::size_t end = text_.find("*/", position_);
      position_ = end == text_.npos ? text_.size() : end + 2;
      if (end == text_.npos) throw SyntaxError("this comment has no closing */", start);
    } else {
      return;
    }
  }
}

Token Lexer::next() {
  const std::size_t layout = position_;
  skip_layout();
  Token token;
  token.offset = start_ = position_;
  token.spaced = start_ > layout;
  token.starts_line = text_.substr(layout, start_ - layout).find('\n') != text_.npos;
  token.indented = token.starts_line && text_[start_ - 1] != '\n';
  token.kind = scan(token.value);
  token.text = text_.substr(start_, position_ - start_);
  return token;
}

Token::Kind Lexer::scan(Term& value) {
  using enum Token::Kind;
  const char32_t first = peek();
  if (first == repl::end_of_text) return end_of_text;
  if (is_digit(first)) {
    value = this->number();
    return number;
  }
  if (is_alphanumeric(first)) {
    while (is_alphanumeric(peek())) take();
    if (classify(first) == CharClass::upper) return variable;
    value = intern(text_.substr(start_, position_ - start_));
    return name;
  }
  if (first == '\'') {
    value = intern(quoted());
    return quoted_name;
  }
  if (first == '"' || first == '`') {
    value = heap_.string(quoted());
    return first == '"' ? string : codes;
  }

  std::string symbol;
  append_utf8(symbol, plain_form(take()));
  const char32_t second = peek();
  if (first == '.' &&
      (classify(second) == CharClass::space || second == '%' || second == repl::end_of_text)) {
    return full_stop;
  }
  if (is_one_of(first, U"‘’“”")) {
    throw SyntaxError("a typographic quote; write ' or \" instead", start_);
  }
  if (first < ' ' || (first >= 0x7F && first < 0xA0)) {
    throw SyntaxError("a control character (code " + std::to_string(first) + ")", start_);
  }
  if (classify(first) == CharClass::symbol) {
    while (classify(peek()) == CharClass::symbol) append_utf8(symbol, plain_form(take()));
  }
  value = intern(symbol);
  return is_one_of(first, U"()[]{},|") ? punctuation : name;
}

/// Digits of a base, which underscores may group.
std::string Lexer::digits(unsigned base) {
  std::string text;
  const auto is_digit_at = [&](std::size_t at) {
    return at < text_.size() && digit_value(static_cast<unsigned char>(text_[at])) < base;
  };
  while (is_digit_at(position_)) {
    const std::size_t first = position_;
    while (is_digit_at(position_)) ++position_;
    text += text_.substr(first, position_ - first);
    if (touches('_') && is_digit_at(position_ + 1)) ++position_;
  }
  return text;
}

/// Refuses a long number before its conversion, which would take seconds. A word always passes.
void Lexer::check_length(std::string_view numeral, unsigned base) const {
  numeral.remove_prefix(std::min(numeral.find_first_not_of('0'), numeral.size()));
  const double least_bits = (static_cast<double>(numeral.size()) - 1) * std::log2(base);
  if (least_bits < static_cast<double>(std::max<std::size_t>(number_bits_, 64))) return;
  throw NumberTooLong("this number is past the limit number_bits = " + std::to_string(number_bits_),
                      start_);
}

Term Lexer::number() {
  const auto in_base = [&](unsigned base) {
    take();
    const std::string numeral = digits(base);
    check_length(numeral, base);
    return make_integer(heap_, mpz_class(numeral, static_cast<int>(base)));
  };
  if (accept(U"0'")) {
    std::string text;
    if (accept(U"\\"))
      escape(text);
    else if (accept(U"''"))
      text += '\'';
    else if (peek() != end_of_text)
      append_utf8(text, take());
    if (text.empty()) throw SyntaxError("a character must follow 0'", start_);
    return Term::small(to_codes(text)[0]);
  }

  const std::string whole = digits(10);
  const char32_t mark = peek(), after = peek(1);
  if (whole == "0") {
    const unsigned base = mark == 'x' ? 16 : mark == 'o' ? 8 : mark == 'b' ? 2 : 0;
    if (digit_value(after) < base) return in_base(base);
  }
  if (mark == '\'' && whole.size() <= 2) {
    const auto base = static_cast<unsigned>(std::stoi(whole));
    if (base >= 2 && base <= 36 && digit_value(after) < base) return in_base(base);
  }
  if (mark == 'r' && is_digit(after)) {
    take();
    const std::string denominator = digits(10);
    check_length(whole, 10);
    check_length(denominator, 10);
    mpq_class fraction(whole + '/' + denominator, 10);
    if (fraction.get_den() == 0) throw SyntaxError("a rational with denominator 0", start_);
    fraction.canonicalize();
    return make_rational(heap_, fraction);
  }
  if (const Term value = floating(whole)) return value;
  if (whole.size() <= 18) return Term::small(std::stoll(whole));
  check_length(whole, 10);
  return make_integer(heap_, mpz_class(whole, 10));
}

/// The float that begins with these digits, or nothing if no fraction or exponent follows.
Term Lexer::floating(std::string text) {
  const std::size_t whole_size = text.size();
  if (touches('.') && is_digit(peek(1))) {
    take();
    text += '.' + digits(10);
    if (accept(U"Inf")) return make_float(heap_, HUGE_VAL);
    if (accept(U"NaN")) return make_float(heap_, std::nan(""));
  }
  if ((touches('e') || touches('E')) && is_digit(peek(is_one_of(peek(1), U"+-") ? 2 : 1))) {
    while (!is_digit(peek())) append_utf8(text, plain_form(take()));
    text += digits(10);
  }
  if (text.size() == whole_size) return {};
  const double value = leading_float(text).first;
  const bool is_zero = text.find_first_of("123456789") >= text.find_first_of("eE");
  if (std::isinf(value) || (value == 0 && !is_zero)) {
    throw SyntaxError(
        "this exponent is past the limit for a float, 5.0e-324 to 1.8e308; "
        "write an exact power such as 10^400",
        start_);
  }
  return make_float(heap_, value);
}

std::string Lexer::quoted() {
  const char32_t quote = take();
  std::string text;
  std::optional<SyntaxError> bad_escape;  // thrown once the closing quote is behind us
  for (;;) {
    const char32_t c = take();
    // Quoted text may span lines, but not what looks like the end of a clause.
    const bool ran_over = c == '\n' && text.ends_with(").");
    if (c == end_of_text || ran_over) {
      if (ran_over) position_ -= 2;
      throw SyntaxError("this quote is not closed", start_);
    }
    if (c == '\\') {
      try {
        escape(text);
      } catch (const SyntaxError& error) {
        if (!bad_escape) bad_escape = error;
      }
    } else if (c != quote || accept({&quote, 1})) {
      append_utf8(text, c);
    } else if (bad_escape) {
      throw SyntaxError(*bad_escape);
    } else {
      return text;
    }
  }
}

/// Appends what the sequence after a backslash stands for.
void Lexer::escape(std::string& text) {
  static constexpr std::u32string_view names = U"abfnrtves\\'\"`";
  static constexpr std::string_view meanings = "\a\b\f\n\r\t\v\x1B \\'\"`";
  const std::size_t backslash = position_ - 1;
  const auto code = [&](unsigned base, std::size_t width) {
    char32_t value = 0;
    std::size_t count = 0;
    for (; digit_value(peek()) < base && value <= max_code_point && (!width || count < width);
         ++count) {
      value = value * base + digit_value(take());
    }
    if (count == 0 || count < width || value > max_code_point) {
      throw SyntaxError("this escape is no character code", backslash);
    }
    if (!width) accept(U"\\");
    append_utf8(text, value);
  };
  if (digit_value(peek()) < 8) return code(8, 0);
  const char32_t c = take();
  if (c == 'x') return code(16, 0);
  if (c == 'u' || c == 'U') return code(16, c == 'u' ? 4 : 8);
  if (c == 'c') {
    while (classify(peek()) == CharClass::space) take();
  } else if (is_one_of(c, names)) {
    text += meanings[names.find(c)];
  } else if (c != '\n') {
    throw SyntaxError("unknown escape; write \\\\ for a backslash", backslash);
  }
}

}  // namespace repl
