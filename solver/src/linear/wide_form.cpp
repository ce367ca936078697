#include "wide_form.hpp"

#include "../number/limbs.hpp"

namespace clpq::detail {

static_assert(WideForm::max_width <= CommonDivisor::max_limbs);

std::size_t WideForm::width_of(const Integer& a) noexcept { return limbs(a); }

std::size_t WideForm::width_of(const Entries& entries) noexcept {
  std::size_t widest = 1;
  for (const Entry& entry : entries) widest = std::max(widest, limbs(entry.coefficient));
  return widest;
}

std::size_t WideForm::width_of(std::span<const Integer> vector) noexcept {
  std::size_t widest = 1;
  for (const Integer& number : vector) widest = std::max(widest, limbs(number));
  return widest;
}

void WideForm::add_multiple(const Integer& factor, std::span<const Entry> entries,
                            const std::uint32_t* positions) noexcept {
  const Magnitude x(factor);
  const std::size_t width = width_;
  Limb* const limbs = limbs_.data();
  for (std::size_t i = 0; i < x.size; ++i) {
    const std::uint32_t* position = positions;
    for (const Entry& entry : entries) {
      const Magnitude y(entry.coefficient);
      Limb* const sum = limbs + *position++ * width;
      accumulate(x.negative != y.negative, sum + i, sum + width, y.limbs, y.size, x.limbs[i]);
    }
  }
}

void WideForm::finish(Entries& result, Scalars scalars) && {
  const std::size_t entries = cols_.size();
  for (const Integer* const scalar : scalars) {
    const std::uint32_t position = add_entry({});
    add_multiple(*scalar, std::array{Entry{1, {}}}, &position);
  }
  Sizes sizes;
  const Limb* const limbs = divide_content(cols_.size(), sizes);
  const auto number = [&](std::size_t i) { return to_integer(limbs + i * width_, sizes[i]); };
  std::size_t position = 0;
  result.reserve(entries);
  for (; position < entries; ++position) {
    if (sizes[position] != 0) result.emplace_back(number(position), cols_[position]);
  }
  for (Integer* const scalar : scalars) *scalar = number(position++);
}

void WideForm::combine(const Integer& a, std::span<const Integer> x, const Integer& b,
                       std::span<const Integer> y, std::span<Integer> result) && {
  const std::size_t width = width_;
  limbs_.resize(result.size() * width);
  const Magnitude of_x(a);
  const Magnitude of_y(b);
  for (std::size_t i = 0; i < result.size(); ++i) {
    Limb* const sum = &limbs_[i * width];
    if (!x[i].is_zero()) add_product(sum, sum + width, of_x, Magnitude(x[i]));
    if (!y[i].is_zero()) add_product(sum, sum + width, of_y, Magnitude(y[i]));
  }
  Sizes sizes;
  const Limb* const limbs = divide_content(result.size(), sizes);
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = to_integer(limbs + i * width, sizes[i]);
}

// The gcd of the last two numbers often divides all. When a number is no multiple of it, the gcd
// shrinks, and the numbers before that one are divided again at the end.
const Limb* WideForm::divide_content(std::size_t count, Sizes& sizes) {
  const std::size_t width = width_;
  limbs_.reserve(2 * count * width);
  Limb* const sums = limbs_.data();
  Limb* const quotients = sums + count * width;
  sizes.generate(count, [&](std::size_t i) { return to_magnitude(sums + i * width, width); });
  const auto number = [&](std::size_t i) {
    return std::span<const Limb>(sums + i * width, static_cast<std::size_t>(std::abs(sizes[i])));
  };
  std::size_t unseen = count;
  const auto has_unseen = [&] {
    while (unseen > 0 && sizes[unseen - 1] == 0) --unseen;
    return unseen > 0;
  };
  if (!has_unseen()) return sums;
  CommonDivisor content(number(--unseen));
  if (has_unseen()) content.include(number(--unseen));

  Sizes quotient_sizes(count);
  const auto divide = [&](std::size_t i) {
    if (sizes[i] == 0) return quotients[i * width] = 0, true;
    const int size = content.divide(number(i), quotients + i * width);
    quotient_sizes[i] = sizes[i] < 0 ? -size : size;
    return size != 0;
  };
  std::size_t outdated = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (content.is_one()) return sums;
    if (divide(i)) continue;
    content.include(number(i));
    outdated = i + 1;
  }
  for (std::size_t i = 0; i < outdated; ++i) divide(i);
  sizes = std::move(quotient_sizes);
  return quotients;
}

}  // namespace clpq::detail
