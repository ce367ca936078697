// The functions of is/2. Integers and rationals stay exact until they meet a float.

#include "builtins/functions.hpp"

#include <cmath>
#include <ctime>
#include <map>
#include <numbers>

#include "term/number.hpp"

namespace repl {
namespace {

std::size_t bits_of(const mpz_class& value) { return mpz_sizeinbase(value.get_mpz_t(), 2); }
std::size_t bits_of(const mpq_class& value) {
  return std::max(bits_of(value.get_num()), bits_of(value.get_den()));
}

mpz_class floor_of(const mpq_class& value) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

mpq_class exact(Term number) {
  if (!number.is_rational()) throw type_error("rational", number);
  return to_mpq(number);
}

double inexact(Term number) {
  const double value = to_double(number);
  if (std::isinf(value) && !number.is_float()) throw evaluation_error("float_overflow");
  return value;
}

/// The first convergent of a continued fraction that reads back as the same float.
mpq_class simplest_fraction(Term number) {
  mpq_class rest = to_mpq(number);
  mpz_class p = 1, q = 0, last_p = 0, last_q = 1;
  for (;; rest = 1 / rest) {
    const mpz_class whole = floor_of(rest);
    last_p = std::exchange(p, mpz_class(whole * p + last_p));
    last_q = std::exchange(q, mpz_class(whole * q + last_q));
    const clpq::Rational convergent(p.get_str() + '/' + q.get_str());
    rest -= whole;
    if (rest == 0 || convergent.to_double() == number.float_value()) return {p, q};
  }
}

/// Computes the common functions of machine integers, when the result is a machine integer too.
std::optional<std::int64_t> on_words(Atom name, std::int64_t x, std::int64_t y) {
  std::int64_t product = 0;
  switch (name) {
    case "+"_a: return x + y;
    case "-"_a: return x - y;
    case "*"_a:
      return __builtin_mul_overflow(x, y, &product) ? std::nullopt : std::optional(product);
    case "/\\"_a: return x & y;
    case "\\/"_a: return x | y;
    case "xor"_a: return x ^ y;
    case "//"_a:
    case "div"_a: return x >= 0 && y > 0 ? std::optional(x / y) : std::nullopt;
    case "mod"_a:
    case "rem"_a: return x >= 0 && y > 0 ? std::optional(x % y) : std::nullopt;
    default: return std::nullopt;
  }
}

/// One application of a function to x, or to x and y.
class Application {
 public:
  Application(Machine& machine, Term x, Term y) : m_(machine), x_(x), y_(y) {}

  // Each returns no term for a name that it does not know.
  Term constant(Atom name) const;
  Term unary(Atom name) const;
  Term binary(Atom name) const;

 private:
  Term transcendental(Atom name) const;
  Term on_integers(Atom name) const;
  Term quotient() const;
  Term power() const;
  Term shift(const mpz_class& left_by) const;

  /// Works exactly if it can, and otherwise on floats.
  template <class Operation>
  Term mixed(Operation operation) const {
    if (x_.is_float() || y_.is_float()) return real(operation(inexact(x_), inexact(y_)));
    return rational(operation(to_mpq(x_), to_mpq(y_)));
  }
  void check_bits(const mpz_class& bits) const {
    const std::size_t limit = m_.solver.control().limits.number_bits;
    if (bits > limit) throw clpq::LimitExceeded(clpq::Limit::number_bits, limit);
  }
  Term rational(const mpq_class& value) const {
    check_bits(bits_of(value));
    return make_rational(m_.heap, value);
  }
  Term integer(const mpz_class& value) const { return rational(value); }
  /// An infinite or NaN result is an error, unless an operand was already infinite or NaN.
  Term real(double value) const {
    const auto is_odd = [](Term t) { return t && t.is_float() && !std::isfinite(t.float_value()); };
    const auto is_nan = [](Term t) { return t && t.is_float() && std::isnan(t.float_value()); };
    if (std::isnan(value) && !is_nan(x_) && !is_nan(y_)) throw evaluation_error("undefined");
    if (std::isinf(value) && !is_odd(x_) && !is_odd(y_)) throw evaluation_error("float_overflow");
    return make_float(m_.heap, value);
  }

  Machine& m_;
  Term x_;
  Term y_;
};

/// The generator has the same seed in every run, so that output can be compared.
gmp_randclass& generator() {
  static gmp_randclass instance(gmp_randinit_default);
  return instance;
}

Term Application::constant(Atom name) const {
  using Word = std::numeric_limits<std::int64_t>;
  switch (name) {
    case "pi"_a: return real(std::numbers::pi);
    case "e"_a: return real(std::numbers::e);
    case "inf"_a:
    case "infinite"_a: return make_float(m_.heap, HUGE_VAL);
    case "nan"_a: return make_float(m_.heap, std::nan(""));
    case "epsilon"_a: return real(std::numeric_limits<double>::epsilon());
    case "max_tagged_integer"_a: return Term::small(max_small);
    case "min_tagged_integer"_a: return Term::small(min_small);
    case "max_integer"_a: return make_integer(m_.heap, Word::max());
    case "min_integer"_a: return make_integer(m_.heap, Word::min());
    case "random_float"_a:
      return real(std::ldexp(mpz_class(generator().get_z_bits(52)).get_d() + 0.5, -52));
    case "cputime"_a: {
      // There is one thread. Under a limit on CPU time, the process's clock moves only in ticks.
      timespec now{};
      clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
      return real(static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9);
    }
    default: return {};
  }
}

Term Application::unary(Atom name) const {
  const auto toward_zero = [&](const mpq_class& added) {
    return integer(sign_of(x_) * floor_of(abs(to_mpq(x_)) + added));
  };
  switch (name) {
    case "+"_a: return x_;
    case "-"_a: return negated(m_.heap, x_);
    case "abs"_a:
      return x_.is_float()     ? real(std::abs(x_.float_value()))
             : sign_of(x_) < 0 ? negated(m_.heap, x_)
                               : x_;
    case "sign"_a:
      if (!x_.is_float()) return Term::small(sign_of(x_));
      return sign_of(x_) == 0 ? x_ : real(sign_of(x_));
    case "float"_a: return real(inexact(x_));
    case "integer"_a:
    case "round"_a: return toward_zero(mpq_class(1, 2));
    case "truncate"_a: return toward_zero(0);
    case "floor"_a: return integer(floor_of(to_mpq(x_)));
    case "ceiling"_a: return integer(-floor_of(-to_mpq(x_)));
    case "float_integer_part"_a:
      return x_.is_float() ? real(std::trunc(x_.float_value())) : toward_zero(0);
    case "float_fractional_part"_a:
      return Application(m_, x_, unary("float_integer_part"_a)).binary("-"_a);
    case "rational"_a: return rational(to_mpq(x_));
    case "rationalize"_a: return x_.is_float() ? rational(simplest_fraction(x_)) : x_;
    case "numerator"_a: return integer(exact(x_).get_num());
    case "denominator"_a: return integer(exact(x_).get_den());
    case "\\"_a: return integer(~to_mpz(x_));
    case "succ"_a: return integer(to_mpz(x_) + 1);
    case "msb"_a:
    case "random"_a:
      if (to_mpz(x_) <= 0) throw type_error("not_less_than_one", x_);
      if (name == "msb"_a) return Term::small(bits_of(to_mpz(x_)) - 1);
      return integer(generator().get_z_range(to_mpz(x_)));
    default: return transcendental(name);
  }
}

Term Application::transcendental(Atom name) const {
  static const std::map<Atom, double (*)(double)> functions{
      {"sqrt"_a, ::sqrt},   {"exp"_a, ::exp},   {"log"_a, ::log},     {"log2"_a, ::log2},
      {"log10"_a, ::log10}, {"sin"_a, ::sin},   {"cos"_a, ::cos},     {"tan"_a, ::tan},
      {"asin"_a, ::asin},   {"acos"_a, ::acos}, {"atan"_a, ::atan},   {"sinh"_a, ::sinh},
      {"cosh"_a, ::cosh},   {"tanh"_a, ::tanh}, {"asinh"_a, ::asinh}, {"acosh"_a, ::acosh},
      {"atanh"_a, ::atanh}};
  const auto found = functions.find(name);
  return found == functions.end() ? Term() : real(found->second(inexact(x_)));
}

Term Application::binary(Atom name) const {
  switch (name) {
    case "+"_a: return mixed(std::plus());
    case "-"_a: return mixed(std::minus());
    case "*"_a: return mixed(std::multiplies());
    case "/"_a: return quotient();
    case "rdiv"_a:
      if (exact(y_) == 0) throw evaluation_error("zero_divisor");
      return rational(exact(x_) / exact(y_));
    case "^"_a:
    case "**"_a: return power();
    case "min"_a: return compare(x_, y_) <= 0 ? x_ : y_;
    case "max"_a:
      return compare_numbers(x_, y_) == 0 ? binary("min"_a) : compare(x_, y_) > 0 ? x_ : y_;
    case "atan"_a:
    case "atan2"_a: return real(std::atan2(inexact(x_), inexact(y_)));
    case "copysign"_a: return real(std::copysign(inexact(x_), inexact(y_)));
    case "log"_a: return real(std::log(inexact(y_)) / std::log(inexact(x_)));
    default: return on_integers(name);
  }
}

Term Application::on_integers(Atom name) const {
  const auto divisor = [&] {
    if (to_mpz(y_) == 0) throw evaluation_error("zero_divisor");
    return to_mpz(y_);
  };
  const auto floored = [&] { return floor_of(mpq_class(to_mpz(x_)) / divisor()); };
  switch (name) {
    case "//"_a: return integer(to_mpz(x_) / divisor());
    case "rem"_a: return integer(to_mpz(x_) % divisor());
    case "div"_a: return integer(floored());
    case "mod"_a: return integer((to_mpz(x_) % divisor() + divisor()) % divisor());
    case "gcd"_a: return integer(gcd(to_mpz(x_), to_mpz(y_)));
    case "lcm"_a: return integer(lcm(to_mpz(x_), to_mpz(y_)));
    case "/\\"_a: return integer(to_mpz(x_) & to_mpz(y_));
    case "\\/"_a: return integer(to_mpz(x_) | to_mpz(y_));
    case "xor"_a: return integer(to_mpz(x_) ^ to_mpz(y_));
    case "<<"_a: return shift(to_mpz(y_));
    case ">>"_a: return shift(-to_mpz(y_));
    default: return {};
  }
}

Term Application::shift(const mpz_class& left_by) const {
  const mpz_class value = to_mpz(x_);
  if (value == 0) return x_;
  if (left_by < 0) return integer(value >> std::min<mpz_class>(-left_by, bits_of(value)).get_ui());
  check_bits(left_by);
  return integer(value << left_by.get_ui());
}

Term Application::quotient() const {
  if (sign_of(y_) == 0) {
    const bool is_undefined = sign_of(x_) == 0 && (x_.is_float() || y_.is_float());
    throw evaluation_error(is_undefined ? "undefined" : "zero_divisor");
  }
  const Term value = mixed(std::divides());
  const bool stays = value.is_integer() || !x_.is_integer() || !y_.is_integer();
  return stays || m_.prefers_rationals ? value : real(inexact(value));
}

Term Application::power() const {
  if (sign_of(x_) == 0 && sign_of(y_) < 0) throw evaluation_error("zero_divisor");
  const auto approximately = [&] { return real(std::pow(inexact(x_), inexact(y_))); };
  if (x_.is_float() || y_.is_float()) return approximately();
  mpq_class base = to_mpq(x_);
  const mpq_class exponent = to_mpq(y_);
  if (!y_.is_integer()) {
    const unsigned long degree = exponent.get_den().get_ui();
    const auto take_root = [&](mpz_ptr part) { return mpz_root(part, part, degree) != 0; };
    const bool has_root = exponent.get_den().fits_uint_p() && (base >= 0 || degree % 2 == 1) &&
                          take_root(base.get_num_mpz_t()) && take_root(base.get_den_mpz_t());
    if (!has_root) return approximately();
  }
  mpz_class times = abs(exponent.get_num());
  const bool is_trivial = bits_of(base) == 1;  // -1, 0 or 1
  if (is_trivial && times > 2) times = 2 - times % 2;
  if (exponent < 0 && !is_trivial && x_.is_integer() && !m_.prefers_rationals)
    return approximately();
  check_bits(times * (bits_of(base) - 1));
  for (const mpz_ptr part : {base.get_num_mpz_t(), base.get_den_mpz_t()}) {
    mpz_pow_ui(part, part, times.get_ui());
  }
  return rational(exponent < 0 ? 1 / base : base);
}

}  // namespace

Term apply_function(Machine& machine, Functor function, Term x, Term y) {
  const Atom name = name_of(function);
  if (x.is_small() && y.is_small()) {
    if (const auto word = on_words(name, x.small_value(), y.small_value())) {
      return make_integer(machine.heap, *word);
    }
  }
  const Application application(machine, x, y);
  const Term value = y   ? application.binary(name)
                     : x ? application.unary(name)
                         : application.constant(name);
  if (!value) throw type_error("evaluable", machine.heap.indicator(function));
  return value;
}

}  // namespace repl
