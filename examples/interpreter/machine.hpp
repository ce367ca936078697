// Resolution with backtracking, over terms whose variables may be constrained.
#pragma once

#include <functional>

#include "term.hpp"

class Machine {
 public:
  using Renamed = std::map<Term, Term>;

  Machine() = default;
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  ~Machine() = default;

  [[nodiscard]] const clpq::Store& store() const { return store_; }

  void add(const Term& clause) {
    clauses_.push_back(clause->is(":-", 2) ? clause : compound(":-", {clause, compound("true")}));
  }

  // A copy of `term` with new variables. Collection: when the last reference to such a variable
  // goes, no goal and no choice point can reach it, so the store may forget it.
  Term rename(const Term& term, Renamed& renamed) {
    if (term->kind == Node::Kind::number) return term;
    if (term->kind == Node::Kind::compound) {
      Term copy = compound(term->name);
      for (const Term& argument : term->arguments)
        copy->arguments.push_back(rename(argument, renamed));
      return copy;
    }
    Term& copy = renamed[term];
    if (copy) return copy;
    return copy = Term(new Node, [this](const Node* dead) {
             if (dead->var && store_.contains(*dead->var)) store_.release(*dead->var);
             delete dead;
           });
  }

  // Calls on_answer() for each solution of a renamed goal, and returns their number.
  int solve(const Term& query, const std::function<void()>& on_answer) {
    int answers = 0;
    const clpq::Mark start = store_.mark();
    goals_ = std::make_shared<Goals>(Goals{query, 0, nullptr});
    for (bool goes_on = true; goes_on;) {
      if (goals_) {
        goes_on = step() || backtrack();
      } else {
        ++answers;
        on_answer();
        goes_on = backtrack();
      }
    }
    goals_.reset();
    store_.undo(start);
    store_.release(start);
    return answers;
  }

 private:
  struct Goals {
    Term first;
    std::size_t cut;  // A cut keeps this many choice points.
    std::shared_ptr<const Goals> rest;
  };
  struct Choice {
    std::shared_ptr<const Goals> goals;
    std::size_t next_clause;
    std::size_t trail_size;
    clpq::Mark mark;
  };
  struct Change {
    Term variable;
    std::optional<clpq::Var> old_var;
  };

  bool step() {
    const Term goal = deref(goals_->first);
    const std::size_t cut = goals_->cut;
    const auto& arguments = goal->arguments;
    if (!goal->is(",", 2) && !goal->is("=", 2) && !goal->is("{}", 1) && !goal->is("!", 0) &&
        !goal->is("true", 0))
      return resolve(0);
    goals_ = goals_->rest;
    if (goal->is("=", 2)) return unify(arguments[0], arguments[1]);
    if (goal->is("{}", 1)) return post(deref(arguments[0]));
    if (goal->is("!", 0)) drop_choices(cut);
    for (std::size_t i = arguments.size(); i-- > 0;) push(arguments[i], cut);
    return true;
  }

  void push(const Term& goal, std::size_t cut) {
    goals_ = std::make_shared<Goals>(Goals{goal, cut, goals_});
  }

  // Tries the first goal's next clause. Backtracking: a choice point keeps a mark of the store.
  bool resolve(std::size_t from) {
    const Term goal = deref(goals_->first);
    const auto find = [&](std::size_t i) {
      while (i < clauses_.size() &&
             !clauses_[i]->arguments[0]->is(goal->name, goal->arguments.size()))
        ++i;
      return i;
    };
    const std::size_t own = find(from);
    if (own == clauses_.size()) return false;
    const std::size_t cut = choices_.size();
    if (const std::size_t next = find(own + 1); next < clauses_.size())
      choices_.push_back({goals_, next, trail_.size(), store_.mark()});
    Renamed renamed;
    const Term clause = rename(clauses_[own], renamed);
    goals_ = goals_->rest;
    push(clause->arguments[1], cut);
    return unify(clause->arguments[0], goal);
  }

  bool backtrack() {
    while (!choices_.empty()) {
      const Choice choice = choices_.back();
      store_.undo(choice.mark);
      for (; trail_.size() > choice.trail_size; trail_.pop_back()) {
        trail_.back().variable->binding.reset();
        trail_.back().variable->var = trail_.back().old_var;
      }
      drop_choices(choices_.size() - 1);
      goals_ = choice.goals;
      if (resolve(choice.next_clause)) return true;
    }
    return false;
  }

  void drop_choices(std::size_t kept) {
    for (; choices_.size() > kept; choices_.pop_back()) store_.release(choices_.back().mark);
    if (choices_.empty()) trail_.clear();
  }

  // The variable is unbound, and about to change.
  void remember(const Term& variable) {
    if (!choices_.empty()) trail_.push_back({variable, variable->var});
  }

  // Unification: binding a variable that the store knows tells the store an equation.
  bool unify(Term a, Term b) {
    a = deref(a);
    b = deref(b);
    if (a == b) return true;
    if (b->kind == Node::Kind::variable && (a->kind != Node::Kind::variable || a->var))
      std::swap(a, b);
    if (a->kind == Node::Kind::variable) {
      if (a->var && b->kind == Node::Kind::compound) return false;
      remember(a);
      a->binding = b;
      return !a->var || tell({*a->var == expression(b)});
    }
    if (a->kind == Node::Kind::number) return b->kind == a->kind && a->value == b->value;
    if (!b->is(a->name, a->arguments.size())) return false;
    for (std::size_t i = 0; i < a->arguments.size(); ++i) {
      if (!unify(a->arguments[i], b->arguments[i])) return false;
    }
    return true;
  }

  // Ground variables: the store names them, and a table leads back to their terms.
  bool tell(const clpq::Constraints& constraints) {
    if (!store_.tell(constraints)) return false;
    for (const clpq::Var var : store_.newly_ground()) {
      const Term variable = owners_[var.index()].lock();
      if (!variable || variable->binding) continue;
      remember(variable);
      variable->binding = number(store_.value(var).value());
    }
    return true;
  }

  bool post(Term formula) {
    using enum clpq::Relation;
    static const std::map<std::string, clpq::Relation> relations{
        {"=", equal},       {"=\\=", not_equal}, {"<", less},
        {"=<", less_equal}, {">", greater},      {">=", greater_equal}};
    clpq::Constraints batch;
    for (bool is_last = false; !is_last;) {
      is_last = !formula->is(",", 2);
      const Term one =
          is_last ? formula
                  : deref(std::exchange(formula, deref(formula->arguments[1]))->arguments[0]);
      if (!relations.contains(one->name) || one->arguments.size() != 2)
        throw std::runtime_error("not a constraint: " + one->name);
      batch.emplace_back(expression(one->arguments[0]) - expression(one->arguments[1]),
                         relations.at(one->name));
    }
    return tell(batch);
  }

  clpq::Expr expression(Term term) {
    term = deref(term);
    if (term->kind == Node::Kind::number) return term->value;
    if (term->is("+", 2)) return expression(term->arguments[0]) + expression(term->arguments[1]);
    if (term->is("-", 2)) return expression(term->arguments[0]) - expression(term->arguments[1]);
    if (term->is("*", 2)) return expression(term->arguments[0]) * expression(term->arguments[1]);
    if (term->is("/", 2)) return expression(term->arguments[0]) / expression(term->arguments[1]);
    if (term->kind == Node::Kind::compound) throw std::runtime_error("not a number: " + term->name);
    if (term->var) return *term->var;
    remember(term);
    const clpq::Var var = term->var.emplace(store_.new_var());
    if (owners_.size() <= var.index()) owners_.resize(var.index() + std::size_t{1});
    owners_[var.index()] = term;
    return var;
  }

  clpq::Store store_;                        // It comes first, as it must outlive the variables.
  std::vector<std::weak_ptr<Node>> owners_;  // By Var::index().
  std::vector<Term> clauses_;
  std::vector<Change> trail_;
  std::vector<Choice> choices_;
  std::shared_ptr<const Goals> goals_;
};
