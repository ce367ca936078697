#include "small_system.hpp"

namespace clpq::detail {
namespace {

std::uint32_t last_of(Mask mask) noexcept {
  return static_cast<std::uint32_t>(63 - std::countl_zero(mask));
}

// Takes two rows with the same signs. Returns the weaker if they are parallel, and otherwise null.
SmallRow* weaker(SmallRow& a, SmallRow& b) noexcept {
  const std::uint32_t last = last_of(a.support());
  const std::int64_t a_scale = std::abs(b.coefficients[last]);
  const std::int64_t b_scale = std::abs(a.coefficients[last]);
  bool parallel = true;
  for_each_bit(a.support(), [&](std::uint32_t col) {
    parallel &= a.coefficients[col] * a_scale == b.coefficients[col] * b_scale;
  });
  if (!parallel) return nullptr;
  const std::int64_t excess = a.constant * a_scale - b.constant * b_scale;
  return excess > 0 || (excess == 0 && a.sense <= b.sense) ? &a : &b;
}

}  // namespace

// The rows that bound one variable from below, and those that bound it from above.
struct SmallSystem::Bounds {
  Bounds(std::span<SmallRow* const> rows, std::uint32_t col) noexcept {
    for (SmallRow* const row : rows) {
      const std::int32_t coefficient = row->coefficients[col];
      if ((row->support() >> col & 1) == 0) continue;
      const std::size_t side = coefficient > 0 ? 0 : 1;
      sides[side][counts[side]++] = row;
    }
  }
  [[nodiscard]] std::span<SmallRow* const> side(bool fewer) const noexcept {
    const std::size_t i = (counts[1] < counts[0]) == fewer ? 1 : 0;
    return {sides[i].data(), counts[i]};
  }
  [[nodiscard]] std::size_t growth() const noexcept {
    return std::max(counts[0] * counts[1], counts[0] + counts[1]) - counts[0] - counts[1];
  }

  std::array<std::array<SmallRow*, capacity>, 2> sides;
  std::array<std::size_t, 2> counts{};
};

SmallSystem::SmallSystem(std::span<const SmallRow> rows, Monitor& monitor) : monitor_(&monitor) {
  monitor.step();
  for (const SmallRow& row : rows) add_copy(row);
}

SmallRow& SmallSystem::add_copy(const SmallRow& row) noexcept {
  if (size_ == used_) rows_[size_] = &slots_[used_++];
  rows_[size_]->assign(row);
  return *rows_[size_++];
}

// Cancels `col` in `target`, by a positive multiple of itself and a multiple of `source`.
void SmallSystem::combine(SmallRow& target, const SmallRow& source, std::uint32_t col) {
  monitor_->step();
  const auto [keep, add] = word_multipliers(target.coefficients[col], source.coefficients[col]);
  std::uint64_t spread = 0;
  const auto update = [&, a = keep, b = add](std::int32_t& own, std::int32_t other) {
    const std::int64_t value = a * own + b * other;
    spread |= static_cast<std::uint64_t>(value + SmallRow::limit);
    return own = static_cast<std::int32_t>(value);
  };
  Mask positive = 0;
  Mask negative = 0;
  for_each_bit(target.support() | source.support(), [&](std::uint32_t i) {
    const std::int32_t value = update(target.coefficients[i], source.coefficients[i]);
    positive |= Mask{value > 0} << i;
    negative |= Mask{value < 0} << i;
  });
  const std::int32_t constant = update(target.constant, source.constant);
  target.positive = positive;
  target.negative = negative;
  const bool of_inequalities = source.sense != Sense::zero;
  if (of_inequalities) {
    target.sources |= source.sources;
    target.sense = std::max(target.sense, source.sense);
  }

  if (finding_ != Finding::nothing) return;
  if (spread >= 2 * SmallRow::limit) {
    finding_ = Finding::overflow;
  } else if (target.support() == 0 && !holds(constant, target.sense)) {
    finding_ = Finding::contradiction;
  } else if (target.support() == 0 && constant == 0 && of_inequalities) {
    finding_ = Finding::implied_equations;
    implied_ = target.sources;
  }
}

void SmallSystem::use_equations(Mask hidden, bool keep) {
  std::array<Mask, 4> in_more_than{};
  for (const SmallRow* const row : rows()) {
    for (std::size_t n = 3; n > 0; --n) in_more_than[n] |= in_more_than[n - 1] & row->support();
    in_more_than[0] |= row->support();
  }
  for (SmallRow* const equation : rows()) {
    Mask rarest = equation->support() & hidden;
    if (equation->sense != Sense::zero || rarest == 0) continue;
    // If the equation has a variable that no other row has, it defines that one at no cost.
    if ((rarest & ~in_more_than[1]) == 0) {
      for (std::size_t n = 3; n > 1; --n) {
        if ((rarest & ~in_more_than[n]) != 0) rarest &= ~in_more_than[n];
      }
      const std::uint32_t col = last_of(rarest);
      for (SmallRow* const row : rows()) {
        if ((row->support() >> col & 1) == 0 || row == equation) continue;
        combine(*row, *equation, col);
        if (finding_ != Finding::nothing) return;
      }
    }
    if (!keep) equation->clear();
  }
}

// Drops the rows that a hidden variable can always satisfy. Returns the hidden variables left.
Mask SmallSystem::drop_unbounded(Mask hidden) {
  for (Mask one_sided = 0;;) {
    Mask positive = 0;
    Mask negative = 0;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const SmallRow& row = *rows_[i];
      if (row.support() == 0 || (row.support() & one_sided) != 0) continue;
      positive |= row.positive;
      negative |= row.negative;
      std::swap(rows_[kept++], rows_[i]);
    }
    size_ = kept;
    one_sided = (positive ^ negative) & hidden;
    if (one_sided == 0) return positive & hidden;
  }
}

void SmallSystem::combine_bounds(const Bounds& bounds, std::uint32_t col) {
  const auto few = bounds.side(true);
  for (SmallRow* const row : bounds.side(false)) {
    if (few.empty()) row->clear();
    for (SmallRow* const other : few) {
      combine(other == few.back() ? *row : add_copy(*row), *other, col);
    }
  }
  for (SmallRow* const row : few) row->clear();
}

bool SmallSystem::drop_parallel() {
  bool any = false;
  for (std::size_t i = 0; i < size_; ++i) {
    SmallRow& row = *rows_[i];
    if (row.support() == 0 || row.sense == Sense::zero) continue;
    for (SmallRow* const other : rows().first(i)) {
      if (other->positive != row.positive || other->negative != row.negative) continue;
      SmallRow* const needless = other->sense == Sense::zero ? nullptr : weaker(row, *other);
      if (needless == nullptr) continue;
      needless->clear();
      any = true;
      break;
    }
  }
  return any;
}

bool SmallSystem::eliminate(Mask hidden, std::size_t extra_rows) {
  while (finding_ == Finding::nothing && (hidden = drop_unbounded(hidden)) != 0) {
    bool progress = false;
    std::uint32_t cheapest = 0;
    std::size_t least = SIZE_MAX;
    // A dropped row frees its slot only in the next round.
    const auto try_step = [&](std::uint32_t col, std::size_t allowed) {
      const Bounds bounds(rows(), col);
      const std::size_t growth = bounds.growth();
      if (growth < least) least = growth, cheapest = col;
      if (growth > allowed || size_ + growth + bounds.side(true).size() > capacity) return;
      combine_bounds(bounds, col);
      extra_rows -= growth;
      progress = true;
    };
    for_each_bit(hidden, [&](std::uint32_t col) {
      if (finding_ == Finding::nothing) try_step(col, 0);
    });
    if (!progress && !drop_parallel()) {
      if (least <= extra_rows) try_step(cheapest, extra_rows);
      if (!progress) return false;
    }
  }
  return finding_ == Finding::nothing;
}

}  // namespace clpq::detail
