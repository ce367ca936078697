#pragma once

#include <clpq/store.hpp>
#include <terms/parser.hpp>

namespace terms {

/// Looks for a solution of the store that makes a formula false, by telling and undoing. A branch
/// ends as soon as the store fails, so the cost follows the regions that the formula cuts the store
/// into, and not the size of its normal form.
template <Reader Host>
class Refutation {
 public:
  using Term = typename Host::Term;

  Refutation(clpq::Store& store, Parser<Host>& parser, Term formula)
      : store_(store), parser_(parser), guard_(parser.host().guard(formula)) {
    branches_.push_back({store_.mark(), add_node(formula), none, none, 0, 0});
  }

  /// Whether every branch ends in an inconsistency.
  bool is_impossible() {
    for (; !branches_.empty(); Host::poll()) {
      const Branch branch = branches_.back();
      branches_.pop_back();
      store_.undo(branch.start);
      pool_.resize(branch.pool_size);
      nonlinear_.erase(nonlinear_.begin() + static_cast<std::ptrdiff_t>(branch.nonlinear_count),
                       nonlinear_.end());
      pending_ = branch.pending;
      if (!assume(branch.holding) || !falsify(branch.falsified)) continue;
      if (!nonlinear_.empty() && store_.entailed_any(nonlinear_)) continue;
      if (pending_ == none) return false;
      // A conjunction is false if its left part is, or if that holds and its right part is false.
      const auto [conjunction, rest] = pool_[pending_];
      const std::size_t left = left_part(conjunction);
      const clpq::Mark here = store_.mark();
      branches_.push_back({here, left + 1, left, rest, pool_.size(), nonlinear_.size()});
      branches_.push_back({here, left, none, rest, pool_.size(), nonlinear_.size()});
    }
    return true;
  }

 private:
  static constexpr std::size_t none = SIZE_MAX;

  /// A part of the formula. Many branches visit it, and the first one reads it.
  struct Node {
    Term term;
    Kind kind;
    /// In nodes_, the left part of a conjunction or disjunction, which the right part follows.
    /// For any other node, its position in literals_.
    std::size_t content = none;
  };
  /// A list of conjunctions that must all be false. Branches share its tail.
  struct Pending {
    std::size_t conjunction;
    std::size_t next;  // In pool_.
  };
  /// A way to go on: the node `falsified` must be false, and `holding` may be taken as true.
  struct Branch {
    clpq::Mark start;
    std::size_t falsified;
    std::size_t holding;
    std::size_t pending;
    std::size_t pool_size;
    std::size_t nonlinear_count;
  };

  std::size_t add_node(Term term) {
    nodes_.push_back({term, parser_.host().symbol(term).kind});
    return nodes_.size() - 1;
  }

  std::size_t left_part(std::size_t node) {
    if (nodes_[node].content == none) {
      guard_.step();
      const std::size_t left = add_node(parser_.host().argument(nodes_[node].term, 0));
      add_node(parser_.host().argument(nodes_[node].term, 1));
      nodes_[node].content = left;
    }
    return nodes_[node].content;
  }

  const clpq::Constraint& literal(std::size_t node) {
    if (nodes_[node].content == none) {
      literals_.push_back(parser_.constraint(nodes_[node].term));
      nodes_[node].content = literals_.size() - 1;
    }
    return literals_[nodes_[node].content];
  }

  // The other branch covers the solutions in which the node is false, so the two do not overlap.
  bool assume(std::size_t node) {
    if (node == none || nodes_[node].kind != Kind::relation) return true;
    const clpq::Constraint& constraint = literal(node);
    return !constraint.expr().is_linear() || store_.tell(constraint);
  }

  // A nonlinear constraint may be undefined, and then has no negation to tell.
  bool falsify(std::size_t formula) {
    clpq::Constraints negations;
    for (std::vector<std::size_t> unread{formula}; !unread.empty();) {
      const std::size_t node = unread.back();
      unread.pop_back();
      if (nodes_[node].kind == Kind::disjunction) {
        const std::size_t left = left_part(node);
        unread.insert(unread.end(), {left + 1, left});
      } else if (nodes_[node].kind == Kind::conjunction) {
        pool_.push_back({node, pending_});
        pending_ = pool_.size() - 1;
      } else if (const clpq::Constraint& constraint = literal(node);
                 constraint.expr().is_linear()) {
        negations.push_back(!constraint);
      } else {
        nonlinear_.push_back(constraint);
      }
    }
    return store_.tell(negations);
  }

  clpq::Store& store_;
  Parser<Host>& parser_;
  decltype(std::declval<Host&>().guard(Term())) guard_;
  std::vector<Node> nodes_;
  clpq::Constraints literals_;
  std::vector<Branch> branches_;
  std::vector<Pending> pool_;
  std::size_t pending_ = none;
  clpq::Constraints nonlinear_;
};

/// Whether the store entails a formula of constraints, joined by `,` and `;`.
///
/// The variables of such a formula must be in the store already, because one that came after a mark
/// would be undone with it. If the search throws, the caller must take back its changes.
template <Reader Host>
bool is_entailed(clpq::Store& store, Parser<Host>& parser, typename Host::Term formula) {
  if (parser.host().symbol(formula).kind == Kind::relation)
    return store.entailed(parser.constraint(formula));
  const clpq::Mark start = store.mark();
  std::ignore = store.new_var();  // So the search's own marks are later ones, which the undo drops.
  const bool is_impossible = Refutation<Host>(store, parser, formula).is_impossible();
  store.undo(start);
  store.release(start);
  return is_impossible;
}

}  // namespace terms
