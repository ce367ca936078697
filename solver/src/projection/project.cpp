// The pipeline of a projection: substitute the equations, simplify, split into parts, and find the
// facets of each part. Strict rows are reduced to weak ones here.

#include "project.hpp"

#include "../policy/race.hpp"
#include "../redundancy/redundancy.hpp"
#include "cone_product.hpp"
#include "eliminator.hpp"
#include "facets.hpp"
#include "long_sums.hpp"

namespace clpq::detail {
namespace {

bool is_strict(const Row& row) noexcept { return row.sense == Sense::positive; }

// Appends the inequalities, in the given order, to the equations of an answer.
Rows assemble(Rows&& answer, Rows& inequalities, RowOrder& order, Monitor& monitor) {
  monitor.check_projection_size(order.size());
  note_peak(monitor, &Counters::peak_size, order.size());
  arrange(inequalities, order);
  if (answer.empty()) return std::move(inequalities);
  answer.reserve(answer.size() + inequalities.size());
  for (Row& row : inequalities) answer.push_back(std::move(row));
  return std::move(answer);
}

// Forcing ConeProduct leaves the systems that it cannot take to the race.
Method method_for_parts(const Monitor& monitor) noexcept {
  return method_of(monitor) == Method::cone_product ? Method::race : method_of(monitor);
}

// A strict row f > 0 means f >= epsilon for some epsilon > 0 (Bagnara, Hill and Zaffanella, 2005).
// So this adds epsilon as a target, and projects the weak rows. The facets that bound epsilon from
// above are then the strict rows of the answer, though some may be redundant.
void eliminate_from_strict(System& part, Monitor& monitor) {
  count(monitor, &Counters::strict_projections);
  const Col epsilon = col_at(part.targets);
  for (Row& row : part.rows) {
    for (Entry& entry : row.entries) {
      if (part.is_hidden(entry.col)) entry.col = col_at(index(entry.col) + 1);
    }
    if (!is_strict(row)) continue;
    row.entries.emplace_back(-1, epsilon);
    sort_and_merge(row.entries);
    row.sense = Sense::nonnegative;
  }
  part.rows.push_back({{{1, epsilon}}});
  ++part.width;
  ++part.targets;
  FacetSearch search(method_for_parts(monitor), monitor);
  search.add_part(part);
  search.finish();

  part = {std::move(search.facets), index(epsilon), index(epsilon)};
  for (Row& row : part.rows) {
    if (!part.has_hidden(row)) continue;
    row.entries.pop_back();
    row.sense = Sense::positive;
    normalise(row);
  }
}

// If two strict rows cut off the same face, either may stay. Sorting first fixes the choice.
Rows project_strict(System& part, Monitor& monitor) {
  if (part.hidden() > 0) eliminate_from_strict(part, monitor);
  RowOrder order = sort_and_drop_parallel(part.rows);
  arrange(part.rows, order);
  drop_redundant(part, monitor);
  return std::move(part.rows);
}

// As project(), for a system in which no equation has a hidden variable.
Rows project_reduced(System& system, Monitor& monitor) {
  Rows equations;
  solve_equations(system, equations, monitor);
  RowOrder order = simplify(system, monitor);
  FacetSearch search(method_for_parts(monitor), monitor);
  const auto add = [&](System& part, std::span<const Col> origins) {
    if (std::ranges::none_of(part.rows, is_strict)) return search.add_part(part, origins);
    search.add_facets(project_strict(part, monitor), origins);
  };
  if (!take_open_parts(system, add))
    return assemble(std::move(equations), system.rows, order, monitor);
  search.finish();
  search.add_facets(std::move(system.rows));
  order = sort_and_drop_parallel(search.facets);
  return assemble(std::move(equations), search.facets, order, monitor);
}

void eliminate_cheaply(System& system, Monitor& monitor) {
  merge_long_sums(system, monitor);
  Eliminator eliminator(system, monitor);
  eliminator.use_equations();
  eliminator.eliminate_cheap();
}

// The steps of eliminate_cheaply and project_reduced, for a closed system, as a Job.
Job project_closed(const System& whole, Method method, Rows& answer, Monitor& monitor) {
  System system = whole;
  eliminate_cheaply(system, monitor);
  Rows equations;
  solve_equations(system, equations, monitor);
  FacetSearch search(method, monitor);
  search.add_system(system);
  for (Job job = search.run(); !job.advance();) co_yield job.work_left();
  RowOrder order = sort_and_drop_parallel(search.facets);
  answer = assemble(std::move(equations), search.facets, order, monitor);
}

// Races the product's present stage against the rest of the pipeline. Returns whether the product
// wins; if it does not, `answer` is the projection.
bool race_product(ConeProduct& product, const System& system, Method method, Rows& answer,
                  Monitor& monitor) {
  Race race(monitor);
  race.enter([&] { return product.next_stage(monitor); }, product.priority(monitor), false);
  race.enter([&] { return project_closed(system, method, answer, monitor); }, {});
  while (!race.take_turn()) race.set_priority(0, product.priority(monitor));
  return race.winner() == 0;
}

// The product runs before the equations are substituted, because substitution would mix its
// factors.
Rows project_product(ConeProduct& product, const System& system, Monitor& monitor) {
  Rows answer;
  if (!race_product(product, system, Method::race, answer, monitor)) return answer;
  // The generators have proved few enough to enumerate, so a method that avoids them gains little.
  const Method other = product.are_weights(monitor) ? Method::race : Method::incidence_elimination;
  if (!race_product(product, system, other, answer, monitor)) return answer;
  note_win(monitor, &Counters::cone_product_wins, system);
  System image{std::move(product.answer()), system.targets, system.targets};
  return product.is_minimal() ? in_answer_form(std::move(image), monitor)
                              : project_reduced(image, monitor);
}

// On a system that cheap eliminations leave small, looking for a product costs more than it saves.
bool may_gain_by_product(const System& reduced, const Policy& policy) noexcept {
  return reduced.hidden() >= policy.product_hidden ||
         (reduced.hidden() > 1 && reduced.rows.size() >= policy.product_rows);
}

}  // namespace

Rows in_answer_form(System&& minimal, Monitor& monitor) {
  Rows equations;
  solve_equations(minimal, equations, monitor);
  RowOrder order = sort_and_drop_parallel(minimal.rows);
  return assemble(std::move(equations), minimal.rows, order, monitor);
}

Rows project(System&& system, Monitor& monitor) {
  if constexpr (checks_are_on) system.check();
  if (std::ranges::any_of(system.rows, [&](const Row& row) { return system.has_hidden(row); })) {
    if (method_for_parts(monitor) == Method::race) {
      if (auto product = ConeProduct::of(system, monitor))
        return project_product(*product, system, monitor);
    }
    eliminate_cheaply(system, monitor);
  }
  return project_reduced(system, monitor);
}

Rows project(Draft& draft, std::span<const Col> targets, std::size_t width, Monitor& monitor) {
  if (System reduced; draft.reduce(targets, width, reduced, monitor) &&
                      !may_gain_by_product(reduced, policy_of(monitor)))
    return reduced.rows.empty() ? Rows() : project_reduced(reduced, monitor);
  System whole;
  draft.copy(targets, width, whole);
  return project(std::move(whole), monitor);
}

// Sorted as in an answer, the facets of the closure are in the order of the system's rows.
void drop_redundant(System& system, Monitor& monitor) {
  System closure{{}, system.width, system.width};
  for (const Row& row : system.rows) {
    if (row.sense != Sense::nonzero) closure.rows.push_back(with_sense(row, Sense::nonnegative));
  }
  std::vector<bool> is_facet(closure.rows.size());
  FacetSearch search(method_for_parts(monitor), monitor);
  search.add_system(closure);
  search.finish();
  const RowOrder facets = sort_and_drop_parallel(search.facets);
  for (std::size_t i = 0, found = 0; found < facets.size(); ++i) {
    is_facet.at(i) = are_parallel(system.rows[i], *facets[found]);
    if (is_facet[i]) ++found;
  }
  drop_needless_strict(system, is_facet, monitor);
}

}  // namespace clpq::detail
