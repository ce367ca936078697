#include "witness.hpp"

#include <ostream>
#include <unordered_set>

#include "../../number/rational_sum.hpp"

namespace clpq::detail {

Col Witness::add_variable() {
  columns_.reserve(width() + 1);
  uses_.emplace_back();
  columns_.emplace_back();
  return col_at(width() - 1);
}

void Witness::append(Row new_row) {
  const RowId id = row_at(rows_.size());
  const Row& row = rows_.emplace_back(std::move(new_row)).row;
  for (std::uint32_t entry = 0; entry < row.entries.size(); ++entry) {
    uses_[index(row.entries[entry].col)].emplace_back(id, entry);
  }
  states_.emplace_back();
}

Rational Witness::evaluate(const Row& row) const {
  RationalSum sum(row.constant);
  for (const auto& [coefficient, col] : row.entries) sum.add(coefficient, value(col));
  return sum.total();
}

void Witness::activate(RowId id, Monitor& monitor) {
  CLPQ_ASSERT(role(id) == Role::absent);
  monitor.step();
  const Row& form = row(id);
  RowState state;
  state.activity = evaluate(form);
  for (const Entry& entry : form.entries) state.free_count += is_ground(entry.col) ? 0U : 1U;
  states_.replace(index(id), std::move(state));
  set_role(id, form.sense == Sense::zero      ? Role::new_equation
               : form.sense == Sense::nonzero ? Role::disequation
                                              : Role::inequality);
  doubt_if_zero(id);
}

void Witness::set_role(RowId id, Role role) {
  const Role before = std::exchange(states_.edit(index(id)).role, role);
  if (role == Role::new_equation) new_equations_.push_back(id);
  if ((before == Role::equation) == (role == Role::equation)) return;
  for (const Entry& entry : row(id).entries) {
    std::uint32_t& count = columns_.edit(index(entry.col)).equations;
    role == Role::equation ? ++count : --count;
  }
}

void Witness::follow(const Proof& proof, RowIds& trace, Monitor& monitor) const {
  std::vector<const Proof*> open;
  std::unordered_set<const Proof*> reached;
  const auto reach = [&](const Proof* next) {
    if (reached.insert(next).second) open.push_back(next);
  };
  for (reach(&proof); !open.empty();) {
    const auto& [rows, time] = *open.back();
    open.pop_back();
    for (const RowId id : rows) {
      monitor.step();
      trace.push_back(id);
      if (why_tight(id) != nullptr && why_tight(id)->time < time) reach(why_tight(id));
      for (const Entry& entry : row(id).entries) {
        if (is_ground(entry.col) && why_ground(entry.col)->time < time)
          reach(why_ground(entry.col));
      }
    }
  }
}

void Witness::tighten(RowId id, SharedProof proof) {
  CLPQ_ASSERT(role(id) == Role::inequality);
  states_.edit(index(id)).why_tight = std::move(proof);
  set_role(id, Role::new_equation);
}

void Witness::ground(Col col, SharedProof proof) {
  CLPQ_ASSERT(!is_ground(col) && direction(col) == 0);
  columns_.edit(index(col)).why_ground = std::move(proof);
  for (const Use use : uses(col)) {
    if (role(use.row) != Role::absent) --states_.edit(index(use.row)).free_count;
  }
}

void Witness::doubt_if_zero(RowId id) {
  if (role(id) == Role::disequation && activity(id).is_zero()) doubtful_.push_back(id);
}

void Witness::set_activity(RowId id, Rational activity) {
  states_.edit(index(id)).activity = std::move(activity);
  doubt_if_zero(id);
}

void Witness::move(Col col, const Rational& step, Monitor& monitor) {
  CLPQ_ASSERT(!is_ground(col));
  set_value(col, value(col) + step);
  check_number(monitor, value(col));
  for (const Use use : uses(col)) {
    if (role(use.row) == Role::absent) continue;
    monitor.step();
    RationalSum sum(activity(use.row));
    sum.add(coefficient(use), step);
    set_activity(use.row, sum.total());
  }
}

// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
PrimeField::Number Witness::random_residue(Col col, std::uint64_t salt) const noexcept {
  std::uint64_t bits = field_.prime() * (2 * salt + 1) + index(col) * golden_ratio;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return 1 + ((bits ^ bits >> 31) >> 3);  // At most 2^61, which is less than the prime.
}

PrimeField::Number Witness::slope(const Entries& entries) const noexcept {
  PrimeField::Number sum = 0;
  for (const auto& [coefficient, col] : entries)
    sum = field_.sum(sum, field_.product(field_.of(coefficient), direction(col)));
  return sum;
}

void Witness::turn(Col col, PrimeField::Number change) {
  PrimeField::Number& turn = columns_.edit(index(col)).turn;
  turn = field_.sum(turn, change);
  for (const Use use : uses(col)) doubt_if_zero(use.row);
}

void Witness::change_prime() {
  field_ = PrimeField(++prime_number_.edit(0));
  new_equations_.clear();
  for (std::size_t i = 0; i < width(); ++i) columns_.edit(i).turn = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    if (is_equation(row_at(i))) set_role(row_at(i), Role::new_equation);
    doubt_if_zero(row_at(i));
  }
}

void Witness::restore_field(std::uint32_t number_before) noexcept {
  if (prime_number_[0] != number_before) field_ = PrimeField(prime_number_[0]);
}

void Witness::set_floor(const Point& floor) noexcept {
  columns_.set_floor(floor.columns);
  states_.set_floor(floor.rows);
  prime_number_.set_floor(floor.other);
}

void Witness::undo(const Point& target) noexcept {
  states_.undo(target.rows);
  for (; rows_.size() > size(); rows_.pop_back()) {
    for (const Entry& entry : rows_.back().row.entries) {
      auto& uses = uses_[index(entry.col)];
      // If memory ran out within append, the row is in only some lists.
      if (!uses.empty() && index(uses.back().row) + 1 == rows_.size()) uses.pop_back();
    }
  }
  columns_.undo(target.columns);
  uses_.truncate(width());
  const std::uint32_t prime_number = prime_number_[0];
  prime_number_.undo(target.other);
  restore_field(prime_number);
  new_equations_.clear();
  doubtful_.clear();
}

void Witness::check() const {
  columns_.check();
  states_.check();
  ensure(rows_.size() == size() && uses_.size() == width(), "each row and column has a state");
  std::vector<std::uint32_t> seen(width());
  std::vector<std::uint32_t> equations(width());
  for (std::size_t i = 0; i < size(); ++i) {
    const RowId id = row_at(i);
    std::uint32_t free = 0;
    for (const Entry& entry : row(id).entries) {
      const std::uint32_t place = seen[index(entry.col)]++;
      ensure(place < uses(entry.col).size() && uses(entry.col)[place].row == id,
             "column lists match rows");
      equations[index(entry.col)] += role(id) == Role::equation ? 1U : 0U;
      free += is_ground(entry.col) ? 0U : 1U;
    }
    if (role(id) == Role::absent) continue;
    ensure(free == free_count(id), "a row's count of free variables is right");
    ensure(activity(id) == evaluate(row(id)), "a row's activity is its value at the point");
    ensure(is_satisfied(id), "the point satisfies every row, and each inequality strictly");
    ensure(role(id) != Role::new_equation &&
               (role(id) != Role::equation || slope(row(id).entries) == 0),
           "the direction satisfies every equation");
    ensure(role(id) != Role::disequation || !activity(id).is_zero() || slope(row(id).entries) != 0,
           "the point or the direction leaves each disequation's hyperplane");
  }
  for (std::size_t i = 0; i < width(); ++i) {
    const Col col = col_at(i);
    ensure(seen[i] == uses(col).size() && equations[i] == equations_on(col),
           "column lists match rows");
    ensure(is_ground(col) || direction(col) != 0,
           "the direction moves every variable that is not ground");
  }
}

void Witness::print(std::ostream& out) const {
  constexpr std::array roles{"absent", "inequality", "disequation", "new equation", "equation"};
  for (std::size_t i = 0; i < width(); ++i) {
    out << 'v' << i << " = " << value(col_at(i));
    if (!is_ground(col_at(i))) out << ", direction " << field_.residue(direction(col_at(i)));
    out << '\n';
  }
  for (std::size_t i = 0; i < size(); ++i) {
    out << roles[static_cast<std::size_t>(role(row_at(i)))] << ": " << row(row_at(i)).constant;
    for (const auto& [coefficient, col] : row(row_at(i)).entries)
      out << " + " << coefficient << " v" << index(col);
    out << " = " << activity(row_at(i)) << '\n';
  }
}

}  // namespace clpq::detail
