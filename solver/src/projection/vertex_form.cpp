#include "vertex_form.hpp"

#include "project.hpp"

namespace clpq::detail {

VertexForm::VertexForm(std::span<const Row> rows, std::size_t width, Monitor& monitor)
    : cone_(1 + width) {
  for (const Row& row : rows) {
    if (row.sense == Sense::zero) cone_.add_equation(equations_.emplace_back(row), monitor);
  }
  cuts_.reserve(1 + rows.size() - equations_.size());
  require_consistent(cone_.halve_line(cuts_.emplace_back(Row{{}, 1}), monitor));
}

bool VertexForm::cut(std::span<const Row> rows, std::size_t most_rays, Monitor& monitor) {
  for (const Row& row : rows) {
    if (row.sense == Sense::zero) continue;
    while (!cone_.add(row, monitor)) continue;
    if (cone_.cuts() > cuts_.size()) cuts_.push_back(with_sense(row, Sense::nonnegative));
    if (cone_.rays().size() > most_rays) return false;
  }
  return true;
}

bool VertexForm::is_empty() const noexcept {
  for (std::size_t ray = 0; ray < cone_.rays().size(); ++ray) {
    if (!cone_.rays()[ray][0].is_zero()) return false;
  }
  return true;
}

// A facet is a row whose rays are not all on one other row.
std::optional<Rows> VertexForm::minimal_rows(Monitor& monitor) const {
  const RayTable& rays = cone_.rays();
  RayTable incidence(0);
  incidence.reserve_inequalities(rays.size());
  incidence.add(cuts_.size());
  SmallVector<std::size_t, 64> counts(cuts_.size());
  for (std::size_t ray = 0; ray < rays.size(); ++ray) {
    rays.for_each_tight(ray, [&](std::size_t row) {
      incidence.set_tight(row, ray);
      ++counts[row];
    });
  }
  if (std::ranges::find(counts, rays.size()) != counts.end()) return std::nullopt;
  const RayTable::Positions inner = find_inner(incidence, monitor);
  System system{{}, rays.dimension() - 1, rays.dimension() - 1};
  system.rows.reserve(equations_.size() + cuts_.size() - inner.size());
  system.rows.append(equations_);
  for (std::uint32_t row = 1; row < cuts_.size(); ++row) {
    if (!std::ranges::binary_search(inner, row)) system.rows.push_back(cuts_[row]);
  }
  return in_answer_form(std::move(system), monitor);
}

}  // namespace clpq::detail
