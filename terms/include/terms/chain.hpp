#pragma once

#include <vector>

#include <clpq/expr.hpp>

namespace terms {

/// Products that keep to the host's limit on numbers, and that the host can interrupt.
struct Arithmetic {
  /// Throws clpq::LimitExceeded if the number has more than `slack` times number_bits.
  [[nodiscard]] clpq::Rational checked(clpq::Rational value, std::size_t slack = 1) const {
    if (value.bits() > slack * number_bits) refuse();
    return value;
  }
  /// expr * factor, with each coefficient checked.
  [[nodiscard]] clpq::Expr scaled(const clpq::Expr& expr, const clpq::Rational& factor,
                                  std::size_t slack = 1) const;
  [[noreturn]] void refuse() const;

  std::size_t number_bits;
  void (*poll)();
};

/// An expression that grows by steps of the form x -> (x + addend) * factor, from x = 0.
///
/// Taking n steps one by one costs n^2, because the coefficients grow with each. But a step is an
/// affine map, and two such maps compose into one. So the chain composes runs of equal length, as
/// a binary counter carries, and multiplies only numbers of like size (binary splitting). After
/// seven steps it holds three maps, for the steps 1 to 4, 5 to 6, and 7.
class Chain {
 public:
  explicit Chain(Arithmetic arithmetic) : arithmetic_(arithmetic) {}

  void extend(const clpq::Expr& addend, const clpq::Rational& factor);
  /// The number of steps.
  [[nodiscard]] std::size_t length() const { return length_; }
  /// Uses up a chain of at least one step, and returns its value.
  [[nodiscard]] clpq::Expr finish() &&;

 private:
  /// x -> factor * x + offset
  struct Map {
    clpq::Rational factor;
    clpq::Expr offset;
  };

  void compose_last_two();

  Arithmetic arithmetic_;
  std::vector<Map> maps_;  // One for each bit that is set in length_. The first applies first.
  std::size_t length_ = 0;
};

}  // namespace terms
