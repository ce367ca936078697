#include <clpq/store.hpp>

#include <algorithm>

#include "state.hpp"

namespace clpq {

using detail::StoreState;

Store::Store() : Store(Control()) {}
Store::Store(const Control& control) : state_(std::make_unique<StoreState>(control)) {}
Store::Store(const Store& other) : state_(std::make_unique<StoreState>(*other.state_)) {
  state_->reseed();
}
Store::Store(Store&& other) noexcept = default;
Store& Store::operator=(const Store& other) { return *this = Store(other); }
Store& Store::operator=(Store&& other) noexcept = default;
Store::~Store() = default;

Control& Store::control() noexcept { return state_->control(); }
const Control& Store::control() const noexcept { return state_->control(); }

Var Store::new_var() { return state_->new_var(); }

Vars Store::new_vars(std::size_t count) { return state_->new_vars(count); }

bool Store::contains(Var var) const noexcept { return state_->contains(var); }
std::optional<Rational> Store::value(Var var) const { return state_->value(var); }
std::span<const Var> Store::newly_ground() const noexcept { return state_->newly_ground(); }

bool Store::tell(const Constraint& constraint) { return state_->tell({&constraint, 1}); }
bool Store::tell(std::span<const Constraint> constraints) { return state_->tell(constraints); }
bool Store::tell(std::initializer_list<Constraint> constraints) {
  return state_->tell(constraints);
}
bool Store::has_waiting() const noexcept { return state_->has_waiting(); }

Mark Store::mark() { return state_->mark(); }
void Store::undo(Mark mark) { state_->undo(mark); }
Constraints Store::residuate(Mark mark) { return state_->residuate(mark); }

bool Store::entailed(const Constraint& constraint) const {
  return state_->entailed_any({&constraint, 1});
}
bool Store::entailed_all(const Constraints& constraints) const {
  return std::ranges::all_of(constraints, [this](const auto& each) { return entailed(each); });
}
bool Store::entailed_any(const Constraints& constraints) const {
  return state_->entailed_any(constraints);
}

Expr Store::simplify(const Expr& expr) const {
  detail::Monitor monitor(control(), Phase::expanding);
  return state_->simplify(expr, monitor);
}

Constraints Store::dump(const Vars& targets) const { return state_->dump(targets, targets); }
Constraints Store::dump(const Vars& targets, const Vars& names) const {
  return state_->dump(targets, names);
}
void Store::ordering(const Vars& vars) { state_->ordering(vars); }

Optimum Store::inf(const Expr& objective, const Vars& vertex_of) const {
  return state_->inf(objective, vertex_of);
}

Optimum Store::sup(const Expr& objective, const Vars& vertex_of) const {
  Optimum optimum = inf(-objective, vertex_of);
  optimum.value = -optimum.value;
  return optimum;
}

bool Store::minimize(const Expr& objective) {
  const Optimum optimum = inf(objective);
  return optimum.kind == Optimum::Kind::attained && tell(objective == optimum.value);
}

bool Store::maximize(const Expr& objective) { return minimize(-objective); }

Optimum Store::bb_inf(const Vars& integers, const Expr& objective) const {
  return state_->bb_inf(integers, objective);
}

Constraints Store::constraints_on(const Vars& vars) const { return state_->constraints_on(vars); }
Vars Store::copy(const Vars& vars) { return state_->copy(vars, *this); }

}  // namespace clpq
