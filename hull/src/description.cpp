#include "description.hpp"

#include <algorithm>
#include <tuple>

#include "axes.hpp"
#include "generated.hpp"
#include "operand.hpp"

namespace clpq::detail {
namespace {

// At least the number of facets of the hull of `count` generators (McMullen, 1970).
double most_facets(std::size_t count, std::size_t dimension) noexcept {
  auto facets = static_cast<double>(std::max(count, dimension));
  for (std::size_t k = 2; k <= dimension / 2 && 2 * k <= count; ++k)
    facets *= static_cast<double>(count - k) / static_cast<double>(k);
  return 2 * facets;
}

// The most generators that count as few beside this many rows.
std::size_t few_beside(std::size_t rows, const Policy& policy) noexcept {
  return policy.rays_per_row * (rows + 2);
}

std::vector<Row> as_vector(Rows&& rows) {
  return {std::make_move_iterator(rows.begin()), std::make_move_iterator(rows.end())};
}

std::vector<Row> without_repeats(std::vector<Row> rows) {
  for (const std::size_t repeat : find_repeats(rows)) rows[repeat] = {};
  std::erase_if(rows, [](const Row& row) { return row.entries.empty() && row.constant.is_zero(); });
  return rows;
}

}  // namespace

GeneratorList::Shared GeneratorList::joined(Shared a, Shared b) {
  const std::size_t total = a->count + b->count;
  const std::size_t bits = std::max(a->bits, b->bits);
  return std::make_shared<const GeneratorList>(
      GeneratorList{{}, std::move(a), std::move(b), total, bits});
}

GeneratorList::Shared GeneratorList::of(std::vector<Row> rows) {
  std::size_t bits = 0;
  for (const Row& row : rows) {
    bits = std::max(bits, row.constant.bits());
    for (const Entry& entry : row.entries) bits = std::max(bits, entry.coefficient.bits());
  }
  const std::size_t count = rows.size();
  return std::make_shared<const GeneratorList>(GeneratorList{std::move(rows), {}, {}, count, bits});
}

std::vector<Row> GeneratorList::flat() const {
  std::vector<Row> all;
  all.reserve(count);
  std::ignore = all_of([&](const Row& each) { return all.push_back(each), true; });
  return all;
}

std::vector<Row> rows_of(const Constraints& constraints, Monitor& monitor) {
  std::vector<Row> rows;
  rows.reserve(constraints.size());
  for (const Constraint& each : constraints) {
    monitor.step();
    fill_row(rows.emplace_back(), each.expr(), each.relation(), monitor);
  }
  return rows;
}

Description::Shared Description::of_constraints(std::size_t dimension, Constraints answer) {
  auto description = std::make_shared<Description>(dimension);
  description->is_closed_ = std::ranges::none_of(answer, is_strict);
  description->constraints_.get([&] { return std::move(answer); });
  return description;
}

Description::Shared Description::of_generators(std::size_t dimension,
                                               GeneratorList::Shared generators, Monitor& monitor,
                                               bool may_wait) {
  auto description = std::make_shared<Description>(dimension);
  description->given_ = std::move(generators);
  if (may_wait || description->has_few_facets(monitor)) {
    count(monitor, &Counters::deferred_conversions);
    return description;
  }
  // A long chain of shared lists would be freed by deep recursion, and operands with a common
  // ancestor would double the list at each join.
  if (description->given_->left)
    description->given_ = GeneratorList::of(without_repeats(description->given_->flat()));
  std::ignore = description->rows(monitor);
  return description;
}

bool Description::has_few_facets(const Monitor& monitor) const noexcept {
  const Policy& policy = policy_of(monitor);
  const std::size_t most = std::min(policy.deferred_facets.value, monitor.limits().projection_size);
  return given_->bits <= policy.deferred_bits &&
         most_facets(given_->count, dimension_) <= static_cast<double>(most);
}

std::optional<std::vector<Row>> Description::find_rows(std::uint64_t most_work,
                                                       Monitor& monitor) const {
  System system{{}, dimension_, dimension_};
  if (!convert(given_->flat(), 1 + dimension_, system.rows, monitor, most_work))
    return std::nullopt;
  return as_vector(in_answer_form(std::move(system), monitor));
}

const std::vector<Row>& Description::rows(Monitor& monitor) const {
  return rows_.get([&] {
    return given_ ? find_rows(Monitor::Turn::endless, monitor).value()
                  : rows_of(*constraints_.known(), monitor);
  });
}

// Each attempt has at least twice the work of the one before, so all of them together cost at most
// twice as much as the programs.
const GeneratorList* Description::generators_if_cheaper(std::size_t programs,
                                                        Monitor& monitor) const {
  if (only_generators() == nullptr || has_few_facets(monitor)) return nullptr;
  const std::uint64_t stake = program_work_ +=
      programs * policy_of(monitor).membership_work * given_->count * (1 + dimension_);
  if (stake > 2 * failed_work_) {
    if (auto found = find_rows(stake, monitor)) {
      rows_.get([&] { return std::move(*found); });
      return nullptr;
    }
    failed_work_ = stake;
  }
  choose(monitor, &Counters::generator_programs, "the facets of ", given_->count,
         " generators need over ", failed_work_.load(), " steps");
  return given_.get();
}

// As in an answer of project(), the equations of ground dimensions come first.
RowList Description::listed_rows(Monitor& monitor) const {
  RowList listed;
  for (const bool grounds : {true, false}) {
    for (const Row& row : rows(monitor)) {
      if ((row.sense == Sense::zero && row.entries.size() == 1) == grounds) listed.push_back(&row);
    }
  }
  return listed;
}

const Constraints& Description::constraints(const Control& control) const {
  return constraints_.get([&] {
    Monitor monitor(control, Phase::projecting);
    const Vars names = axes(dimension_);
    Constraints answer;
    answer.reserve(rows(monitor).size());
    for (const Row* const row : listed_rows(monitor)) {
      monitor.step();
      append_constraint(*row, names, answer);
    }
    return answer;
  });
}

std::size_t Description::most_rays(std::size_t row_count, const Policy& policy) const noexcept {
  return dimension_ <= policy.cut_dimensions ? policy.cut_rays_per_row * (row_count + 1)
                                             : few_beside(row_count, policy);
}

const DoubleDescription* Description::both_forms(Monitor& monitor) const {
  const auto enumerate = [&]() -> Both {
    const Policy& policy = policy_of(monitor);
    const std::vector<Row>& all = rows(monitor);
    if (all.size() > policy.described_rows || dimension_ > policy.described_dimensions)
      return nullptr;
    auto made = std::make_unique<DoubleDescription>(all, dimension_, monitor);
    return made->cut(all, most_rays(all.size(), policy), monitor) ? std::move(made) : nullptr;
  };
  return both_.get(enumerate).get();
}

// Once the facets are known, the vertices are worth finding, since the given list may be much
// longer.
GeneratorList::Shared Description::few_generators(Monitor& monitor) const {
  const Policy& policy = policy_of(monitor);
  if (given_ && (rows_.known() == nullptr || given_->count <= few_beside(dimension_, policy)))
    return given_;
  return enumerated_.get([&]() -> GeneratorList::Shared {
    const DoubleDescription* const both = both_forms(monitor);
    if (both == nullptr) return given_;
    if (both->cone().rays().size() > few_beside(rows(monitor).size(), policy)) return nullptr;
    Rows generators;
    both->write_generators(generators);
    monitor.step(generators.size());
    return GeneratorList::of(as_vector(std::move(generators)));
  });
}

std::optional<bool> Description::satisfies(std::span<const Row> wanted, Monitor& monitor) const {
  if (const GeneratorList* const generators = only_generators())
    return satisfy_all(*generators, wanted, monitor);
  const std::vector<Row>& own = rows(monitor);
  const auto is_own = [&](const Row& row) {
    return std::ranges::any_of(
        own, [&](const Row& each) { return std::is_eq(compare_rows(each, row)); });
  };
  if (own.size() <= policy_of(monitor).described_rows && std::ranges::all_of(wanted, is_own))
    return true;
  const DoubleDescription* const both = both_forms(monitor);
  if (both == nullptr) return std::nullopt;
  count(monitor, &Counters::generator_inclusions);
  const RayTable& lines = both->cone().lines();
  const RayTable& rays = both->cone().rays();
  bool touches = false;
  for (const Row& row : wanted) {
    monitor.step(1 + rays.size() / 8);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (!dot(row, lines[i]).is_zero()) return false;
    }
    for (std::size_t i = 0; i < rays.size(); ++i) {
      const int sign = dot(row, rays[i]).sign();
      if (sign < 0 || (sign > 0 && row.sense == Sense::zero)) return false;
      touches = touches || (sign == 0 && row.sense == Sense::positive && !rays[i][0].is_zero());
    }
  }
  return touches && !is_closed_ ? std::nullopt : std::optional(!touches);
}

bool Description::is_plainly_within(const Description& other, Monitor& monitor) const {
  const auto has_facets = [](const Description& each) {
    return !each.given_ || each.rows_.known() != nullptr;
  };
  return other.is_closed_ && has_facets(*this) && has_facets(other) &&
         satisfies(other.rows(monitor), monitor) == true;
}

// The result keeps its vertices only while the rows that have become redundant are few.
std::optional<Description::Shared> Description::cut(std::span<const Row> more,
                                                    Monitor& monitor) const {
  const auto is_weak = [](const Row& row) { return row.sense == Sense::nonnegative; };
  const Policy& policy = policy_of(monitor);
  if (!is_closed_ || dimension_ > policy.cut_dimensions || more.size() > policy.described_rows ||
      !std::ranges::all_of(more, is_weak) || both_forms(monitor) == nullptr) {
    return std::nullopt;
  }
  auto both = std::make_unique<DoubleDescription>(*both_forms(monitor));
  if (!both->cut(more, most_rays(both->cone().cuts() + more.size(), policy), monitor))
    return std::nullopt;
  choose(monitor, &Counters::generator_meets, more.size(), " rows in ", dimension_, " dimensions");
  if (both->is_empty()) return nullptr;
  std::optional<System> minimal = both->minimal_system(monitor);
  if (!minimal) return std::nullopt;
  auto description = std::make_shared<Description>(dimension_);
  if (both->cone().cuts() <= std::max<std::size_t>(policy.kept_cuts, 2 * minimal->rows.size()))
    description->both_.get([&] { return Both(std::move(both)); });
  description->rows_.get([&] { return as_vector(in_answer_form(std::move(*minimal), monitor)); });
  return description;
}

}  // namespace clpq::detail
