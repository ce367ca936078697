// The directives of format/2.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "builtins/builtins.hpp"
#include "syntax/unicode.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

constexpr std::size_t largest_count = 10'000'000;

Error format_error(std::string_view message) { return {"format", {intern(message)}, {}}; }

/// value / 10^decimals, with commas between thousands if `grouped`.
std::string with_point(const mpz_class& value, std::size_t decimals, bool grouped) {
  std::string digits = mpz_class(abs(value)).get_str();
  if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
  const std::size_t whole = digits.size() - decimals;
  std::string text = value < 0 ? "-" : "";
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i == whole) text += '.';
    if (grouped && i > 0 && i < whole && (whole - i) % 3 == 0) text += ',';
    text += digits[i];
  }
  return text;
}

/// A rational is rounded exactly, with no float in between.
std::string fixed_point(Term number, std::size_t decimals) {
  if (number.is_float()) return fmt::format("{:.{}f}", number.float_value(), decimals);
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, decimals);
  const mpq_class scaled = abs(to_mpq(number)) * scale + mpq_class(1, 2);
  return with_point(sign_of(number) * (scaled.get_num() / scaled.get_den()), decimals, false);
}

class Formatter {
 public:
  Formatter(Machine& machine, Term arguments, std::size_t column)
      : m_(machine),
        arguments_(skip_list(arguments).tail == nil ? arguments
                                                    : machine.heap.cons(arguments, nil)),
        column_(column) {}

  std::string run(std::u32string_view control) {
    for (control_ = control; !control_.empty(); poll()) {
      const char32_t c = take();
      if (c == '~')
        directive();
      else
        write(to_utf8({&c, 1}));
    }
    if (arguments_ != nil) throw format_error("too many arguments");
    return std::move(text_);
  }

 private:
  /// A place in text_ where a column's padding goes.
  struct Fill {
    std::size_t position;
    char32_t character;
  };

  char32_t take() {
    if (control_.empty()) throw format_error("truncated format specification");
    return std::exchange(control_, control_.substr(1))[0];
  }

  Term argument() {
    if (arguments_ == nil) throw format_error("not enough arguments");
    return std::exchange(arguments_, arguments_[1])[0];
  }

  void write(std::string_view text) {
    text_ += text;
    column_ = column_after(text, column_);
    if (text.find('\n') == text.npos) return;
    last_stop_ = 0;
    fills_.clear();
  }

  void repeat(char32_t character, std::size_t count) {
    write(to_utf8(std::u32string(count, character)));
  }

  void directive() {
    std::optional<std::size_t> count;
    char32_t c = take();
    if (c == '*' || c == '`') {
      count = c == '*' ? expect_natural(argument()) : take();
      c = take();
    }
    for (; c >= '0' && c <= '9' && count <= largest_count; c = take())
      count = count.value_or(0) * 10 + (c - '0');
    if (count > largest_count)
      throw resource_error("format_count", "past the limit of 10000000 for a count in format/2");
    perform(c, count);
  }

  void perform(char32_t c, std::optional<std::size_t> count) {
    switch (c) {
      case 'w': return write(m_.text(argument(), {.number_vars = true}));
      case 'p':
      case 'q': return write(m_.text(argument(), {.quoted = true, .number_vars = true}));
      case 'k': return write(m_.text(argument(), {.quoted = true, .ignore_ops = true}));
      case 'a': return write(atomic_text(argument()));
      case 's': return write(any_text(argument()));
      case 'c': return repeat(expect_character(argument()), count.value_or(1));
      case 'd':
      case 'D':
        return write(with_point(to_mpz(evaluate(m_, argument())), count.value_or(0), c == 'D'));
      case 'f': return write(fixed_point(evaluate(m_, argument()), count.value_or(6)));
      case 'e':
        return write(
            fmt::format("{:.{}e}", to_double(evaluate(m_, argument())), count.value_or(6)));
      case 'g':
        return write(
            fmt::format("{:.{}g}", to_double(evaluate(m_, argument())), count.value_or(6)));
      case 'r':
      case 'R':
        if (!count || count < 2 || count > 36) throw format_error("~r needs a radix from 2 to 36");
        return write(to_mpz(argument()).get_str(static_cast<int>(*count) * (c == 'r' ? 1 : -1)));
      case 'i': argument(); return;
      case 'n': return repeat('\n', count.value_or(1));
      case 'N': return repeat('\n', column_ > 0 ? 1 : 0);
      case '~': return write("~");
      case 't':
        return fills_.push_back({text_.size(), static_cast<char32_t>(std::min<std::size_t>(
                                                   count.value_or(' '), max_code_point))});
      case '|': return stop_at(count.value_or(column_));
      case '+': return stop_at(last_stop_ + count.value_or(8));
      default: throw format_error("unknown directive ~" + to_utf8({&c, 1}));
    }
  }

  /// Pads the text since the last stop, evenly at its fills, or else at its end.
  void stop_at(std::size_t column) {
    const std::size_t padding = column - std::min(column, column_);
    if (fills_.empty()) fills_.push_back({text_.size(), ' '});
    for (std::size_t i = fills_.size(), extra = padding % fills_.size(); i-- > 0;) {
      const std::size_t share = padding / fills_.size() + (i + extra >= fills_.size() ? 1 : 0);
      text_.insert(fills_[i].position, to_utf8(std::u32string(share, fills_[i].character)));
    }
    fills_.clear();
    last_stop_ = column_ += padding;
  }

  Machine& m_;
  Term arguments_;
  std::u32string_view control_;
  std::string text_;
  std::size_t column_;
  std::size_t last_stop_ = 0;
  std::vector<Fill> fills_;
};

}  // namespace

std::string format(Machine& machine, Term control, Term arguments, std::size_t column) {
  return Formatter(machine, arguments, column).run(to_codes(any_text(control)));
}

}  // namespace repl
