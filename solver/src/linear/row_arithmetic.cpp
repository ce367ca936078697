#include "row_arithmetic.hpp"

#include <algorithm>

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

// The 128-bit tier: products of two words, which mostly fit one word again once the content is
// divided out.
class DoubleWordSums {
 public:
  // Appends a*x + b*y, where a null pointer stands for zero. Returns whether the sum is nonzero.
  bool add(const Integer& a, const Integer* x, const Integer& b, const Integer* y) {
    return sums_.emplace_back(product(a, x) + product(b, y)) != 0;
  }
  void drop_last() noexcept { sums_.pop_back(); }

  // Divides the sums and the scalars by their content, and calls store(i, sum) for each sum.
  template <class Store>
  void finish(Scalars scalars, Store store) const {
    UInt128 shared = 0;
    for (std::size_t i = 0; i < sums_.size() && shared != 1; ++i) {
      shared = wide_gcd(sums_[i], shared);
    }
    Integer content = from_int128(static_cast<Int128>(shared));
    for (const Integer* const scalar : scalars) {
      if (!content.is_one()) content = fast_gcd(content, *scalar);
    }
    const bool divides = content > 1;
    const Int128 divisor = divides && shared != 0 ? to_int128(content) : 1;
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      store(i, from_int128(divides ? sums_[i] / divisor : sums_[i]));
    }
    for (Integer* const scalar : scalars) {
      if (divides) divide_exactly(*scalar, content);
    }
  }

 private:
  static Int128 product(const Integer& a, const Integer* x) noexcept {
    return x == nullptr ? 0 : Int128{Word::of(a)} * Word::of(*x);
  }

  SmallVector<Int128, 64> sums_;
};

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

[[gnu::noinline]] void combine_long(const Integer& a, std::span<const Integer> x, const Integer& b,
                                    std::span<const Integer> y, std::span<Integer> result,
                                    Monitor& monitor) {
  if (all_small(a, b) && std::ranges::none_of(x, Word::is_big) &&
      std::ranges::none_of(y, Word::is_big)) {
    DoubleWordSums sums;
    for (std::size_t i = 0; i < result.size(); ++i) sums.add(a, &x[i], b, &y[i]);
    sums.finish({}, [&](std::size_t i, Integer&& sum) { result[i] = std::move(sum); });
  } else {
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = mul_add(a, x[i], b, y[i]);
    divide_content(result);
  }
  check_numbers(monitor, result);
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

void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
             std::span<const Integer> y, std::span<Integer> result, Monitor& monitor) {
  ShortWords word;
  const std::uint64_t p = word(a);
  const std::uint64_t q = word(b);
  const std::size_t size = result.size();
  for (std::size_t i = 0; i < size; ++i) word.note(x[i]), word.note(y[i]);
  if (!word.all_short()) return combine_long(a, x, b, y, result, monitor);
  // `result` is `x` or zero, so it holds no big number that would have to be freed.
  for (std::size_t i = 0; i < size; ++i) {
    Word::of(result[i]) = static_cast<std::int64_t>(p * word(x[i]) + q * word(y[i]));
  }
  divide_content(result);
}

Integer long_dot(const Row& row, const Integer* vector) {
  Integer sum = row.constant * vector[0];
  for (const auto& [coefficient, col] : row.entries) {
    add_product(sum, coefficient, vector[1 + index(col)]);
  }
  return sum;
}

Row to_row(std::span<const Integer> vector) {
  Row row;
  row.constant = vector[0];
  if (vector.size() > 1 + row.entries.capacity()) {
    const auto zeros = std::ranges::count_if(vector.subspan(1), &Integer::is_zero);
    row.entries.reserve(vector.size() - 1 - static_cast<std::size_t>(zeros));
  }
  for (std::size_t i = 1; i < vector.size(); ++i) {
    if (!vector[i].is_zero()) row.entries.emplace_back(vector[i], col_at(i - 1));
  }
  return row;
}

}  // namespace clpq::detail
