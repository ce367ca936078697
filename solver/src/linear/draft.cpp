#include "draft.hpp"

namespace clpq::detail {
namespace {

using Finding = SmallSystem::Finding;

// If elimination would add more rows than this, the simplex decides faster.
constexpr std::size_t extra_rows = 24;

template <class Image>
void fill(Row& row, const SmallRow& small, Image image) {
  row.constant = small.constant;
  row.sense = small.sense;
  Mask rest = small.support();
  row.entries.generate(static_cast<std::size_t>(std::popcount(rest)), [&](std::size_t) {
    const auto col =
        static_cast<std::size_t>(std::countr_zero(std::exchange(rest, rest & (rest - 1))));
    return Entry{small.coefficients[col], image(col)};
  });
  sort_by(row.entries, column_of);
  normalise(row);
}

}  // namespace

// If eliminating every variable leaves only positive constants, some point satisfies all the
// inequalities strictly, and the equations are all there are.
std::optional<bool> Draft::decide(Monitor& monitor) {
  for (const SmallRow& row : rows_) {
    if (row.support() == 0 && !holds(row.constant, row.sense)) return false;
  }
  while (true) {
    SmallSystem system(rows_, monitor);
    system.use_equations(~Mask{0}, true);
    ground_ = 0;
    for (SmallRow* const row : system.rows()) {
      if (row->sense != Sense::zero) continue;
      if (std::has_single_bit(row->support())) {
        const auto col = static_cast<std::size_t>(std::countr_zero(row->support()));
        values_[col] = {row->constant, row->coefficients[col]};
        ground_ |= row->support();
      }
      row->clear();
    }
    if (system.eliminate(~Mask{0}, extra_rows)) return true;
    if (system.finding() == Finding::contradiction) return false;
    if (system.finding() != Finding::implied_equations) return std::nullopt;
    for_each_bit(system.implied(), [&](std::uint32_t row) { rows_[row].sense = Sense::zero; });
  }
}

bool Draft::reduce(std::span<const Col> targets, System& system, Monitor& monitor) const {
  std::array<Col, max_width> images;
  Mask hidden = ~Mask{0};
  for (const Col col : targets) {
    if (index(col) >= max_width) return false;
    hidden ^= Mask{1} << index(col);
  }
  SmallSystem small(rows_, monitor);
  small.use_equations(hidden, false);
  small.eliminate(hidden, 0);
  if (small.finding() != Finding::nothing) return false;

  Mask left = 0;
  for (const SmallRow* const row : small.rows()) left |= row->support();
  for (const Col col : targets) images[index(col)] = col_at(system.width++);
  system.targets = system.width;
  for_each_bit(left & hidden, [&](std::uint32_t col) { images[col] = col_at(system.width++); });
  for (const SmallRow* const row : small.rows()) {
    if (row->support() == 0) continue;
    fill(system.rows.emplace_back(), *row, [&](std::size_t col) { return images[col]; });
  }
  return true;
}

void Draft::copy_row(std::size_t position, Row& row) const { fill(row, rows_[position], col_at); }

}  // namespace clpq::detail
