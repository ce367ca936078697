#pragma once

#include <string>
#include <string_view>

#include "syntax/source.hpp"
#include "term/heap.hpp"

namespace repl {

struct Token {
  enum class Kind : std::uint8_t {
    name,
    quoted_name,
    variable,
    number,
    string,       // "text"
    codes,        // `text`
    punctuation,  // one of ( ) [ ] { } , |
    full_stop,
    end_of_text,
  };

  Kind kind = Kind::end_of_text;
  Term value;  // an atom for names and punctuation, or the number or string
  std::string_view text;
  std::size_t offset = 0;
  bool spaced = false;       // layout comes before it
  bool starts_line = false;  // and that layout has a line break
  bool indented = false;     // and does not end with it

  bool is(char punctuation) const { return kind == Kind::punctuation && text[0] == punctuation; }
  bool is_name() const { return kind == Kind::name || kind == Kind::quoted_name; }
  bool ends_clause() const { return kind == Kind::full_stop || kind == Kind::end_of_text; }
  std::size_t end() const { return offset + text.size(); }
};

/// An integer, or a part of a fraction, that has too many digits for the limit number_bits.
struct NumberTooLong : SyntaxError {
  using SyntaxError::SyntaxError;
};

/// Cuts UTF-8 text into Prolog tokens.
class Lexer {
 public:
  /// Keeps a reference to `number_bits`, which a directive in the text may change.
  Lexer(std::string_view text, Heap& heap, const std::size_t& number_bits)
      : text_(text), heap_(heap), number_bits_(number_bits) {}

  /// Throws SyntaxError, always after having moved on, so that a caller can skip bad text.
  Token next();
  std::size_t position() const { return position_; }
  void seek(std::size_t position) { position_ = position; }
  /// Whether the next character is this one, with no layout before it.
  bool touches(char c) const { return position_ < text_.size() && text_[position_] == c; }

 private:
  char32_t peek(int ahead = 0) const;
  char32_t take();
  bool accept(std::u32string_view expected);
  void skip_layout();
  Token::Kind scan(Term& value);
  Term number();
  Term floating(std::string text);
  std::string digits(unsigned base);
  void check_length(std::string_view numeral, unsigned base) const;
  std::string quoted();
  void escape(std::string& text);

  std::string_view text_;
  Heap& heap_;
  const std::size_t& number_bits_;
  std::size_t position_ = 0;
  std::size_t start_ = 0;  // of the token being scanned
};

}  // namespace repl
