#pragma once

#include <array>

#include "term/number.hpp"

namespace repl {

/// Converts numbers between terms and the library. The library reduces each fraction that it is
/// given, and for a long one that gcd costs more than the constraint. So the converter remembers
/// the latest long fractions, which a program is likely to put into its next constraints.
class NumberConverter {
 public:
  clpq::Rational read(Term number) {
    return number.is_small() ? number.small_value() : read_box(number);
  }
  Term write(Heap& heap, const clpq::Rational& value) {
    if (!value.is_integer()) remember_if_long(value);
    return from_rational(heap, value);
  }

 private:
  /// A clause carries a few numbers to the next, and a search of this many costs far less than a
  /// gcd.
  static constexpr std::size_t remembered = 8;

  clpq::Rational read_box(Term number);
  void remember_if_long(const clpq::Rational& fraction);

  std::array<clpq::Rational, remembered> latest_;
  std::size_t oldest_ = 0;
};

}  // namespace repl
