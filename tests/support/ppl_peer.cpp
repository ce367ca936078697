#include "support/ppl_peer.hpp"

#include <algorithm>
#include <ppl.hh>
#include <variant>

#include "support/generator_set.hpp"
#include "support/ppl_value.hpp"

namespace ppl_peer {
namespace {

namespace ppl = Parma_Polyhedra_Library;

// PPL starts by making the processor round upwards, which its polyhedra do not need and the rest
// of the program does not expect.
[[maybe_unused]] const bool rounding_restored = (ppl::restore_pre_PPL_rounding(), true);

// Dense rows are what a polyhedron holds, so they spare PPL a conversion.
ppl::Constraint_System to_ppl(const model::System& system) {
  ppl::Constraint_System constraints(ppl::DENSE);
  for (const model::Row& row : system) {
    const model::Form form = model::integral(row.form);
    ppl::Linear_Expression sum(form.constant.get_num());
    for (const auto& [index, value] : form.terms) {
      ppl::add_mul_assign(sum, value.get_num(), ppl::Variable(index));
    }
    constraints.insert(row.sign == model::Sign::zero       ? sum == 0
                       : row.sign == model::Sign::negative ? sum < 0
                                                           : sum <= 0);
  }
  return constraints;
}

// The coordinates times their least common denominator, and that denominator.
std::pair<ppl::Linear_Expression, mpz_class> to_ppl(const model::Coordinates& coordinates) {
  mpz_class denominator = 1;
  for (const mpq_class& each : coordinates) denominator = lcm(denominator, each.get_den());
  ppl::Linear_Expression sum(ppl::DENSE);
  sum.set_space_dimension(coordinates.size());
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    sum.set_coefficient(ppl::Variable(i), mpz_class(coordinates[i] * denominator));
  }
  return {sum, denominator};
}

ppl::Generator_System to_ppl(const model::GeneratorSet& set) {
  ppl::Generator_System generators(ppl::DENSE);
  for (const model::Coordinates& line : set.lines) generators.insert(ppl::line(to_ppl(line).first));
  for (const model::Coordinates& ray : set.rays) generators.insert(ppl::ray(to_ppl(ray).first));
  for (const model::Coordinates& point : set.points) {
    const auto [sum, denominator] = to_ppl(point);
    generators.insert(ppl::point(sum, denominator));
  }
  return generators;
}

// The form times the least common denominator of its numbers, and that denominator.
std::pair<ppl::Linear_Expression, mpz_class> to_ppl(const model::Form& form) {
  mpz_class denominator = form.constant.get_den();
  for (const auto& [index, value] : form.terms) denominator = lcm(denominator, value.get_den());
  ppl::Linear_Expression sum(mpz_class(form.constant * denominator));
  for (const auto& [index, value] : form.terms) {
    ppl::add_mul_assign(sum, mpz_class(value * denominator), ppl::Variable(index));
  }
  return {sum, denominator};
}

std::optional<model::System> from_ppl(const ppl::Polyhedron& polyhedron) {
  if (polyhedron.is_empty()) return std::nullopt;
  model::System system;
  for (const ppl::Constraint& constraint : polyhedron.minimized_constraints()) {
    model::Row& row = system.emplace_back();
    row.form.constant = -constraint.inhomogeneous_term();
    for (std::size_t i = 0; i < constraint.space_dimension(); ++i) {
      row.form.add_term(i, mpq_class(-constraint.coefficient(ppl::Variable(i))));
    }
    if (constraint.is_equality()) row.sign = model::Sign::zero;
    if (constraint.is_strict_inequality()) row.sign = model::Sign::negative;
  }
  return system;
}

template <class Polyhedron>
Polyhedron shadow(const ppl::Constraint_System& constraints, std::size_t dimension) {
  Polyhedron polyhedron(std::max(dimension, constraints.space_dimension()));
  polyhedron.add_constraints(constraints);
  polyhedron.remove_higher_space_dimensions(dimension);
  return polyhedron;
}

}  // namespace

struct Call::Operands {
  std::size_t dimension;
  std::vector<ppl::Constraint_System> systems;
  bool closed;
  std::optional<ppl::Generator_System> generators{};  // in the place of the systems

  template <class Polyhedron>
  Polyhedron solve() const {
    auto result =
        generators ? Polyhedron(*generators) : shadow<Polyhedron>(systems.front(), dimension);
    if (systems.size() == 2) {
      result.poly_hull_assign(shadow<Polyhedron>(systems.back(), dimension));
      // PPL closes a polyhedron that it does not yet know to be empty into one that is not.
      if (!closed && !result.is_empty()) result.topological_closure_assign();
    }
    result.minimized_constraints();
    return result;
  }
};

Call::Call(const model::PolyhedronCase& input) {
  Operands operands{input.dimension, {}, std::ranges::all_of(input.operands, model::is_closed)};
  if (const auto set = model::generator_set(input)) {
    operands.generators = to_ppl(*set);
  } else {
    for (const model::System& system : input.operands) operands.systems.push_back(to_ppl(system));
  }
  operands_ = std::make_unique<const Operands>(std::move(operands));
}

Call::~Call() = default;

void Call::run() const {
  if (operands_->closed) {
    operands_->solve<ppl::C_Polyhedron>();
  } else {
    operands_->solve<ppl::NNC_Polyhedron>();
  }
}

std::optional<model::System> Call::answer() const {
  return operands_->closed ? from_ppl(operands_->solve<ppl::C_Polyhedron>())
                           : from_ppl(operands_->solve<ppl::NNC_Polyhedron>());
}

bool includes(const model::System& outer, const model::System& inner, std::size_t dimension) {
  return shadow<ppl::NNC_Polyhedron>(to_ppl(outer), dimension)
      .contains(shadow<ppl::NNC_Polyhedron>(to_ppl(inner), dimension));
}

std::optional<model::System> widen(const model::System& older, const model::System& newer,
                                   std::size_t dimension) {
  auto result = shadow<ppl::C_Polyhedron>(to_ppl(newer), dimension);
  result.H79_widening_assign(shadow<ppl::C_Polyhedron>(to_ppl(older), dimension));
  return from_ppl(result);
}

struct Value::State {
  std::variant<ppl::C_Polyhedron, ppl::NNC_Polyhedron> either;

  ppl::Polyhedron& set() {
    return std::visit([](ppl::Polyhedron& each) -> ppl::Polyhedron& { return each; }, either);
  }
};

Value::Value(const model::System& system, std::size_t dimension, bool is_closed)
    : state_(std::make_unique<State>()) {
  if (!is_closed) state_->either.emplace<ppl::NNC_Polyhedron>();
  state_->set().add_space_dimensions_and_embed(dimension);
  state_->set().add_constraints(to_ppl(system));
}

Value::Value(const Value& other) : state_(std::make_unique<State>(*other.state_)) {}
Value::Value(Value&& other) noexcept = default;
Value::~Value() = default;

Value& Value::operator=(Value other) noexcept {
  state_ = std::move(other.state_);
  return *this;
}

std::optional<model::System> Value::answer() const { return from_ppl(state_->set()); }
void Value::read_constraints() const { state_->set().minimized_constraints(); }
bool Value::is_empty() const { return state_->set().is_empty(); }
bool Value::is_bounded() const { return state_->set().is_bounded(); }
std::size_t Value::affine_dimension() const { return state_->set().affine_dimension(); }
bool Value::includes(const Value& other) const {
  return state_->set().contains(other.state_->set());
}

model::GeneratorSet Value::generators() const {
  model::GeneratorSet set;
  const auto system = answer();
  if (!system) return set;
  const std::size_t dimension = state_->set().space_dimension();
  const auto closed = shadow<ppl::C_Polyhedron>(to_ppl(closure(*system)), dimension);
  for (const ppl::Generator& each : closed.minimized_generators()) {
    auto& found = (each.is_point() ? set.points
                   : each.is_ray() ? set.rays
                                   : set.lines)
                      .emplace_back();
    for (std::size_t i = 0; i < dimension; ++i) {
      found.emplace_back(each.coefficient(ppl::Variable(i)));
      if (each.is_point()) found.back() /= each.divisor();
    }
  }
  return set;
}

std::optional<std::pair<mpq_class, bool>> Value::sup(const model::Form& form) const {
  const auto [sum, scale] = to_ppl(form);
  mpz_class numerator;
  mpz_class denominator;
  bool is_attained = false;
  if (!state_->set().maximize(sum, numerator, denominator, is_attained)) return std::nullopt;
  return std::pair(mpq_class(mpq_class(numerator) / (denominator * scale)), is_attained);
}

Value Value::meet(const Value& other) && {
  state_->set().intersection_assign(other.state_->set());
  return std::move(*this);
}

Value Value::join(const Value& other) && {
  ppl::Polyhedron& set = state_->set();
  set.poly_hull_assign(other.state_->set());
  if (state_->either.index() == 1 && !set.is_empty()) set.topological_closure_assign();
  return std::move(*this);
}

Value Value::widen(const Value& next) const {
  Value joined = Value(*this).join(next);
  joined.state_->set().H79_widening_assign(state_->set());
  return joined;
}

Value Value::product(const Value& other) && {
  state_->set().concatenate_assign(other.state_->set());
  return std::move(*this);
}

Value Value::assign(std::size_t variable, const model::Form& form) && {
  const auto [sum, denominator] = to_ppl(form);
  state_->set().affine_image(ppl::Variable(variable), sum, denominator);
  return std::move(*this);
}

Value Value::preimage(std::size_t variable, const model::Form& form) && {
  const auto [sum, denominator] = to_ppl(form);
  state_->set().affine_preimage(ppl::Variable(variable), sum, denominator);
  return std::move(*this);
}

Value Value::forget(std::size_t variable) && {
  state_->set().unconstrain(ppl::Variable(variable));
  return std::move(*this);
}

Value Value::remove(std::size_t variable) && {
  state_->set().remove_space_dimensions(ppl::Variables_Set(ppl::Variable(variable)));
  return std::move(*this);
}

Value Rule::apply(const std::vector<std::optional<Value>>& values) const {
  Value result = body_;
  ppl::Polyhedron& set = result.state_->set();
  for (const auto& [predicate, arguments] : rule_.calls) {
    for (const ppl::Constraint& each : values[predicate]->state_->set().minimized_constraints()) {
      ppl::Linear_Expression sum(each.inhomogeneous_term());
      for (std::size_t i = 0; i < each.space_dimension(); ++i) {
        const mpz_class& coefficient = each.coefficient(ppl::Variable(i));
        if (coefficient != 0) ppl::add_mul_assign(sum, coefficient, ppl::Variable(arguments[i]));
      }
      set.add_constraint(each.is_equality() ? sum == 0 : sum >= 0);
    }
  }
  set.remove_higher_space_dimensions(rule_.arity);
  return result;
}

}  // namespace ppl_peer
