// Integer and Rational against GMP, around every boundary of the machine word.
#include <clpq/interop.hpp>
#include <limits>

#include "text.hpp"

using namespace clpq;

namespace {

std::vector<mpz_class> boundaries() {
  std::vector<mpz_class> numbers;
  for (const unsigned bits : {0, 1, 28, 31, 32, 61, 62, 63, 64, 127, 200}) {
    for (const int offset : {-1, 0, 1}) {
      numbers.emplace_back((mpz_class(1) << bits) + offset);
      numbers.emplace_back(-numbers.back());
    }
  }
  return numbers;
}

}  // namespace

static_assert(!std::is_convertible_v<double, Rational> && !std::is_convertible_v<double, Expr>);

TEST_SUITE("numbers") {
  TEST_CASE("integer arithmetic agrees with GMP") {
    for (const mpz_class& p : boundaries()) {
      const Integer a = from_mpz(p);
      REQUIRE(to_string(a) == p.get_str());
      REQUIRE(Integer(p.get_str()) == a);
      REQUIRE(a.bits() == (p == 0 ? 0 : mpz_sizeinbase(p.get_mpz_t(), 2)));
      REQUIRE(a.to_int64().has_value() == p.fits_slong_p());
      for (const mpz_class& q : boundaries()) {
        const Integer b = from_mpz(q);
        REQUIRE(a + b == from_mpz(p + q));
        REQUIRE(a - b == from_mpz(p - q));
        REQUIRE(a * b == from_mpz(p * q));
        REQUIRE(gcd(a, b) == from_mpz(gcd(p, q)));
        REQUIRE((a < b) == (p < q));
      }
    }
  }

  TEST_CASE("rational arithmetic agrees with GMP") {
    const std::vector<mpz_class> numbers = boundaries();
    std::vector<mpq_class> fractions;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      fractions.emplace_back(6 * numbers[i], abs(numbers[i * 7 % numbers.size()]) + 1);
      fractions.back().canonicalize();
    }
    for (const mpq_class& p : fractions) {
      const Rational a = from_mpq(p);
      REQUIRE((floor(a) <= a && a < floor(a) + 1 && ceil(a) == -floor(-a)));
      for (const mpq_class& q : fractions) {
        const Rational b = from_mpq(q);
        REQUIRE(to_string(a + b) == mpq_class(p + q).get_str());
        REQUIRE(to_string(a * b) == mpq_class(p * q).get_str());
        REQUIRE((q == 0 || to_mpq(a / b) == p / q));
        REQUIRE((a < b) == (p < q));
      }
    }
  }

  TEST_CASE("text, doubles and FLINT's fractions") {
    CHECK(Rational("1r3") == Rational(-2, -6));
    CHECK(Rational("-2.5e-3") == Rational("-1/400"));
    CHECK(Rational::from_decimal(0.1) == Rational(1, 10));
    CHECK(Rational(1, 3).to_double() == 1.0 / 3);
    CHECK(Rational("1e400").to_double() == std::numeric_limits<double>::infinity());
    fmpq fraction;
    fmpq_init(&fraction);
    to_fmpq(&fraction, Rational("1e30") / 7);
    CHECK(from_fmpq(&fraction) * 7 == Rational("1e30"));
    fmpq_clear(&fraction);
  }

  TEST_CASE("bad numbers are errors") {
    for (const char* bad : {"", "-", "1/", "one", "1.2.3", "1e", " 1"}) {
      CHECK_THROWS_AS(Rational{bad}, BadNumber);
    }
    CHECK_THROWS_AS(Rational(1, 0), DivisionByZero);
    CHECK_THROWS_AS(Rational("1.0e999999999999"), LimitExceeded);
    std::string digits;
    digits.resize(30'000'000, '7');
    CHECK_THROWS_AS(std::ignore = Integer(digits), LimitExceeded);
    CHECK_THROWS_AS(std::ignore = Rational("1/" + digits), LimitExceeded);
    CHECK_THROWS_AS(std::ignore = Rational::from_decimal(std::numeric_limits<double>::quiet_NaN()),
                    BadNumber);
  }

  TEST_CASE("expressions are values") {
    const Constraint constraint = y / 2 + 2 * (x + 1) - x <= 5;
    CHECK(to_string(constraint) == "X0+1r2*X1=<3");
    CHECK(to_string(!constraint) == "X0+1r2*X1>3");
    CHECK(constraint.expr().coefficient(y) == Rational(1, 2));
    CHECK((x - x).is_constant());
    CHECK(to_string(max(x, 1) * (y + 1) - pow(x, 2)) == "max(X0,1)*(X1+1)-X0^2");
    CHECK(to_string(substitute(x * y + x, [&](Var) { return y + 1; })) == "(X1+1)*(X1+1)+X1+1");
    CHECK(to_string(Constraint::definition(y, 1 - x)) == "X1= -X0+1");
  }
}
