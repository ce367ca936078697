// Volume, incidence, adjacency, redundancy, and the questions that generators answer, under random
// policies. Each oracle goes through constraints and a store, which other tests check against PPL.
#include <clpq/clpq.hpp>
#include <set>

#include "harness.hpp"
#include "support/library.hpp"

namespace faces {
namespace {

using clpq::Constraints;
using clpq::Coordinates;
using clpq::Polyhedron;
using clpq::Rational;
using model::Random;

std::vector<Coordinates> some_vectors(Random& random, std::size_t count, std::size_t dimension) {
  const int largest = random.between(1, 3);
  const Rational scale = random.one_in(6)
                             ? Rational("123456789012345678901234567/1000000000000000000000000007")
                             : Rational(1, random.between(1, 2));
  std::vector<Coordinates> vectors(count, Coordinates(dimension));
  for (Coordinates& vector : vectors) {
    for (Rational& each : vector) each = scale * random.between(-largest, largest);
  }
  return vectors;
}

clpq::Generators some_generators(Random& random, std::size_t dimension, bool is_bounded) {
  const auto few = [&](std::size_t odds) {
    return is_bounded || !random.one_in(odds) ? 0 : 1 + random.below(3);
  };
  return {some_vectors(random, 1 + random.below(4 * dimension), dimension),
          some_vectors(random, few(2), dimension), some_vectors(random, few(6), dimension)};
}

// The same set, made from its constraints under the default policy.
Polyhedron by_constraints(std::size_t dimension, const clpq::Generators& generators) {
  return {model::names(dimension),
          Polyhedron::from_generators(dimension, generators).constraints()};
}

Rational value_at(const clpq::Expr& form, const Coordinates& point, bool is_direction) {
  Rational value = is_direction ? 0 : form.constant();
  for (const auto& [coefficient, var] : form.terms()) value += coefficient * point[var.index()];
  return value;
}

// Between the levels of two vertices, a slice's volume is a polynomial. Up to four dimensions that
// is at most cubic, so Simpson's rule is exact.
Rational volume_by_slices(const Polyhedron& polytope) {
  if (polytope.dimension() == 0) return 1;
  std::set<Rational> levels;
  for (const Coordinates& vertex : polytope.generators().vertices) levels.insert(vertex[0]);
  const auto slice = [&](const Rational& level) {
    return volume_by_slices(
        polytope.constrain({clpq::Var(0) == level}).remove_dimensions({clpq::Var(0)}));
  };
  Rational total;
  for (auto low = levels.begin(), high = std::next(low); high != levels.end(); low = high++)
    total += (*high - *low) * (slice(*low) + 4 * slice((*low + *high) / 2) + slice(*high)) / 6;
  return total;
}

bool entail(const Constraints& given, const Constraints& wanted) {
  clpq::Store store;
  clpq::Renaming copy(store);
  return !store.tell(copy(given)) || store.entailed_all(copy(wanted));
}

// Calls test(random, control) for each seed, under a random policy.
template <class Test>
void under_policies(int seeds, Test test) {
  for_each_seed(seeds, [&](Random& random) {
    const clpq::detail::Policy policy = shuffle().policy.value_or(model::random_policy(random));
    INFO(model::to_string(policy));
    test(random, clpq::Control{.statistics = &shuffle().statistics, .policy = &policy});
  });
}

}  // namespace

TEST_SUITE("faces") {
  TEST_CASE("generators answer as the constraints do [shuffles]") {
    under_policies(300, [](Random& random, const clpq::Control& control) {
      const std::size_t n = 1 + random.below(4);
      const clpq::Generators given = some_generators(random, n, false);
      const Polyhedron known = by_constraints(n, given);
      const auto fresh = [&] { return Polyhedron::from_generators(n, given, control); };
      const Polyhedron lasting = fresh();
      for (const Coordinates& point : some_vectors(random, 6, n))
        REQUIRE(lasting.contains(point, control) == known.contains(point));
      const clpq::Generators others = some_generators(random, n, random.one_in(2));
      const Polyhedron other = by_constraints(n, others);
      REQUIRE(fresh().includes(Polyhedron::from_generators(n, others, control), control) ==
              known.includes(other));
      REQUIRE(fresh().includes(known, control));
      REQUIRE(other.includes(fresh(), control) == other.includes(known));
      const model::Row row = random_row(random, n, {.strict = true}, {});
      const clpq::Constraint constraint = to_library(row, model::names(n));
      REQUIRE(fresh().entails(constraint, control) == known.entails(constraint));
      REQUIRE(fresh().inf(constraint.expr(), control).kind == known.inf(constraint.expr()).kind);
      REQUIRE(fresh().sup(constraint.expr(), control).value == known.sup(constraint.expr()).value);
      REQUIRE(fresh().is_bounded(control) == known.is_bounded());
      REQUIRE(fresh().affine_dimension(control) == known.affine_dimension());
      REQUIRE(fresh().generators(control) == known.generators());
      clpq::Vars kept = model::names(n);
      random.shuffle(kept);
      kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(random.below(n + 1)), kept.end());
      REQUIRE(fresh().project(kept, control) == known.project(kept));
    });
    if (runs_usual_seeds()) require_each_ran(shuffle().statistics, {"generator_programs"});
  }

  TEST_CASE("a point in the hull of 64 points in 32 dimensions needs no facet") {
    Random random(1);
    const clpq::Generators given{some_vectors(random, 64, 32)};
    clpq::Statistics statistics;
    const clpq::Control control{.statistics = &statistics};
    const Polyhedron hull = Polyhedron::from_generators(32, given, control);
    CHECK(hull.contains(given.vertices[7], control));
    CHECK(!hull.contains(Coordinates(32, 4), control));
    CHECK(statistics.value("generator_programs") == 2);
  }

  TEST_CASE("volumes are the integrals of their slices [shuffles]") {
    under_policies(60, [](Random& random, const clpq::Control& control) {
      const std::size_t n = random.one_in(20) ? 4 : 1 + random.below(3);
      clpq::Generators given = some_generators(random, n, true);
      if (n == 4 && given.vertices.size() > 7) given.vertices.resize(7);
      const Polyhedron known = by_constraints(n, given);
      const Rational expected = volume_by_slices(known);
      REQUIRE(known.volume(control) == expected);
      REQUIRE(Polyhedron::from_generators(n, given, control).volume(control) == expected);
    });
  }

  TEST_CASE("volumes with closed forms") {
    const clpq::Vars xs = model::names(8);
    Constraints cube;
    Constraints chain{xs[0] > 0, xs[7] < 1};
    clpq::Generators cross;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      cube.insert(cube.end(), {xs[i] >= -1, xs[i] <= 2});
      if (i > 0) chain.push_back(xs[i - 1] < xs[i]);
      for (const int sign : {1, -1}) cross.vertices.emplace_back(8)[i] = sign;
    }
    CHECK(Polyhedron(xs, cube).volume() == 6561);
    CHECK(Polyhedron(xs, chain).volume() == Rational(1, 40320));
    CHECK(Polyhedron::from_generators(8, cross).volume() == Rational(256, 40320));
    CHECK(Polyhedron(xs, {xs[0] >= 0}).volume() == std::nullopt);
    CHECK(Polyhedron(xs, {xs[0] == 0}).volume() == 0);
    CHECK(Polyhedron::empty(2).volume() == 0);
    CHECK(Polyhedron::universe(0).volume() == 1);
  }

  // Two generators are adjacent if the constraints that are tight on both leave a face of one
  // dimension.
  TEST_CASE("incidence and adjacency follow their definitions [shuffles]") {
    under_policies(100, [](Random& random, const clpq::Control& control) {
      const std::size_t n = 1 + random.below(4);
      const Polyhedron polyhedron =
          Polyhedron::from_generators(n, some_generators(random, n, false), control);
      const auto incidence = polyhedron.incidence(control);
      const auto adjacency = polyhedron.adjacency(control);
      auto [all, rays, lines] = polyhedron.generators();
      const std::size_t vertices = all.size();
      all.insert(all.end(), rays.begin(), rays.end());
      const Constraints& constraints = polyhedron.constraints();
      const auto is_on = [&](std::size_t i, const clpq::Constraint& each) {
        return value_at(each.expr(), all[i], i >= vertices).is_zero();
      };
      REQUIRE(incidence.size() == constraints.size());
      REQUIRE(adjacency.size() == all.size());
      for (std::size_t i = 0; i < all.size(); ++i) {
        for (std::size_t row = 0; row < constraints.size(); ++row)
          REQUIRE(std::ranges::binary_search(incidence[row], i) == is_on(i, constraints[row]));
        for (std::size_t j = 0; j < i; ++j) {
          // Two rays span a face of the cone of all rays, which has one dimension more.
          const bool are_rays = j >= vertices;
          Constraints face;
          for (const clpq::Constraint& each : constraints)
            face.emplace_back(
                each.expr() - (are_rays ? each.expr().constant() : 0),
                is_on(i, each) && is_on(j, each) ? clpq::Relation::equal : each.relation());
          const bool is_edge = Polyhedron(model::names(n), face).affine_dimension() ==
                               lines.size() + (are_rays ? 2 : 1);
          REQUIRE(std::ranges::binary_search(adjacency[i], j) == is_edge);
          REQUIRE(std::ranges::binary_search(adjacency[j], i) == is_edge);
        }
      }
    });
  }

  TEST_CASE("irredundant keeps what dropping from the end would keep [shuffles]") {
    under_policies(600, [](Random& random, const clpq::Control& control) {
      const std::size_t n = 1 + random.below(4);
      const model::System system =
          random_system(random, n, random.below(10), {.strict = random.one_in(2)});
      INFO(to_string(system));
      const Constraints all = to_library(system, model::names(n));
      const auto positions = clpq::irredundant(all, control);
      REQUIRE(positions.has_value() == !entail(all, {clpq::Expr(0) == 1}));
      if (!positions) return;
      std::vector<std::size_t> expected;
      Constraints left = all;
      for (std::size_t i = all.size(); i-- > 0;) {
        left.erase(left.begin() + static_cast<std::ptrdiff_t>(i));
        if (entail(left, {all[i]})) continue;
        left.push_back(all[i]);
        expected.insert(expected.begin(), i);
      }
      REQUIRE(*positions == expected);
    });
  }

  // Each production has a fixed cost, so the best plan is found among the sets of open periods.
  TEST_CASE("lot sizing, where path cuts apply, against enumeration [shuffles]") {
    under_policies(60, [](Random& random, clpq::Control control) {
      std::vector<clpq::Progress> reports;
      control.progress_interval = 1;
      control.progress = [&](const clpq::Progress& progress) {
        if (progress.best && (reports.empty() || reports.back().best != progress.best))
          reports.push_back(progress);
      };
      clpq::Store store(control);
      const clpq::Vars opens = store.new_vars(3 + random.below(4));
      clpq::Expr cost;
      clpq::Expr stock = random.between(0, 3);
      for (const clpq::Var open : opens) {
        const clpq::Var made = store.new_var();
        const clpq::Var next = store.new_var();
        const clpq::Expr balance = stock * Rational(random.between(3, 4), 4) +
                                   made * random.between(1, 2) - next - random.between(0, 9);
        REQUIRE(store.tell({open >= 0, open <= random.between(1, 2), made >= 0,
                            made <= random.between(9, 40) * open, next >= 0,
                            next <= random.between(5, 50),
                            random.one_in(4) ? balance >= 0 : balance == 0}));
        cost += random.between(5, 40) * open + random.between(0, 3) * made +
                random.between(0, 3) * next;
        stock = next;
      }
      const clpq::Optimum found = store.bb_inf(opens, cost);
      store.control() = {};
      const auto cost_at = [&](const std::vector<Rational>& values) {
        clpq::Store fixed = store;
        for (std::size_t i = 0; i < opens.size(); ++i) {
          if (!fixed.tell(opens[i] == values.at(i))) return std::optional<Rational>();
        }
        return std::optional(fixed.inf(cost).value);
      };
      std::optional<Rational> least;
      for (std::vector<Rational> values(opens.size()); values.back() < 3;) {
        if (const auto value = cost_at(values)) least = std::min(*value, least.value_or(*value));
        std::size_t i = 0;
        for (values[0] += 1; i + 1 < values.size() && values[i] == 3; values[++i] += 1)
          values[i] = 0;
      }
      REQUIRE(found.value == least);
      for (const clpq::Progress& each : reports) REQUIRE(cost_at(each.solution) == each.best);
    });
    if (runs_usual_seeds()) require_each_ran(shuffle().statistics, {"path_cuts"});
  }
}

}  // namespace faces
