// The foreign half of clpq_store.pl, which describes the state term that each predicate takes
// first.

#include <algorithm>
#include <memory>
#include <ranges>

#include <clpq/store.hpp>

#include "builder.hpp"
#include "parser.hpp"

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
  bool is_busy = false;
};

// A blob holds a pointer to this, and the garbage collector frees it. A thread that ends empties it
// sooner.
using Holder = std::unique_ptr<Session>;

Holder*& holder_in(void* blob_data) { return *static_cast<Holder**>(blob_data); }

PL_blob_t& session_blob() {
  static PL_blob_t type = [] {
    static std::string name = "clpq_store";
    PL_blob_t made{};
    made.magic = PL_BLOB_MAGIC;
    made.name = name.data();
    made.release = [](atom_t blob) {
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
  return *holder_in(data);
}

// Brings the store to the state that Prolog is in, under a new mark. Unless Prolog then keeps
// depth(), the next call takes this one back.
class Visit {
 public:
  explicit Visit(term_t state) : state_(state) {
    Holder& holder = holder_of(argument(1, state));
    if (!holder) must(PL_existence_error("clpq_store", state));
    // A signal handler may run Prolog code in the middle of a call.
    if (holder->is_busy) must(PL_permission_error("enter", "clpq_store", argument(1, state)));
    session_ = holder.get();
    auto& [store, savepoints, vars, slots, is_busy] = *session_;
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
    is_busy = true;
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { session_->is_busy = false; }

  [[nodiscard]] clpq::Store& store() const noexcept { return session_->store; }
  [[nodiscard]] Parser parser() const noexcept { return Parser(session_->vars); }
  [[nodiscard]] term_t depth() const { return number(session_->savepoints.size()); }
  [[nodiscard]] clpq::Mark mark_at(std::size_t depth) const {
    return session_->savepoints.at(depth).mark;
  }
  [[nodiscard]] term_t attribute_of(clpq::Var var) const {
    return argument(session_->slots.at(var.index()), argument(4, state_));
  }

  [[nodiscard]] clpq::Vars free_vars(term_t list) const {
    clpq::Vars vars;
    for (const term_t item : items_of(list)) vars.push_back(parser().var(item));
    return vars;
  }
  // An item that is no variable gets a new one that equals it.
  [[nodiscard]] std::optional<clpq::Vars> vars_for(term_t list) const {
    clpq::Vars vars;
    for (const term_t item : items_of(list)) {
      const bool is_variable = PL_is_variable(item) != 0;
      vars.push_back(is_variable ? parser().var(item) : store().new_var());
      if (!is_variable && !store().tell(parser().expression(item) == vars.back()))
        return std::nullopt;
    }
    return vars;
  }

 private:
  term_t state_;
  Session* session_ = nullptr;
};

bool new_store(term_t first) {
  Holder* holder = new Holder(std::make_unique<Session>());
  return PL_unify_blob(first, static_cast<void*>(&holder), sizeof(void*), &session_blob()) != 0;
}

bool free_store(term_t first) {
  holder_of(first).reset();
  return true;
}

// '$tell'(+State, +Constraints, -Depth, -Own, -Vars, -Values) gives the variables that became
// ground. Own has those that still have their own attribute. Any other was unified with a variable
// whose hook must still run.
bool tell(term_t first) {
  const Visit visit(first);
  if (!visit.store().tell(visit.parser().constraints(first + 1))) return false;
  const auto ground = visit.store().newly_ground();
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
  return PL_unify(first + 2, visit.depth()) != 0 && PL_unify(first + 3, own) != 0 &&
         PL_unify(first + 4, vars) != 0 && PL_unify(first + 5, values) != 0;
}

// '$entails_any'(+State, +Constraints)
bool entails_any(term_t first) {
  const Visit visit(first);
  return visit.store().entailed_any(visit.parser().constraints(first + 1));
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
  const clpq::Constraints answer = visit.store().dump(targets, first_vars(targets.size()));
  return PL_unify(first + 3, Builder(items_of(first + 2)).constraints(answer)) != 0;
}

// '$residuate'(+State, +Start, +Aliases, -Depth, -Residue). Unifications stay, so they are told
// again.
bool residuate(term_t first) {
  const Visit visit(first);
  const clpq::Constraints residue = visit.store().residuate(visit.mark_at(natural(first + 1)));
  Builder builder;
  for (const clpq::Var var : variables(residue))
    builder.name(var, argument(1, visit.attribute_of(var)));
  return visit.store().tell(visit.parser().constraints(first + 2)) &&
         PL_unify(first + 3, visit.depth()) != 0 &&
         PL_unify(first + 4, builder.constraints(residue)) != 0;
}

}  // namespace

void define_store() {
  define<new_store>("$new_store", 1);
  define<free_store>("$free_store", 1);
  define<tell>("$tell", 6);
  define<entails_any>("$entails_any", 2);
  define<is_linear>("$is_linear", 2);
  define<optimum>("$optimum", 5);
  define<sample>("$sample", 3);
  define<ordering>("$ordering", 3);
  define<dump>("$dump", 4);
  define<residuate>("$residuate", 5);
}

}  // namespace swipl
