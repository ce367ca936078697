#include "tableau.hpp"

#include <algorithm>
#include <array>

#include "wide_form.hpp"

namespace clpq::detail {
namespace {

using Definition = Tableau::Definition;

void reduce(Definition& definition) {
  Value& value = definition.value;
  if (value.denominator.is_one()) return;
  divide_content(definition.entries, {&value.denominator, &value.real, &value.delta});
}

// Multiplies numerators and denominator alike.
void expand(Definition& definition, const Integer& factor) {
  for (Entry& entry : definition.entries) entry.coefficient *= factor;
  definition.value.real *= factor;
  definition.value.delta *= factor;
  definition.value.denominator *= factor;
}

// Adds weight * step to the numerator of the value. `weight` may be part of the definition.
[[gnu::always_inline]] inline void add_to_numerator(Definition& definition, const Integer& weight,
                                                    const Value& step) {
  const Integer factor = weight;  // NOLINT(performance-unnecessary-copy-initialization)
  if (!step.denominator.is_one()) expand(definition, step.denominator);
  add_product(definition.value.real, factor, step.real);
  add_product(definition.value.delta, factor, step.delta);
}

// Calls gone(col) for each column only in `before`, and come(col) for each only in `after`.
template <class Gone, class Come>
void for_each_difference(const Entries& before, const Entries& after, Gone gone, Come come) {
  const Entry* old = before.begin();
  const Entry* const end = before.end();
  for (const Entry& entry : after) {
    for (; old != end && old->col < entry.col; ++old) gone(old->col);
    if (old != end && old->col == entry.col) {
      ++old;
    } else {
      come(entry.col);
    }
  }
  for (; old != end; ++old) gone(old->col);
}

}  // namespace

Col Tableau::add_variable(Definition&& definition) {
  const Col col = add_variable();
  replace(col, std::move(definition));
  return col;
}

void Tableau::remove_last() {
  forget(col_at(size() - 1));
  definitions_.pop_back();
  columns_.pop_back();
}

Definition Tableau::express(const Row& row, Monitor& monitor) const {
  monitor.step();
  Definition form;
  form.basic = true;
  Value& value = form.value;
  value.real = row.constant;
  for (const Entry& entry : row.entries) {
    const Integer& denominator = (*this)[entry.col].value.denominator;
    if (!denominator.is_one()) value.denominator = lcm(value.denominator, denominator);
  }
  const bool is_whole = value.denominator.is_one();
  if (!is_whole) value.real *= value.denominator;

  SmallVector<Integer, 8> weights;
  weights.reserve(row.entries.size());
  for (const auto& [coefficient, col] : row.entries) {
    const Value& term = (*this)[col].value;
    const Integer& weight = weights.emplace_back(
        is_whole ? coefficient : coefficient * exact_quotient(value.denominator, term.denominator));
    add_product(value.real, weight, term.real);
    add_product(value.delta, weight, term.delta);
  }
  if (std::ranges::any_of(weights, Word::is_big) && express_wide(row, weights, form)) return form;

  Entries& entries = form.entries;
  const auto add = [&](Col col, const Integer& weight, const Integer& coefficient) {
    std::uint32_t& position = column(col).position;
    if (position < entries.size() && entries[position].col == col) {
      return add_product(entries[position].coefficient, weight, coefficient);
    }
    position = static_cast<std::uint32_t>(entries.size());
    entries.emplace_back(weight * coefficient, col);
  };
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Definition& term = (*this)[row.entries[i].col];
    if (!term.basic) add(row.entries[i].col, weights[i], term.value.denominator);
    for (const Entry& inner : term.entries) add(inner.col, weights[i], inner.coefficient);
  }
  sort_and_merge(entries);
  reduce(form);
  return form;
}

bool Tableau::express_wide(const Row& row, std::span<const Integer> weights,
                           Definition& form) const {
  Value& value = form.value;
  std::size_t width = std::max({WideForm::width_of(value.denominator),
                                WideForm::width_of(value.real), WideForm::width_of(value.delta)});
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Definition& term = (*this)[row.entries[i].col];
    width = std::max(width, WideForm::width_of(weights[i]) +
                                (term.basic ? WideForm::width_of(term.entries)
                                            : WideForm::width_of(term.value.denominator)));
  }
  if (width >= WideForm::max_width) return false;
  WideForm sums(width + 1);
  SmallVector<std::uint32_t, 128> positions;
  const auto add = [&](const Integer& weight, std::span<const Entry> entries) {
    positions.clear();
    for (const auto& [coefficient, col] : entries) {
      std::uint32_t& position = column(col).position;
      if (position >= sums.cols().size() || sums.cols()[position] != col) {
        position = sums.add_entry(col);
      }
      positions.push_back(position);
    }
    sums.add_multiple(weight, entries, positions.data());
  };
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Definition& term = (*this)[row.entries[i].col];
    add(weights[i], term.entries);
    if (!term.basic) add(weights[i], std::array{Entry{term.value.denominator, row.entries[i].col}});
  }
  std::move(sums).finish(form.entries, {&value.denominator, &value.real, &value.delta});
  sort_by(form.entries, column_of);
  return true;
}

void Tableau::shift(Col col, Value step, Monitor& monitor) {
  if (!step.denominator.is_one()) {
    divide_content(std::span<Integer>(), {&step.denominator, &step.real, &step.delta});
  }
  const auto move = [&](Col moved) {
    monitor.step();
    Definition& definition = definitions_.edit(index(moved));
    add_to_numerator(definition,
                     moved == col ? definition.value.denominator : *find(definition.entries, col),
                     step);
    reduce(definition);
    changed_.push_back(moved);
  };
  move(col);
  column(col).for_each(move);
}

void Tableau::impose(Definition&& form, Col entering, Monitor& monitor) {
  Entry* const own = std::ranges::find(form.entries, entering, &Entry::col);
  column(entering).for_each([&](Col basic) {
    const Definition& old = (*this)[basic];
    const Multipliers by(*find(old.entries, entering), own->coefficient);
    Definition row;
    row.basic = true;
    row.value.real = mul_add(by.keep, old.value.real, by.add, form.value.real);
    row.value.delta = mul_add(by.keep, old.value.delta, by.add, form.value.delta);
    row.value.denominator = by.keep * old.value.denominator;
    combine(by.keep, old.entries, by.add, form.entries, row.entries,
            {&row.value.denominator, &row.value.real, &row.value.delta});
    store(basic, std::move(row), monitor);
  });

  // Solve for the change in `entering`, and add its old value.
  form.value.denominator = std::move(own->coefficient);
  form.entries.erase(own);
  if (form.value.denominator.sign() < 0) {
    negate(form.value.denominator);
  } else {
    for (Entry& entry : form.entries) negate(entry.coefficient);
    negate(form.value.real);
    negate(form.value.delta);
  }
  add_to_numerator(form, form.value.denominator, (*this)[entering].value);
  reduce(form);
  store(entering, std::move(form), monitor);
}

void Tableau::pivot(Col leaving, Col entering, Value value, Monitor& monitor) {
  // The row of `leaving`, minus `leaving` itself, is zero.
  Definition form = (*this)[leaving];
  add_to_numerator(form, -form.value.denominator, value);
  form.entries.emplace_back(-form.value.denominator, leaving);
  sort_by(form.entries, column_of);
  if (!value.denominator.is_one()) reduce(form);
  replace(leaving, {{}, std::move(value)});
  impose(std::move(form), entering, monitor);
}

// All at once, so that a row is rewritten once however many of its variables go.
void Tableau::ground(std::span<const Col> cols, Monitor& monitor) {
  for (const Col col : cols) definitions_.edit(index(col)).basic = true;
  for (const Col col : cols) {
    column(col).for_each([&](Col basic) {
      Definition definition = (*this)[basic];
      for (const Entry& entry : definition.entries) {
        const Definition& term = (*this)[entry.col];
        if (!term.basic) continue;
        definition.value.delta -=
            entry.coefficient * exact_quotient(term.value.delta, term.value.denominator);
      }
      definition.entries.erase_if([&](const Entry& entry) { return (*this)[entry.col].basic; });
      reduce(definition);
      store(basic, std::move(definition), monitor);
    });
  }
  for (const Col col : cols) {
    definitions_.edit(index(col)).value.delta = 0;
    changed_.push_back(col);
  }
}

void Tableau::store(Col col, Definition&& definition, Monitor& monitor) {
  monitor.step();
  const bool is_big = Word::is_big(definition.value.denominator);
  monitor.spend(2 + definition.entries.size() * (is_big ? 12 : 1) / 4);
  check_numbers(monitor, definition.entries, definition.value.real, definition.value.denominator);
  replace(col, std::move(definition));
  changed_.push_back(col);
}

// The steps that may run out of memory come first, or are taken back.
void Tableau::replace(Col col, Definition&& definition) {
  definitions_.prepare_change();
  const Entries& before = (*this)[col].entries;
  Column* const columns = columns_.data();
  const auto erase = [&](Col other) { columns[index(other)].erase(col); };
  const auto insert = [&](Col other) { columns[index(other)].insert(col); };
  Col reached{};
  try {
    for_each_difference(before, definition.entries, erase,
                        [&](Col other) { insert(reached = other); });
  } catch (const std::bad_alloc&) {
    for_each_difference(
        definition.entries, before, [&](Col other) { other < reached ? erase(other) : void(); },
        [&](Col other) { other < reached ? insert(other) : void(); });
    throw;
  }
  definitions_.replace(index(col), std::move(definition));
}

void Tableau::undo(TrailPoint target) noexcept {
  Column* const columns = columns_.data();
  definitions_.undo(target, [&](std::size_t i, const Definition& now, const Definition& then) {
    for_each_difference(
        now.entries, then.entries, [&](Col other) { columns[index(other)].erase(col_at(i)); },
        [&](Col other) { columns[index(other)].insert(col_at(i)); });
  });
  columns_.truncate(size());
  changed_.clear();
}

void Tableau::rewind(TrailPoint target, Rows& lost_values) {
  definitions_.for_each_change(target, [&](std::size_t i, Definition&& then) {
    const Definition& now = definitions_[i];
    if (now.is_ground()) lost_values.push_back(equation(col_at(i), now.value.real_part()));
    replace(col_at(i), std::move(then));
  });
}

}  // namespace clpq::detail
