#include "tableau.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

using Definition = Tableau::Definition;

void reduce(Definition& definition) {
  Value& value = definition.value;
  if (value.denominator.is_one()) return;
  divide_content(definition.entries, value.denominator, value.real, value.delta);
}

// Multiplies numerators and denominator alike.
void expand(Definition& definition, const Integer& factor) {
  if (factor.is_one()) return;
  for (Entry& entry : definition.entries) entry.coefficient *= factor;
  definition.value.real *= factor;
  definition.value.delta *= factor;
  definition.value.denominator *= factor;
}

// Adds weight * step to the numerator of the value.
void add_to_numerator(Definition& definition, const Integer& weight, const Value& step) {
  expand(definition, step.denominator);
  definition.value.real += weight * step.real;
  definition.value.delta += weight * step.delta;
}

// `target` with `col` replaced by what form = 0 makes of it.
Definition substitute(const Definition& target, Col col, const Definition& form,
                      const Integer& coefficient) {
  const Multipliers by(*find(target.entries, col), coefficient);
  Definition result;
  combine(by.keep, target.entries, by.add, form.entries, result.entries);
  result.value.real = mul_add(by.keep, target.value.real, by.add, form.value.real);
  result.value.delta = mul_add(by.keep, target.value.delta, by.add, form.value.delta);
  result.value.denominator = by.keep * target.value.denominator;
  result.basic = true;
  return result;
}

}  // namespace

Col Tableau::add_variable() {
  definitions_.reserve(size() + 1);
  columns_.emplace_back();
  definitions_.emplace_back();
  return col_at(size() - 1);
}

Col Tableau::add_variable(Definition definition) {
  const Col col = add_variable();
  replace(col, std::move(definition));
  return col;
}

void Tableau::remove_last() noexcept {
  forget(col_at(size() - 1));
  definitions_.pop_back();
  columns_.pop_back();
}

Definition Tableau::express(const Row& row, Monitor& monitor) const {
  monitor.step();
  Definition form;
  form.basic = true;
  Value& value = form.value;
  for (const Entry& entry : row.entries) {
    value.denominator = lcm(value.denominator, (*this)[entry.col].value.denominator);
  }
  value.real = row.constant * value.denominator;
  bool in_order = true;
  for (const Entry& entry : row.entries) {
    const Definition& term = (*this)[entry.col];
    const Integer weight =
        entry.coefficient * exact_quotient(value.denominator, term.value.denominator);
    value.real += weight * term.value.real;
    value.delta += weight * term.value.delta;
    if (!term.basic) form.entries.emplace_back(weight * term.value.denominator, entry.col);
    for (const Entry& inner : term.entries) {
      form.entries.emplace_back(weight * inner.coefficient, inner.col);
      in_order = false;
    }
  }
  if (!in_order) sort_and_merge(form.entries);
  reduce(form);
  return form;
}

void Tableau::shift(Col col, Value step, Monitor& monitor) {
  divide_content(std::span<Integer>(), step.denominator, step.real, step.delta);
  const auto move = [&](Col moved) {
    monitor.step();
    Definition& definition = definitions_.edit(index(moved));
    const Integer weight =
        moved == col ? definition.value.denominator : *find(definition.entries, col);
    add_to_numerator(definition, weight, step);
    reduce(definition);
    changed_.push_back(moved);
  };
  move(col);
  for (const Col basic : column(col)) move(basic);
}

void Tableau::impose(Definition form, Col entering, Monitor& monitor) {
  const Integer& coefficient = *find(form.entries, entering);
  const auto& rows = columns_[index(entering)];
  while (!rows.empty()) {
    const Col basic = rows.back();
    store(basic, substitute((*this)[basic], entering, form, coefficient), monitor);
  }
  const Value& value = (*this)[entering].value;
  const Definition identity{{{value.denominator, entering}}, value};
  store(entering, substitute(identity, entering, form, coefficient), monitor);
}

void Tableau::pivot(Col leaving, Col entering, Value value, Monitor& monitor) {
  // The row of `leaving`, minus `leaving` itself, is zero.
  Definition form = (*this)[leaving];
  add_to_numerator(form, -form.value.denominator, value);
  form.entries.emplace_back(-form.value.denominator, leaving);
  std::rotate(std::ranges::upper_bound(form.entries.begin(), form.entries.end() - 1, leaving, {},
                                       &Entry::col),
              form.entries.end() - 1, form.entries.end());
  reduce(form);
  replace(leaving, {{}, std::move(value)});
  impose(std::move(form), entering, monitor);
}

// All at once, so that a row is rewritten once however many of its variables go.
void Tableau::ground(std::span<const Col> cols, Monitor& monitor) {
  for (const Col col : cols) definitions_.edit(index(col)).basic = true;
  for (const Col col : cols) {
    const auto& rows = columns_[index(col)];
    while (!rows.empty()) {
      const Col basic = rows.back();
      Definition definition = (*this)[basic];
      for (const Entry& entry : definition.entries) {
        const Definition& term = (*this)[entry.col];
        if (!term.basic) continue;
        definition.value.delta -=
            entry.coefficient * exact_quotient(term.value.delta, term.value.denominator);
      }
      definition.entries.erase_if([&](const Entry& entry) { return (*this)[entry.col].basic; });
      store(basic, std::move(definition), monitor);
    }
  }
  for (const Col col : cols) {
    definitions_.edit(index(col)).value.delta = 0;
    changed_.push_back(col);
  }
}

void Tableau::store(Col col, Definition&& definition, Monitor& monitor) {
  monitor.step();
  reduce(definition);
  monitor.check_number(definition.value.real);
  monitor.check_number(definition.value.denominator);
  for (const Entry& entry : definition.entries) monitor.check_number(entry.coefficient);
  replace(col, std::move(definition));
  changed_.push_back(col);
}

void Tableau::replace(Col col, Definition&& definition) {
  const bool were_stale = std::exchange(columns_are_stale_, true);
  relink(col, (*this)[col].entries, definition.entries);
  definitions_.replace(index(col), std::move(definition));
  columns_are_stale_ = were_stale;
}

void Tableau::relink(Col owner, const Entries& before, const Entries& after) {
  const auto unlink = [&](Col col) {
    // Rows mostly leave a column in the reverse of the order in which they came.
    auto& rows = columns_[index(col)];
    Col* place = rows.end() - 1;
    while (*place != owner) --place;
    *place = rows.back();
    rows.pop_back();
  };
  const Entry* old = before.begin();
  const Entry* const end = before.end();
  for (const Entry& entry : after) {
    for (; old != end && old->col < entry.col; ++old) unlink(old->col);
    if (old != end && old->col == entry.col) {
      ++old;
    } else {
      columns_[index(entry.col)].push_back(owner);
    }
  }
  for (; old != end; ++old) unlink(old->col);
}

void Tableau::undo(TrailPoint target) noexcept {
  definitions_.undo(target, [this](std::size_t i, const Definition& now, const Definition& then) {
    try {
      if (!columns_are_stale_) relink(col_at(i), now.entries, then.entries);
    } catch (const std::bad_alloc&) {
      columns_are_stale_ = true;
    }
  });
  columns_.truncate(size());
  changed_.clear();
  if (!std::exchange(columns_are_stale_, false)) return;
  // This cannot run out of memory: each column has held these rows before.
  for (auto& rows : columns_) rows.clear();
  for (std::size_t i = 0; i < size(); ++i) relink(col_at(i), {}, definitions_[i].entries);
}

void Tableau::rewind(TrailPoint target, Rows& lost_values) {
  definitions_.for_each_change(target, [&](std::size_t i, Definition&& then) {
    const Definition& now = definitions_[i];
    if (now.is_ground()) lost_values.push_back(equation(col_at(i), now.value.real_part()));
    replace(col_at(i), std::move(then));
  });
}

}  // namespace clpq::detail
