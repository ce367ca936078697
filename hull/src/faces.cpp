#include "faces.hpp"

#include <algorithm>
#include <cmath>

namespace clpq {
namespace detail {
namespace {

// The row 1 >= 0, which bounds the cone over a polyhedron where that has rays.
const Row& horizon() {
  static const Row row{{}, 1};
  return row;
}

bool is_linear(const Row* row) noexcept { return row->sense == Sense::zero; }
bool is_linear_row(const Row& row) noexcept { return is_linear(&row); }

// Appends the row as a dense vector, scaled so that no number exceeds 2.
void append_doubles(const Row& row, std::size_t dimension, std::vector<double>& doubles) {
  const Integer* largest = &row.constant;
  for (const Entry& entry : row.entries) {
    if (entry.coefficient.bits() > largest->bits()) largest = &entry.coefficient;
  }
  doubles.resize(doubles.size() + 1 + dimension);
  if (largest->is_zero()) return;
  const std::span<double> own = std::span(doubles).last(1 + dimension);
  own[0] = ratio(row.constant, *largest);
  for (const auto& [coefficient, col] : row.entries)
    own[1 + index(col)] = ratio(coefficient, *largest);
}

// The edges of a pointed cone of this rank, whose extreme rays are those of `rays` that are not
// linear.
Relations find_adjacent(const RowList& rays, RowList facets, std::size_t dimension,
                        std::size_t rank, Monitor& monitor) {
  facets.erase_if(is_linear);
  RowList extreme;
  Positions places;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    if (!is_linear(rays[i])) extreme.push_back(rays[i]), places.push_back(i);
  }
  const std::size_t words = facets.size() / 64 + 1;
  std::vector<RayTable::Bits> sets(extreme.size() * words);
  const Relations tight = find_incidence(extreme, facets, dimension, monitor);
  for (std::size_t ray = 0; ray < tight.size(); ++ray) {
    for (const std::size_t facet : tight[ray])
      sets[ray * words + facet / 64] |= RayTable::Bits{1} << facet % 64;
  }
  Edges edges;
  if (!extreme.empty()) find_all_edges(sets, words, rank, edges, monitor);
  Relations adjacent(rays.size());
  for (const auto [from, to] : edges) {
    adjacent[places[from]].push_back(places[to]);
    adjacent[places[to]].push_back(places[from]);
  }
  for (Positions& each : adjacent) std::ranges::sort(each);
  return adjacent;
}

std::size_t rank_of(const Faces& faces) {
  return 1 + faces.dimension -
         static_cast<std::size_t>(std::ranges::count_if(faces.constraints, is_linear) +
                                  std::ranges::count_if(faces.generators, is_linear_row));
}

}  // namespace

// Doubles only rule a pair out, by a margin far above their rounding errors.
Relations find_incidence(const RowList& rows, const RowList& others, std::size_t dimension,
                         Monitor& monitor) {
  constexpr double margin = 1e-9;
  const std::size_t size = 1 + dimension;
  std::vector<double> doubles;
  for (const Row* const other : others) append_doubles(*other, dimension, doubles);
  Relations incidence;
  for (const Row* const row : rows) {
    monitor.step(1 + others.size() * (1 + row->entries.size()) / 32);
    std::vector<double> own;
    append_doubles(*row, dimension, own);
    const RayTable exact({&row, 1}, size, 0);
    const double error = margin * static_cast<double>(1 + row->entries.size());
    Positions& tight = incidence.emplace_back();
    for (std::size_t i = 0; i < others.size(); ++i) {
      const double* const other = &doubles[i * size];
      double product = own[0] * other[0];
      for (const Entry& entry : row->entries)
        product += own[1 + index(entry.col)] * other[1 + index(entry.col)];
      if (std::abs(product) <= error && dot(*others[i], exact[0]).is_zero()) tight.push_back(i);
    }
  }
  return incidence;
}

Faces::Faces(const Description& description, std::size_t width, Monitor& monitor)
    : dimension(width),
      constraints(description.listed_rows(monitor)),
      generators(description.minimal_generators(monitor)) {}

// A row that is no facet does no harm to the test for edges, so the horizon is always added.
Relations Faces::adjacent_generators(Monitor& monitor) const {
  RowList facets = constraints;
  facets.push_back(&horizon());
  return find_adjacent(listed(generators), std::move(facets), dimension, rank_of(*this), monitor);
}

// The horizon is a facet of the cone unless a constraint is tight on all rays. It then takes part
// in the test, but is not reported.
Relations Faces::adjacent_constraints(Monitor& monitor) const {
  RowList rays = listed(generators);
  rays.erase_if([](const Row* row) { return is_linear(row) || !row->constant.is_zero(); });
  RowList facets = constraints;
  const Relations tight = find_incidence(constraints, rays, dimension, monitor);
  bool is_covered = false;
  for (std::size_t i = 0; i < tight.size(); ++i)
    is_covered |= !is_linear(constraints[i]) && tight[i].size() == rays.size();
  if (!is_covered) facets.push_back(&horizon());
  Relations adjacent =
      find_adjacent(facets, listed(generators), dimension, rank_of(*this), monitor);
  adjacent.resize(constraints.size());
  for (Positions& each : adjacent) std::erase(each, constraints.size());
  return adjacent;
}

}  // namespace detail

std::vector<std::vector<std::size_t>> Polyhedron::incidence(const Control& control) const {
  if (is_empty()) return detail::Relations(1);
  detail::Monitor monitor(control, Phase::projecting);
  const detail::Faces faces(*description_, dimension_, monitor);
  detail::RowList generators = detail::listed(faces.generators);
  generators.erase_if(detail::is_linear);
  return find_incidence(faces.constraints, generators, dimension_, monitor);
}

std::vector<std::vector<std::size_t>> Polyhedron::adjacency(const Control& control) const {
  if (is_empty()) return {};
  detail::Monitor monitor(control, Phase::projecting);
  const detail::Faces faces(*description_, dimension_, monitor);
  detail::Relations adjacent = faces.adjacent_generators(monitor);
  const std::ptrdiff_t lines = std::ranges::count_if(faces.generators, detail::is_linear_row);
  adjacent.erase(adjacent.begin(), adjacent.begin() + lines);
  for (detail::Positions& each : adjacent) {
    for (std::size_t& other : each) other -= static_cast<std::size_t>(lines);
  }
  return adjacent;
}

}  // namespace clpq
