#include "reading.hpp"

#include <algorithm>
#include <array>
#include <istream>

namespace clpq {

BadFile::BadFile(std::string_view name, std::size_t line, std::string_view cause)
    : UsageError(detail::located(name, line, cause)), line_(line) {}

namespace detail {

std::string all_text(std::istream& in, std::string_view name, const Control& control) {
  if (!in) throw BadFile(name, 1, "the file cannot be read");
  Monitor monitor(control, Phase::expanding);
  std::string text;
  std::array<char, 1 << 14> chunk{};
  try {
    // Through the buffer, as the stream itself may be set to throw at the end of the file.
    while (const std::streamsize size = in.rdbuf()->sgetn(chunk.data(), chunk.size())) {
      text.append(chunk.data(), static_cast<std::size_t>(size));
      monitor.step();
    }
  } catch (const std::ios_base::failure& failure) {
    throw BadFile(name, 1 + static_cast<std::size_t>(std::ranges::count(text, '\n')),
                  "the file cannot be read: " + failure.code().message());
  }
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
    throw BadFile(name, 1, "the file is in UTF-16 or UTF-32; save it as UTF-8");
  if (text.starts_with("\x1F\x8B")) throw BadFile(name, 1, "the file is gzipped; unpack it first");
  return text;
}

std::string located(std::string_view name, std::size_t line, std::string_view text) {
  return std::string(name) + ':' + std::to_string(line) + ": " + std::string(text);
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

Rational NumberReader::operator()(const FileWord& word) {
  try {
    check_digits(word.text, monitor_.limits().number_bits);
    Rational value(word.text);
    check_number(monitor_, value);
    count_growth(word, value);
    return value;
  } catch (const DivisionByZero&) {
    fail(word.line, word.quoted() + " has a zero denominator");
  } catch (const BadNumber&) {
    fail(word.line, word.quoted() + " is not a number");
  } catch (const LimitExceeded& exceeded) {
    fail(word.line, word.quoted() + " has more than " + counted(exceeded.maximum(), "bit") +
                        ", the limit number_bits");
  }
}

// An exponent lets a short word stand for a long number, so a small file could fill the memory.
// Numbers that are far longer than their words therefore share one allowance.
void NumberReader::count_growth(const FileWord& word, const Rational& value) {
  constexpr std::size_t free_bits = 4096;  // More than any double has.
  constexpr std::size_t longest_numbers = 16;
  if (value.bits() <= free_bits + 4 * word.text.size()) return;
  grown_bits_ += value.bits();
  const std::size_t limit = monitor_.limits().number_bits;
  if (grown_bits_ / longest_numbers <= limit) return;
  fail(word.line, "the numbers with large exponents up to " + word.quoted() +
                      " together have more than " + std::to_string(longest_numbers) +
                      " times the limit number_bits = " + std::to_string(limit));
}

}  // namespace detail
}  // namespace clpq
