#include "definitions.hpp"

#include <ostream>

#include "../../number/dyadic.hpp"
#include "../../number/rational_sum.hpp"
#include "../../policy/policy.hpp"

namespace clpq::detail {

Definitions::Node& Definitions::add_node(Col col) {
  nodes_.reserve(nodes_.size() + 1);
  cols_.add(col);
  return nodes_.emplace_back();
}

// `col` must not have been ground while it was dormant.
Col Definitions::variable_for(Col col, Simplex& simplex, Monitor& monitor) {
  if (!knows(col)) {
    const Col variable = simplex.add_variable(col);
    return add_node(col).variable = variable;
  }
  if (node(col).variable == Simplex::none) wake(col, simplex, monitor);
  return node(col).variable;
}

// The newest variable is the one that a recursive program introduces.
std::optional<Col> Definitions::definable(const Row& equation,
                                          const Numbering<Col>& observed) const noexcept {
  for (const Entry* entry = equation.entries.end(); entry-- != equation.entries.begin();) {
    if (!knows(entry->col) && (equation.entries.size() == 1 || !observed.contains(entry->col)))
      return entry->col;
  }
  return std::nullopt;
}

// Fills `result` with the row after replacing the variables that have values here, and the short
// dormant ones. It multiplies `scale` by the factor that this takes. Returns false, and does
// nothing, if there is no such variable.
bool Definitions::substitute_short(const Row& row, Row& result, Integer& scale,
                                   Monitor& monitor) const {
  const std::size_t longest = policy_of(monitor).short_definition;
  const auto divisor_of = [&](Col col) -> const Integer* {
    if (!knows(col)) return nullptr;
    const Node& own = node(col);
    if (own.value != none) return &values_[own.value].denominator();
    const bool is_short = own.is_dormant() && entries(own.definition).size() <= longest;
    return is_short ? &definitions_[own.definition].divisor : nullptr;
  };
  Integer multiple = 1;
  bool has_any = false;
  for (const Entry& entry : row.entries) {
    const Integer* const divisor = divisor_of(entry.col);
    has_any = has_any || divisor != nullptr;
    if (divisor != nullptr && *divisor != multiple)
      multiple = multiple.is_one() ? *divisor : lcm(multiple, *divisor);
  }
  if (!has_any) return false;

  result.entries.clear();
  result.constant = row.constant * multiple;
  result.sense = row.sense;
  for (const auto& [coefficient, col] : row.entries) {
    const Integer* const divisor = divisor_of(col);
    if (divisor == nullptr) {
      result.entries.emplace_back(coefficient * multiple, col);
      continue;
    }
    const Integer weight =
        *divisor == multiple ? coefficient : coefficient * exact_quotient(multiple, *divisor);
    const Node& own = node(col);
    if (own.value != none) {
      add_product(result.constant, weight, values_[own.value].numerator());
      continue;
    }
    add_product(result.constant, weight, definitions_[own.definition].constant);
    for (const Entry& entry : entries(own.definition))
      result.entries.emplace_back(weight * entry.coefficient, entry.col);
  }
  monitor.step(1 + result.entries.size() / 2);
  sort_and_merge(result.entries);
  check_numbers(monitor, result.entries, result.constant);
  scale *= multiple;
  return true;
}

// A definition was shortened when it was made, so a second pass finds only new values.
const Row& Definitions::shortened(const Row& row, Integer& scale, Monitor& monitor) {
  const Row* result = &row;
  if (definitions_.empty() && values_.empty()) return *result;
  for (std::size_t i = 0; substitute_short(*result, shortened_[i], scale, monitor); i = 1 - i)
    result = &shortened_[i];
  return *result;
}

const Row& Definitions::translate(const Row& row, Integer& scale, Simplex& simplex,
                                  Monitor& monitor) {
  const Row& source = shortened(row, scale, monitor);
  translated_.entries.clear();
  translated_.constant = source.constant;
  translated_.sense = source.sense;
  for (const auto& [coefficient, col] : source.entries)
    translated_.entries.emplace_back(coefficient, variable_for(col, simplex, monitor));
  return translated_;
}

void Definitions::define(Col col, const Row& equation, Simplex& simplex, const Attempt& attempt) {
  Monitor& monitor = attempt.monitor;
  count(monitor, &Counters::definitions);
  Integer scale = 1;
  // This work is long only if the numbers are, and the new variable's value is then long too.
  const std::uint64_t work_before = monitor.work();
  const Row& row = shortened(equation, scale, monitor);
  attempt.unavoidable += monitor.work() - work_before;
  Definition definition{row.constant, *find(row.entries, col), col, 0};
  if (row.entries.size() == 1) {
    add_node(col);
    return ground(col, Rational(-std::move(definition.constant), std::move(definition.divisor)),
                  attempt);
  }
  const bool flips = definition.divisor.sign() > 0;
  negate(flips ? definition.constant : definition.divisor);
  const auto own = static_cast<std::uint32_t>(definitions_.size());
  const std::size_t start = entries_.size();
  for (const auto& [coefficient, other] : row.entries) {
    if (other == col) continue;
    if (!knows(other)) variable_for(other, simplex, monitor);
    if (node(other).first_use == none) edit(other).first_use = own;
    entries_.emplace_back(flips ? -coefficient : coefficient, other);
  }
  if (&row != &equation) {
    // If only one fraction came in, it was in lowest terms. A common factor then divides the
    // product of its coefficient and the new variable's, and a search from there needs no long gcd.
    Integer multiple = *find(equation.entries, col);
    std::size_t fractions = 0;
    for (const auto& [coefficient, other] : equation.entries) {
      if (other == col || !knows(other) || node(other).variable != Simplex::none) continue;
      const Node& term = node(other);
      if ((term.value != none ? values_[term.value].denominator()
                              : definitions_[term.definition].divisor)
              .is_one()) {
        continue;
      }
      ++fractions;
      multiple *= coefficient;
    }
    if (fractions > 1 || &row != shortened_.data()) multiple = 0;
    divide_content(std::span(entries_).subspan(start),
                   {&multiple, &definition.divisor, &definition.constant});
  }
  definition.end = static_cast<std::uint32_t>(entries_.size());
  definitions_.push_back(std::move(definition));
  add_node(col).definition = own;
  due_.push(~own);
}

// Sets `form` and `constant` to the dormant variable in terms of those of the simplex. Replacing
// the newest definition first visits each one once.
void Definitions::expand(Col col, RationalForm& form, Rational& constant, Monitor* monitor) const {
  MaxHeap<std::uint32_t> due;
  form.clear();
  form.add(col, 1);
  for (due.push(node(col).definition); !due.empty();) {
    const std::uint32_t own = due.pop();
    const Definition& definition = definitions_[own];
    const Rational weight = divided(form.take(definition.col), definition.divisor);
    if (weight.is_zero()) continue;
    if (monitor != nullptr) {
      monitor->step(2 + entries(own).size() * (weight.is_integer() ? 1 : 4));
      check_number(*monitor, weight);
    }
    constant += weight * definition.constant;
    for (const auto& [coefficient, other] : entries(own)) {
      const Node& term = node(other);
      if (term.value != none) {
        constant += weight * coefficient * values_[term.value];
      } else if (form.add(other, weight * coefficient) && term.is_dormant()) {
        due.push(term.definition);
      }
    }
  }
}

Rational Definitions::value(Col col, const Simplex& simplex) const {
  if (!knows(col)) return 0;
  const Node& own = node(col);
  if (own.value != none) return values_[own.value];
  if (own.variable != Simplex::none) {
    const Tableau::Definition& row = simplex.tableau()[own.variable];
    return row.is_ground() ? Word::fraction(row.value.real, row.value.denominator)
                           : row.value.real_part();
  }
  RationalForm form;
  Rational sum;
  expand(col, form, sum, nullptr);
  form.for_each([&](Col other, const Rational& weight) { sum += weight * value(other, simplex); });
  return sum;
}

void Definitions::wake(Col col, Simplex& simplex, Monitor& monitor) {
  CLPQ_ASSERT(is_dormant(col));
  count(monitor, &Counters::woken_definitions);
  Rational constant;
  expand(col, form_, constant, &monitor);
  Integer divisor = constant.denominator();
  form_.for_each(
      [&](Col, const Rational& weight) { divisor = lcm(divisor, weight.denominator()); });
  const auto whole = [&](const Rational& number) {
    return number.numerator() * exact_quotient(divisor, number.denominator());
  };
  Row row{{}, whole(constant)};
  form_.for_each([&](Col other, const Rational& weight) {
    row.entries.emplace_back(whole(weight), node(other).variable);
  });
  const Col variable = simplex.add_variable(col, row, divisor, monitor);
  edit(col).variable = variable;
}

// The row depends on its own variables, and on all that their definitions mention.
void Definitions::note_equality(const Row& row) {
  Cols open;
  const auto tie = [&](const Entry& entry) {
    if (!knows(entry.col) || node(entry.col).is_tied || node(entry.col).is_ground) return;
    Node& own = edit(entry.col);
    own.is_tied = true;
    for (auto next = std::exchange(own.until_tied, none); next != none; next = next_watcher(next))
      due_.push(~next);
    if (own.definition != none) open.push_back(entry.col);
  };
  std::ranges::for_each(row.entries, tie);
  for (std::size_t next = 0; next < open.size(); ++next)
    std::ranges::for_each(entries(node(open[next]).definition), tie);
}

bool Definitions::note_ground(Col col) {
  if (node(col).is_ground) return false;
  Node& own = edit(col);
  own.is_ground = true;
  for (auto next = std::exchange(own.until_ground, none); next != none; next = next_watcher(next))
    determined_.push_back(next);
  return true;
}

void Definitions::ground(Col col, Rational value, const Attempt& attempt) {
  check_number(attempt.monitor, value);
  values_.push_back(std::move(value));
  edit(col).value = static_cast<std::uint32_t>(values_.size() - 1);
  note_ground(col);
  attempt.grounded.push_back(col);
}

// For a single term, two gcds on the parts cost half as much as one on their product.
void Definitions::evaluate(std::uint32_t definition, const Simplex& simplex,
                           const Attempt& attempt) {
  const auto& [constant, divisor, col, end] = definitions_[definition];
  const std::span<const Entry> terms = entries(definition);
  attempt.monitor.step(terms.size());
  if (terms.size() == 1) {
    const Rational sum = terms[0].coefficient * value(terms[0].col, simplex) + constant;
    return ground(col, divided(sum, divisor), attempt);
  }
  RationalSum sum(constant);
  for (const auto& [coefficient, other] : terms) sum.add(coefficient, value(other, simplex));
  ground(col, sum.divided_by(divisor), attempt);
}

// A parameter that is first used after every defined variable of the row is in none of their
// definitions, so its coefficient in the row is its whole effect.
void Definitions::examine(std::uint32_t definition, Simplex& simplex, const Attempt& attempt) {
  const Col col = definitions_[definition].col;
  const std::span<const Entry> terms = entries(definition);
  attempt.monitor.step(1 + terms.size() / 4);
  const auto watch = [&](Col other, std::uint32_t Node::* list) {
    const std::uint32_t next = std::exchange(edit(other).*list, definition);
    edit(col).next_watcher = next;
  };
  std::size_t open = 0;
  Col last_open{};
  std::uint32_t first_safe_use = 0;
  for (const Entry& entry : terms) {
    const Node& term = node(entry.col);
    if (term.is_ground) continue;
    ++open;
    last_open = entry.col;
    if (term.definition != none) first_safe_use = std::max(first_safe_use, term.definition + 1);
  }
  if (open == 1) return watch(last_open, &Node::until_ground);
  if (open == 0) return evaluate(definition, simplex, attempt);
  // The least of some hashes is as good as a random choice. So whatever the order in which a long
  // sum is filled in, it loses its parameter only about log n times.
  std::optional<Col> parameter;
  const auto rank = [](Col other) { return (index(other) + 1) * golden_ratio; };
  for (const Entry& entry : terms) {
    const Node& term = node(entry.col);
    if (term.definition == none && !term.is_tied && !term.is_ground &&
        term.first_use >= first_safe_use && (!parameter || rank(entry.col) < rank(*parameter))) {
      parameter = entry.col;
    }
  }
  if (parameter) return watch(*parameter, &Node::until_tied);
  wake(col, simplex, attempt.monitor);
  if (simplex.tableau()[node(col).variable].is_ground() && note_ground(col))
    attempt.grounded.push_back(col);
}

// Values spread first, and then the oldest definition goes first, so that each one sees which of
// its variables are ground. Any engine must compute the values, so they do not count against the
// limit.
Decision Definitions::review(Simplex& simplex, const Attempt& attempt) {
  for (std::uint64_t on_values = 0; !determined_.empty() || !due_.empty();) {
    const bool is_determined = !determined_.empty();
    const std::uint32_t definition = is_determined ? determined_.back() : ~due_.pop();
    if (is_determined) determined_.pop_back();
    if (!node(definitions_[definition].col).is_dormant()) continue;
    const std::uint64_t start = attempt.monitor.work();
    if (start - on_values > attempt.work_limit) return Decision::unfinished;
    is_determined ? evaluate(definition, simplex, attempt) : examine(definition, simplex, attempt);
    if (node(definitions_[definition].col).is_ground) on_values += attempt.monitor.work() - start;
  }
  return Decision::consistent;
}

void Definitions::undo(const Point& target) noexcept {
  nodes_.undo(target.nodes);
  cols_.truncate(nodes_.size());
  definitions_.truncate(target.definitions);
  entries_.truncate(definitions_.empty() ? 0 : definitions_.back().end);
  values_.truncate(target.values);
  due_.clear();
  determined_.clear();
}

// A definition mentions only variables that come before its own.
std::unordered_map<Col, Rational> Definitions::point(const Simplex& simplex) const {
  std::unordered_map<Col, Rational> values;
  for (const Col col : cols_.keys()) {
    if (!is_dormant(col)) {
      values[col] = value(col, simplex);
      continue;
    }
    const Definition& definition = definitions_[node(col).definition];
    RationalSum sum(definition.constant);
    for (const Entry& entry : entries(node(col).definition))
      sum.add(entry.coefficient, values[entry.col]);
    values[col] = sum.divided_by(definition.divisor);
  }
  return values;
}

void Definitions::check(const Simplex& simplex) const {
  nodes_.check();
  std::vector<bool> is_watching(definitions_.size());
  for (const Col col : cols_.keys()) {
    const Node& own = node(col);
    if (own.variable != Simplex::none) {
      ensure(simplex.owner(own.variable) == col &&
                 own.is_ground == simplex.tableau()[own.variable].is_ground(),
             "a variable and its counterpart in the simplex agree");
    }
    ensure((own.until_ground == none || !own.is_ground) &&
               (own.until_tied == none || !(own.is_tied || own.is_ground)),
           "no definition waits for what has happened");
    for (std::uint32_t next : {own.until_ground, own.until_tied}) {
      for (; next != none; next = next_watcher(next)) is_watching[next] = true;
    }
  }
  for (std::size_t i = 0; i < definitions_.size(); ++i) {
    ensure(is_watching[i] || !node(definitions_[i].col).is_dormant(),
           "each dormant definition watches a variable");
  }
}

void Definitions::print(std::ostream& out) const {
  for (const Col col : cols_.keys()) {
    const Node& own = node(col);
    if (own.value != none) out << 'x' << index(col) << " = " << values_[own.value] << '\n';
    if (!own.is_dormant()) continue;
    const Definition& definition = definitions_[own.definition];
    out << definition.divisor << " x" << index(col) << " = " << definition.constant;
    for (const auto& [coefficient, other] : entries(own.definition))
      out << " + " << coefficient << " x" << index(other);
    out << '\n';
  }
}

}  // namespace clpq::detail
