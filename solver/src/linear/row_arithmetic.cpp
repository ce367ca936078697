#include "dense.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

// For words whose products may need two, as they mostly do only until the content is divided out.
void combine_words(std::int64_t a, std::span<const Integer> x, std::int64_t b,
                   std::span<const Integer> y, std::span<Integer> result) {
  const auto sum = [&](std::size_t i) {
    return Int128{a} * Word::of(x[i]) + Int128{b} * Word::of(y[i]);
  };
  UInt128 content = 0;
  for (std::size_t i = 0; i < result.size() && content != 1; ++i)
    content = wide_gcd(sum(i), content);
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = from_int128(content <= 1 ? sum(i) : sum(i) / static_cast<Int128>(content));
  }
}

[[gnu::noinline]] void combine_long(const Integer& a, std::span<const Integer> x, const Integer& b,
                                    std::span<const Integer> y, std::span<Integer> result,
                                    const Monitor& monitor) {
  if (all_small(a, b) && std::ranges::none_of(x, Word::is_big) &&
      std::ranges::none_of(y, Word::is_big)) {
    combine_words(Word::of(a), x, Word::of(b), y, result);
  } else {
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = mul_add(a, x[i], b, y[i]);
    divide_content(result);
  }
  check_numbers(monitor, result);
}

}  // namespace

void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
             std::span<const Integer> y, std::span<Integer> result, const Monitor& monitor) {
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
