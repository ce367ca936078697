#include <clpq/renaming.hpp>

#include "terms.hpp"

namespace clpq {

using detail::Terms;

std::uint32_t& Renaming::slot_of(Var var) noexcept {
  const std::size_t mask = slots_.size() - 1;
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  const std::uint64_t key = var.id() ^ var.index();
  for (std::size_t at = key * golden_ratio >> 32;; ++at) {
    std::uint32_t& slot = slots_[at & mask];
    if (slot == 0 || identical(pairs_[slot - 1].original, var)) return slot;
  }
}

Var Renaming::operator()(Var var) {
  if (2 * pairs_.size() >= slots_.size()) {
    const std::size_t size = std::max<std::size_t>(128, 4 * slots_.size());
    slots_.reserve(size);
    slots_.clear();
    slots_.resize(size);
    for (std::uint32_t i = 0; i < pairs_.size(); ++i) slot_of(pairs_[i].original) = i + 1;
  }
  std::uint32_t& slot = slot_of(var);
  if (slot == 0) {
    pairs_.emplace_back(var, store_->new_var());
    slot = static_cast<std::uint32_t>(pairs_.size());
  }
  return pairs_[slot - 1].fresh;
}

Vars Renaming::operator()(const Vars& vars) {
  Vars fresh = vars;
  for (Var& var : fresh) var = (*this)(var);
  return fresh;
}

Expr Renaming::operator()(const Expr& expr) {
  if (!expr.is_linear()) return substitute(expr, [this](Var var) { return (*this)(var); });
  Expr fresh = expr;
  for (Term& term : Terms::of(fresh)) term.var = (*this)(term.var);
  Terms::merge(fresh);
  return fresh;
}

Constraint Renaming::operator()(const Constraint& constraint) {
  Constraint fresh((*this)(constraint.expr()), constraint.relation());
  if (const Var* const subject = Terms::subject(constraint)) {
    Terms::set_subject(fresh, (*this)(*subject));
  }
  return fresh;
}

Constraints Renaming::operator()(const Constraints& constraints) {
  Constraints fresh;
  fresh.reserve(constraints.size());
  for (const Constraint& constraint : constraints) fresh.push_back((*this)(constraint));
  return fresh;
}

}  // namespace clpq
