#include "description.hpp"

#include <algorithm>
#include <tuple>

#include "axes.hpp"
#include "operand.hpp"

namespace clpq::detail {
namespace {

// A conversion with at most this many facets takes some milliseconds, and may do without a Control.
constexpr double most_deferred_facets = 2000;
// In this many dimensions and rows, keeping the vertices pays even if they outnumber the rows.
constexpr std::size_t few_dimensions = 6;
constexpr std::size_t most_rows_with_form = 256;
constexpr std::size_t rays_per_row = 50;

// At least the number of facets of the hull of `count` generators (McMullen, 1970).
double most_facets(std::size_t count, std::size_t dimension) noexcept {
  auto facets = static_cast<double>(std::max(count, dimension));
  for (std::size_t k = 2; k <= dimension / 2 && 2 * k <= count; ++k)
    facets *= static_cast<double>(count - k) / static_cast<double>(k);
  return 2 * facets;
}

std::size_t few_beside(std::size_t rows) noexcept { return 2 * rows + 4; }

std::vector<Row> as_vector(Rows&& rows) {
  return {std::make_move_iterator(rows.begin()), std::make_move_iterator(rows.end())};
}

constexpr auto entry_key = [](const Entry& entry) {
  return std::tie(entry.col, entry.coefficient);
};

bool is_same_row(const Row& a, const Row& b) {
  return a.sense == b.sense && a.constant == b.constant &&
         std::ranges::equal(a.entries, b.entries, {}, entry_key, entry_key);
}

std::vector<Row> without_repeats(std::vector<Row> rows) {
  std::ranges::sort(rows, [](const Row& a, const Row& b) {
    if (a.sense != b.sense || a.constant != b.constant)
      return std::tie(a.sense, a.constant) < std::tie(b.sense, b.constant);
    return std::ranges::lexicographical_compare(a.entries, b.entries, {}, entry_key, entry_key);
  });
  rows.erase(std::ranges::unique(rows, is_same_row).begin(), rows.end());
  return rows;
}

}  // namespace

GeneratorList::Shared GeneratorList::joined(Shared a, Shared b) {
  const std::size_t total = a->count + b->count;
  const bool is_short = a->is_short && b->is_short;
  return std::make_shared<const GeneratorList>(
      GeneratorList{{}, std::move(a), std::move(b), total, is_short});
}

GeneratorList::Shared GeneratorList::of(std::vector<Row> rows) {
  constexpr std::size_t longest = 256;
  const bool is_short = std::ranges::all_of(rows, [](const Row& row) {
    return row.constant.bits() <= longest && std::ranges::all_of(row.entries, [](const Entry& e) {
             return e.coefficient.bits() <= longest;
           });
  });
  const std::size_t count = rows.size();
  return std::make_shared<const GeneratorList>(
      GeneratorList{std::move(rows), {}, {}, count, is_short});
}

std::vector<Row> GeneratorList::flat() const {
  std::vector<Row> all;
  all.reserve(count);
  for (SmallVector<const GeneratorList*, 16> open{this}; !open.empty();) {
    const GeneratorList& list = *open.back();
    open.pop_back();
    all.insert(all.end(), list.own.begin(), list.own.end());
    if (list.left) open.append(std::array{list.left.get(), list.right.get()});
  }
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

Description::Shared Description::of_rows(std::size_t dimension, Rows&& answer) {
  auto description = std::make_shared<Description>(dimension);
  description->is_closed_ = std::ranges::find(answer, Sense::positive, &Row::sense) == answer.end();
  description->rows_.get([&] { return as_vector(std::move(answer)); });
  return description;
}

Description::Shared Description::of_generators(std::size_t dimension,
                                               GeneratorList::Shared generators, Monitor& monitor) {
  auto description = std::make_shared<Description>(dimension);
  const double facets = most_facets(generators->count, dimension);
  const bool may_wait = generators->is_short && facets <= most_deferred_facets &&
                        facets <= static_cast<double>(monitor.limits().projection_size);
  description->given_ = std::move(generators);
  if (may_wait) return description;
  // A long chain of shared lists would be freed by deep recursion, and operands with a common
  // ancestor would double the list at each join.
  if (description->given_->left)
    description->given_ = GeneratorList::of(without_repeats(description->given_->flat()));
  std::ignore = description->rows(monitor);
  return description;
}

const std::vector<Row>& Description::rows(Monitor& monitor) const {
  return rows_.get([&] {
    if (!given_) return rows_of(*constraints_.known(), monitor);
    System system{{}, dimension_, dimension_};
    convert(given_->flat(), 1 + dimension_, system.rows, monitor).finish();
    return as_vector(in_answer_form(std::move(system), monitor));
  });
}

// As in an answer of project(), the equations of ground dimensions come first.
const Constraints& Description::constraints() const {
  return constraints_.get([&] {
    const Control unbounded;
    Monitor monitor(unbounded, Phase::projecting);
    const Vars names = axes(dimension_);
    const std::vector<Row>& all = rows(monitor);
    Constraints answer;
    answer.reserve(all.size());
    for (const bool grounds : {true, false}) {
      for (const Row& row : all) {
        if ((row.sense == Sense::zero && row.entries.size() == 1) == grounds)
          append_constraint(row, names, answer);
      }
    }
    return answer;
  });
}

std::size_t Description::most_rays(std::size_t row_count) const noexcept {
  return dimension_ <= few_dimensions ? rays_per_row * (row_count + 1) : few_beside(row_count);
}

const VertexForm* Description::form(Monitor& monitor) const {
  return form_
      .get([&]() -> Form {
        constexpr std::size_t most_dimensions = 16;
        const std::vector<Row>& all = rows(monitor);
        if (all.size() > most_rows_with_form || dimension_ > most_dimensions) return nullptr;
        auto made = std::make_unique<VertexForm>(all, dimension_, monitor);
        return made->cut(all, most_rays(all.size()), monitor) ? std::move(made) : nullptr;
      })
      .get();
}

// Once the facets are known, the vertices are worth finding, since the given list may be much
// longer.
GeneratorList::Shared Description::few_generators(Monitor& monitor) const {
  if (given_ && (rows_.known() == nullptr || given_->count <= few_beside(dimension_)))
    return given_;
  return enumerated_.get([&]() -> GeneratorList::Shared {
    const VertexForm* const both = form(monitor);
    if (both == nullptr) return given_;
    if (both->cone().rays().size() > few_beside(rows(monitor).size())) return nullptr;
    Rows generators;
    both->cone().write_lines(generators);
    both->cone().write_rays(generators, monitor);
    return GeneratorList::of(as_vector(std::move(generators)));
  });
}

std::optional<bool> Description::satisfies(std::span<const Row> wanted, Monitor& monitor) const {
  const std::vector<Row>& own = rows(monitor);
  const auto is_own = [&](const Row& row) {
    return std::ranges::any_of(own, [&](const Row& each) { return is_same_row(each, row); });
  };
  if (own.size() <= most_rows_with_form && std::ranges::all_of(wanted, is_own)) return true;
  const VertexForm* const both = form(monitor);
  if (both == nullptr) return std::nullopt;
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
  if (!is_closed_ || dimension_ > few_dimensions || more.size() > most_rows_with_form ||
      !std::ranges::all_of(more, is_weak) || form(monitor) == nullptr) {
    return std::nullopt;
  }
  auto both = std::make_unique<VertexForm>(*form(monitor));
  if (!both->cut(more, most_rays(both->cone().cuts() + more.size()), monitor)) return std::nullopt;
  if (both->is_empty()) return nullptr;
  std::optional<Rows> minimal = both->minimal_rows(monitor);
  if (!minimal) return std::nullopt;
  auto description = std::make_shared<Description>(dimension_);
  if (both->cone().cuts() <= std::max<std::size_t>(64, 2 * minimal->size()))
    description->form_.get([&] { return Form(std::move(both)); });
  description->rows_.get([&] { return as_vector(std::move(*minimal)); });
  return description;
}

}  // namespace clpq::detail
