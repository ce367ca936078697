#include "tableau.hpp"

#include <algorithm>
#include <array>

#include "../../linear/row_arithmetic.hpp"
#include "../../number/work.hpp"

namespace clpq::detail {
namespace {

using Definition = Tableau::Definition;

// The steps in computing a row. Its denominator shows how long its numbers are. Long numbers take
// three products and a division for each entry, and a gcd for the row.
[[gnu::always_inline]] inline std::size_t work_on(const Definition& definition) noexcept {
  const Integer& typical = definition.value.denominator;
  const std::size_t length = definition.entries.size();
  if (!Word::is_big(typical)) return length / 2;
  return (3 * length * cost_of_product(typical, typical) + cost_of_gcd(typical, typical)) /
         operations_per_step;
}

// Counts the work of writing `definition` in place of a row of `old_length`, and applies the limit
// on the length of numbers. A new entry costs most, as it takes memory and joins a column's list.
[[gnu::always_inline]] inline void account_for(const Definition& definition, std::size_t old_length,
                                               Monitor& monitor) {
  const std::size_t length = definition.entries.size();
  monitor.step(3 + 3 * (length - std::min(length, old_length)) + work_on(definition));
  check_numbers(monitor, definition.entries, definition.value.real, definition.value.denominator);
}

void reduce(Definition& definition) {
  Value& value = definition.value;
  if (value.denominator.is_one()) return;
  divide_content(definition.entries, {&value.denominator, &value.real, &value.delta});
}

// Divides a form that equals zero by the content of its numerators. That content shares no factor
// with the denominator, so it divides coefficient / denominator if that is whole, as it is for a
// variable that only the equation mentions. A search from that short number needs no long gcd.
void reduce_numerators(Definition& form, const Integer& coefficient) {
  Value& value = form.value;
  Integer multiple = coefficient;
  if (Word::is_big(value.denominator)) {
    Integer quotient = floor_div(coefficient, value.denominator);
    if (quotient * value.denominator == coefficient) multiple = std::move(quotient);
  }
  divide_content(form.entries, {&multiple, &value.real, &value.delta});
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

Definition Tableau::express(const Row& row, Monitor& monitor) const {
  Definition form;
  form.basic = true;
  Value& value = form.value;
  value.real = row.constant;
  std::size_t fractions = 0;
  const Entry* last_fraction = nullptr;
  for (const Entry& entry : row.entries) {
    const Integer& denominator = (*this)[entry.col].value.denominator;
    if (denominator.is_one()) continue;
    value.denominator = lcm(value.denominator, denominator);
    ++fractions;
    last_fraction = &entry;
  }
  const bool is_whole = fractions == 0;
  if (!is_whole) value.real *= value.denominator;

  SmallVector<Multiple, 8> multiples;
  multiples.reserve(row.entries.size());
  std::size_t entries_read = row.entries.size();
  for (const auto& [coefficient, col] : row.entries) {
    const Definition& term = (*this)[col];
    const Integer& denominator = term.value.denominator;
    Integer weight =
        is_whole ? coefficient : coefficient * exact_quotient(value.denominator, denominator);
    add_product(value.real, weight, term.value.real);
    add_product(value.delta, weight, term.value.delta);
    if (!term.basic && !denominator.is_one()) weight *= denominator;
    entries_read += term.entries.size();
    if (!term.is_ground())
      multiples.emplace_back(std::move(weight), term.basic ? &term.entries : nullptr, col);
  }
  monitor.step(1 + entries_read * cost_of_product(value.denominator, value.denominator) /
                       (Word::is_big(value.denominator) ? operations_per_step / 2 : 4));
  if (fractions != 1) {
    add_multiples(multiples, scratch_.data(), form.entries,
                  {&value.denominator, &value.real, &value.delta});
    return form;
  }
  // The only fraction is in lowest terms, so only a factor of its coefficient can cancel.
  const Integer content = fast_gcd(last_fraction->coefficient, value.denominator);
  Integer shared = content;
  add_multiples(multiples, scratch_.data(), form.entries, {&shared, &value.real, &value.delta});
  divide_exactly(value.denominator, content);
  return form;
}

void Tableau::shift(Col col, Value step, Monitor& monitor) {
  CLPQ_ASSERT(!(*this)[col].basic);
  if (!step.denominator.is_one()) {
    divide_content(std::span<Integer>(), {&step.denominator, &step.real, &step.delta});
  }
  std::size_t work = 0;
  const auto move = [&](Col moved) {
    Definition& definition = definitions_.edit(index(moved));
    add_to_numerator(definition,
                     moved == col ? definition.value.denominator : *find(definition.entries, col),
                     step);
    reduce(definition);
    changed_.push_back(moved);
    work += 1 + (step.denominator.is_one() ? 0 : work_on(definition));
  };
  is_torn_ = true;
  move(col);
  column(col).for_each(move);
  is_torn_ = false;
  monitor.step(work);
}

void Tableau::impose(Definition&& form, Col entering, Monitor& monitor) {
  const Integer& coefficient = *find(form.entries, entering);
  reduce_numerators(form, coefficient);
  column(entering).for_each([&](Col basic) {
    if (form.entries.size() == 1) return substitute_value(basic, form, monitor);
    Definition row = without(entering, basic, form, coefficient);
    account_for(row, (*this)[basic].entries.size(), monitor);
    store(basic, std::move(row));
  });
  solve_for(entering, form);
  account_for(form, 0, monitor);
  store(entering, std::move(form));
}

// Returns the row of `basic` without `entering`, which has this coefficient in form = 0.
//
// The numerators of `form` have no common factor. So no factor of a row's multiplier can cancel,
// and the search for the row's content starts from its old denominator, which is shorter.
Definition Tableau::without(Col entering, Col basic, const Definition& form,
                            const Integer& coefficient) const {
  const Definition& old = (*this)[basic];
  const Multipliers by(*find(old.entries, entering), coefficient);
  Definition row;
  row.basic = true;
  row.value.real = mul_add(by.keep, old.value.real, by.add, form.value.real);
  row.value.delta = mul_add(by.keep, old.value.delta, by.add, form.value.delta);
  row.value.denominator = old.value.denominator;
  combine(by.keep, old.entries, by.add, form.entries, row.entries,
          {&row.value.denominator, &row.value.real, &row.value.delta});
  if (!by.keep.is_one()) row.value.denominator *= by.keep;
  return row;
}

// Turns form = 0 into the row of `entering`: it solves for the change, and adds the old value.
void Tableau::solve_for(Col entering, Definition& form) const {
  Entry* const own = std::ranges::find(form.entries, entering, &Entry::col);
  CLPQ_ASSERT(own != form.entries.end());
  form.value.denominator = std::move(own->coefficient);
  form.entries.erase(own);
  if (form.value.denominator.sign() < 0) {
    negate(form.value.denominator);
  } else {
    for (Entry& entry : form.entries) negate(entry.coefficient);
    negate(form.value.real);
    negate(form.value.delta);
  }
  const Value& old_value = (*this)[entering].value;
  add_to_numerator(form, form.value.denominator, old_value);
  if (!old_value.denominator.is_one()) reduce(form);
}

// A form with one entry grounds its variable. The row only loses that entry, so it changes in
// place.
void Tableau::substitute_value(Col basic, const Definition& form, Monitor& monitor) {
  const auto& [coefficient, grounded] = form.entries[0];
  Definition& row = definitions_.edit(index(basic));
  Entry* const term = std::ranges::lower_bound(row.entries, grounded, {}, column_of);
  const Multipliers by(term->coefficient, coefficient);
  row.entries.erase(term);
  columns_[index(grounded)].erase(basic);

  Value& value = row.value;
  value.real = mul_add(by.keep, value.real, by.add, form.value.real);
  value.delta = mul_add(by.keep, value.delta, by.add, form.value.delta);
  if (!by.keep.is_one()) {
    for (Entry& entry : row.entries) entry.coefficient *= by.keep;
  }
  reduce(row);
  if (!by.keep.is_one()) value.denominator *= by.keep;
  account_for(row, row.entries.size(), monitor);
  changed_.push_back(basic);
}

void Tableau::pivot(Col leaving, Col entering, Value value, Monitor& monitor) {
  CLPQ_ASSERT(find((*this)[leaving].entries, entering));
  // The row of `leaving`, minus `leaving` itself, is zero.
  Definition form = (*this)[leaving];
  add_to_numerator(form, -form.value.denominator, value);
  form.entries.emplace_back(-form.value.denominator, leaving);
  sort_by(form.entries, column_of);
  if (!value.denominator.is_one()) reduce(form);

  new_rows_.clear();
  const Integer& coefficient = *find(form.entries, entering);
  column(entering).for_each([&](Col basic) {
    if (basic != leaving)
      account_for(new_rows_.emplace_back(without(entering, basic, form, coefficient)),
                  (*this)[basic].entries.size(), monitor);
  });
  solve_for(entering, form);
  account_for(form, 0, monitor);

  is_torn_ = true;
  replace(leaving, {{}, std::move(value)});
  Definition* next = new_rows_.begin();
  column(entering).for_each([&](Col basic) { store(basic, std::move(*next++)); });
  store(entering, std::move(form));
  is_torn_ = false;
}

// Handles all the variables together, so that each row is rewritten once.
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
      account_for(definition, definition.entries.size(), monitor);
      store(basic, std::move(definition));
    });
  }
  for (const Col col : cols) {
    definitions_.edit(index(col)).value.delta = 0;
    changed_.push_back(col);
  }
}

void Tableau::store(Col col, Definition&& definition) {
  replace(col, std::move(definition));
  changed_.push_back(col);
}

// If memory runs out, this changes nothing: it allocates first, and takes back a half-done update
// of the column lists.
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
  is_torn_ = false;
  changed_.clear();
}

void Tableau::check() const {
  definitions_.check();
  ensure(columns_.size() == size(), "each variable has a column list");
  std::size_t entries = 0;
  std::size_t members = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const Definition& row = definitions_[i];
    detail::check(row.entries, size());
    ensure(row.basic || row.entries.empty(), "only a basic variable has a row");
    ensure(row.value.denominator.sign() > 0, "a row's denominator is positive");
    ensure(!row.is_ground() || row.value.delta.is_zero(), "a ground value has no infinitesimal");
    Integer content = fast_gcd(row.value.denominator, fast_gcd(row.value.real, row.value.delta));
    for (const auto& [coefficient, col] : row.entries) {
      ensure(!(*this)[col].basic, "a row mentions only nonbasic variables");
      ensure(column(col).contains(col_at(i)), "column lists match rows");
      content = fast_gcd(content, coefficient);
    }
    ensure(content.is_one(), "rows are normalised");
    entries += row.entries.size();
    members += columns_[i].size();
  }
  ensure(entries == members, "column lists match rows");
}

}  // namespace clpq::detail
