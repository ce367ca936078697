#include <clpq/store.hpp>

#include <algorithm>

#include "certify.hpp"
#include "entailment.hpp"
#include "optimisation.hpp"
#include "store_state.hpp"

namespace clpq {
namespace {

using detail::Monitor;
using detail::StoreState;

// Gives one call access to a store. In a build with checks, it checks the store when the call ends,
// by return or by exception. A broken invariant then ends the program.
class Checked {
 public:
  explicit Checked(const std::unique_ptr<StoreState>& state) noexcept : state_(state.get()) {}
  Checked(const Checked&) = delete;
  Checked& operator=(const Checked&) = delete;
  ~Checked() {
    if constexpr (detail::checks_are_on) {
      try {
        state_->check();
      } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the check is skipped.
      }
    }
  }

  StoreState* operator->() const noexcept { return state_; }

 private:
  StoreState* state_;
};

}  // namespace

void detail::expect_one_shot(Store& store) noexcept {
  StoreState::of(store).constraints().solver().expect_one_shot();
}

Store::Store() : Store(Control()) {}
Store::Store(const Control& control) : state_(std::make_unique<StoreState>(control)) {}
Store::Store(const Store& other) : state_(std::make_unique<StoreState>(*other.state_)) {}
Store::Store(Store&& other) noexcept = default;
Store& Store::operator=(const Store& other) { return *this = Store(other); }
Store& Store::operator=(Store&& other) noexcept = default;
Store::~Store() = default;

Control& Store::control() & noexcept { return state_->control(); }
const Control& Store::control() const& noexcept { return state_->control(); }
Control Store::control() const&& { return state_->control(); }

Var Store::new_var() {
  state_->collect_if_due();
  return Checked(state_)->new_var();
}

Vars Store::new_vars(std::size_t count) {
  state_->collect_if_due();
  return Checked(state_)->new_vars(count);
}

bool Store::contains(Var var) const noexcept {
  return state_->constraints().variables().contains(var);
}
std::optional<Rational> Store::value(Var var) const { return state_->constraints().value(var); }
std::span<const Var> Store::newly_ground() const& noexcept { return state_->newly_ground(); }
detail::OwningSpan<Var> Store::newly_ground() const&& {
  return detail::OwningSpan<Var>::copy_of(newly_ground());
}

void Store::report_equal(bool is_on) { state_->report_equal(is_on); }
std::vector<std::pair<Var, Var>> Store::newly_equal() const { return state_->newly_equal(); }

void Store::release(Var var) { state_->release(var); }
void Store::release(Mark mark) { state_->release(mark); }
void Store::collect() { Checked(state_)->collect(); }

bool Store::tell(const Constraint& constraint) { return Checked(state_)->tell({&constraint, 1}); }
bool Store::tell(std::span<const Constraint> constraints) {
  return Checked(state_)->tell(constraints);
}
bool Store::tell(std::initializer_list<Constraint> constraints) {
  return Checked(state_)->tell(constraints);
}
bool Store::tell_labelled(Label label, const Constraint& constraint) {
  return Checked(state_)->tell({&constraint, 1}, label);
}
bool Store::tell_labelled(Label label, std::span<const Constraint> constraints) {
  return Checked(state_)->tell(constraints, label);
}
bool Store::tell_labelled(Label label, std::initializer_list<Constraint> constraints) {
  return Checked(state_)->tell(constraints, label);
}
std::vector<Label> Store::conflict() const { return state_->constraints().conflict().labels(); }
std::vector<Label> Store::minimal_conflict() const {
  return state_->constraints().conflict().minimal_labels(control());
}
bool Store::has_waiting() const noexcept { return state_->constraints().waiting().any(); }

Mark Store::mark() { return Checked(state_)->mark(); }
void Store::undo(Mark mark) { Checked(state_)->undo(mark); }
Constraints Store::residuate(Mark mark) { return Checked(state_)->residuate(mark); }

bool Store::entailed(const Constraint& constraint) const {
  Monitor monitor(control(), Phase::solving);
  return detail::entails_any(Checked(state_)->constraints(), {&constraint, 1}, monitor);
}
bool Store::entailed_all(const Constraints& constraints) const {
  return std::ranges::all_of(constraints, [this](const auto& each) { return entailed(each); });
}
bool Store::entailed_any(const Constraints& constraints) const {
  Monitor monitor(control(), Phase::solving);
  return detail::entails_any(Checked(state_)->constraints(), constraints, monitor);
}

std::vector<Rational> Store::sample(const Vars& vars) const {
  Monitor monitor(control(), Phase::solving);
  const Checked state(state_);
  return state->constraints().solver().sample(state->constraints().variables().live(vars), monitor);
}

Expr Store::simplify(const Expr& expr) const {
  Monitor monitor(control(), Phase::expanding);
  return Checked(state_)->constraints().simplify(expr, monitor);
}

Constraints Store::dump(const Vars& targets) const {
  return Checked(state_)->dump(targets, targets);
}
Constraints Store::dump(const Vars& targets, const Vars& names) const {
  return Checked(state_)->dump(targets, names);
}
void Store::ordering(const Vars& vars) { Checked(state_)->ordering(vars); }

Optimum Store::inf(const Expr& objective, const Vars& vertex_of) const {
  return detail::inf(Checked(state_)->constraints(), objective, vertex_of, control());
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
  return detail::bb_inf(Checked(state_)->constraints(), integers, objective, control());
}

Certificate Store::certify_tell(const Constraints& constraints) const {
  Monitor monitor(control(), Phase::solving);
  return detail::certify_tell(Checked(state_)->constraints(), constraints, monitor);
}

Certificate Store::certify_entailed(const Constraint& goal) const {
  Monitor monitor(control(), Phase::solving);
  return detail::certify_entailed(Checked(state_)->constraints(), goal, monitor);
}

Certificate Store::certify_inf(const Expr& objective) const {
  Monitor monitor(control(), Phase::optimising);
  return detail::certify_inf(Checked(state_)->constraints(), objective, monitor);
}

Certificate Store::certify_sup(const Expr& objective) const {
  return detail::mirrored(certify_inf(-objective));
}

Constraints Store::constraints_on(const Vars& vars) const {
  return Checked(state_)->constraints_on(vars);
}
Vars Store::copy(const Vars& vars) { return Checked(state_)->copy(vars, *this); }

}  // namespace clpq
