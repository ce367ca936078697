#include "margin_program.hpp"

#include <algorithm>

#include "../../lp/exact_lp.hpp"
#include "../../number/dyadic.hpp"

namespace clpq::detail {
namespace {

// An inequality that holds by less than this counts as tight.
constexpr double tight_depth = 4 * MarginProgram::widest_margin;
// A variable is asked to lie this far inside an expected bound, and pays this many times more for
// crossing it than for other moves.
constexpr double expected_margin = 4 * MarginProgram::narrowest_margin;
constexpr double crossing_cost = 1024;

// A number from 1 to 2. Uneven costs and margins make ties, and so degenerate pivots, rare.
double uneven(std::uint32_t n) noexcept { return 1 + (n * 0x9E3779B1U >> 22) * 0x1p-10; }

FloatLp::Status at_limit(int sign) noexcept {
  return sign > 0 ? FloatLp::Status::at_lower : FloatLp::Status::at_upper;
}

}  // namespace

SparseLu<Doubles> factor_rows(const SparseMatrix<double>& rows, std::uint32_t columns,
                              Monitor& monitor) {
  SparseMatrix<double> by_column;
  by_column.transpose(rows, columns);
  SparseLu<Doubles> lu({});
  lu.factor(by_column, rows.size(), monitor);
  return lu;
}

MarginProgram::MarginProgram(const Witness& witness, const Neighbourhood& near,
                             const LastBasis& last, std::span<const RowId> trail,
                             ExpectedBound expected, Monitor& monitor)
    : witness_(witness),
      near_(near),
      monitor_(monitor),
      columns_(near.cols().size()),
      forms_(near.matrix(), columns_),
      demands_(near.rows().size()),
      ranges_(columns_ + forms_.matrix.size()) {
  monitor.step(100 + 4 * near.matrix().elements());
  for (std::uint32_t form = 0; form < forms_.matrix.size(); ++form) {
    const Integer unit = largest_element(forms_.matrix[form]);
    for (const auto& [value, column] : forms_.matrix[form]) matrix_.add(column, ratio(value, unit));
    matrix_.end_line();
  }
  for (std::uint32_t row = 0; row < demands_.size(); ++row) {
    const auto& [form, factor] = forms_.places[row];
    CLPQ_ASSERT(form != Forms::none);
    const double now =
        ratio(witness.activity(near.rows()[row]), largest_element(near.matrix()[row]));
    const double margin =
        now > 0 ? std::clamp(now, narrowest_margin, widest_margin) : widest_margin / uneven(row);
    demands_[row] = {now, margin, std::exchange(ranges_[form].first_row, row), factor.sign()};
  }
  for (std::uint32_t form = 0; form < ranges_.size(); ++form) find_limits(form);
  choose_basis(last, trail);
  build(expected);
}

void MarginProgram::find_limits(std::uint32_t form) {
  auto& sources = ranges_[form].sources;
  auto& [lower, upper] = ranges_[form].limits = {-FloatLp::infinity, FloatLp::infinity};
  for (std::uint32_t row = ranges_[form].first_row; row != none; row = demands_[row].next_row) {
    const Demand& demand = demands_[row];
    const double limit = demand.sign * ((is_equation(row) ? 0 : demand.margin) - demand.depth);
    if ((is_equation(row) || demand.sign > 0) && limit > lower) lower = limit, sources[0] = row;
    if ((is_equation(row) || demand.sign < 0) && limit < upper) upper = limit, sources[1] = row;
  }
  if (!(lower > upper)) return;
  if (is_equation(sources[0]) && is_equation(sources[1]) &&
      lower - upper <= relative_rounding_error * std::abs(lower)) {
    lower = upper;
  } else {
    crossed_.push_back(form);
  }
}

// Follows the last basis as far as that reaches. Beyond it, a large program guesses that equations
// and tight rows are nonbasic, and that variables with room are basic. A factorisation then picks a
// nonsingular part of these.
void MarginProgram::choose_basis(const LastBasis& last, std::span<const RowId> trail) {
  using Place = LastBasis::Place;
  const Policy& policy = policy_of(monitor_);
  const bool is_chain = trail.size() > policy.crash_pushes;
  const bool guesses = is_chain || matrix_.size() > policy.crash_rows;
  for (std::uint32_t form = columns_; form < ranges_.size(); ++form)
    ranges_[form].start = FloatLp::Status::basic;
  if (!guesses && std::ranges::none_of(near_.cols().keys(),
                                       [&](Col col) { return last.of(col) == Place::basic; })) {
    return;
  }
  count(monitor_, &Counters::crash_starts);
  std::vector<int> sides(ranges_.size());  // The sign of the row at whose limit a form could be.
  double violation = 0;
  for (std::uint32_t row = 0; row < demands_.size(); ++row) {
    const Demand& demand = demands_[row];
    const Place place = last.of(near_.rows()[row]);
    if (place == Place::unknown ? guesses && (is_equation(row) || demand.depth < tight_depth)
                                : place == Place::nonbasic) {
      sides[forms_.places[row].form] = demand.sign;
    }
    violation = std::max(violation, is_equation(row) ? std::abs(demand.depth) : -demand.depth);
  }
  for (const RowId id : is_chain ? trail : trail.first(0)) {
    if (!near_.rows().contains(id)) continue;
    const std::uint32_t row = near_.rows().number_of(id);
    sides[forms_.places[row].form] = demands_[row].sign;
  }
  const auto may_be_basic = [&](std::uint32_t column) {
    const Place place = last.of(near_.cols()[column]);
    const auto [lower, upper] = ranges_[column].limits;
    return place == Place::unknown ? guesses && sides[column] == 0 && upper - lower > violation / 2
                                   : place == Place::basic;
  };
  SparseMatrix<double> rows;
  for (std::uint32_t form = 0; form < matrix_.size(); ++form) {
    for (const auto& [value, column] : matrix_[form]) {
      if (sides[columns_ + form] != 0 && may_be_basic(column)) rows.add(column, value);
    }
    rows.end_line();
  }
  const SparseLu<Doubles> lu = factor_rows(rows, columns_, monitor_);
  for (std::uint32_t form = 0; form < ranges_.size(); ++form) {
    if (form < columns_ ? lu.is_pivotal_column(form) : lu.is_pivotal_row(form - columns_))
      ranges_[form].start = form < columns_ ? FloatLp::Status::basic : at_limit(sides[form]);
  }
}

// Each nonbasic variable pays for leaving its start, and a basic one moves for free. So the move is
// short and sparse, and the starting basis is dual feasible. A variable that is expected to get a
// bound starts just inside it.
void MarginProgram::build(ExpectedBound expected) {
  using Status = FloatLp::Status;
  const auto weight_of = [&](std::uint32_t form) {
    return uneven(form) * (form < columns_ ? 1 + witness_.equations_on(near_.cols()[form]) : 1);
  };
  const auto cost_of = [&](std::uint32_t form) {
    const Status start = ranges_[form].start;
    return start == Status::basic ? 0 : (start == Status::at_upper ? -1 : 1) * weight_of(form);
  };
  std::vector<Status> basis;
  std::vector<std::pair<double, Status>> falls;  // The cost and the start of each.
  for (std::uint32_t column = 0; column < columns_; ++column) {
    Range& range = ranges_[column];
    const bool is_basic = range.start == Status::basic;
    const double to_bound = expected.value - ratio(witness_.value(near_.cols()[column]), 1);
    const bool expects = expected.sign != 0 && std::isfinite(to_bound) &&
                         range.sources[expected.sign > 0 ? 0 : 1] == none;
    if (expects) range.origin = to_bound + expected.sign * expected_margin * uneven(column);
    const bool is_split = range.limits[0] < range.origin && range.limits[1] > range.origin;
    if (!is_basic)
      range.start = range.limits[1] <= range.origin ? Status::at_upper : Status::at_lower;
    std::array<std::pair<double, Status>, 2> ways;  // The rise and the fall.
    ways.fill({cost_of(column), range.start});
    if (is_split && expects) {
      ways.fill({weight_of(column), Status::at_lower});
      ways[expected.sign > 0 ? 1 : 0].first *= crossing_cost;
      if (is_basic) ways[range.origin > 0 ? 1 : 0] = {0, Status::basic};
    }
    if (is_split && (expects || !is_basic)) {
      range.fall = columns_ + falls_++;
      falls.push_back(ways[1]);
    }
    lp_.add_column(0, 0, ways[0].first);
    basis.push_back(ways[0].second);
  }
  for (const auto& [cost, start] : falls) {
    lp_.add_column(0, 0, cost);
    basis.push_back(start);
  }
  std::vector<FloatLp::Term> terms;
  for (std::uint32_t form = columns_; form < ranges_.size(); ++form) {
    terms.clear();
    for (const auto& [value, column] : matrix_[form - columns_]) {
      terms.push_back({value, variable_of(column)});
      if (const std::uint32_t fall = ranges_[column].fall; fall != none)
        terms.push_back({-value, FloatLp::variable_at(fall)});
    }
    lp_.set_cost(lp_.add_row(terms, 0, 0), cost_of(form));
    basis.push_back(ranges_[form].start);
  }
  for (std::uint32_t form = 0; form < ranges_.size(); ++form) set_bounds(form);
  lp_.set_basis(basis);
}

void MarginProgram::set_bounds(std::uint32_t form) {
  const Range& range = ranges_[form];
  const auto [lower, upper] = range.limits;
  if (range.fall == none) return lp_.set_bounds(variable_of(form), lower, upper);
  const double origin = range.origin;
  lp_.set_bounds(variable_of(form), std::max(lower, origin), std::max(upper, origin));
  lp_.set_bounds(FloatLp::variable_at(range.fall), std::max(origin - upper, 0.0),
                 std::max(origin - lower, 0.0));
}

void MarginProgram::update(std::uint32_t row) {
  find_limits(forms_.places[row].form);
  set_bounds(forms_.places[row].form);
}

// A form's share of a proof goes to the row that gives the limit which the proof uses.
MarginProgram::Share MarginProgram::share(std::uint32_t form, double coefficient) const {
  const std::uint32_t row = ranges_[form].sources[coefficient < 0 ? 0 : 1];
  return {row, row == none ? 0 : -coefficient * demands_[row].sign};
}

std::optional<std::vector<MarginProgram::Share>> MarginProgram::solve() {
  for (; !crossed_.empty(); crossed_.pop_back()) {
    const std::uint32_t form = crossed_.back();
    if (ranges_[form].limits[0] > ranges_[form].limits[1])
      return std::vector{share(form, -1), share(form, 1)};
  }
  const FloatLp::Outcome outcome = lp_.find_point(monitor_);
  if (outcome == FloatLp::Outcome::optimal) return std::nullopt;
  std::vector<Share> proof;
  if (outcome != FloatLp::Outcome::infeasible) return proof;
  for (const auto& [coefficient, variable] : lp_.conflict()) {
    const std::uint32_t v = FloatLp::position(variable);
    if (v >= columns_ && v < columns_ + falls_) continue;  // A fall only mirrors its rise.
    const Share next = share(v < columns_ ? v : v - falls_, coefficient);
    if (next.row != none) proof.push_back(next);
  }
  return proof;
}

// The margins share half the room, which leaves some for the rows that come later. Many cramped
// places suggest that the whole neighbourhood is small, so all its margins then shrink.
bool MarginProgram::shrink_margins(std::span<const Share> proof, double room) {
  const auto shrink = [&](std::uint32_t row, double margin) {
    if (is_equation(row) || demands_[row].margin <= margin) return false;
    demands_[row].margin = margin;
    update(row);
    return true;
  };
  const auto inequalities = static_cast<double>(
      std::ranges::count_if(proof, [&](const Share& each) { return !is_equation(each.row); }));
  bool any = false;
  for (const auto [row, weight] : proof) {
    const double allowed = room / (2 * inequalities * weight);
    if (!is_equation(row) && !(allowed >= hopeless_margin)) return false;
    any = shrink(row, allowed) || any;
  }
  if (++shrinkings_ >= policy_of(monitor_).cramped_proofs && margin_cap_ > narrowest_margin) {
    shrinkings_ = 0;
    margin_cap_ /= 16;
    for (std::uint32_t row = 0; row < demands_.size(); ++row)
      shrink(row, margin_cap_ / uneven(row));
  }
  return any;
}

double MarginProgram::least_margin() const noexcept {
  double least = widest_margin;
  for (std::uint32_t row = 0; row < demands_.size(); ++row) {
    if (!is_equation(row)) least = std::min(least, demands_[row].margin);
  }
  return least;
}

double MarginProgram::step(std::uint32_t column) const noexcept {
  const std::uint32_t fall = ranges_[column].fall;
  return lp_.value(variable_of(column)) -
         (fall == none ? 0 : lp_.value(FloatLp::variable_at(fall)));
}

bool MarginProgram::is_basic(std::uint32_t column) const noexcept {
  const std::uint32_t fall = ranges_[column].fall;
  return lp_.status(variable_of(column)) == FloatLp::Status::basic ||
         (fall != none && lp_.status(FloatLp::variable_at(fall)) == FloatLp::Status::basic);
}

bool MarginProgram::is_held(std::uint32_t row) const noexcept {
  const std::uint32_t form = forms_.places[row].form;
  return form >= columns_ && lp_.status(variable_of(form)) != FloatLp::Status::basic;
}

void MarginProgram::remember(LastBasis& last) const {
  for (std::uint32_t column = 0; column < columns_; ++column)
    last.note(near_.cols()[column], is_basic(column));
  for (std::uint32_t row = 0; row < demands_.size(); ++row) {
    const std::uint32_t form = forms_.places[row].form;
    if (form < columns_) continue;
    last.note(near_.rows()[row],
              is_equation(row) ? !is_held(row)
                               : lp_.status(variable_of(form)) != at_limit(demands_[row].sign));
  }
}

}  // namespace clpq::detail
