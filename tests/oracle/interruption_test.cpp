// A call that is cancelled, or runs out of memory, at any point leaves the store as it was.
#include "harness.hpp"
#include "scarce_memory.hpp"
#include "support/library.hpp"
#include "support/oracle.hpp"

namespace {

using model::Random;
using model::System;

constexpr std::size_t variable_count = 6;

// Sets the cancel flag once the library has reported a given number of steps.
class Tripwire {
 public:
  explicit Tripwire(std::uint64_t steps) : remaining_(steps), cancel_(steps == 0) {}

  clpq::Control control() {
    const auto count = [this](const clpq::Progress&) { cancel_ = cancel_ || --remaining_ == 0; };
    return {.cancel = &cancel_, .progress = count, .progress_interval = 1};
  }

 private:
  std::uint64_t remaining_;
  std::atomic<bool> cancel_;
};

enum class Cause { cancellation, lack_of_memory };

// Interrupts call(control) ever later until it finishes, and returns how often it was interrupted.
// It tries each of the first 32 points, and then points about 3% apart.
template <class Call, class Check>
int interrupt_everywhere(Cause cause, Call call, Check after_each) {
  int interrupted = 0;
  for (std::uint64_t steps = 0;; steps += 1 + steps / 32, ++interrupted) {
    INFO("interrupted after ", steps);
    try {
      if (cause == Cause::cancellation) {
        call(Tripwire(steps).control());
      } else {
        const ScarceMemory scarce(steps);
        call(clpq::Control());
      }
      return interrupted;
    } catch (const clpq::Cancelled&) {
      after_each();
    } catch (const std::bad_alloc&) {
      after_each();
    }
  }
}

Cause each_cause() {
  Cause cause = Cause::cancellation;
  SUBCASE("cancelled") {}
  SUBCASE("out of memory") { cause = Cause::lack_of_memory; }
  return cause;
}

// Which engine holds a store while it is filled, and which then takes the interrupted call.
struct Engines {
  EngineChoice before;
  EngineChoice during;
};

// Runs body(random, engines) for each seed as a host would, on the sparse engine alone, and with a
// switch inside the call.
template <class Body>
void for_each_engine_and_seed(std::uint64_t count, Body body) {
  using enum EngineChoice;
  for (const Engines engines :
       {Engines{automatic, automatic}, {sparse, sparse}, {tableau, sparse}, {sparse, tableau}}) {
    INFO("engines ", static_cast<int>(engines.before), " and ", static_cast<int>(engines.during));
    for_each_seed(count, [&](Random& random) { body(random, engines); });
  }
}

// A bounded store with strict bounds and disequations.
struct Subject {
  Subject(Random& random, EngineChoice engine) : store(store_on(engine)) {
    for (const clpq::Var x : vars) REQUIRE(store.tell({x >= -5, x <= 5}));
    if (random.one_in(2)) start = store.mark();
    const model::Flavour flavour{.strict = true, .disequations = true};
    for (const model::Row& row : random_system(random, variable_count, 8, flavour)) {
      std::ignore = store.tell(to_library(row, vars));
    }
  }

  System meaning() const {
    System rows;
    clpq::Vars free;
    for (std::size_t i = 0; i < vars.size(); ++i) {
      if (const auto value = store.value(vars[i])) {
        rows.push_back({model::variable(i) - model::from_library(*value), model::Sign::zero});
      } else {
        free.push_back(vars[i]);
      }
    }
    return rows + model::from_library(store.dump(free), vars);
  }

  clpq::Store store;
  clpq::Vars vars = store.new_vars(variable_count);
  std::optional<clpq::Mark> start;
};

// `prepare` picks a call's arguments, and the call returns its answer as text. In the end the
// store that suffered must agree with a twin that was never interrupted.
template <class Prepare>
void check_interrupting(Prepare prepare) {
  const Cause cause = each_cause();
  const model::BruteForce oracle;
  int interrupted = 0;
  int subjects = 0;
  for_each_engine_and_seed(12, [&](Random& random, Engines engines) {
    Subject subject(random, engines.before);
    Subject twin = subject;
    const auto call = prepare(random, twin);
    const System before = twin.meaning();
    std::string answer;
    interrupted += interrupt_everywhere(
        cause,
        [&](const clpq::Control& control) {
          subject.store.control() = control;
          force(subject.store, engines.during);
          answer = call(subject.store);
        },
        [&] {
          subject.store.control() = {};
          REQUIRE_NOTHROW(solver_of(subject.store).check());
          const System now = subject.meaning();
          REQUIRE((now == before || oracle.equivalent(now, before)));
        });
    ++subjects;
    subject.store.control() = {};
    REQUIRE(answer == call(twin.store));
    REQUIRE(oracle.equivalent(subject.meaning(), twin.meaning()));
    if (!subject.start) return;
    subject.store.undo(*subject.start);
    twin.store.undo(*twin.start);
    REQUIRE(subject.meaning() == twin.meaning());
  });
  // A store this small may not allocate at all.
  if (cause == Cause::cancellation) CHECK(interrupted > 3 * subjects);
}

clpq::Expr some_objective(Random& random, const clpq::Vars& vars) {
  clpq::Expr objective;
  for (const clpq::Var x : vars) objective += random.between(-5, 5) * x;
  return objective;
}

std::string describe(const clpq::Optimum& optimum) {
  return optimum.has_value() ? to_string(optimum.value) : "none";
}

void check_interrupting_project(const clpq::Vars& targets, const clpq::Constraints& constraints) {
  const auto expected = clpq::project(targets, constraints);
  REQUIRE(expected);
  const int interrupted = interrupt_everywhere(
      each_cause(),
      [&](const clpq::Control& control) {
        std::ignore = clpq::project(targets, constraints, control);
      },
      [&] { REQUIRE(clpq::project(targets, constraints) == expected); });
  CHECK(interrupted > 10);
}

}  // namespace

TEST_SUITE("interruption") {
  TEST_CASE("tell") {
    check_interrupting([](Random& random, const Subject& subject) {
      const System rows = random_system(random, variable_count, 4, {.strict = true});
      return [constraints = to_library(rows, subject.vars)](clpq::Store& store) {
        return std::string(store.tell(constraints) ? "true" : "false");
      };
    });
  }

  TEST_CASE("a tell that collects first, and reports equal pairs") {
    check_interrupting([](Random& random, const Subject& subject) {
      const System rows = random_system(random, variable_count, 2, {.strict = true});
      return
          [vars = subject.vars, constraints = to_library(rows, subject.vars)](clpq::Store& store) {
            store.report_equal(true);
            store.release(store.new_var());
            store.collect();
            clpq::Constraints all = constraints;
            all.push_back(vars[0] == vars[1]);
            return std::string(store.tell(all) ? "true" : "false");
          };
    });
  }

  TEST_CASE("a certificate") {
    check_interrupting([](Random& random, const Subject& subject) {
      return [objective = some_objective(random, subject.vars)](clpq::Store& store) {
        return to_string(store.certify_inf(objective).value);
      };
    });
  }

  TEST_CASE("dump") {
    check_interrupting([](Random&, const Subject& subject) {
      clpq::Vars targets(subject.vars.begin(), subject.vars.begin() + 3);
      std::erase_if(targets, [&](clpq::Var x) { return subject.store.value(x).has_value(); });
      return [targets](clpq::Store& store) {
        return to_string(closure(model::from_library(store.dump(targets), targets)));
      };
    });
  }

  TEST_CASE("minimize") {
    check_interrupting([](Random& random, const Subject& subject) {
      return [objective = some_objective(random, subject.vars)](clpq::Store& store) {
        return std::string(store.minimize(objective) ? "true" : "false");
      };
    });
  }

  TEST_CASE("bb_inf") {
    check_interrupting([](Random& random, const Subject& subject) {
      return [vars = subject.vars, objective = some_objective(random, subject.vars)](
                 clpq::Store& store) { return describe(store.bb_inf(vars, objective)); };
    });
  }

  TEST_CASE("tell and undo in a store that outgrows its buffers") {
    const Cause cause = each_cause();
    for_each_engine_and_seed(3, [&](Random& random, Engines engines) {
      clpq::Store store = store_on(engines.before);
      const clpq::Vars vars = store.new_vars(70);
      const auto some_rows = [&](int count, int least) {
        clpq::Constraints rows;
        for (; count > 0; --count) {
          clpq::Expr form;
          for (int i = 0; i < 3; ++i) form += random.between(1, 3) * vars[random.below(70)];
          rows.push_back(least > 0 ? form >= least : form <= random.between(5, 9));
        }
        return rows;
      };
      for (const clpq::Var x : vars) REQUIRE(store.tell({x >= 0, x <= 9}));
      REQUIRE(store.tell(some_rows(40, 0)));
      const clpq::Mark start = store.mark();
      const clpq::Expr objective = some_objective(random, vars);
      const auto state = [&] {
        store.control() = {};
        force(store, engines.before);
        return std::pair(store.constraints_on(vars), store.inf(objective).value);
      };
      const auto before = state();
      const clpq::Constraints more = some_rows(30, 4);
      const auto tell = [&](const clpq::Control& control) {
        clpq::Store copy = store;  // Its buffers are full, so it has to grow them.
        std::swap(store, copy);
        store.control() = control;
        force(store, engines.during);
        std::ignore = store.tell(more);
      };
      CHECK(interrupt_everywhere(cause, tell, [&] { REQUIRE(state() == before); }) > 10);
      store.undo(start);
      CHECK(state() == before);
    });
  }

  TEST_CASE("a tell that adds and wakes nonlinear constraints") {
    const Cause cause = each_cause();
    for_each_engine_and_seed(3, [&](Random& random, Engines engines) {
      clpq::Store store = store_on(engines.before);
      const clpq::Vars xs = store.new_vars(8);
      for (const clpq::Var x : xs) REQUIRE(store.tell(x >= 0));
      for (std::size_t i = 2; i < 7; ++i) REQUIRE(store.tell(xs[i] == xs[i - 1] * xs[0] + xs[1]));
      const clpq::Mark start = store.mark();
      const clpq::Constraints before = store.dump(xs);
      const int root = random.between(2, 9);
      const clpq::Constraints more{xs[7] * xs[6] >= xs[1],
                                   xs[0] * xs[0] * xs[0] == root * root * root,
                                   xs[0] * xs[1] == root};
      bool accepted = false;
      const auto tell = [&](const clpq::Control& control) {
        store.control() = control;
        force(store, engines.during);
        accepted = store.tell(more);
      };
      const auto is_unchanged = [&] {
        store.control() = {};
        force(store, engines.before);
        return store.dump(xs) == before;
      };
      CHECK(interrupt_everywhere(cause, tell, [&] { REQUIRE(is_unchanged()); }) > 3);
      REQUIRE(accepted);
      int expected = 1;
      for (std::size_t i = 1; i < 7; ++i, expected = expected * root + 1) {
        CHECK(store.value(xs[i]) == expected);
      }
      store.undo(start);
      CHECK(is_unchanged());
    });
  }

  TEST_CASE("project on a point set") {
    Random random(1);
    const clpq::Vars targets = model::names(3);
    std::vector<clpq::Expr> coordinates(targets.size());
    clpq::Expr total;
    clpq::Constraints constraints;
    for (const clpq::Var weight : model::names(150, targets.size())) {
      constraints.push_back(weight >= 0);
      total += weight;
      for (clpq::Expr& coordinate : coordinates) coordinate += random.between(-99, 99) * weight;
    }
    constraints.push_back(total == 1);
    for (std::size_t i = 0; i < targets.size(); ++i)
      constraints.push_back(targets[i] == coordinates[i]);
    check_interrupting_project(targets, constraints);
  }

  TEST_CASE("project on many rows") {
    Random random(2);
    const clpq::Vars vars = model::names(4);
    clpq::Constraints constraints;
    while (constraints.size() < 300) {
      constraints.push_back(some_objective(random, vars) <= random.between(50, 99));
    }
    SUBCASE("with a hidden variable") { check_interrupting_project(model::names(3), constraints); }
    SUBCASE("with none") { check_interrupting_project(vars, constraints); }
  }

  TEST_CASE("convex_hull and project") {
    const Cause cause = each_cause();
    for (const std::string family :
         {"hull-boxes", "hull-dense", "project-dense", "project-sparse"}) {
      INFO(family);
      const model::CaseFile file =
          model::read_case_file(CLPQ_SOURCE_DIR "/cases/" + family + ".pl");
      const model::LibraryCall call(file.polyhedra.front());
      const auto expected = call.run();
      const int interrupted = interrupt_everywhere(
          cause, [&](const clpq::Control& control) { call.run(control); },
          [&] { REQUIRE(call.run() == expected); });
      CHECK(interrupted > 5);  // The hull of two boxes allocates only about a dozen times.
    }
  }
}
