// Linear constraints as plain data over GMP. The oracles work on these, and so share no code with
// the library that they judge.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace model {

// A sum of coefficients times numbered variables, plus a constant. No coefficient is zero.
struct Form {
  std::map<std::size_t, mpq_class> terms;
  mpq_class constant;

  // *this += factor * other
  void add(const Form& other, const mpq_class& factor);
  void add_term(std::size_t variable, const mpq_class& coefficient);
  mpq_class coefficient(std::size_t variable) const;
  mpq_class at(const std::vector<mpq_class>& point) const;

  bool operator==(const Form&) const = default;
};

Form variable(std::size_t index);
Form operator*(const mpq_class& factor, const Form& form);
Form operator-(Form left, const Form& right);
Form operator-(Form left, const mpq_class& right);
Form operator-(const Form& form);
// The positive multiple whose coefficients and constant are coprime integers.
Form integral(const Form& form);

enum class Sign { zero, nonzero, nonpositive, negative };

// The constraint that `form` has the sign `sign`.
struct Row {
  Form form;
  Sign sign = Sign::nonpositive;

  bool holds_at(const std::vector<mpq_class>& point) const;
  bool operator==(const Row&) const = default;
};

using System = std::vector<Row>;

Row negation(const Row& row);
// Strict inequalities become weak ones, and disequations go.
System closure(const System& system);
bool is_closed(const System& system);
// One more than the highest variable in use.
std::size_t width(const System& system);
System operator+(System left, const System& right);
System without(System system, std::size_t position);

// In the syntax of the case files, with variable i written Xi, so that a failure can be replayed.
std::string to_string(const Form& form);
std::string to_string(const Row& row);
std::string to_string(const System& system);

}  // namespace model
