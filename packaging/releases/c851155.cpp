// Uses all that release c851155 installed: it calls each public function, and takes its address
// where that release allowed it. It must build and pass with every later release, so it is not
// edited.
#include <algorithm>
#include <clpq/clpq.hpp>
#include <clpq/interop.hpp>
#include <iostream>
#include <sstream>
#include <type_traits>

using namespace clpq;

namespace {

using std::size_t;
using std::string;
using Exprs = std::vector<Expr>;
using Labels = std::vector<Label>;
using Span = std::span<const Constraint>;
using List = std::initializer_list<Constraint>;

const Var x(0);
const Var y(1);
const Control control;
int failures = 0;

void expect(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::cerr << __FILE__ << ':' << line << ": this no longer holds\n";
  ++failures;
}

template <class T>
bool prints(const T& value, const string& text) {
  std::ostringstream out;
  out << value;
  return out.str() == text && to_string(value) == text;
}

template <class Thrown, class Call>
bool throws(Call call) {
  try {
    static_cast<void>(call());
  } catch (const Thrown&) {
    return true;
  }
  return false;
}

// Compiles if each argument is a function of this signature, and is not overloaded.
template <class Signature, class... Function>
void single(Function*... function) {
  (expect(static_cast<Signature*>(function) != nullptr), ...);
}
template <class Signature, class... Function, class Class>
void single(Function Class::*... member) {
  (expect(static_cast<Signature Class::*>(member) != nullptr), ...);
}

// Compiles if one of the overloads has this signature.
template <class Signature, class Class>
void overload(Signature Class::* member) {
  expect(member != nullptr);
}

void addresses_of_numbers() {
  single<bool() const noexcept>(&Integer::is_zero, &Integer::is_one);
  single<int() const noexcept>(&Integer::sign);
  single<size_t() const noexcept>(&Integer::bits, &Integer::hash);
  single<std::optional<std::int64_t>() const noexcept>(&Integer::to_int64);
  single<Integer&(const Integer&)>(&Integer::operator+=, &Integer::operator-=,
                                   &Integer::operator*=);
  single<Integer(const Integer&, const Integer&)>(&clpq::gcd, &floor_div);

  single<Rational(double)>(&Rational::from_decimal);
  overload<const Integer&() const & noexcept>(&Rational::numerator);
  overload<const Integer&() const & noexcept>(&Rational::denominator);
  single<bool() const noexcept>(&Rational::is_zero, &Rational::is_integer);
  single<int() const noexcept>(&Rational::sign);
  single<size_t() const noexcept>(&Rational::bits);
  single<double() const>(&Rational::to_double);
  single<Rational&(const Rational&)>(&Rational::operator+=, &Rational::operator-=,
                                     &Rational::operator*=, &Rational::operator/=);
  single<Integer(const Rational&)>(&clpq::floor, &clpq::ceil);

  single<mpz_class(const Integer&)>(&to_mpz);
  single<mpq_class(const Rational&)>(&to_mpq);
  single<void(fmpq*, const Rational&)>(&to_fmpq);
  single<Integer(const mpz_class&)>(&from_mpz);
  single<Rational(const mpq_class&)>(&from_mpq);
  single<Rational(const fmpq*)>(&from_fmpq);
}

void addresses_of_expressions() {
  single<std::uint32_t() const noexcept>(&Var::index);
  single<std::uint64_t() const noexcept>(&Var::id);
  overload<const Rational&() const & noexcept>(&NonlinearTerm::coefficient);
  single<Operator() const noexcept>(&NonlinearTerm::op);
  overload<std::span<const Expr>() const & noexcept>(&NonlinearTerm::arguments);

  overload<const Rational&() const & noexcept>(&Expr::constant);
  overload<std::span<const Term>() const & noexcept>(&Expr::terms);
  overload<std::span<const NonlinearTerm>() const & noexcept>(&Expr::nonlinear_terms);
  single<Rational(Var) const>(&Expr::coefficient);
  single<bool() const noexcept>(&Expr::is_linear, &Expr::is_constant);
  single<Expr&(const Expr&)>(&Expr::operator+=, &Expr::operator-=, &Expr::operator*=,
                             &Expr::operator/=);
  single<Expr(Expr, const Expr&)>(&clpq::operator+, &clpq::operator*, &clpq::operator/);
  single<Expr(const Expr&, const Expr&)>(&clpq::pow, &clpq::min, &clpq::max);
  single<Expr(const Expr&)>(&clpq::sin, &clpq::cos, &clpq::tan);
  single<Expr(std::span<const Expr>)>(&clpq::sum);
  single<std::strong_ordering(const Expr&, const Expr&)>(&compare);

  single<Constraint(Var, const Expr&)>(&Constraint::definition);
  overload<const Expr&() const & noexcept>(&Constraint::expr);
  single<Relation() const noexcept>(&Constraint::relation);
  single<Expr() const>(&Constraint::lhs, &Constraint::rhs);
  single<Constraint(Expr, const Expr&)>(&clpq::operator==, &clpq::operator!=, &clpq::operator<=,
                                        (&clpq::operator<), &clpq::operator>=, (&clpq::operator>));
  single<Constraint(const Constraint&)>(&clpq::operator!);
}

void addresses_of_the_store() {
  overload<Control&() & noexcept>(&Store::control);
  overload<const Control&() const & noexcept>(&Store::control);
  single<Var()>(&Store::new_var);
  single<Vars(size_t)>(&Store::new_vars);
  single<bool(Var) const noexcept>(&Store::contains);
  single<std::optional<Rational>(Var) const>(&Store::value);
  overload<std::span<const Var>() const & noexcept>(&Store::newly_ground);
  overload<bool(const Constraint&)>(&Store::tell);
  overload<bool(Span)>(&Store::tell);
  overload<bool(List)>(&Store::tell);
  single<bool() const noexcept>(&Store::has_waiting);
  single<Mark()>(&Store::mark);
  single<void(Mark)>(&Store::undo);
  single<Constraints(Mark)>(&Store::residuate);
  overload<bool(Label, const Constraint&)>(&Store::tell_labelled);
  overload<bool(Label, Span)>(&Store::tell_labelled);
  overload<bool(Label, List)>(&Store::tell_labelled);
  single<Labels() const>(&Store::conflict, &Store::minimal_conflict);
  single<bool(const Constraint&) const>(&Store::entailed);
  single<bool(const Constraints&) const>(&Store::entailed_all, &Store::entailed_any);
  single<std::vector<Rational>(const Vars&) const>(&Store::sample);
  single<Expr(const Expr&) const>(&Store::simplify);
  overload<Constraints(const Vars&) const>(&Store::dump);
  overload<Constraints(const Vars&, const Vars&) const>(&Store::dump);
  single<void(const Vars&)>(&Store::ordering);
  single<Optimum(const Expr&, const Vars&) const>(&Store::inf, &Store::sup);
  single<bool(const Expr&)>(&Store::minimize, &Store::maximize);
  single<Optimum(const Vars&, const Expr&) const>(&Store::bb_inf);
  single<Constraints(const Vars&) const>(&Store::constraints_on);
  single<Vars(const Vars&)>(&Store::copy);

  single<bool() const noexcept>(&Optimum::has_value);
  single<Limit() const noexcept>(&LimitExceeded::limit);
  single<size_t() const noexcept>(&LimitExceeded::maximum);
  single<std::optional<std::vector<size_t>>(const Constraints&, const Control&)>(&unsat_core);
}

void addresses_of_polyhedra() {
  using P = Polyhedron;
  using C = const Control&;
  using Answer = std::optional<Constraints>;
  single<Answer(const Vars&, const Constraints&, C)>(&project);
  single<Answer(const Vars&, const Constraints&, const Vars&, const Constraints&, const Vars&, C)>(
      &convex_hull);
  single<P(size_t)>(&P::universe, &P::empty);
  single<P(size_t, const Generators&, C)>(&P::from_generators);
  single<size_t() const noexcept>(&P::dimension);
  single<bool() const noexcept>(&P::is_empty);
  overload<const Constraints&() const&, P>(&P::constraints);
  overload<Constraints(const Vars&) const>(&P::constraints);
  single<Generators(C) const>(&P::generators);
  single<bool(const P&, C) const>(&P::includes, &P::equals);
  single<bool(const Constraint&, C) const>(&P::entails);
  single<bool(const Coordinates&, C) const>(&P::contains);
  single<Optimum(const Expr&, C) const>(&P::inf, &P::sup);
  single<bool(C) const>(&P::is_bounded);
  single<size_t(C) const>(&P::affine_dimension);
  single<P(const P&, C) const>(&P::meet, &P::join, &P::minkowski_sum, &P::widen, &P::product);
  single<P(const Constraints&, C) const>(&P::constrain);
  single<P(size_t, const std::vector<P>&, C)>(&P::join_all);
  single<P(const P&, const Constraints&, C) const>(&P::widen_up_to);
  overload<P(Var, const Expr&, C) const>(&P::assign);
  overload<P(const Vars&, const Exprs&, C) const>(&P::assign);
  overload<P(Var, const Expr&, C) const>(&P::preimage);
  overload<P(const Vars&, const Exprs&, C) const>(&P::preimage);
  single<P(const Vars&, C) const>(&P::forget, &P::project, &P::remove_dimensions);
  single<P(size_t, C) const>(&P::add_dimensions);
  single<P(const Vars&, size_t, C) const>(&P::rename);
  single<size_t() const noexcept>(&BadFile::line);
  single<PolyhedronFile(std::istream&, std::string_view, C)>(&read_polyhedron);
  single<void(std::ostream&, const P&, Representation, C)>(&write_polyhedron);
}

void numbers() {
  const Integer big("100000000000000000000");
  Integer n = big;
  ((n += 2) -= big) *= 3;
  expect(n == 6 && n < big && -n + n * 2 - 5 == 1 && Integer().is_zero() && !n.is_one());
  expect((-big).sign() == -1 && big.bits() == 67 && n.to_int64() == 6 && !big.to_int64());
  expect(Integer(INT64_MAX) + 1 == Integer(std::uint64_t{1} << 63) && Integer::max_bits > 64);
  expect(n.hash() == std::hash<Integer>()(6) && prints(n, "6"));
  expect(abs(-n) == 6 && gcd(n, big) == 2 && floor_div(-n, 4) == -2);

  const Rational third(2, 6);
  Rational q = n;
  (((q += 1) -= third) *= 3) /= 8;
  expect(q == Rational("2.5") && q > third && (-q + q * 3 - 4) / 3 == third && prints(q, "5/2"));
  expect(q.numerator() == 5 && q.denominator() == 2 && Rational().is_zero() && !q.is_integer());
  expect((-q).numerator() == -5 && (-q).denominator() == 2 && q.sign() == 1 && q.bits() == 3);
  expect(q.to_double() == 2.5 && Rational::from_decimal(0.1) == Rational(1, 10));
  expect(abs(-q) == q && floor(q) == 2 && ceil(q) == 3);
  expect(std::hash<Rational>()(q) == std::hash<Rational>()(Rational(5, 2)));

  fmpq_t flint;
  fmpq_init(flint);
  to_fmpq(flint, q);
  expect(from_fmpq(flint) == q && from_mpq(to_mpq(q)) == q && from_mpz(to_mpz(big)) == big);
  fmpq_clear(flint);
}

void expressions() {
  static_assert(Var(3).index() == 3 && Var(3).id() > Var(2).id() && identical(Var(3), Var(3)));
  static_assert(std::less<Var>()(Var(2), Var(3)) && !std::equal_to<Var>()(Var(2), Var(3)));
  expect(std::hash<Var>()(x) == std::hash<Var>()(Var(0)));

  const std::vector<Term> terms{{.coefficient = 2, .var = y}, {1, x}};
  const Expr linear(terms, 3);
  Expr e = Integer(3);
  (((e += x) -= -y * 2) *= Rational(2)) /= 2;
  expect(identical(e, linear) && std::is_eq(compare(e, sum(Exprs{x, 2 * y, 3}))));
  expect(e.constant() == 3 && e.terms().size() == 2 && e.coefficient(y) == 2 && e.is_linear());
  expect(Expr().is_constant() && (e - 1).constant() == 2 && (e / 2).terms()[1].coefficient == 1);
  expect(prints(e, "X0+2*X1+3") && variables(e).size() == 2 && Expr::max_nesting >= 1000);
  expect(substitute(e, [](Var) { return 1; }).constant() == 6);

  const Exprs calls{x * y, x / y, pow(x, y), min(x, y), max(x, y), abs(x), sin(x), cos(x), tan(x)};
  using enum Operator;
  const std::vector operators{multiply, divide, power, min, max, abs, sin, cos, tan};
  for (size_t i = 0; i < calls.size(); ++i) {
    const NonlinearTerm& term = calls[i].nonlinear_terms()[0];
    expect(term.op() == operators[i] && term.coefficient() == 1);
    expect(
        identical(calls[i], Expr(term.op(), {term.arguments().begin(), term.arguments().end()})));
  }
  const auto kept = (2 * x * y).nonlinear_terms();
  const auto arguments = (x * y).nonlinear_terms().front().arguments().subspan(1);
  expect(kept.first(1).last(1).back().coefficient() != 0 && arguments.size() == 1);
}

void constraints() {
  const Constraint c(x + y - 3, Relation::less_equal);
  expect(c == (x + y <= 3) && (!c) == (x + y > 3) && identical(c.expr(), c.lhs() - c.rhs()));
  expect(prints(c, "X0+X1=<3") && (x < y).expr().is_linear());
  const Constraints all{x == y, x != y, x <= y, x<y, x >= y, x> y};
  using enum Relation;
  const std::vector relations{equal, not_equal, less_equal, less, greater_equal, greater};
  expect(std::ranges::equal(all, relations, {}, &Constraint::relation) && to_string(less) == "<");
  expect(identical(Constraint::definition(y, x + 1).lhs(), y) && variables(all).size() == 2);
  expect(substitute(c, [](Var) { return x; }) == (2 * x <= 3));
}

void telling() {
  Store store;
  const Var a = store.new_var();
  const Var b = store.new_vars(1)[0];
  expect(store.tell(a >= 0) && store.tell({b >= 0, a + b <= 3}) && store.tell(Constraints{a <= 2}));
  const Mark mark = store.mark();
  expect(store.tell(a * b <= 1) && store.has_waiting() && store.residuate(mark).size() == 1);
  expect(store.maximize(a) && store.value(a) == 2 && store.newly_ground().size() == 1);
  expect(store.minimize(b) && Store(store).newly_ground().size() == 1);
  expect(store.simplify(a * a).constant() == 4);
  store.undo(mark);
  expect(store.contains(a) && !store.value(a));

  expect(store.tell_labelled(Label{1}, a >= 2) && store.tell_labelled(Label{2}, {b >= 0, b <= 5}));
  expect(!store.tell_labelled(Label{3}, Constraints{b >= 2}) && store.conflict().size() >= 2);
  expect(store.minimal_conflict() == Labels{Label{1}, Label{3}});
  expect(unsat_core({x >= 1, y >= 0, x <= 0}) == std::vector<size_t>{0, 2});

  Renaming copy(store);
  expect(identical(copy(x), copy(Vars{x})[0]) && identical(copy(x + 1), copy(x) + 1));
  expect(copy(x >= 1) == copy(Constraints{x >= 1})[0]);
}

void asking() {
  Store first(control);
  const Vars v = first.new_vars(2);
  expect(first.tell({2 * v[0] >= 1, v[0] < 3, v[1] == v[0] + 1}));
  Store second(first);
  second = first;
  first = std::move(second);
  Store store(std::move(first));
  expect(store.entailed(v[0] > 0) && store.entailed_all({v[1] > 1}));
  expect(store.entailed_any({v[0] > 1, v[0] < 2}) && store.sample(v).size() == 2);
  store.ordering({v[0]});
  expect(store.dump({v[0]}).size() == 2 && identical(store.dump(v, {x, y})[0].lhs(), x));
  using enum Optimum::Kind;
  const Optimum least = store.inf(v[0], v);
  expect(least.has_value() && least.kind == attained && least.vertex[1] == Rational(3, 2));
  expect(store.sup(v[0]).kind == approached && store.bb_inf(v, v[0]).value == 1);
  expect(store.inf(store.new_var()).kind == unbounded && Optimum{}.kind == infeasible);
  expect(!store.constraints_on(v).empty() && store.entailed(store.copy(v)[0] < 3));
}

void errors() {
  static_assert(std::is_base_of_v<std::runtime_error, Error>);
  static_assert(std::is_base_of_v<Cancelled, DeadlineExceeded>);
  static_assert(std::is_base_of_v<UsageError, BadFile> && std::is_base_of_v<Error, UsageError>);
  Store store;
  const Vars v = store.new_vars(3);
  expect(store.tell(v[2] == 0));
  store.ordering({v[0], v[1]});
  expect(throws<StaleMark>([&] { store.undo(Store().mark()); }));
  expect(throws<UnknownVariable>([&] { return store.value(Var(9)); }));
  expect(throws<RepeatedTarget>([&] { return store.dump({v[0], v[0]}); }));
  expect(throws<GroundTarget>([&] { return store.dump({v[2]}); }));
  expect(throws<DimensionMismatch>([&] { return store.dump({v[0]}, {}); }));
  expect(throws<NotLinear>([&] { return store.inf(v[0] * v[1]); }));
  expect(throws<CyclicOrdering>([&] { store.ordering({v[1], v[0]}); }));
  expect(throws<BadNumber>([] { return Rational("one"); }));
  expect(throws<DivisionByZero>([] { return Rational(1, 0); }));
  expect(throws<LimitExceeded>([&] { return store.tell(v[0] == pow(7, INT64_MAX)); }));
  const LimitExceeded exceeded(Limit::nesting, 5);
  expect(exceeded.maximum() == 5 && to_string(exceeded.limit()) == "nesting");
  expect(BadFile("name", 3, "cause").line() == 3);
  for (const Limit limit : {Limit::number_bits, Limit::polynomial_terms, Limit::projection_size})
    expect(!to_string(limit).empty());
}

void controlling() {
  static_assert(Phase::expanding < Phase::solving && Phase::optimising < Phase::branching);
  std::atomic<bool> cancel = false;
  Progress last{.phase = Phase::projecting, .steps = 0, .best = {}, .bound = {}};
  Store store(Control{.limits = {.number_bits = 1000,
                                 .polynomial_terms = 1000,
                                 .projection_size = 1000,
                                 .search_bytes = 1000},
                      .cancel = &cancel,
                      .deadline = {},
                      .progress = [&](const Progress& now) { last = now; },
                      .progress_interval = 1,
                      .irrational_is_error = true});
  expect(std::as_const(store).control().cancel == Store(store).control().cancel);
  const Vars v = store.new_vars(2);
  expect(throws<IrrationalSolution>([&] { return store.tell(v[0] * v[0] == 2); }));
  expect(last.steps > 0);
  const auto work = [&] { return store.tell(pow(v[0] + v[1], 9) >= 1); };
  cancel = true;
  expect(throws<Cancelled>(work));
  cancel = false;
  store.control().deadline = std::chrono::steady_clock::time_point();
  expect(throws<DeadlineExceeded>(work));
}

void polyhedra() {
  const auto over_xy = [](const Constraints& cs) { return Polyhedron({x, y}, cs); };
  const auto point = [&](int a, int b) { return over_xy({x == a, y == b}); };
  const Constraints shadow{x <= 1};
  expect(project({x}, {x <= y, y <= 1}) == shadow);
  expect(convex_hull({x}, {x <= 0}, {y}, {y == 1}, {x}) == shadow);

  const Generators ends{.vertices = {{0, 0}, {2, 2}}, .rays = {}, .lines = {}};
  const Polyhedron p = Polyhedron::from_generators(2, ends);
  expect(p.dimension() == 2 && !p.is_empty() && p.generators() == ends);
  expect(p.constraints().size() == 3 && p.constraints({y, x}).size() == 3);
  expect(point(1, 1).constraints().size() == 2 && prints(point(1, 2), "{X0=1, X1=2}"));
  expect(Polyhedron::universe(2).includes(p) && !p.equals(Polyhedron::empty(2)));
  expect(p.entails(x == y) && p.contains({1, 1}) && p.is_bounded() && p.affine_dimension() == 1);
  expect(p.inf(x).value == 0 && p.sup(x).value == 2);
  expect(p.meet(point(1, 1)) == p.constrain({x == 1}) && point(0, 0).join(point(2, 2)) == p);
  const std::hash<Polyhedron> hash;
  expect(hash(Polyhedron::join_all(2, {point(0, 0), point(2, 2)})) == hash(p));
  expect(point(1, 2).minkowski_sum(point(3, 4)) == point(4, 6));
  expect(p.widen(point(3, 3)) == over_xy({x == y, x >= 0}));
  expect(p.widen_up_to(point(3, 3), {x <= 5}).sup(x).value == 5);
  expect(point(1, 2).assign(x, y) == point(2, 2) && p.assign({x, y}, {y, x}) == p);
  expect(point(1, 2).preimage(x, x + 1) == point(0, 2) && p.preimage({x, y}, {y, x}) == p);
  expect(p.forget({y}) == p.project({x}).add_dimensions(1));
  expect(point(1, 2).rename({y, x}, 2) == point(2, 1));
  expect(point(1, 2).remove_dimensions({x}).product(Polyhedron({x}, {x == 3})) == point(2, 3));

  for (const Representation form : {Representation::constraints, Representation::generators}) {
    std::stringstream text;
    write_polyhedron(text, p, form);
    const PolyhedronFile file = read_polyhedron(text, "text");
    expect(file.polyhedron == p && file.representation == form && file.notes.empty());
  }
  std::istringstream broken("begin");
  expect(throws<BadFile>([&] { return read_polyhedron(broken, "text"); }));
}

}  // namespace

int main() {
  for (const auto part : {addresses_of_numbers, addresses_of_expressions, addresses_of_the_store,
                          addresses_of_polyhedra, numbers, expressions, constraints, telling,
                          asking, errors, controlling, polyhedra}) {
    part();
  }
  return failures == 0 ? 0 : 1;
}
