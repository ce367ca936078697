#include "row.hpp"

#include <algorithm>

namespace clpq::detail {

void sort_and_merge(Entries& entries) { sort_and_merge(entries, column_of); }

void renumber(std::span<Row> rows, std::span<const Col> images) {
  for (Row& row : rows) {
    for (Entry& entry : row.entries) entry.col = images[index(entry.col)];
    sort_by(row.entries, column_of);
  }
}

// A factor that any numerator shares with the denominator also divides the numerators' product. So
// one long gcd finds all such factors, and they are usually short.
SmallVector<Rational, 16> fractions_of(const Entries& entries, const Integer& denominator) {
  Integer shared = denominator;
  if (Word::is_big(denominator) && entries.size() > 2) {
    Integer product = 1;
    for (const Entry& entry : entries)
      product = floor_mod(product * entry.coefficient, denominator);
    shared = big_gcd(product, denominator);
  }
  SmallVector<Rational, 16> fractions;
  for (const Entry& entry : entries) {
    const Integer divisor = fast_gcd(entry.coefficient, shared);
    fractions.push_back(Word::fraction(exact_quotient(entry.coefficient, divisor),
                                       exact_quotient(denominator, divisor)));
  }
  return fractions;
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

void check(const Entries& entries, std::size_t width) {
  ensure(std::ranges::adjacent_find(entries, std::greater_equal(), column_of) == entries.end(),
         "a row's columns ascend");
  ensure(entries.empty() || index(entries.back().col) < width, "a row's columns exist");
  ensure(std::ranges::none_of(entries, &Integer::is_zero, &Entry::coefficient),
         "a row has no zero coefficient");
}

void System::check() const {
  ensure(targets <= width, "a system's targets are among its columns");
  for (const Row& row : rows) detail::check(row.entries, width);
}

}  // namespace clpq::detail
