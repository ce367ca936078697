#include "draft.hpp"

#include "short_elimination.hpp"

namespace clpq::detail {
namespace {

template <class Image>
void append(Rows& rows, ShortRows::Head head, const Cell* cells, Image image) {
  if (head.length == 0) return;
  Row& row = rows.emplace_back();
  Word::of(row.constant) = cells[head.length].coefficient;
  row.sense = head.sense;
  bool ascends = true;
  Col previous{};
  row.entries.generate(head.length, [&](std::size_t i) {
    const Col col = image(cells[i].col);
    ascends &= col >= std::exchange(previous, col);
    return Entry{cells[i].coefficient, col};
  });
  if (!ascends) sort_by(row.entries, column_of);
  normalise(row);
}

// for_each_row(visit) calls visit(head, cells) for each row. The hidden columns that the rows
// mention follow the targets, and keep their order.
template <class ForEachRow>
void fill_system(ForEachRow for_each_row, std::span<const Col> targets, std::size_t width,
                 System& system) {
  constexpr Col unused = col_at(UINT32_MAX);
  constexpr Col used = col_at(UINT32_MAX - 1);
  SmallVector<Col, 64> all_images(width, unused);
  Col* const images = all_images.data();
  std::size_t count = 0;
  for_each_row([&](ShortRows::Head head, const Cell* cells) {
    for (const Cell cell : std::span(cells, head.length)) images[index(cell.col)] = used;
    ++count;
  });
  for (const Col col : targets) images[index(col)] = col_at(system.width++);
  system.targets = system.width;
  for (Col& image : all_images) {
    if (image == used) image = col_at(system.width++);
  }
  system.rows.reserve(count);
  for_each_row([&](ShortRows::Head head, const Cell* cells) {
    append(system.rows, head, cells, [&](Col col) { return images[index(col)]; });
  });
}

}  // namespace

// If some point satisfies all the inequalities strictly, the equations are all there are. That is
// so if eliminating every variable leaves only positive constants, or if a search finds such a
// point.
std::optional<bool> Draft::decide(std::size_t width, Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const std::size_t extra_rows = policy.draft_extra_rows * std::max<std::size_t>(size(), 48) / 48;
  count(monitor, &Counters::drafts);
  using Stop = ShortElimination::Stop;
  bool may_combine = true;
  for (std::size_t round = 0; round < policy.draft_rounds; ++round) {
    ShortElimination elimination(rows_, width, {}, monitor);
    elimination.use_equations();
    bool has_inner_point = may_combine && elimination.eliminate(extra_rows);
    if (elimination.stop() != Stop::contradiction && elimination.tighten_implied()) continue;
    if (elimination.stop() == Stop::gave_up && std::exchange(may_combine, false)) continue;
    if (!has_inner_point && elimination.stop() == Stop::no)
      has_inner_point = elimination.seek_inner_point();
    if (elimination.stop() == Stop::contradiction) return false;
    if (elimination.tighten_implied()) continue;
    if (!has_inner_point) break;
    for (const ShortElimination::LinkedRow* const row : elimination.definitions()) {
      if (row->length > 1) continue;
      ground_.emplace_back(row->cells->col, row->cells->coefficient, row->constant());
      ground_filter_ |= std::uint64_t{1} << index(row->cells->col) % 64;
    }
    sort_by(ground_, [](const Binding& each) { return each.col; });
    return true;
  }
  choose(monitor, &Counters::drafts_given_up, "elimination did not decide ", size(), " rows");
  return std::nullopt;
}

Cols Draft::ground() const {
  Cols cols;
  cols.generate(ground_.size(), [&](std::size_t i) { return ground_[i].col; });
  return cols;
}

const Draft::Binding* Draft::binding(Col col) const noexcept {
  const Binding* const found = std::ranges::lower_bound(ground_, col, {}, &Binding::col);
  return found != ground_.end() && found->col == col ? found : nullptr;
}

Rational Draft::value(Col col) const {
  CLPQ_ASSERT(is_ground(col));
  const Binding& own = *binding(col);
  if (std::abs(own.coefficient) == 1) return -own.constant * own.coefficient;
  return {-own.constant, own.coefficient};
}

bool Draft::reduce(std::span<const Col> targets, std::size_t width, System& system,
                   Monitor& monitor) {
  ShortElimination elimination(rows_, width, targets, monitor);
  elimination.use_equations();
  elimination.eliminate(0);
  if (elimination.stop() != ShortElimination::Stop::no) return false;
  if (elimination.left() == nullptr) return true;
  const auto for_each_left = [&](auto visit) {
    for (const auto* row = elimination.left(); row != nullptr; row = row->next)
      visit({row->length, row->sense}, row->cells);
  };
  fill_system(for_each_left, targets, width, system);
  return true;
}

void Draft::copy(std::span<const Col> targets, std::size_t width, System& system) const {
  fill_system([&](auto visit) { rows_.for_each(visit); }, targets, width, system);
}

Rows Draft::rows() const {
  Rows all;
  rows_.for_each(
      [&](ShortRows::Head head, const Cell* cells) { append(all, head, cells, std::identity()); });
  return all;
}

void Draft::check(std::size_t width) const {
  rows_.for_each([&](ShortRows::Head head, const Cell* cells) {
    for (std::size_t i = 0; i < head.length; ++i) {
      ensure(cells[i].coefficient != 0 && index(cells[i].col) < width &&
                 cells[i].col < cells[i + 1].col,
             "a short row's columns exist and ascend, and no coefficient is zero");
    }
  });
  for (const Binding& each : ground_)
    ensure(each.coefficient != 0, "a draft's ground variable has a value");
}

}  // namespace clpq::detail
