// The foreign half of clpq_store.pl. Each predicate first takes the state term of clpq_epoch.pl.

#include <algorithm>
#include <bit>
#include <deque>
#include <ranges>

#include <clpq/store.hpp>
#include <terms/entailment.hpp>
#include <terms/proof.hpp>

#include "bridge.hpp"

namespace swipl {
namespace {

struct Session {
  struct Savepoint {
    clpq::Mark mark;
    std::size_t vars;
  };

  clpq::Store store{interruptible()};
  std::vector<Savepoint> savepoints;
  clpq::Vars vars;                 // By slot, less 1.
  std::vector<std::size_t> slots;  // By Var::index().
};

// A thread's stores, by the levels of their epochs. A blob holds a pointer to this, and the garbage
// collector frees it. A thread that ends empties it sooner.
struct Holder {
  std::deque<Session> sessions;
  atom_t blob = 0;
  bool is_busy = false;
};

Holder*& holder_in(void* blob_data) { return *static_cast<Holder**>(blob_data); }

PL_blob_t& session_blob() {
  static PL_blob_t type = [] {
    static std::string name = "clpq_store";
    PL_blob_t made{};
    made.magic = PL_BLOB_MAGIC;
    made.name = name.data();
    made.release = [](atom_t blob) {
      const NumbersOf numbers(NumbersOf::Owner::store);
      delete holder_in(PL_blob_data(blob, nullptr, nullptr));
      return TRUE;
    };
    return made;
  }();
  return type;
}

Holder& holder_of(term_t blob) {
  void* data = nullptr;
  PL_blob_t* type = nullptr;
  if (PL_get_blob(blob, &data, nullptr, &type) == 0 || type != &session_blob())
    must(PL_type_error("clpq_store", blob));
  // A signal handler may run Prolog code in the middle of a call.
  if (holder_in(data)->is_busy) must(PL_permission_error("enter", "clpq_store", blob));
  return *holder_in(data);
}

// Brings the store to the state that Prolog is in, under a new mark. Unless Prolog then keeps
// depth(), the next call takes this one back.
class Visit {
 public:
  explicit Visit(term_t state) : state_(state), holder_(&holder_of(argument(1, state))) {
    const std::size_t level = natural(argument(1, argument(5, state)));
    if (level == holder_->sessions.size()) holder_->sessions.emplace_back();
    session_ = &holder_->sessions.at(level);
    while (holder_->sessions.size() > level + 1) holder_->sessions.pop_back();
    auto& [store, savepoints, vars, slots] = *session_;
    store.control().statistics = &thread_statistics();  // An engine may move between threads.
    if (const std::size_t depth = natural(argument(2, state)); depth < savepoints.size()) {
      store.undo(savepoints[depth].mark);
      vars.erase(vars.begin() + static_cast<std::ptrdiff_t>(savepoints[depth].vars), vars.end());
      savepoints.erase(savepoints.begin() + static_cast<std::ptrdiff_t>(depth) + 1,
                       savepoints.end());
    } else {
      savepoints.push_back({store.mark(), vars.size()});
    }
    for (const std::size_t count = natural(argument(3, state)); vars.size() < count;) {
      const clpq::Var var = vars.emplace_back(store.new_var());
      if (slots.size() <= var.index()) slots.resize(2 * std::size_t{var.index()} + 1);
      slots[var.index()] = vars.size();
    }
    holder_->is_busy = true;
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { holder_->is_busy = false; }

  [[nodiscard]] clpq::Store& store() const noexcept { return session_->store; }
  [[nodiscard]] TermReader reader() const noexcept { return TermReader(session_->vars); }
  [[nodiscard]] Parser parser() const { return Parser(reader()); }
  [[nodiscard]] term_t depth() const { return number(session_->savepoints.size()); }
  [[nodiscard]] clpq::Mark mark_at(std::size_t depth) const {
    return session_->savepoints.at(depth).mark;
  }
  [[nodiscard]] term_t attribute_of(clpq::Var var) const {
    // As slot_attribute/3.
    const std::size_t place = session_->slots.at(var.index()) + 15;
    const auto chunk = static_cast<std::size_t>(std::bit_width(place)) - 4;
    return argument(place + 1 - std::bit_floor(place),
                    argument(chunk, argument(4, argument(5, state_))));
  }

  /// A builder that names each of `vars` by its Prolog variable, or by the value of that.
  [[nodiscard]] Builder builder_for(const clpq::Vars& vars) const {
    Builder builder{TermWriter()};
    for (const clpq::Var var : vars) builder.name(var, argument(1, attribute_of(var)));
    return builder;
  }

  [[nodiscard]] clpq::Vars free_vars(term_t list) const {
    clpq::Vars vars;
    for (const term_t item : items_of(list)) vars.push_back(reader().var(item));
    return vars;
  }
  // An item that is no variable gets a new one that equals it.
  [[nodiscard]] std::optional<clpq::Vars> vars_for(term_t list) const {
    clpq::Vars vars;
    for (const term_t item : items_of(list)) {
      const bool is_variable = PL_is_variable(item) != 0;
      vars.push_back(is_variable ? reader().var(item) : store().new_var());
      if (!is_variable && !store().tell(parser().expression(item) == vars.back()))
        return std::nullopt;
    }
    return vars;
  }

 private:
  term_t state_;
  Holder* holder_;
  Session* session_ = nullptr;
};

bool new_stores(term_t first) {
  Holder* holder = new Holder();
  must(PL_unify_blob(first, static_cast<void*>(&holder), sizeof(void*), &session_blob()));
  // This hook runs after those of thread_at_exit/1, which may still use the store.
  must(PL_get_atom(first, &holder->blob));
  PL_register_atom(holder->blob);
  const auto at_exit = [](void* own) {
    const NumbersOf numbers(NumbersOf::Owner::store);
    static_cast<Holder*>(own)->sessions.clear();
    PL_unregister_atom(static_cast<Holder*>(own)->blob);
  };
  return PL_thread_at_exit(at_exit, holder, FALSE) != 0;
}

// '$keep_stores'(+Stores, +Count) drops the others. A visit to the next level makes a new one.
bool keep_stores(term_t first) {
  std::deque<Session>& sessions = holder_of(first).sessions;
  sessions.resize(natural(first + 1));
  return true;
}

// Whether a variable that the reader met is in none of the constraints.
bool has_cancelled(clpq::Vars met, const clpq::Constraints& constraints) {
  std::size_t terms = 0;
  for (const clpq::Constraint& each : constraints) terms += each.expr().terms().size();
  if (met.size() <= terms) return false;
  std::ranges::sort(met, {}, &clpq::Var::id);
  return std::cmp_greater(std::ranges::unique(met, {}, &clpq::Var::id).begin() - met.begin(),
                          variables(constraints).size());
}

// '$tell'(+State, +Batches, -Depth, -Normal, -Own, -Vars, -Values) gives the variables that
// became ground. Own has those that still have their own attribute. Any other was unified with a
// variable whose hook must still run. If a variable cancels in a lone batch, Normal has the
// constraints without it.
bool tell(term_t first) {
  const Visit visit(first);
  Parser parser = visit.parser();
  const std::vector<term_t> batches = items_of(first + 1);
  clpq::Vars ground;
  for (const term_t batch : batches) {
    const term_t scratch = fresh();
    const clpq::Constraints constraints = constraints_in(batch, parser);
    if (!visit.store().tell(constraints)) return false;
    std::ranges::copy(visit.store().newly_ground(), std::back_inserter(ground));
    if (batches.size() == 1 && has_cancelled(parser.host().met(), constraints))
      must(PL_unify(first + 3,
                    list(visit.builder_for(variables(constraints)).constraints(constraints))));
    PL_reset_term_refs(scratch);
  }
  const term_t own = list({});
  const term_t vars = list({});
  const term_t values = list({});
  for (const clpq::Var var : ground | std::views::reverse) {
    const term_t scratch = fresh();
    const term_t listed = visit.attribute_of(var);
    const term_t variable = argument(1, listed);
    if (get_attribute(variable, scratch) && PL_same_compound(scratch, listed) != 0)
      must(PL_cons_list(own, variable, own));
    must(PL_cons_list(vars, variable, vars));
    must(PL_cons_list(values, number(visit.store().value(var).value()), values));
    PL_reset_term_refs(scratch);
  }
  return PL_unify(first + 2, visit.depth()) != 0 && PL_unify(first + 4, own) != 0 &&
         PL_unify(first + 5, vars) != 0 && PL_unify(first + 6, values) != 0;
}

// '$entailed'(+State, +Formula)
bool entailed(term_t first) {
  const Visit visit(first);
  Parser parser = visit.parser();
  return terms::is_entailed(visit.store(), parser, first + 1);
}

// '$is_linear'(+State, +Expression)
bool is_linear(term_t first) {
  const Visit visit(first);
  return visit.store().simplify(visit.parser().expression(first + 1)).is_linear();
}

// '$optimum'(+State, +Search, +Objective, +Items, -Result) gives Kind-Value-Vertex, or `waits`.
bool optimum(term_t first) {
  const Visit visit(first);
  const clpq::Store& store = visit.store();
  const clpq::Expr objective = store.simplify(visit.parser().expression(first + 2));
  if (!objective.is_linear()) return PL_unify(first + 4, atom("waits")) != 0;
  const auto vars = visit.vars_for(first + 3);
  if (!vars) return false;
  const std::string search = text_of(first + 1);
  const clpq::Optimum best = search == "inf"   ? store.inf(objective, *vars)
                             : search == "sup" ? store.sup(objective, *vars)
                                               : store.bb_inf(*vars, objective);
  if (!best.has_value()) return false;
  const term_t kind = atom(best.kind == clpq::Optimum::Kind::attained ? "attained" : "approached");
  return PL_unify(first + 4, compound("-", {compound("-", {kind, number(best.value)}),
                                            numbers(best.vertex)})) != 0;
}

// '$sample'(+State, +Items, -Values)
bool sample(term_t first) {
  const Visit visit(first);
  const auto vars = visit.vars_for(first + 1);
  return vars && PL_unify(first + 2, numbers(visit.store().sample(*vars))) != 0;
}

// '$ordering'(+State, +Vars, -Depth)
bool ordering(term_t first) {
  const Visit visit(first);
  visit.store().ordering(visit.free_vars(first + 1));
  return PL_unify(first + 2, visit.depth()) != 0;
}

// '$dump'(+State, +Vars, +Names, -Constraints)
bool dump(term_t first) {
  const Visit visit(first);
  const clpq::Vars targets = visit.free_vars(first + 1);
  const clpq::Constraints answer =
      visit.store().dump(targets, terms::numbered_vars(targets.size()));
  return PL_unify(first + 3, list_of(answer, items_of(first + 2))) != 0;
}

// '$residuate'(+State, +Start, +Aliases, -Depth, -Residue). Unifications stay, so they are told
// again.
bool residuate(term_t first) {
  const Visit visit(first);
  const clpq::Constraints residue = visit.store().residuate(visit.mark_at(natural(first + 1)));
  Builder builder = visit.builder_for(variables(residue));
  return visit.store().tell(constraints_in(first + 2, visit.reader())) &&
         PL_unify(first + 3, visit.depth()) != 0 &&
         PL_unify(first + 4, list(builder.constraints(residue))) != 0;
}

// '$certify'(+State, +Question, +Subject, -Value, -Proof) gives `none` if there is no certificate.
// It fails if the certificate is a point and no sum.
bool certify(term_t first) {
  const Visit visit(first);
  const clpq::Store& store = visit.store();
  Parser parser = visit.parser();
  const std::string question = text_of(first + 1);
  clpq::Certificate proof =
      question == "inconsistent" ? store.certify_tell(constraints_in(first + 2, parser))
      : question == "entailed"   ? store.certify_entailed(parser.constraint(first + 2))
      : question == "inf"        ? store.certify_inf(parser.expression(first + 2))
                                 : store.certify_sup(parser.expression(first + 2));
  if (proof.claim == clpq::Certificate::Claim::none) return PL_unify(first + 4, atom("none")) != 0;
  if (!terms::has_sum(proof)) return false;
  Builder builder{TermWriter()};
  terms::resolve(proof, [&](clpq::Var var) -> clpq::Expr {
    const term_t name = argument(1, visit.attribute_of(var));
    if (TermReader::is_number(name)) return number_in(name);
    if (PL_is_attvar(name) != 0) var = visit.reader().var(name);
    builder.name(var, name);
    return var;
  });
  term_t result = list(terms::summands(builder, proof.sum));
  if (proof.disequation) {
    const term_t sums = compound("-", {result, list(terms::summands(builder, proof.opposite))});
    result = compound("-", {builder.constraint(proof.disequation->constraint), sums});
  }
  return PL_unify(first + 3, number(proof.value)) != 0 && PL_unify(first + 4, result) != 0;
}

}  // namespace

void define_store() {
  define<new_stores>("$new_stores", 1);
  define<keep_stores>("$keep_stores", 2);
  define<tell>("$tell", 7);
  define<certify>("$certify", 5);
  define<entailed>("$entailed", 2);
  define<is_linear>("$is_linear", 2);
  define<optimum>("$optimum", 5);
  define<sample>("$sample", 3);
  define<ordering>("$ordering", 3);
  define<dump>("$dump", 4);
  define<residuate>("$residuate", 5);
}

}  // namespace swipl
