// By Farkas's lemma, a vector is a sum of generators exactly if each linear function that is
// nonnegative on all of them is nonnegative on it. So a generator serves here as a constraint on
// the coefficients of such a function, and membership is entailment.

#include "generated.hpp"

#include "axes.hpp"

namespace clpq::detail {
namespace {

// The function's value on the generator, as a constraint. Its constant is the last unknown.
Constraint as_constraint(const Row& generator, const Vars& unknowns) {
  std::vector<Term> terms;
  for (const auto& [coefficient, col] : generator.entries)
    terms.push_back({coefficient, unknowns[index(col)]});
  terms.push_back({generator.constant, unknowns.back()});
  return {Expr(terms, 0),
          generator.sense == Sense::zero ? Relation::equal : Relation::greater_equal};
}

// Calls visit(row's value, generator) for each generator, as long as that returns true.
template <class Visit>
bool all_values(const GeneratorList& generators, const Row& row, Monitor& monitor, Visit visit) {
  return generators.all_of([&](const Row& generator) {
    monitor.step(1 + row.entries.size() / 4);
    Integer value = row.constant * generator.constant;
    for (const auto& [coefficient, col] : row.entries) {
      if (const Integer* const coordinate = find(generator.entries, col))
        add_product(value, coefficient, *coordinate);
    }
    return visit(value, generator);
  });
}

}  // namespace

Constraints as_constraints(std::span<const Row> generators, const Vars& unknowns) {
  Constraints constraints;
  for (const Row& each : generators) constraints.push_back(as_constraint(each, unknowns));
  return constraints;
}

bool satisfy_all(const GeneratorList& generators, std::span<const Row> rows, Monitor& monitor) {
  return std::ranges::all_of(rows, [&](const Row& row) {
    return all_values(generators, row, monitor, [&](const Integer& value, const Row& generator) {
      if (!generator.constant.is_zero()) return holds(value.sign(), row.sense);
      return value.is_zero() ||
             (value.sign() > 0 && row.sense != Sense::zero && generator.sense != Sense::zero);
    });
  });
}

Optimum least_value(const GeneratorList& generators, const Expr& objective, Monitor& monitor) {
  Row row;
  fill_row(row, objective - objective.constant(), Relation::greater_equal, monitor);
  std::optional<Rational> least;
  const bool is_bounded =
      all_values(generators, row, monitor, [&](const Integer& value, const Row& generator) {
        if (generator.constant.is_zero()) return holds(value.sign(), generator.sense);
        if (Rational own(value, generator.constant); !least || own < *least) least = std::move(own);
        return true;
      });
  if (!is_bounded) return {Optimum::Kind::unbounded};
  // The row is the objective's linear part, times a positive number.
  const Rational scale =
      row.entries.empty() ? 1 : objective.terms()[0].coefficient / row.entries[0].coefficient;
  return {Optimum::Kind::attained, least.value() * scale + objective.constant()};
}

std::size_t affine_rank(const GeneratorList& generators, std::size_t dimension, Monitor& monitor) {
  Cone orthogonal(1 + dimension);
  std::ignore = generators.all_of([&](const Row& each) {
    monitor.step();
    orthogonal.add_equation(each, monitor);
    return orthogonal.lines().size() != 0;
  });
  return dimension - orthogonal.lines().size();
}

GeneratorList::Shared shadow(const GeneratorList& generators, const Vars& kept, Monitor& monitor) {
  std::vector<Row> rows;
  std::ignore = generators.all_of([&](const Row& each) {
    monitor.step(1 + kept.size() / 4);
    Row row{{}, each.constant, each.sense};
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (const Integer* const coordinate = find(each.entries, col_at(kept[i].index())))
        row.entries.emplace_back(*coordinate, col_at(i));
    }
    normalise(row);
    if (!row.entries.empty() || !row.constant.is_zero()) rows.push_back(std::move(row));
    return true;
  });
  return GeneratorList::of(std::move(rows));
}

bool generates(const GeneratorList& generators, std::span<const Row> others, std::size_t dimension,
               const Control& control) {
  Store store(control);
  const Vars unknowns = store.new_vars(1 + dimension);
  require_consistent(store.tell(as_constraints(generators.flat(), unknowns)));
  return store.entailed_all(as_constraints(others, unknowns));
}

Rows extreme_generators(const GeneratorList& generators, std::size_t dimension, Monitor& monitor) {
  const Vars unknowns = axes(1 + dimension);
  const Constraints minimal =
      clpq::project(unknowns, as_constraints(generators.flat(), unknowns), monitor.control())
          .value();
  Rows rows;
  for (Row& row : rows_of(minimal, monitor)) {
    if (index(row.entries.back().col) == dimension) {
      row.constant = std::move(row.entries.back().coefficient);
      row.entries.pop_back();
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace clpq::detail
