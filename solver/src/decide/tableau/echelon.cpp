#include "echelon.hpp"

#include "../../number/dyadic.hpp"
#include "../../support/max_heap.hpp"

namespace clpq::detail {

void Echelon::truncate(std::size_t size) noexcept {
  taken_in_ = std::min(taken_in_, size);
  for (; steps_.size() > size; steps_.pop_back()) {
    for (const Term& term : steps_.back().terms) {
      Use& use = uses_[term.index];
      if (use.pivot_of == steps_.size() - 1) use.pivot_of = none;
      if (use.first_step == steps_.size() - 1) use.first_step = none;
    }
  }
}

// A step with a new pivot may mention the pivots of all earlier steps. Any other step mentions only
// the pivots of later steps of its own kind. So this subtracts the first kind from the latest back,
// and then the second kind from the earliest on, and no pivot comes back.
void Echelon::reduce(const Entries& entries, Step& step, Monitor& monitor) {
  MaxHeap<std::int64_t> due;
  form_.clear();
  const auto add = [&](std::uint32_t column, Rational coefficient) {
    const std::uint32_t own = uses_[column].pivot_of;
    if (form_.add(col_at(column), std::move(coefficient)) && own != none)
      due.push(steps_[own].has_new_pivot ? std::int64_t{own} : ~std::int64_t{own});
  };
  for (const auto& [coefficient, col] : entries) add(index(col), coefficient);
  while (!due.empty()) {
    const std::int64_t key = due.pop();
    const auto own = static_cast<std::uint32_t>(key < 0 ? ~key : key);
    const Terms& terms = steps_[own].terms;
    Rational multiple = form_.take(col_at(terms[0].index));
    if (multiple.is_zero()) continue;
    multiple = terms[0].coefficient.is_integer()
                   ? divided(multiple, terms[0].coefficient.numerator())
                   : multiple / terms[0].coefficient;
    monitor.step(terms.size());
    check_number(monitor, multiple);
    for (const auto& [coefficient, column] : std::span(terms).subspan(1))
      add(column, -(multiple * coefficient));
    step.multiples.emplace_back(std::move(multiple), own);
  }
  form_.for_each(
      [&](Col col, const Rational& value) { step.terms.emplace_back(value, index(col)); });
}

void Echelon::push(RowId row, const Entries& entries, Monitor& monitor) {
  if (uses_.size() <= index(entries.back().col)) uses_.resize(index(entries.back().col) + 1);
  Step step{row};
  std::size_t pivot = entries.size();
  while (pivot > 0 && uses_[index(entries[pivot - 1].col)].first_step != none) --pivot;
  if (pivot > 0) {
    step.has_new_pivot = true;
    for (const auto& [coefficient, col] : entries) step.terms.emplace_back(coefficient, index(col));
    std::swap(step.terms[0], step.terms[pivot - 1]);
  } else {
    reduce(entries, step, monitor);
  }
  const auto own = static_cast<std::uint32_t>(steps_.size());
  const Terms& terms = steps_.emplace_back(std::move(step)).terms;
  if (!terms.empty()) uses_[terms[0].index].pivot_of = own;
  for (const Term& term : terms)
    uses_[term.index].first_step = std::min(uses_[term.index].first_step, own);
}

void Echelon::take_in(const PostedRows& posted, std::span<const Simplex::Equality> log,
                      Monitor& monitor) {
  using Kind = Simplex::Equality::Kind;
  truncate(taken_in_);
  for (std::size_t i = taken_in_; i < log.size(); ++i) {
    push(log[i].row, posted[log[i].row].entries, monitor);
    ++taken_in_;
    if (log[i].kind != Kind::closing) continue;
    for (std::size_t j = i; j > 0 && log[j - 1].kind == Kind::implied; --j)
      steps_[j - 1].closing = static_cast<std::uint32_t>(i);
  }
}

// Takes a step whose row is a combination of earlier rows, and appends the rows of that
// combination. An implied equality among them needs the combination of its closing row too.
void Echelon::follow(std::size_t last, RowIds& proof, Monitor& monitor) {
  followed_.clear();
  followed_.add(static_cast<std::uint32_t>(last));
  for (std::uint32_t next = 0; next < followed_.size(); ++next) {
    const Step& dependent = steps_[followed_[next]];
    ensure(dependent.terms.empty(), "the rows of a proof are dependent");
    if (dependent.row != RowId::none) proof.push_back(dependent.row);
    // Here the form holds a weight for each step.
    MaxHeap<std::uint32_t> due;
    form_.clear();
    for (const auto& [weight, step] : dependent.multiples) {
      form_.add(col_at(step), weight);
      due.push(step);
    }
    while (!due.empty()) {
      const Step& step = steps_[due.top()];
      const Rational weight = form_.take(col_at(due.pop()));
      if (weight.is_zero()) continue;
      monitor.step(1 + step.multiples.size());
      proof.push_back(step.row);
      if (step.closing != none) followed_.add(step.closing);
      for (const auto& [multiple, earlier] : step.multiples) {
        if (form_.add(col_at(earlier), -(weight * multiple))) due.push(earlier);
      }
    }
  }
}

void Echelon::complete(std::span<const RowId> dependent, const PostedRows& posted,
                       std::span<const Simplex::Equality> log, RowIds& proof, Monitor& monitor) {
  if (log.empty()) return proof.append(dependent);
  take_in(posted, log, monitor);
  for (const RowId row : dependent) push(row, posted[row].entries, monitor);
  follow(steps_.size() - 1, proof, monitor);
}

bool Echelon::prove_ground(Col col, const PostedRows& posted,
                           std::span<const Simplex::Equality> log, RowIds& proof,
                           Monitor& monitor) {
  take_in(posted, log, monitor);
  push(RowId::none, {{1, col}}, monitor);
  if (!steps_.back().terms.empty()) return false;
  follow(steps_.size() - 1, proof, monitor);
  return true;
}

}  // namespace clpq::detail
