#include "row.hpp"

#include <algorithm>

#include "wide_form.hpp"

namespace clpq::detail {

namespace {

// Calls emit(col, p, q) for each column of `x` or `y`, with null for a coefficient that is absent.
template <class Emit>
void merge(const Entries& x, const Entries& y, Emit emit) {
  const Entry* p = x.begin();
  const Entry* q = y.begin();
  const Entry* const x_end = x.end();
  const Entry* const y_end = y.end();
  while (p != x_end && q != y_end) {
    if (p->col < q->col) {
      emit(p->col, &p->coefficient, nullptr);
      ++p;
    } else if (q->col < p->col) {
      emit(q->col, nullptr, &q->coefficient);
      ++q;
    } else {
      emit(p->col, &p->coefficient, &q->coefficient);
      ++p;
      ++q;
    }
  }
  for (; p != x_end; ++p) emit(p->col, &p->coefficient, nullptr);
  for (; q != y_end; ++q) emit(q->col, nullptr, &q->coefficient);
}

// For words whose products may need two, as they mostly do only until the content is divided out.
void combine_words(std::int64_t a, const Entries& x, std::int64_t b, const Entries& y,
                   Entries& result, Scalars scalars) {
  struct Sum {
    Int128 value;
    Col col;
  };
  SmallVector<Sum, 64> sums;
  merge(x, y, [&](Col col, const Integer* p, const Integer* q) {
    const Int128 sum = (p == nullptr ? 0 : Int128{a} * Word::of(*p)) +
                       (q == nullptr ? 0 : Int128{b} * Word::of(*q));
    if (sum != 0) sums.emplace_back(sum, col);
  });
  UInt128 shared = 0;
  for (std::size_t i = 0; i < sums.size() && shared != 1; ++i)
    shared = wide_gcd(sums[i].value, shared);
  Integer content = from_int128(static_cast<Int128>(shared));
  for (const Integer* const scalar : scalars) {
    if (!content.is_one()) content = fast_gcd(content, *scalar);
  }
  const bool divides = content > 1;
  const Int128 divisor = divides && !sums.empty() ? to_int128(content) : 1;
  result.reserve(sums.size());
  for (const auto& [value, col] : sums) {
    result.emplace_back(from_int128(divides ? value / divisor : value), col);
  }
  for (Integer* const scalar : scalars) {
    if (divides) divide_exactly(*scalar, content);
  }
}

[[gnu::noinline]] void combine_long(const Integer& a, const Entries& x, const Integer& b,
                                    const Entries& y, Entries& result, Scalars scalars) {
  std::size_t width = std::max(WideForm::width_of(a) + WideForm::width_of(x),
                               WideForm::width_of(b) + WideForm::width_of(y));
  const auto is_big = [](const Entry& entry) { return Word::is_big(entry.coefficient); };
  if (width == 2 && all_small(a, b) && std::ranges::none_of(x, is_big) &&
      std::ranges::none_of(y, is_big)) {
    return combine_words(Word::of(a), x, Word::of(b), y, result, scalars);
  }
  for (const Integer* const scalar : scalars) width = std::max(width, WideForm::width_of(*scalar));
  if (width < WideForm::max_width) {
    WideForm form(width + 1);
    SmallVector<std::uint32_t, 128> x_positions;
    SmallVector<std::uint32_t, 128> y_positions;
    merge(x, y, [&](Col col, const Integer* p, const Integer* q) {
      const std::uint32_t position = form.add_entry(col);
      if (p != nullptr) x_positions.push_back(position);
      if (q != nullptr) y_positions.push_back(position);
    });
    form.add_multiple(a, x, x_positions.data());
    form.add_multiple(b, y, y_positions.data());
    return std::move(form).finish(result, scalars);
  }
  result.reserve(std::max(x.size(), y.size()));
  merge(x, y, [&](Col col, const Integer* p, const Integer* q) {
    Integer sum = q == nullptr ? a * *p : p == nullptr ? b * *q : mul_add(a, *p, b, *q);
    if (!sum.is_zero()) result.emplace_back(std::move(sum), col);
  });
  divide_content(result, scalars);
}

}  // namespace

void sort_and_merge(Entries& entries) { sort_and_merge(entries, column_of); }

void renumber(std::span<Row> rows, std::span<const Col> images) {
  for (Row& row : rows) {
    for (Entry& entry : row.entries) entry.col = images[index(entry.col)];
    sort_by(row.entries, column_of);
  }
}

void Multipliers::set_big(const Integer& target, const Integer& source) {
  keep = source;
  add = target;
  cancel(keep, add);
  negate(keep.sign() < 0 ? keep : add);
}

void combine(const Integer& a, const Entries& x, const Integer& b, const Entries& y,
             Entries& result, Scalars scalars) {
  struct Sum {
    std::uint64_t word;
    Col col;
  };
  std::array<Sum, 256> sums;
  ShortWords word;
  const std::uint64_t s = word(a);
  const std::uint64_t t = word(b);
  if (x.size() + y.size() > sums.size() || !word.all_short()) {
    return combine_long(a, x, b, y, result, scalars);
  }
  Sum* out = sums.data();
  merge(x, y, [&](Col col, const Integer* p, const Integer* q) {
    *out = {(p == nullptr ? 0 : s * word(*p)) + (q == nullptr ? 0 : t * word(*q)), col};
    if (p == nullptr || q == nullptr || out->word != 0) ++out;
  });
  if (!word.all_short()) return combine_long(a, x, b, y, result, scalars);
  result.generate(static_cast<std::size_t>(out - sums.data()), [&](std::size_t i) {
    return Entry{ShortWords::result(sums[i].word), sums[i].col};
  });
  if (!(*scalars.begin())->is_one()) divide_content(result, scalars);
}

Row eliminate(Col col, const Row& target, const Row& source, Monitor& monitor) {
  monitor.step();
  const Multipliers by(*find(target.entries, col), *find(source.entries, col));
  Row result;
  result.constant = mul_add(by.keep, target.constant, by.add, source.constant);
  combine(by.keep, target.entries, by.add, source.entries, result.entries, {&result.constant});
  result.sense = source.sense == Sense::positive ? Sense::positive : target.sense;
  check_numbers(monitor, result.entries, result.constant);
  return result;
}

Row complement(Row row) {
  negate_form(row);
  switch (row.sense) {
    case Sense::zero: row.sense = Sense::nonzero; break;
    case Sense::nonzero: row.sense = Sense::zero; break;
    case Sense::nonnegative: row.sense = Sense::positive; break;
    case Sense::positive: row.sense = Sense::nonnegative; break;
  }
  return row;
}

}  // namespace clpq::detail
