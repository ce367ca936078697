#pragma once

// Arithmetic on whole rows.
//
// Each operation uses the narrowest tier that its numbers allow: bare 64-bit words, 128-bit
// products, a buffer of a few words for each entry (wide_form.hpp), or FLINT. Callers need not
// know which.

#include <tuple>

#include "row.hpp"

namespace clpq::detail {

/// The smallest multipliers with which keep*target + add*source is zero; `keep` is positive.
struct Multipliers {
  Multipliers(const Integer& target, const Integer& source) {
    CLPQ_ASSERT(!source.is_zero());
    if (!all_small(target, source)) {
      set_big(target, source);
      return;
    }
    std::tie(Word::of(keep), Word::of(add)) = word_multipliers(Word::of(target), Word::of(source));
  }
  void set_big(const Integer& target, const Integer& source);

  Integer keep;
  Integer add;
};

/// Fills the empty `result` with a*x + b*y, and divides it and the scalars by their content.
/// Neither multiplier may be zero, and there is at least one scalar.
void combine(const Integer& a, const Entries& x, const Integer& b, const Entries& y,
             Entries& result, Scalars scalars);

/// weight * entries, or weight * col if `entries` is null.
struct Multiple {
  Integer weight;
  const Entries* entries;
  Col col;
};

/// Fills the empty `result` with the sum of the multiples, and divides it and the scalars by their
/// content. `scratch` has one element for each column; its values do not matter.
void add_multiples(std::span<const Multiple> multiples, std::uint32_t* scratch, Entries& result,
                   Scalars scalars);

/// Cancels `col`: returns the normalised sum of a positive multiple of `target` and a multiple of
/// `source`. The result is strict if either row is.
Row eliminate(Col col, const Row& target, const Row& source, Monitor& monitor);

}  // namespace clpq::detail
