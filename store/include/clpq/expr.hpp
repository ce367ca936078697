#pragma once

#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <clpq/detail/owning_span.hpp>
#include <clpq/detail/small_vector.hpp>
#include <clpq/rational.hpp>
#include <clpq/var.hpp>

namespace clpq {

class Expr;

namespace detail {
struct Terms;
}

/// coefficient * var
struct Term {
  Rational coefficient;
  Var var;
};

enum class Operator : std::uint8_t { multiply, divide, power, min, max, abs, sin, cos, tan };

/// coefficient * op(arguments). The operators from abs on take one argument, the others two.
class NonlinearTerm {
 public:
  [[nodiscard]] const Rational& coefficient() const& noexcept { return coefficient_; }
  [[nodiscard]] Rational coefficient() const&& { return coefficient_; }
  [[nodiscard]] Operator op() const noexcept;
  [[nodiscard]] std::span<const Expr> arguments() const& noexcept;
  [[nodiscard]] detail::OwningSpan<Expr> arguments() const&& noexcept;

 private:
  friend class Expr;
  struct Call;

  NonlinearTerm(Rational coefficient, std::shared_ptr<const Call> call) noexcept
      : coefficient_(std::move(coefficient)), call_(std::move(call)) {}

  Rational coefficient_;
  std::shared_ptr<const Call> call_;
};

/// The sum of a constant, linear terms and nonlinear terms.
///
/// The linear part is kept merged: one term a variable, none of them zero, in the order of
/// Var::id(). Nonlinear terms stay as written, until a store expands them within its limits.
class Expr : detail::refusals::Symbolic {
 public:
  /// Nonlinear terms that nest deeper throw LimitExceeded.
  static constexpr std::size_t max_nesting = 1000;

  Expr() noexcept = default;
  template <detail::MachineInteger T>
  Expr(T constant) : constant_(constant) {}
  Expr(Integer constant) noexcept : constant_(std::move(constant)) {}
  Expr(Rational constant) noexcept : constant_(std::move(constant)) {}
  Expr(Var var) { terms_.emplace_back(1, var); }
  /// Takes terms in any order, with repeats, in O(n log n).
  Expr(std::span<const Term> terms, Rational constant);
  /// op(arguments), as written. Throws UsageError when their number is wrong.
  Expr(Operator op, std::vector<Expr> arguments);

  Expr(const Expr& other) : constant_(other.constant_), terms_(other.terms_) {
    if (other.nonlinear_) copy_nonlinear(other);
  }
  Expr(Expr&& other) noexcept = default;
  Expr& operator=(const Expr& other) { return *this = Expr(other); }
  Expr& operator=(Expr&& other) noexcept = default;
  ~Expr() = default;

  [[nodiscard]] const Rational& constant() const& noexcept { return constant_; }
  [[nodiscard]] Rational constant() const&& { return constant_; }
  [[nodiscard]] std::span<const Term> terms() const& noexcept { return terms_; }
  [[nodiscard]] detail::OwningSpan<Term> terms() const&&;
  [[nodiscard]] std::span<const NonlinearTerm> nonlinear_terms() const& noexcept {
    return nonlinear_ ? *nonlinear_ : std::span<const NonlinearTerm>();
  }
  [[nodiscard]] detail::OwningSpan<NonlinearTerm> nonlinear_terms() const&&;
  /// The coefficient of `var` in the linear part.
  [[nodiscard]] Rational coefficient(Var var) const;
  [[nodiscard]] bool is_linear() const noexcept { return !nonlinear_; }
  [[nodiscard]] bool is_constant() const noexcept { return is_linear() && terms_.empty(); }

  Expr& operator+=(const Expr& other);
  Expr& operator-=(const Expr& other);
  Expr& operator*=(const Expr& other);
  Expr& operator/=(const Expr& other);

 private:
  friend struct detail::Terms;

  using NonlinearTerms = std::vector<NonlinearTerm>;
  // It is out of line, so that the destructor of a linear Expr stays short.
  struct Deleter {
    void operator()(NonlinearTerms* terms) const noexcept;
  };

  void set_nonlinear(NonlinearTerms terms);
  void copy_nonlinear(const Expr& other);
  void scale(const Rational& factor);
  [[nodiscard]] std::size_t nesting() const noexcept;

  Rational constant_;
  detail::SmallVector<Term, 3> terms_;
  std::unique_ptr<NonlinearTerms, Deleter> nonlinear_;  // Null rather than empty.
};

[[nodiscard]] Expr operator-(Expr a);
[[nodiscard]] Expr operator+(Expr a, const Expr& b);
[[nodiscard]] Expr operator-(Expr a, const Expr& b);
[[nodiscard]] Expr operator*(Expr a, const Expr& b);
/// In a constraint, a quotient also asserts that its divisor is not zero.
[[nodiscard]] Expr operator/(Expr a, const Expr& b);
[[nodiscard]] Expr pow(const Expr& base, const Expr& exponent);
[[nodiscard]] Expr min(const Expr& a, const Expr& b);
[[nodiscard]] Expr max(const Expr& a, const Expr& b);
[[nodiscard]] Expr abs(const Expr& a);
[[nodiscard]] Expr sin(const Expr& a);
[[nodiscard]] Expr cos(const Expr& a);
[[nodiscard]] Expr tan(const Expr& a);
/// In O(n log n), where a chain of `+` over unordered variables is quadratic.
[[nodiscard]] Expr sum(std::span<const Expr> addends);

/// A total order on how expressions are written; `==` and `<` build constraints instead.
[[nodiscard]] std::strong_ordering compare(const Expr& a, const Expr& b);
[[nodiscard]] inline bool identical(const Expr& a, const Expr& b) { return compare(a, b) == 0; }

/// The variables that occur, each once, in the order of Var::id().
[[nodiscard]] Vars variables(const Expr& expr);
/// Replaces every variable by an expression, all at once.
[[nodiscard]] Expr substitute(const Expr& expr, const std::function<Expr(Var)>& replacement);

/// In the syntax of the clpq command, with X3 for the variable of index 3: "2*X0-1r3*X1+1".
[[nodiscard]] std::string to_string(const Expr& expr);
std::ostream& operator<<(std::ostream& out, const Expr& expr);

}  // namespace clpq
