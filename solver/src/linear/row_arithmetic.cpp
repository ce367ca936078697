#include "row_arithmetic.hpp"

#include <algorithm>

#include "double_words.hpp"
#include "wide_form.hpp"

namespace clpq::detail {
namespace {

// The word tier keeps its sums on the stack. Longer rows are rare, and take the 128-bit tier.
constexpr std::size_t longest_word_row = 256;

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

[[gnu::noinline]] void combine_long(const Integer& a, const Entries& x, const Integer& b,
                                    const Entries& y, Entries& result, Scalars scalars) {
  std::size_t width = std::max(WideForm::width_of(a) + WideForm::width_of(x),
                               WideForm::width_of(b) + WideForm::width_of(y));
  const auto is_big = [](const Entry& entry) { return Word::is_big(entry.coefficient); };
  if (width == 2 && all_small(a, b) && std::ranges::none_of(x, is_big) &&
      std::ranges::none_of(y, is_big)) {
    DoubleWordSums sums;
    Cols cols;
    merge(x, y, [&](Col col, const Integer* p, const Integer* q) {
      sums.add(a, p, b, q) ? cols.push_back(col) : sums.drop_last();
    });
    result.reserve(cols.size());
    return sums.finish(scalars, [&](std::size_t i, Integer&& sum) {
      result.emplace_back(std::move(sum), cols[i]);
    });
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

// add_multiples() in the wide tier. Returns false, and does nothing, if the numbers are too long.
bool add_multiples_wide(std::span<const Multiple> multiples, std::uint32_t* scratch,
                        Entries& result, Scalars scalars) {
  std::size_t width = 1;
  for (const Integer* const scalar : scalars) width = std::max(width, WideForm::width_of(*scalar));
  for (const auto& [weight, entries, col] : multiples) {
    width =
        std::max(width, WideForm::width_of(weight) + (entries ? WideForm::width_of(*entries) : 1));
  }
  if (width >= WideForm::max_width) return false;
  WideForm sums(width + 1);
  SmallVector<std::uint32_t, 128> positions;
  for (const Multiple& multiple : multiples) {
    const Entry unit{1, multiple.col};
    const auto entries =
        multiple.entries ? std::span<const Entry>(*multiple.entries) : std::span(&unit, 1);
    positions.clear();
    for (const auto& [coefficient, col] : entries) {
      std::uint32_t& position = scratch[index(col)];
      if (position >= sums.cols().size() || sums.cols()[position] != col) {
        position = sums.add_entry(col);
      }
      positions.push_back(position);
    }
    sums.add_multiple(multiple.weight, entries, positions.data());
  }
  std::move(sums).finish(result, scalars);
  sort_by(result, column_of);
  return true;
}

}  // namespace

void Multipliers::set_big(const Integer& target, const Integer& source) {
  keep = source;
  add = target;
  cancel(keep, add);
  negate(keep.sign() < 0 ? keep : add);
}

void combine(const Integer& a, const Entries& x, const Integer& b, const Entries& y,
             Entries& result, Scalars scalars) {
  CLPQ_ASSERT(result.empty() && !a.is_zero() && !b.is_zero() && scalars.size() > 0);
  struct Sum {
    std::uint64_t word;
    Col col;
  };
  std::array<Sum, longest_word_row> sums;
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

void add_multiples(std::span<const Multiple> multiples, std::uint32_t* scratch, Entries& result,
                   Scalars scalars) {
  CLPQ_ASSERT(result.empty() && scalars.size() > 0);
  if (std::ranges::any_of(multiples, Word::is_big, &Multiple::weight) &&
      add_multiples_wide(multiples, scratch, result, scalars))
    return;
  const auto add = [&](Col col, const Integer& weight, const Integer& coefficient) {
    std::uint32_t& position = scratch[index(col)];
    if (position < result.size() && result[position].col == col) {
      return add_product(result[position].coefficient, weight, coefficient);
    }
    position = static_cast<std::uint32_t>(result.size());
    result.emplace_back(weight * coefficient, col);
  };
  for (const auto& [weight, entries, col] : multiples) {
    if (entries == nullptr) {
      add(col, weight, 1);
    } else {
      for (const Entry& entry : *entries) add(entry.col, weight, entry.coefficient);
    }
  }
  sort_and_merge(result);
  if (!(*scalars.begin())->is_one()) divide_content(result, scalars);
}

Row eliminate(Col col, const Row& target, const Row& source, Monitor& monitor) {
  CLPQ_ASSERT(find(target.entries, col) && find(source.entries, col));
  monitor.step();
  const Multipliers by(*find(target.entries, col), *find(source.entries, col));
  Row result;
  result.constant = mul_add(by.keep, target.constant, by.add, source.constant);
  combine(by.keep, target.entries, by.add, source.entries, result.entries, {&result.constant});
  result.sense = source.sense == Sense::positive ? Sense::positive : target.sense;
  check_numbers(monitor, result.entries, result.constant);
  return result;
}

}  // namespace clpq::detail
