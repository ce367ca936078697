#include "constraints/solver.hpp"

#include <algorithm>
#include <unordered_set>

#include <terms/entailment.hpp>

#include "term/number.hpp"

namespace repl {

Solver::Solver(Heap& heap, Bindings& bindings)
    : heap_(heap),
      bindings_(bindings),
      parser_(make_parser()),
      suspended_(heap.allocate(1)),
      holds_(heap.allocate(1)) {
  *holds_ = Term::small(0);
  *suspended_ = nil;
}

ConstraintParser Solver::make_parser() {
  return ConstraintParser(
      {[this](Term variable) { return var_of(variable); }, store_.control().limits});
}

clpq::Var Solver::var_of(Term variable) {
  if (!variable.is_var()) TermReader::reject_expression(variable);
  if (!variable.is_constrained()) link(variable, writable_store().new_var());
  return links_[variable.cell()->payload()].var;
}

void Solver::link(Term plain_variable, clpq::Var var) {
  if (var.index() >= slots_.size()) slots_.resize(2 * std::size_t{var.index()} + 1);
  slots_[var.index()] = static_cast<std::uint32_t>(links_.size());
  links_.push_back({plain_variable, var});
  bindings_.set(plain_variable.cell(), Term(Tag::slot, links_.size() - 1));
}

const Solver::Link* Solver::find_link(clpq::Var var) const {
  if (var.index() >= slots_.size()) return nullptr;
  const std::size_t slot = slots_[var.index()];
  return slot < links_.size() && identical(links_[slot].var, var) ? &links_[slot] : nullptr;
}

bool Solver::entails(Term formula) {
  if (is_relation(formula)) return store_.entailed(parser_.constraint(formula));
  expect_unfoldable(formula);
  for (const Term variable : variables_of(formula)) var_of(variable);
  return terms::is_entailed(writable_store(), parser_, formula);
}

bool Solver::post(std::span<const Term> relations) {
  const auto queued = std::ssize(batch_);
  try {
    if (!queue(relations)) return false;
  } catch (const Error&) {
    // An error in the relations is dropped if the bindings that came before them fail.
    batch_.erase(batch_.begin() + queued, batch_.end());
    if (!tell_batch()) return false;
    throw;
  }
  return tell_batch();
}

/// False if one of them is false whatever the store holds.
bool Solver::queue(std::span<const Term> relations) {
  for (const Term term : relations) {
    const clpq::Relation relation = parser_.read(term.deref());
    // A test on numbers, or the value of a variable that the store has not met, needs no store.
    if (const auto truth = parser_.truth(relation)) {
      if (!*truth) return false;
    } else if (const auto name = parser_.lone_name(); name && relation == clpq::Relation::equal &&
                                                      name->is_var() && !name->is_constrained()) {
      bindings_.set(name->cell(), parser_.host().numbers.write(heap_, parser_.root()));
    } else {
      batch_.emplace_back(parser_.take(), relation);
    }
  }
  return true;
}

clpq::Constraint Solver::equation(const Alias& alias) const {
  return clpq::Expr(links_[alias.later].var) == links_[alias.earlier].var;
}

void Solver::queue_wakeups() {
  writable_store();
  for (const auto& [slot, value] : bindings_.wakeups) {
    if (value.tag() == Tag::slot) {
      aliases_.push_back({slot.payload(), value.payload()});
      batch_.push_back(equation(aliases_.back()));
    } else if (value.is_rational() || (value.is_float() && accepts_floats)) {
      batch_.push_back(clpq::Expr(links_[slot.payload()].var) == to_rational(value));
    } else {
      throw type_error("rational", value, "a constrained variable stands for a rational number");
    }
  }
  bindings_.wakeups.clear();
}

bool Solver::tell_batch() {
  if (batch_.empty()) return true;
  const bool is_consistent = writable_store().tell(batch_);
  batch_.clear();
  if (is_consistent) bind_ground();
  return is_consistent;
}

void Solver::bind_ground() {
  has_changed_ = true;
  for (const clpq::Var var : store_.newly_ground()) {
    const Link* const link = find_link(var);
    if (link && link->variable.is_constrained()) {
      bindings_.set(link->variable.cell(), parser_.host().numbers.write(heap_, *store_.value(var)));
    }
  }
}

std::vector<Term> Solver::dump(std::span<const Term> variables, std::span<const Term> names) {
  clpq::Vars targets;
  std::vector<Term> target_names;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (!variables[i].is_constrained()) continue;
    targets.push_back(var_of(variables[i]));
    target_names.push_back(names[i]);
  }
  if (targets.empty()) return {};
  return ConstraintBuilder(heap_, target_names)
      .constraints(store_.dump(targets, terms::numbered_vars(targets.size())));
}

std::size_t Solver::save() {
  savepoints_.push_back({store_.mark(), choice_serial, links_.size(), aliases_.size()});
  return savepoints_.size() - 1;
}

std::size_t Solver::open_scope() {
  hold();
  return save();
}

std::vector<Solver::Savepoint>::iterator Solver::savepoints_since(std::uint64_t serial) {
  auto oldest = savepoints_.end();
  while (oldest != savepoints_.begin() && oldest[-1].serial >= serial) --oldest;
  return oldest;
}

void Solver::restore(std::uint64_t serial) {
  const auto oldest = savepoints_since(serial);
  for (auto later = oldest + 1; later != savepoints_.end(); ++later) store_.release(later->mark);
  store_.undo(oldest->mark);
  store_.release(oldest->mark);
  links_.erase(links_.begin() + static_cast<std::ptrdiff_t>(oldest->links), links_.end());
  aliases_.resize(oldest->aliases);
  savepoints_.erase(oldest, savepoints_.end());
}

std::span<Solver::Link> Solver::young_links() {
  const auto oldest = savepoints_since(choice_serial);
  return std::span(links_).subspan(oldest == savepoints_.end() ? links_.size() : oldest->links);
}

// Backtracking goes at least to the oldest of these savepoints, so it revives none of their links.
void Solver::release_garbage() {
  const auto oldest = savepoints_since(choice_serial);
  if (is_holding() || oldest == savepoints_.end()) return;
  while (&savepoints_.back() != &*oldest) {
    store_.release(savepoints_.back().mark);
    savepoints_.pop_back();
  }
  store_.release(store_.mark());  // A store collects, also replaced bounds, only after a release.
  aliases_.resize(oldest->aliases);
  const clpq::Vars queued = clpq::variables(batch_);
  std::size_t kept = oldest->links;
  for (std::size_t slot = kept; slot < links_.size(); ++slot) {
    Link link = links_[slot];
    const bool is_own = link.variable && *link.variable.cell() == Term(Tag::slot, slot);
    if (is_own) {
      *link.variable.cell() = Term(Tag::slot, kept);
    } else if (std::ranges::binary_search(queued, link.var.id(), {}, &clpq::Var::id)) {
      link.variable =
          heap_.var();  // The next tell needs the Var, and the next collection drops it.
    } else {
      store_.release(link.var);
      continue;
    }
    slots_[link.var.index()] = static_cast<std::uint32_t>(kept);
    links_[kept++] = link;
  }
  links_.erase(links_.begin() + static_cast<std::ptrdiff_t>(kept), links_.end());
}

void Solver::release_if_unlinked(clpq::Var var) {
  if (find_link(var) == nullptr) store_.release(var);
}

clpq::Expr Solver::meaning(clpq::Var var, ConstraintBuilder& builder) {
  const Link* const link = find_link(var);
  if (!link) return var;
  const Term term = link->variable.deref();
  if (term.is_number()) return to_rational(term);
  if (term.is_constrained()) var = var_of(term);
  builder.name(var, term);
  return var;
}

std::vector<Term> Solver::residuate(std::size_t scope) {
  let_go();
  const Savepoint start = savepoints_.at(scope);
  const clpq::Constraints residue = writable_store().residuate(start.mark);

  // Unified variables are one variable in the residue, where their equation vanishes.
  ConstraintBuilder builder(heap_);
  std::vector<Term> terms;
  for (const clpq::Constraint& constraint : residue) {
    const clpq::Constraint renamed =
        substitute(constraint, [&](clpq::Var var) { return meaning(var, builder); });
    if (!renamed.expr().is_constant()) terms.push_back(builder.constraint(renamed));
  }

  // Bindings stay, so the store must still know of those between variables from before the scope.
  for (const Alias& alias : std::span(aliases_).subspan(start.aliases)) {
    if (alias.later < start.links || suspended() != nil) batch_.push_back(equation(alias));
  }
  tell_batch();  // cannot fail: the store held these a moment ago

  // Variables that the scope brought to the store are plain again, unless a goal waits for them.
  for (const Link& link : std::span(links_).subspan(start.links)) {
    if (link.variable.is_constrained() && suspended() == nil) {
      bindings_.set(link.variable.cell(), link.variable);
    }
  }
  return terms;
}

std::vector<Term> Solver::suspended_on(std::span<const Term> variables) {
  if (suspended() == nil) return {};
  const auto vars_of = [&](std::span<const Term> terms) {
    clpq::Vars vars;
    for (const Term each : terms) {
      if (each.is_constrained()) vars.push_back(var_of(each));
    }
    return vars;
  };
  const std::vector<Term> goals = expect_list(suspended());
  std::vector<bool> is_connected(goals.size());
  std::unordered_set<clpq::Var> reached;
  for (clpq::Vars news = vars_of(variables); !news.empty();) {
    reached.insert(news.begin(), news.end());
    for (const clpq::Var var : clpq::variables(store_.constraints_on(news))) reached.insert(var);
    news.clear();
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const clpq::Vars own = is_connected[i] ? clpq::Vars() : vars_of(variables_of(goals[i]));
      if (std::ranges::none_of(own, [&](clpq::Var var) { return reached.contains(var); })) continue;
      is_connected[i] = true;
      news.insert(news.end(), own.begin(), own.end());
    }
  }
  std::vector<Term> connected;
  for (std::size_t i = goals.size(); i-- > 0;) {
    if (is_connected[i]) connected.push_back(goals[i]);
  }
  return connected;
}

Term Solver::take_woken() {
  const Term goals = std::exchange(has_changed_, false) ? suspended() : nil;
  if (goals != nil) set_suspended(nil);
  return goals;
}

void Solver::reset() {
  store_ = clpq::Store(store_.control());
  parser_ = make_parser();
  links_.shrink_to_fit();
  savepoints_.shrink_to_fit();
}

}  // namespace repl
