#include <clpq/renaming.hpp>

#include "store_state.hpp"
#include "terms.hpp"

namespace clpq {

using detail::Terms;

namespace {

[[gnu::noinline]] void append_nonlinear(const Constraint& constraint, Renaming& renaming,
                                        Constraints& list) {
  list.emplace_back(renaming(constraint.expr()), constraint.relation());
}

}  // namespace

Renaming::Renaming(Store& store) : store_(&store), slots_(128) {}

inline std::uint32_t& Renaming::slot_of(Var var) noexcept {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t at = (var.id() ^ var.index()) * detail::golden_ratio >> 32;; ++at) {
    std::uint32_t& slot = slots_[at & mask];
    if (slot == 0 || identical(pairs_[slot - 1].original, var)) return slot;
  }
}

void Renaming::grow() {
  slots_ = decltype(slots_)(4 * slots_.size());
  for (std::uint32_t i = 0; i < pairs_.size(); ++i) slot_of(pairs_[i].original) = i + 1;
}

inline Var Renaming::image(Var var) {
  std::uint32_t& slot = slot_of(var);
  return slot != 0 ? pairs_[slot - 1].fresh : add(var, slot);
}

[[gnu::noinline]] Var Renaming::add(Var var, std::uint32_t& slot) {
  const Var fresh = detail::StoreState::of(*store_).new_var();
  pairs_.emplace_back(var, fresh);
  slot = static_cast<std::uint32_t>(pairs_.size());
  if (2 * pairs_.size() > slots_.size()) grow();
  return fresh;
}

Var Renaming::operator()(Var var) { return image(var); }

Vars Renaming::operator()(const Vars& vars) {
  if (!pairs_.empty() || !detail::ascend(vars)) {
    Vars fresh = vars;
    for (Var& var : fresh) var = image(var);
    return fresh;
  }
  // All of them are new, so the store can make their images at once.
  while (slots_.size() < 2 * vars.size()) grow();
  Vars fresh = detail::StoreState::of(*store_).new_vars(vars.size());
  pairs_.generate(vars.size(), [&](std::size_t i) { return Pair{vars[i], fresh[i]}; });
  for (std::uint32_t i = 0; i < vars.size(); ++i) slot_of(vars[i]) = i + 1;
  return fresh;
}

Expr Renaming::operator()(const Expr& expr) {
  return substitute(expr, [this](Var var) { return image(var); });
}

void Renaming::apply(Constraint& constraint) {
  if (!constraint.expr().is_linear()) {
    constraint = substitute(constraint, [this](Var var) { return image(var); });
    return;
  }
  Terms::List& terms = Terms::of(Terms::expr(constraint));
  for (Term& term : terms) term.var = image(term.var);
  const Var* const subject = Terms::subject(constraint);
  const Var defined = subject != nullptr ? *subject : Var(0);
  detail::sort_by(terms, detail::var_id);
  if (subject != nullptr) Terms::set_subject(constraint, defined);
}

Constraint Renaming::operator()(const Constraint& constraint) {
  Constraint fresh = constraint;
  apply(fresh);
  return fresh;
}

Constraints Renaming::operator()(Constraints constraints) {
  for (Constraint& constraint : constraints) apply(constraint);
  return constraints;
}

[[gnu::flatten]] void detail::append_renamed(const Constraints& constraints, Renaming& renaming,
                                             Constraints& list, std::size_t spare,
                                             const Control& control) {
  constexpr std::size_t between_polls = 256;
  list.reserve(list.size() + constraints.size());
  for (const Constraint& each : constraints) {
    if (list.size() % between_polls == between_polls - 1) heed(control);
    const Expr& expr = each.expr();
    if (!expr.is_linear()) {
      append_nonlinear(each, renaming, list);
      continue;
    }
    Terms::List& terms =
        Terms::of(Terms::expr(list.emplace_back(expr.constant(), each.relation())));
    terms.reserve(expr.terms().size() + spare);
    for (const Term& term : expr.terms()) terms.emplace_back(term.coefficient, renaming(term.var));
    sort_by(terms, var_id);
  }
}

}  // namespace clpq
