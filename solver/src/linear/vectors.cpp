#include "vectors.hpp"

#include "../number/limbs.hpp"
#include "double_words.hpp"
#include "wide_form.hpp"

namespace clpq::detail {

void divide_words(std::span<Integer> vector, MagnitudeBound& magnitudes) noexcept {
  const std::uint64_t content = word_content(vector, [](const Integer& n) { return Word::of(n); });
  if (content > 1) {
    const ExactDivisor divisor(content);
    for (Integer& each : vector) divisor.divide(each);
  }
  magnitudes.note(vector);
}

void cancel_long(const Integer& at_x, std::span<const Integer> x, const Integer& at_y,
                 std::span<const Integer> y, std::span<Integer> result, MagnitudeBound& magnitudes,
                 Monitor& monitor) {
  // A common factor of the two values goes with the content, which saves finding it.
  const Integer a = abs(at_y);
  const Integer b = at_y.sign() > 0 ? -at_x : at_x;
  MagnitudeBound of_x;
  MagnitudeBound of_y;
  of_x.note(x);
  of_y.note(y);
  if (all_small(a, b) && of_x.length() < 63 && of_y.length() < 63) {
    const auto length = [](const Integer& n) { return std::bit_width(magnitude(Word::of(n))); };
    if (std::max(static_cast<int>(length(a)) + of_x.length(),
                 static_cast<int>(length(b)) + of_y.length()) < 62)
      return combine_words(Word::of(a), x.data(), Word::of(b), y.data(), result, magnitudes);
    monitor.step(result.size() / 2);
    DoubleWordSums sums;
    for (std::size_t i = 0; i < result.size(); ++i) sums.add(a, &x[i], b, &y[i]);
    sums.finish({}, [&](std::size_t i, Integer&& sum) { result[i] = std::move(sum); });
  } else if (const std::size_t width =
                 std::max(limbs(a) + WideForm::width_of(x), limbs(b) + WideForm::width_of(y));
             width < WideForm::max_width) {
    WideForm(width + 1).combine(a, x, b, y, result);
  } else {
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = mul_add(a, x[i], b, y[i]);
    divide_content(result);
  }
  magnitudes.note(result);
  check_numbers(monitor, result);
}

namespace {

Integer dot_of_limbs(const Row& row, const Integer* vector) {
  std::size_t width = limbs(row.constant) + limbs(vector[0]);
  for (const auto& [coefficient, col] : row.entries)
    width = std::max(width, limbs(coefficient) + limbs(vector[1 + index(col)]));
  if (width++ >= WideForm::max_width) {
    Integer sum = row.constant * vector[0];
    for (const auto& [coefficient, col] : row.entries)
      add_product(sum, coefficient, vector[1 + index(col)]);
    return sum;
  }
  std::array<Limb, WideForm::max_width> sum;
  std::fill_n(sum.begin(), width, 0);
  const auto add = [&](const Integer& a, const Integer& b) {
    if (!b.is_zero()) add_product(sum.data(), sum.data() + width, Magnitude(a), Magnitude(b));
  };
  add(row.constant, vector[0]);
  for (const auto& [coefficient, col] : row.entries) add(coefficient, vector[1 + index(col)]);
  return to_integer(sum.data(), to_magnitude(sum.data(), width));
}

}  // namespace

Integer dot(const Row& row, std::span<const Integer> vector) {
  Int128 sum = Int128{Word::of(row.constant)} * Word::of(vector[0]);
  if (!all_small(row.constant, vector[0])) return dot_of_limbs(row, vector.data());
  for (const auto& [coefficient, col] : row.entries) {
    const Integer& coordinate = vector[1 + index(col)];
    if (!all_small(coefficient, coordinate) ||
        __builtin_add_overflow(sum, Int128{Word::of(coefficient)} * Word::of(coordinate), &sum))
      return dot_of_limbs(row, vector.data());
  }
  return from_int128(sum);
}

void fill_from(Row& row, std::span<const Integer> vector) {
  row.constant = vector[0];
  const std::span<const Integer> coefficients = vector.subspan(1);
  std::size_t length = 0;
  std::uint64_t biased = static_cast<std::uint64_t>(Word::of(vector[0])) + least_divided;
  for (const Integer& each : coefficients) {
    length += each.is_zero() ? 0U : 1U;
    biased |= static_cast<std::uint64_t>(Word::of(each)) + least_divided;
  }
  row.entries.reserve(length);
  Entry* next = row.entries.data();
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    if (coefficients[i].is_zero()) continue;
    ::new (next++) Entry{coefficients[i], col_at(i)};
    row.entries.adopt(1);
  }
  if (biased < 2 * least_divided) normalise(row);
}

}  // namespace clpq::detail
