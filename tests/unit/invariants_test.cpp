// Breaks each structure in turn, and sees that its check names the broken invariant.
#include <sstream>

#include "solver/src/cone/cone.hpp"
#include "solver/src/decide/linear_solver.hpp"
#include "solver/src/decide/sparse/sparse_engine.hpp"
#include "store/src/state/history.hpp"
#include "text.hpp"

namespace clpq::detail {

struct Tamper {
  static Simplex& simplex(LinearSolver& solver) { return solver.tableau_.state_.simplex; }
  static Tableau& tableau(LinearSolver& solver) { return simplex(solver).tableau_; }
  static Tableau::Definition& row(LinearSolver& solver, Col col) {
    return tableau(solver).definitions_.edit(index(col));
  }
  static Column& column(LinearSolver& solver, Col col) {
    return tableau(solver).columns_[index(col)];
  }
  static Row& posted(LinearSolver& solver) { return solver.posted_.rows_.back().row; }
  static Witness& witness(LinearSolver& solver) {
    return static_cast<SparseEngine&>(*solver.sparse_).witness_;
  }
  static void lower_bound(LinearSolver& solver, Col col, int limit) {
    simplex(solver).bounds_.edit(index(col)).sides[0] = {limit, {}, true, false};
  }
  static void lose_saved_value(Trailed<int>& numbers) { numbers.trail_.pop_back(); }
  static void lose_list(Occurrences& lists) { lists.heads_[0] = 0; }
  static void ground_without_value(Draft& draft) { draft.ground_.push_back({}); }
  static Waiting& waiting(Propagator& store) { return store.waiting_; }
};

}  // namespace clpq::detail

using namespace clpq::detail;

namespace {

template <class Structure, class Damage>
void expect_caught(Structure& structure, Damage damage, const char* claim) {
  REQUIRE_NOTHROW(structure.check());
  damage();
  CHECK_THROWS_WITH_AS(structure.check(), doctest::Contains(claim), BrokenInvariant);
}

struct Watched {
  Policy policy;
  clpq::Control control{.policy = &policy};
  Monitor monitor{control, clpq::Phase::solving};
};

}  // namespace

TEST_SUITE("invariants") {
  TEST_CASE_FIXTURE(Watched, "the simplex") {
    policy.keeps_definitions.value = 0;
    LinearSolver solver;
    const Col u = solver.add_variable();
    const Col v = solver.add_variable();
    REQUIRE(solver.tell({{{2, u}, {-1, v}}, 3, Sense::zero}, monitor));  // v = 2u + 3
    Tableau::Definition& row = Tamper::row(solver, v);
    REQUIRE(row.basic);

    SUBCASE("a common factor") {
      expect_caught(solver, [&] { row.value = {6, 0, 2}; }, "rows are normalised");
    }
    SUBCASE("a missing member of a column") {
      expect_caught(solver, [&] { Tamper::column(solver, u).erase(v); }, "column lists match rows");
    }
    SUBCASE("an extra member of a column") {
      expect_caught(
          solver, [&] { Tamper::column(solver, v).insert(u); }, "column lists match rows");
    }
    SUBCASE("a basic variable in a row") {
      expect_caught(solver, [&] { row.entries[0].col = v; }, "only nonbasic variables");
    }
    SUBCASE("a wrong value") {
      expect_caught(solver, [&] { row.value.real = 5; }, "the point satisfies every row");
    }
    SUBCASE("a violated bound") {
      expect_caught(solver, [&] { Tamper::lower_bound(solver, v, 4); }, "within its bounds");
    }
    SUBCASE("an unsorted row") {
      Entries& entries = Tamper::posted(solver).entries;
      expect_caught(solver, [&] { std::swap(entries[0], entries[1]); }, "columns ascend");
    }
  }

  TEST_CASE_FIXTURE(Watched, "the sparse engine") {
    LinearSolver solver;
    policy.forced_engine.value = 2;
    const Col u = solver.add_variable();
    const Col v = solver.add_variable();
    REQUIRE(solver.tell({{{2, u}, {-1, v}}, 3, Sense::zero}, monitor));
    Witness& witness = Tamper::witness(solver);

    SUBCASE("a stale activity") {
      expect_caught(solver, [&] { witness.set_value(u, 7); }, "activity is its value");
    }
    SUBCASE("a violated row") {
      expect_caught(solver, [&] { witness.move(u, 1, monitor); }, "the point satisfies every row");
    }
    SUBCASE("a direction that leaves the equations") {
      expect_caught(solver, [&] { witness.turn(u, 1); }, "the direction satisfies");
    }
    SUBCASE("a direction that proves nothing") {
      const auto zero_direction = [&] {
        for (const Col col : {u, v})
          witness.turn(col, witness.field().difference(0, witness.direction(col)));
      };
      expect_caught(solver, zero_direction, "the direction moves every variable");
    }
  }

  TEST_CASE("the trail") {
    Trailed<int> numbers;
    numbers.emplace_back() = 1;
    numbers.checkpoint();
    numbers.edit(0) = 2;
    expect_caught(numbers, [&] { Tamper::lose_saved_value(numbers); }, "latest saved value");
  }

  TEST_CASE("occurrence lists") {
    Occurrences lists;
    lists.widen(1);
    lists.add(Col{}, 0);
    expect_caught(lists, [&] { Tamper::lose_list(lists); }, "in its column's list");
  }

  TEST_CASE("a system") {
    System system{{{{{1, col_at(1)}}}}, 2, 1};
    expect_caught(system, [&] { system.width = 1; }, "columns exist");
  }

  TEST_CASE("a draft") {
    struct OfWidthTwo : Draft {
      void check() const { Draft::check(2); }
    } draft;
    const auto add = [&](std::uint32_t col) {
      REQUIRE(draft.add(Sense::zero, 0, 1, [&](std::size_t) { return std::pair(1, col_at(col)); }));
    };
    add(1);
    SUBCASE("columns") {
      expect_caught(draft, [&] { add(2); }, "columns exist");
    }
    SUBCASE("values") {
      expect_caught(draft, [&] { Tamper::ground_without_value(draft); }, "has a value");
    }
  }

  TEST_CASE_FIXTURE(Watched, "a cone") {
    Cone cone(2);
    REQUIRE(cone.add({{{1, Col{}}}}, monitor));
    CHECK((std::ostringstream() << cone).str() == "line 1 0\nray 0 1, tight on\n");
    expect_caught(cone, [&] { cone.rays()[0][1] = 4096; }, "normalised");
  }

  TEST_CASE_FIXTURE(Watched, "waiting constraints and marks") {
    Stamps stamps;
    Propagator store;
    const clpq::Vars vars = store.new_vars(2, stamps);
    REQUIRE(store.tell(clpq::Constraints{vars[0] * vars[1] == 1}, {}, monitor));
    SUBCASE("a constraint that was not woken") {
      const auto ground_unseen = [&] {
        store.solver().post(equation(col_of(vars[0]), 1));
        REQUIRE(store.solver().settle(monitor));
      };
      expect_caught(store, ground_unseen, "only free variables");
    }
    SUBCASE("a linear constraint that waits") {
      expect_caught(
          store, [&] { Tamper::waiting(store).add(Residual(vars[0] >= 0), {}); }, "is nonlinear");
    }
    SUBCASE("a residuation without a mark") {
      History history;
      expect_caught(history, [&] { history.note_residuation(0); }, "a live mark");
    }
  }
}
