#pragma once

#include <optional>
#include <vector>

#include <terms/chain.hpp>
#include <terms/host.hpp>

namespace terms {

/// Whether a number of this sign stands in the relation to zero.
inline bool holds(int sign, clpq::Relation relation) noexcept {
  using enum clpq::Relation;
  if (sign == 0) return relation == equal || relation == less_equal || relation == greater_equal;
  if (sign < 0) return relation == not_equal || relation == less || relation == less_equal;
  return relation == not_equal || relation == greater || relation == greater_equal;
}

/// Turns a host's terms into expressions and constraints, in one pass without recursion. Once its
/// buffers have grown, a linear term costs no allocation.
///
/// The parser walks down a term with the factor by which the terms around it multiply it, and adds
/// each leaf to the open sum: 2*(X - 3) adds 2*X, and then -6. The operands of any other operation
/// each get a sum of their own, on a stack. Where many products nest, a Chain takes them over.
///
/// Every tell passes through read_if() and take(). They are flattened, because the compiler would
/// otherwise make a call for each move and destruction of a number that is one word.
template <Reader Host>
class Parser {
 public:
  using Term = typename Host::Term;

  explicit Parser(Host host) : host_(std::move(host)) {}

  Host& host() { return host_; }

  clpq::Expr expression(Term term) {
    start();
    auto guard = host_.guard(term);
    add(term, {}, guard, any_part);
    return take();
  }
  clpq::Constraint constraint(Term term) {
    const clpq::Relation relation = read(term);
    return {take(), relation};
  }

  // read() and take() are the two halves of constraint(). In between, a host can deal with a
  // constraint that needs no store, before any of its variables gets a Var.

  /// Reads the left side less the right.
  clpq::Relation read(Term constraint) { return *read_if(constraint, any_part); }
  /// The same, but calls admits(part, kind) for each part that is no number, and gives up as
  /// soon as that returns false.
  template <class Admits>
  [[gnu::flatten]] std::optional<clpq::Relation> read_if(Term constraint, const Admits& admits);
  /// Whether what was read stands in the relation to zero. Nothing unless it is a plain number.
  std::optional<bool> truth(clpq::Relation relation) const;
  /// X, if what was read is a*X + b with a nonzero a, and X occurred once.
  std::optional<Term> lone_name() const {
    if (!is_plain() || addends_.size() != 1 || addends_[0].coefficient.is_zero()) return {};
    return addends_[0].name;
  }
  /// The value of lone_name() at which what was read is zero.
  clpq::Rational root() const {
    const clpq::Rational& slope = addends_[0].coefficient;
    const clpq::Rational& constant = sums_.back().constant;
    return checked(slope == 1 ? -constant : slope == -1 ? constant : -constant / slope);
  }
  /// Closes the top sum.
  [[gnu::flatten, gnu::noinline]] clpq::Expr take();

 private:
  /// So many nested products are computed one by one. Their cost is quadratic in this number.
  static constexpr std::uint32_t longest_run = 32;
  static constexpr auto any_part = [](Term, Kind) { return true; };

  /// What the terms around a term multiply it by.
  struct Factor {
    clpq::Rational value = 1;
    std::uint32_t products = 0;  // How many it took.
  };
  enum class Step : std::uint8_t {
    add,      // Add factor * term to the open sum.
    operand,  // The same, to a new sum.
    combine,  // Apply op to the top sums, and add factor times that to the sum below.
    defer,    // Add factor times the top sum to the sum below, as a chain.
  };
  struct Task {
    Step step;
    clpq::Operator op;
    Term term;
    Factor factor;
  };
  struct Addend {
    clpq::Rational coefficient;
    Term name;
  };
  /// An open sum is its constant, plus the ends of addends_, others_ and chains_ from these
  /// positions.
  struct Sum {
    std::size_t first_addend = 0;
    std::size_t first_other = 0;
    std::size_t first_chain = 0;
    clpq::Rational constant{};
    std::uint32_t products = 0;  // The most that fold() has applied to any part of it.
  };

  Arithmetic arithmetic() const { return {host_.number_bits(), Host::poll}; }
  clpq::Rational checked(clpq::Rational value) const {
    return arithmetic().checked(std::move(value));
  }
  bool is_plain() const { return others_.empty() && chains_.empty(); }
  Sum empty_sum() const { return {addends_.size(), others_.size(), chains_.size()}; }
  /// Whether a sum has only its constant, given the sum that follows it.
  static bool is_number(const Sum& sum, const Sum& next) {
    return sum.first_addend == next.first_addend && sum.first_other == next.first_other &&
           sum.first_chain == next.first_chain;
  }
  template <class T>
  static void truncate(std::vector<T>& items, std::size_t size) {
    while (items.size() > size) items.pop_back();
  }

  void start();
  template <class Guard, class Admits>
  bool add(Term term, Factor factor, Guard& guard, const Admits& admits);
  void add_number(Term number, const clpq::Rational& factor) {
    const clpq::Rational value = host_.number(number);
    clpq::Rational& constant = sums_.back().constant;
    if (value.is_integer() && factor.is_integer() && constant.is_integer()) {
      constant = constant.numerator() + factor.numerator() * value.numerator();
    } else {
      constant += factor * value;
    }
  }
  void split(Term& term, const Factor& factor, bool is_difference);
  bool expand(Term& term, Symbol symbol, Factor& factor);
  void scale(Factor& factor, clpq::Rational by);
  [[gnu::noinline]] void combine(clpq::Operator op, const clpq::Rational& factor);
  bool combine_with_number(bool is_quotient, const clpq::Rational& factor);
  void fold(const clpq::Rational& factor);
  [[gnu::noinline]] void defer(const clpq::Rational& factor);

  Host host_;
  std::vector<Task> tasks_;
  std::vector<Sum> sums_;
  std::vector<Addend> addends_;
  std::vector<clpq::Expr> others_;  // The results of operations.
  std::vector<Chain> chains_;
  std::size_t named_ = 0;           // defer() has asked the host for the Vars of so many addends.
  std::vector<clpq::Term> linear_;  // For take(), which keeps its capacity.
};

template <Reader Host>
template <class Admits>
std::optional<clpq::Relation> Parser<Host>::read_if(Term constraint, const Admits& admits) {
  const Symbol symbol = host_.symbol(constraint);
  if (symbol.kind != Kind::relation) host_.reject_constraint(constraint);
  start();
  auto guard = host_.guard(constraint);
  Term term = constraint;
  Factor factor;
  split(term, factor, true);
  if (!add(term, std::move(factor), guard, admits)) return std::nullopt;
  return symbol.relation;
}

template <Reader Host>
std::optional<bool> Parser<Host>::truth(clpq::Relation relation) const {
  if (!addends_.empty() || !is_plain()) return std::nullopt;
  return holds(sums_.back().constant.sign(), relation);
}

template <Reader Host>
void Parser<Host>::start() {
  tasks_.clear();
  sums_.clear();
  addends_.clear();
  others_.clear();
  chains_.clear();
  named_ = 0;
  sums_.emplace_back();
}

/// Adds factor * term to the open sum. Returns false if a part is not admitted.
template <Reader Host>
template <class Guard, class Admits>
bool Parser<Host>::add(Term term, Factor factor, Guard& guard, const Admits& admits) {
  for (;;) {
    if (host_.is_number(term)) {
      add_number(term, factor.value);
    } else if (const Symbol symbol = host_.symbol(term); !admits(term, symbol.kind)) {
      return false;
    } else if (symbol.kind == Kind::name) {
      addends_.push_back({std::move(factor.value), term});
    } else if (guard.step(); expand(term, symbol, factor)) {
      continue;
    }
    for (;; tasks_.pop_back()) {
      if (tasks_.empty()) return true;
      const Task& last = tasks_.back();
      if (last.step == Step::combine) {
        combine(last.op, last.factor.value);
      } else if (last.step == Step::defer) {
        defer(last.factor.value);
      } else {
        break;
      }
    }
    Task& task = tasks_.back();
    if (task.step == Step::operand) sums_.push_back(empty_sum());
    term = task.term;
    factor = std::move(task.factor);
    tasks_.pop_back();
  }
}

/// Queues the right part of a sum or difference, and leaves the left part in `term`.
template <Reader Host>
void Parser<Host>::split(Term& term, const Factor& factor, bool is_difference) {
  if (const Term right = host_.argument(term, 1); host_.is_number(right)) {
    add_number(right, is_difference ? -factor.value : factor.value);
  } else {
    tasks_.push_back(
        {Step::add, {}, right, {is_difference ? -factor.value : factor.value, factor.products}});
  }
  term = host_.argument(term, 0);
}

/// Queues the parts of factor * term. Returns true if it has left one of them in `term` and
/// `factor`, to go on with.
template <Reader Host>
bool Parser<Host>::expand(Term& term, Symbol symbol, Factor& factor) {
  using enum clpq::Operator;
  switch (symbol.kind) {
    case Kind::plus:
    case Kind::minus: split(term, factor, symbol.kind == Kind::minus); return true;
    case Kind::negation: factor.value = -std::move(factor.value); [[fallthrough]];
    case Kind::identity: term = host_.argument(term, 0); return true;
    case Kind::operation: break;
    default: host_.reject_expression(term);
  }
  const Term left = host_.argument(term, 0);
  const bool is_binary = symbol.op < abs;
  const Term right = is_binary ? host_.argument(term, 1) : left;
  if (symbol.op == multiply && host_.is_number(left)) {
    scale(factor, host_.number(left));
    term = right;
    return true;
  }
  if ((symbol.op == multiply || symbol.op == divide) && host_.is_number(right)) {
    if (clpq::Rational by = host_.number(right); symbol.op == multiply || !by.is_zero()) {
      scale(factor, symbol.op == multiply ? std::move(by) : 1 / by);
      term = left;
      return true;
    }
  }
  tasks_.push_back({Step::combine, symbol.op, term, std::move(factor)});
  if (is_binary) tasks_.push_back({Step::operand, {}, right, {}});
  tasks_.push_back({Step::operand, {}, left, {}});
  return false;
}

/// After a long run of products, the rest of the term goes to a new sum, with a new factor.
template <Reader Host>
void Parser<Host>::scale(Factor& factor, clpq::Rational by) {
  if (factor.products >= longest_run && !factor.value.is_zero()) {
    tasks_.push_back({Step::defer, {}, {}, std::exchange(factor, {})});
    sums_.push_back(empty_sum());
  }
  ++factor.products;
  if (factor.value == 1) {
    factor.value = std::move(by);
  } else {
    factor.value = checked(factor.value == -1 ? -std::move(by) : factor.value * by);
  }
}

template <Reader Host>
void Parser<Host>::combine(clpq::Operator op, const clpq::Rational& factor) {
  using enum clpq::Operator;
  Host::poll();
  if ((op == multiply || op == divide) && combine_with_number(op == divide, factor)) return;
  std::vector<clpq::Expr> operands(op < abs ? 2 : 1);
  // Operands close from the right, but answers order factors by when their variables were named.
  for (std::size_t i = sums_[sums_.size() - operands.size()].first_addend; i < addends_.size(); ++i)
    host_.var(addends_[i].name);
  for (std::size_t i = operands.size(); i-- > 0;) operands[i] = take();

  // An operand may be a number only now that it is closed, as X - X + 2 is.
  const clpq::Expr& left = operands.front();
  const clpq::Expr& right = operands.back();
  clpq::Expr result;
  if (op == multiply && left.is_constant()) {
    result = arithmetic().scaled(right, left.constant() * factor);
  } else if (op == multiply && right.is_constant()) {
    result = arithmetic().scaled(left, right.constant() * factor);
  } else if (op == divide && right.is_constant() && !right.constant().is_zero()) {
    result = arithmetic().scaled(left, factor / right.constant());
  } else {
    result = clpq::Expr(op, std::move(operands)) * factor;
  }
  if (result.is_constant()) {
    sums_.back().constant += result.constant();
  } else {
    others_.push_back(std::move(result));
  }
}

/// Deals with a product or quotient of the two top sums, if it only scales one of them.
template <Reader Host>
bool Parser<Host>::combine_with_number(bool is_quotient, const clpq::Rational& factor) {
  Sum& left = sums_[sums_.size() - 2];
  Sum& right = sums_.back();
  const bool by_right = is_number(right, empty_sum());
  if (is_quotient ? !by_right || right.constant.is_zero() : !by_right && !is_number(left, right))
    return false;
  // The left sum takes over all but the number, which is left on the right.
  if (!by_right) std::swap(left.constant, right.constant);
  left.products = std::max(left.products, right.products);
  const clpq::Rational by =
      checked(is_quotient ? factor / right.constant : factor * right.constant);
  sums_.pop_back();
  fold(by);
  return true;
}

/// Adds factor times the top sum to the sum below.
template <Reader Host>
void Parser<Host>::fold(const clpq::Rational& factor) {
  const Sum& top = sums_.back();
  if (top.products >= longest_run || top.first_chain < chains_.size()) return defer(factor);
  for (std::size_t i = top.first_addend; i < addends_.size(); ++i)
    addends_[i].coefficient = checked(addends_[i].coefficient * factor);
  for (std::size_t i = top.first_other; i < others_.size(); ++i)
    others_[i] = arithmetic().scaled(others_[i], factor);
  Sum& below = sums_[sums_.size() - 2];
  if (!top.constant.is_zero()) below.constant += checked(top.constant * factor);
  below.products = std::max(below.products, top.products + 1);
  sums_.pop_back();
}

/// The same, as one more step of the top sum's longest chain, which passes to the sum below.
template <Reader Host>
void Parser<Host>::defer(const clpq::Rational& factor) {
  // Variables are named from left to right, although inner sums close first.
  for (; named_ < addends_.size(); ++named_) host_.var(addends_[named_].name);
  const std::size_t kept = sums_.back().first_chain++;
  if (kept == chains_.size()) chains_.emplace_back(arithmetic());
  const auto own = std::span(chains_).subspan(kept);
  if (own.size() > 1)
    std::iter_swap(own.begin(), std::ranges::max_element(own, {}, &Chain::length));
  const clpq::Expr rest = take();
  chains_[kept].extend(rest, factor);
}

template <Reader Host>
clpq::Expr Parser<Host>::take() {
  Sum& sum = sums_.back();
  linear_.clear();
  for (std::size_t i = sum.first_addend; i < addends_.size(); ++i)
    linear_.push_back({std::move(addends_[i].coefficient), host_.var(addends_[i].name)});
  clpq::Expr expr(linear_, std::move(sum.constant));
  for (; chains_.size() > sum.first_chain; chains_.pop_back())
    others_.push_back(std::move(chains_.back()).finish());
  if (sum.first_other < others_.size()) {
    others_.push_back(std::move(expr));
    expr = clpq::sum(std::span(others_).subspan(sum.first_other));
    truncate(others_, sum.first_other);
  }
  truncate(addends_, sum.first_addend);
  named_ = std::min(named_, addends_.size());
  sums_.pop_back();
  return expr;
}

}  // namespace terms
