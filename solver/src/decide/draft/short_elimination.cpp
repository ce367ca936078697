// Inequalities are eliminated in sweeps, from the last column to the first. Each row waits in the
// list of its last hidden variable that is still to come, so a variable's list has all its rows
// when its turn comes. If eliminating it would add too many rows, they move on to their next lists.

#include "short_elimination.hpp"

#include "../../linear/nearest_sum.hpp"

namespace clpq::detail {
namespace {

using LinkedRow = ShortElimination::LinkedRow;

// Work is counted in cells written or visited. Setting up a simplex costs as much as taking in this
// many more cells, so the allowance of work covers them too.
constexpr std::size_t setup_cells = 500;
constexpr std::int64_t work_between_polls = 512;
constexpr std::int64_t work_per_step = 16;
// Each step may double the length of the numbers, so longer ones are divided by their content.
constexpr unsigned longest_undivided = 10;

void push(LinkedRow& row, LinkedRow*& list) noexcept { row.next = std::exchange(list, &row); }

// The visit may put the row into another list.
template <class Visit>
void for_each_in(LinkedRow* list, Visit visit) {
  while (list != nullptr) visit(*std::exchange(list, list->next));
}

[[gnu::noinline]] void divide_by_content(std::span<Cell> cells) noexcept {
  const std::uint64_t content = word_content(cells, [](Cell cell) { return cell.coefficient; });
  if (content <= 1) return;
  for (Cell& cell : cells) cell.coefficient /= static_cast<std::int32_t>(content);
}

// Parallel rows get the same hash, since equal quotients round alike.
std::uint64_t hash_direction(const LinkedRow& row) noexcept {
  const double unit = std::abs(row.cells->coefficient);
  std::uint64_t hash = 0;
  for (const auto [coefficient, col] : row.entries()) {
    hash = (hash + std::rotl(std::bit_cast<std::uint64_t>(coefficient / unit), 40) + index(col)) *
           golden_ratio;
  }
  return hash;
}

bool are_parallel_inequalities(const LinkedRow& a, const LinkedRow& b) noexcept {
  const std::int64_t a_scale = std::abs(b.cells->coefficient);
  const std::int64_t b_scale = std::abs(a.cells->coefficient);
  return a.sense != Sense::zero && b.sense != Sense::zero &&
         std::ranges::equal(a.entries(), b.entries(), [&](Cell p, Cell q) {
           return p.col == q.col && p.coefficient * a_scale == q.coefficient * b_scale;
         });
}

// Takes two parallel inequalities.
bool cuts_more(const LinkedRow& a, const LinkedRow& b) noexcept {
  const std::int64_t excess = std::int64_t{a.constant()} * std::abs(b.cells->coefficient) -
                              std::int64_t{b.constant()} * std::abs(a.cells->coefficient);
  return excess != 0 ? excess < 0 : a.sense > b.sense;
}

// The rows that bound a variable from one side.
struct Bounders {
  // Of the rows that have no other variable, only the strongest is kept.
  void add(LinkedRow& row) noexcept {
    if (row.length > 1) {
      push(row, list);
      ++count;
    } else if (alone == nullptr || cuts_more(row, *alone)) {
      alone = &row;
    }
  }
  void close() noexcept {
    if (alone == nullptr) return;
    push(*alone, list);
    ++count;
  }

  LinkedRow* list = nullptr;
  LinkedRow* alone = nullptr;
  std::size_t count = 0;
};

}  // namespace

ShortElimination::ShortElimination(ShortRows& rows, std::size_t width, std::span<const Col> targets,
                                   Monitor& monitor)
    : rows_(rows),
      monitor_(monitor),
      work_left_(static_cast<std::int64_t>(policy_of(monitor).draft_work *
                                           (setup_cells + rows.cells.size()))),
      work_to_poll_(std::min(work_between_polls, work_left_)),
      has_targets_(!targets.empty()),
      columns_(column_room_.take(width), width),
      given_(linked_rows_.take(rows.heads.size()), rows.heads.size()) {
  monitor.step(1 + rows.cells.size() / 64);
  Column* const columns = columns_.data();
  std::ranges::fill(columns_, Column{nullptr, undefined, 0});
  LinkedRow* next = given_.data();
  Cell* cells = rows.cells.data();
  for (const auto [length, sense] : rows.heads) {
    (next++)->assign(cells, length, sense, {});
    cells += length + 1;
  }
  for (const Cell cell : rows.cells) {
    if (cell.col != Cell::constant_col) ++columns[index(cell.col)].uses;
  }
  for (const Col col : targets) columns[index(col)].uses = undefined;
}

inline void ShortElimination::spend(std::size_t work) {
  work_to_poll_ -= static_cast<std::int64_t>(work);
  if (work_to_poll_ < 0) poll();
}

[[gnu::noinline]] void ShortElimination::poll() {
  const std::int64_t spent = work_between_polls - std::exchange(work_to_poll_, work_between_polls);
  monitor_.step(static_cast<std::uint64_t>(spent / work_per_step));
  work_left_ -= spent;
  if (work_left_ < 0 && stop_ == Stop::no) stop_ = Stop::gave_up;
}

// Cancels the listed terms, by a positive multiple of `target` and a multiple of `source`. Returns
// null if no entry is left, or if the numbers do not fit.
inline LinkedRow* ShortElimination::combine(LinkedRow& target, LinkedRow& source) {
  const std::size_t most_cells = target.length + source.length;
  spend(most_cells);
  Cell* const first = cells_.room(most_cells);
  const auto [keep, add] = word_multipliers(target.listed->coefficient, source.listed->coefficient);
  Cell* out = first;
  Narrower narrow;
  for (const Cell *p = target.cells, *q = source.cells;;) {
    if (p->col < q->col) {
      *out++ = {narrow(keep * p->coefficient), p->col};
      ++p;
    } else if (q->col < p->col) {
      *out++ = {narrow(add * q->coefficient), q->col};
      ++q;
    } else {
      const std::int64_t sum = keep * p->coefficient + add * q->coefficient;
      if (p->col == Cell::constant_col) {
        *out = {narrow(sum), p->col};
        break;
      }
      if (sum != 0) *out++ = {narrow(sum), p->col};
      ++p, ++q;
    }
  }
  const auto length = static_cast<std::uint32_t>(out - first);
  if (!narrow.is_within(longest_undivided)) [[unlikely]] {
    if (!narrow.fits_cells()) return stop_ = Stop::gave_up, nullptr;
    divide_by_content({first, length + 1});
  }
  cells_.keep(length + 1);
  LinkedRow& row = *linked_rows_.take(1);
  row.assign(first, length, std::max(target.sense, source.sense),
             {&target, source.sense == Sense::zero ? nullptr : &source});
  if (length > 0) return &row;
  test_constant(row);
  return nullptr;
}

// Does what combine() does, without a pass over `row`, whose cells it takes over. Returns null
// unless the row was derived, ends in the variable of `bound`, and needs no scaling.
inline LinkedRow* ShortElimination::cut_off_last(LinkedRow& row, LinkedRow& bound) {
  if (bound.length > 1 || row.length == 1 || row.listed != &row.entries().back() ||
      std::abs(bound.cells->coefficient) != 1 || row.is_given)
    return nullptr;
  Narrower narrow;
  const std::int32_t constant =
      narrow(row.constant() + std::int64_t{bound.constant()} * std::abs(row.listed->coefficient));
  if (!narrow.fits_cells()) return nullptr;
  row.cells[row.length - 1] = {constant, Cell::constant_col};
  LinkedRow& rest = *linked_rows_.take(1);
  rest.assign(row.cells, row.length - 1, std::max(row.sense, bound.sense), {&row, &bound});
  return &rest;
}

// An inequality that the equations alone make tight becomes one of them at once, as it adds
// nothing.
void ShortElimination::test_constant(LinkedRow& row) {
  if (!holds(row.constant(), row.sense)) {
    stop_ = Stop::contradiction;
  } else if (row.constant() == 0 && row.parents[1] != nullptr) {
    push(row, zero_sums_);
  } else if (row.constant() == 0) {
    LinkedRow* origin = &row;
    while (origin->parents[0] != nullptr) origin = origin->parents[0];
    make_equation(*origin);
  }
}

void ShortElimination::make_equation(LinkedRow& row) noexcept {
  rows_.heads[static_cast<std::size_t>(&row - given_.data())].sense = Sense::zero;
}

// Lets a long row take the place of the one that was made just before it, which is of no more use.
LinkedRow* ShortElimination::replace(LinkedRow& earlier, LinkedRow& later) noexcept {
  const std::size_t room = earlier.length + 1;
  if (later.length < policy_of(monitor_).draft_reuse_length ||
      cells_.run() < room + later.length + 1)
    return &later;
  count(monitor_, &Counters::draft_rows_reused);
  std::copy(later.cells, later.cells + later.length + 1, earlier.cells);
  cells_.give_back(room);
  linked_rows_.give_back(1);
  earlier.length = later.length;
  return &earlier;
}

// The earliest definition goes first, since it may bring in only later ones.
LinkedRow* ShortElimination::substitute(LinkedRow* row) {
  const Column* const columns = columns_.data();
  for (const LinkedRow* const original = row; stop_ == Stop::no;) {
    std::uint32_t earliest = undefined;
    for (const Cell& cell : row->entries()) {
      const std::uint32_t definition = columns[index(cell.col)].definition;
      if (definition < earliest) earliest = definition, row->listed = &cell;
    }
    if (earliest == undefined) return row;
    LinkedRow* const next = combine(*row, *definitions_[earliest]);
    if (next == nullptr) break;
    row = row == original ? next : replace(*row, *next);
  }
  return nullptr;
}

// The equation defines the hidden variable that the fewest rows mention.
inline void ShortElimination::define(LinkedRow* equation) {
  Column* const columns = columns_.data();
  const auto is_own = [&](Cell cell) { return columns[index(cell.col)].uses == 1; };
  if (has_targets_ && std::ranges::any_of(equation->entries(), is_own)) return;
  if (!definitions_.empty()) equation = substitute(equation);
  if (equation == nullptr) return;
  std::uint32_t fewest = undefined;
  for (const Cell& cell : equation->entries()) {
    const std::uint32_t uses = columns[index(cell.col)].uses;
    if (uses <= fewest) fewest = uses, equation->listed = &cell;
  }
  if (fewest == undefined) return push(*equation, left_);
  columns[index(equation->listed->col)].definition =
      static_cast<std::uint32_t>(definitions_.size());
  definitions_.push_back(equation);
}

void ShortElimination::use_equations() {
  for (LinkedRow& row : given_) {
    if (row.length == 0) {
      test_constant(row);
    } else if (row.sense == Sense::zero) {
      define(&row);
    }
  }
  // Backwards, so that a definition is finished before it is used. The last one is finished
  // already.
  for (std::size_t i = std::max<std::size_t>(definitions_.size(), 1) - 1; i-- > 0;) {
    LinkedRow*& own = definitions_[i];
    const Col col = own->listed->col;
    columns_[index(col)].definition = undefined;
    LinkedRow* const finished = substitute(own);
    if (finished == nullptr) return;
    if (std::exchange(own, finished) != finished)
      own->listed = &*std::ranges::find(own->entries(), col, &Cell::col);
    columns_[index(col)].definition = static_cast<std::uint32_t>(i);
  }
  for (LinkedRow& row : given_) {
    if (row.length == 0 || row.sense == Sense::zero) continue;
    LinkedRow* const result = definitions_.empty() ? &row : substitute(&row);
    if (result != nullptr) push(*result, left_);
  }
}

// Lists the row under its last hidden variable before `end`.
inline void ShortElimination::enlist(LinkedRow& row, const Cell* end) noexcept {
  while (end != row.cells) {
    Column& column = columns_[index((--end)->col)];
    if (!column.is_hidden()) continue;
    row.listed = end;
    return push(row, column.list);
  }
  push(row, left_);
}

inline void ShortElimination::step(Col col, Sweep& sweep) {
  Bounders lower;
  Bounders upper;
  for_each_in(std::exchange(columns_[index(col)].list, nullptr), [&](LinkedRow& row) {
    row.listed->coefficient > 0 ? lower.add(row) : upper.add(row);
  });
  lower.close();
  upper.close();
  const std::size_t count = lower.count + upper.count;
  const std::size_t growth = std::max(lower.count * upper.count, count) - count;
  if (growth > std::min(sweep.most_growth, sweep.extra_rows)) {
    sweep.least_refused = std::min(sweep.least_refused, growth);
    for (LinkedRow* const list : {lower.list, upper.list})
      for_each_in(list, [&](LinkedRow& row) { enlist(row, row.listed); });
    return spend(count);
  }
  sweep.extra_rows -= growth;
  sweep.has_changed_refused = sweep.least_refused != SIZE_MAX;
  if (lower.count == 1 && upper.count == 1) {
    LinkedRow* const rest = lower.alone != nullptr ? cut_off_last(*upper.list, *lower.list)
                                                   : cut_off_last(*lower.list, *upper.list);
    if (rest != nullptr) return enlist(*rest, rest->cells + rest->length);
  }
  for (LinkedRow* below = lower.list; below != nullptr; below = below->next) {
    for (LinkedRow* above = upper.list; above != nullptr; above = above->next) {
      LinkedRow* const row = combine(*below, *above);
      if (row == nullptr) continue;
      // Taking a long row apart term by term is quadratic, so the work would run out.
      if (has_targets_ && std::int64_t{row->length} * row->length > 8 * work_left_)
        stop_ = Stop::gave_up;
      const Cell* end = row->cells;
      while (end->col < col) ++end;
      enlist(*row, end);
    }
  }
}

bool ShortElimination::drop_parallel() {
  std::size_t count = 0;
  for_each_in(left_, [&](const LinkedRow&) { ++count; });
  spend(4 * count);
  const auto bits = static_cast<unsigned>(std::bit_width(2 * count));
  SmallVector<LinkedRow*, 64> table(std::size_t{1} << bits);
  const std::span<LinkedRow*> slots = table;
  std::size_t distinct = 0;
  const auto slot_of = [&](const LinkedRow& row) -> LinkedRow*& {
    std::size_t at = hash_direction(row) >> (64 - bits);
    while (slots[at] != nullptr && !are_parallel_inequalities(row, *slots[at]))
      at = (at + 1) & (slots.size() - 1);
    return slots[at];
  };
  // The first row of each direction stays in the list, and takes on the strongest one's contents.
  for (LinkedRow** link = &left_; *link != nullptr;) {
    LinkedRow& row = **link;
    LinkedRow*& first = slot_of(row);
    if (first == nullptr) {
      first = &row;
      link = &row.next;
      ++distinct;
      continue;
    }
    *link = row.next;
    if (!cuts_more(row, *first)) continue;
    first->assign(row.cells, row.length, row.sense, {&row, nullptr});
    first->is_given = row.is_given;
  }
  return distinct < count;
}

bool ShortElimination::eliminate(std::size_t extra_rows) {
  for (Sweep sweep{0, extra_rows}; stop_ == Stop::no;) {
    for_each_in(std::exchange(left_, nullptr),
                [&](LinkedRow& row) { enlist(row, row.cells + row.length); });
    for (std::size_t i = columns_.size(); i-- > 0;) {
      if (columns_[i].list == nullptr) continue;
      step(col_at(i), sweep);
      if (stop_ != Stop::no) return false;
    }
    if (sweep.least_refused == SIZE_MAX) return true;
    const bool may_be_cheaper = sweep.has_changed_refused || drop_parallel();
    if (!may_be_cheaper && sweep.least_refused > sweep.extra_rows) break;
    sweep = {may_be_cheaper ? 0 : sweep.least_refused, sweep.extra_rows};
    spend(columns_.size() / 4);
  }
  return false;
}

// The constants are the first coordinate, and the last form keeps that positive.
bool ShortElimination::seek_inner_point() {
  SmallVector<LinkedRow*, 64> rows;
  SmallVector<std::uint32_t, 64> places(columns_.size());
  std::uint32_t size = 1;
  std::size_t entries = 0;
  for_each_in(left_, [&](LinkedRow& row) {
    rows.push_back(&row);
    entries += row.length;
    for (const Cell cell : row.entries()) {
      if (places[index(cell.col)] == 0) places[index(cell.col)] = size++;
    }
  });
  // The search is dense, so the simplex is quicker on rows that are short for their space.
  if (size > InnerDirection::most_size ||
      rows.size() * size * size > policy_of(monitor_).draft_search_area * entries)
    return false;
  choose(monitor_, &Counters::draft_searches, "elimination left ", rows.size(), " rows");
  SmallVector<double, 512> forms((rows.size() + 1) * size);
  double* form = forms.data();
  for (const LinkedRow* const row : rows) {
    form[0] = row->constant();
    for (const auto [coefficient, col] : row->entries()) form[places[index(col)]] = coefficient;
    form += size;
  }
  form[0] = 1;
  const InnerDirection search(forms, size, monitor_);
  if (search.is_found) return true;
  left_ = nullptr;
  for (const std::uint32_t i : search.obstacle) {
    if (i < rows.size()) push(*rows[i], left_);
  }
  eliminate(2 * search.obstacle.size());
  return false;
}

// A row becomes an equation when the search first meets it, so that it is met only once.
bool ShortElimination::tighten_implied() {
  const bool any = zero_sums_ != nullptr;
  while (zero_sums_ != nullptr) {
    LinkedRow& row = *std::exchange(zero_sums_, zero_sums_->next);
    if (row.parents[0] == nullptr) make_equation(row);
    for (LinkedRow* const parent : row.parents) {
      if (parent != nullptr && std::exchange(parent->sense, Sense::zero) != Sense::zero)
        push(*parent, zero_sums_);
    }
  }
  return any;
}

}  // namespace clpq::detail
