#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace clpq {

/// The base of all that the library throws, apart from std::bad_alloc. A call that throws has
/// changed nothing. Inconsistency is never an exception.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller broke a precondition.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A mark that was undone, or that belongs to another store.
class StaleMark : public UsageError {
 public:
  using UsageError::UsageError;
};

/// A variable that was undone, that belongs to another store, or that lies outside a polyhedron's
/// dimensions.
class UnknownVariable : public UsageError {
 public:
  using UsageError::UsageError;
};

/// A list of targets or dimensions names a variable twice.
class RepeatedTarget : public UsageError {
 public:
  using UsageError::UsageError;
};

/// A target of dump has a value already.
class GroundTarget : public UsageError {
 public:
  using UsageError::UsageError;
};

/// Lists or polyhedra that must have the same length or dimension do not.
class DimensionMismatch : public UsageError {
 public:
  using UsageError::UsageError;
};

/// A nonlinear expression, or a disequation, where the call cannot take one.
class NotLinear : public UsageError {
 public:
  using UsageError::UsageError;
};

/// Orderings that put a variable before itself.
class CyclicOrdering : public UsageError {
 public:
  using UsageError::UsageError;
};

/// Text or a double that stands for no rational number.
class BadNumber : public UsageError {
 public:
  using UsageError::UsageError;
};

/// Thrown by arithmetic on numbers. In a constraint, a zero divisor is an inconsistency instead.
class DivisionByZero : public UsageError {
 public:
  DivisionByZero() : UsageError("division by zero") {}
};

/// The members of Limits, and the fixed limit Expr::max_nesting.
enum class Limit : std::uint8_t { number_bits, polynomial_terms, projection_size, nesting };

/// The name of the enumerator, such as "number_bits".
[[nodiscard]] std::string to_string(Limit limit);

class LimitExceeded : public Error {
 public:
  LimitExceeded(Limit limit, std::size_t maximum);
  [[nodiscard]] Limit limit() const noexcept { return limit_; }
  [[nodiscard]] std::size_t maximum() const noexcept { return maximum_; }

 private:
  Limit limit_;
  std::size_t maximum_;
};

/// See Control::irrational_is_error.
class IrrationalSolution : public Error {
 public:
  IrrationalSolution()
      : Error("the solution is irrational, and clpq is exact over the rationals") {}
};

/// The host's cancel flag was set.
class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}

 protected:
  using Error::Error;
};

class DeadlineExceeded : public Cancelled {
 public:
  DeadlineExceeded() : Cancelled("the deadline has passed") {}
};

}  // namespace clpq
