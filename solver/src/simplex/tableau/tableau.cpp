#include "tableau.hpp"

#include <algorithm>
#include <array>

#include "../../linear/row_arithmetic.hpp"

namespace clpq::detail {
namespace {

using Definition = Tableau::Definition;

// What rewriting a row costs, in short entries: this much for the row, and this much for each entry
// if its denominator is big.
constexpr std::size_t row_cost = 4;
constexpr std::size_t big_entry_cost = 8;
// An equation changes the value in each row that it rewrites, under any engine, and the sparse
// engine spends as much on one value as this many entries cost here. So only longer rows add to the
// debt.
constexpr std::size_t entries_free_in_equation = 64;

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

Col Tableau::add_variable(Definition&& definition) {
  charge(definition.entries.size());
  const Col col = add_variable();
  replace(col, std::move(definition));
  return col;
}

void Tableau::remove_last() {
  replace(col_at(size() - 1), {});
  definitions_.pop_back();
  columns_.pop_back();
}

Definition Tableau::express(const Row& row, Monitor& monitor) const {
  monitor.step();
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
  for (const auto& [coefficient, col] : row.entries) {
    const Definition& term = (*this)[col];
    const Integer& denominator = term.value.denominator;
    Integer weight =
        is_whole ? coefficient : coefficient * exact_quotient(value.denominator, denominator);
    add_product(value.real, weight, term.value.real);
    add_product(value.delta, weight, term.value.delta);
    if (!term.basic && !denominator.is_one()) weight *= denominator;
    if (!term.is_ground())
      multiples.emplace_back(std::move(weight), term.basic ? &term.entries : nullptr, col);
  }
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
  const auto move = [&](Col moved) {
    monitor.step();
    Definition& definition = definitions_.edit(index(moved));
    add_to_numerator(definition,
                     moved == col ? definition.value.denominator : *find(definition.entries, col),
                     step);
    reduce(definition);
    changed_.push_back(moved);
    charge(row_cost + (definition.value.denominator.is_one() ? 0 : definition.entries.size()));
  };
  move(col);
  column(col).for_each(move);
}

void Tableau::impose(Definition&& form, Col entering, Monitor& monitor) {
  reduce_numerators(form, *find(form.entries, entering));
  substitute(std::move(form), entering, entries_free_in_equation, monitor);
}

// The numerators of `form` have no common factor. So no factor of a row's multiplier can cancel,
// and the search for the row's content starts from its old denominator, which is shorter.
void Tableau::substitute(Definition&& form, Col entering, std::size_t free_entries,
                         Monitor& monitor) {
  Entry* const own = std::ranges::find(form.entries, entering, &Entry::col);
  CLPQ_ASSERT(own != form.entries.end());
  column(entering).for_each([&](Col basic) {
    if (form.entries.size() == 1) return substitute_value(basic, form, monitor);
    const Definition& old = (*this)[basic];
    const Multipliers by(*find(old.entries, entering), own->coefficient);
    Definition row;
    row.basic = true;
    row.value.real = mul_add(by.keep, old.value.real, by.add, form.value.real);
    row.value.delta = mul_add(by.keep, old.value.delta, by.add, form.value.delta);
    row.value.denominator = old.value.denominator;
    combine(by.keep, old.entries, by.add, form.entries, row.entries,
            {&row.value.denominator, &row.value.real, &row.value.delta});
    if (!by.keep.is_one()) row.value.denominator *= by.keep;
    store(basic, std::move(row), free_entries, monitor);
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
  const Value& old_value = (*this)[entering].value;
  add_to_numerator(form, form.value.denominator, old_value);
  if (!old_value.denominator.is_one()) reduce(form);
  store(entering, std::move(form), free_entries, monitor);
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
  --entries_;

  Value& value = row.value;
  value.real = mul_add(by.keep, value.real, by.add, form.value.real);
  value.delta = mul_add(by.keep, value.delta, by.add, form.value.delta);
  if (!by.keep.is_one()) {
    for (Entry& entry : row.entries) entry.coefficient *= by.keep;
  }
  reduce(row);
  if (!by.keep.is_one()) value.denominator *= by.keep;
  account_for(row, entries_free_in_equation, monitor);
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
  replace(leaving, {{}, std::move(value)});
  substitute(std::move(form), entering, 0, monitor);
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
      store(basic, std::move(definition), entries_free_in_equation, monitor);
    });
  }
  for (const Col col : cols) {
    definitions_.edit(index(col)).value.delta = 0;
    changed_.push_back(col);
  }
}

// Counts the work of writing `definition`, and applies the limit on the length of numbers.
[[gnu::always_inline]] inline void Tableau::account_for(const Definition& definition,
                                                        std::size_t free_entries,
                                                        Monitor& monitor) {
  constexpr std::size_t entries_per_step = 4;
  const std::size_t length = definition.entries.size();
  const std::size_t entry_cost = Word::is_big(definition.value.denominator) ? big_entry_cost : 1;
  monitor.step();
  monitor.step(2 + entry_cost * length / entries_per_step);
  charge(row_cost + entry_cost * (length - std::min(length, free_entries)));
  check_numbers(monitor, definition.entries, definition.value.real, definition.value.denominator);
}

void Tableau::store(Col col, Definition&& definition, std::size_t free_entries, Monitor& monitor) {
  account_for(definition, free_entries, monitor);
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
  entries_ += definition.entries.size() - before.size();
  definitions_.replace(index(col), std::move(definition));
}

void Tableau::undo(TrailPoint target) noexcept {
  Column* const columns = columns_.data();
  definitions_.undo(target, [&](std::size_t i, const Definition& now, const Definition& then) {
    entries_ += then.entries.size() - now.entries.size();
    for_each_difference(
        now.entries, then.entries, [&](Col other) { columns[index(other)].erase(col_at(i)); },
        [&](Col other) { columns[index(other)].insert(col_at(i)); });
  });
  columns_.truncate(size());
  changed_.clear();
}

void Tableau::rewind(TrailPoint target) {
  definitions_.for_each_change(
      target, [&](std::size_t i, Definition&& then) { replace(col_at(i), std::move(then)); });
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
  ensure(entries == entries_, "the count of entries is right");
}

}  // namespace clpq::detail
