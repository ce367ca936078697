#include "row.hpp"

#include <algorithm>

namespace clpq::detail {

void sort_and_merge(Entries& entries) {
  std::ranges::sort(entries, {}, &Entry::col);
  std::size_t kept = 0;
  for (Entry& entry : entries) {
    if (kept > 0 && entries[kept - 1].col == entry.col) {
      entries[kept - 1].coefficient += entry.coefficient;
    } else {
      std::swap(entries[kept++], entry);
    }
    if (entries[kept - 1].coefficient.is_zero()) --kept;
  }
  entries.truncate(kept);
}

void renumber(std::span<Row> rows, std::span<const Col> images) {
  for (Row& row : rows) {
    for (Entry& entry : row.entries) entry.col = images[index(entry.col)];
    if (!std::ranges::is_sorted(row.entries, {}, &Entry::col)) sort_and_merge(row.entries);
  }
}

void combine(const Integer& a, const Entries& x, const Integer& b, const Entries& y,
             Entries& result) {
  if (x.size() + y.size() > 8) result.reserve(x.size() + y.size());
  const Entry* p = x.begin();
  const Entry* q = y.begin();
  const Entry* const x_end = x.end();
  const Entry* const y_end = y.end();
  while (p != x_end && q != y_end) {
    if (p->col < q->col) {
      result.emplace_back(a * p->coefficient, p->col);
      ++p;
    } else if (q->col < p->col) {
      result.emplace_back(b * q->coefficient, q->col);
      ++q;
    } else {
      Integer sum = mul_add(a, p->coefficient, b, q->coefficient);
      if (!sum.is_zero()) result.emplace_back(std::move(sum), p->col);
      ++p;
      ++q;
    }
  }
  for (; p != x_end; ++p) result.emplace_back(a * p->coefficient, p->col);
  for (; q != y_end; ++q) result.emplace_back(b * q->coefficient, q->col);
}

Row eliminate(Col col, const Row& target, const Row& source, Monitor& monitor) {
  monitor.step();
  const Multipliers by(*find(target.entries, col), *find(source.entries, col));
  Row result;
  combine(by.keep, target.entries, by.add, source.entries, result.entries);
  result.constant = mul_add(by.keep, target.constant, by.add, source.constant);
  result.sense = source.sense == Sense::positive ? Sense::positive : target.sense;
  normalise(result);
  check_numbers(result, monitor);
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
