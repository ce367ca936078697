// A store that releases and collects, against a twin that gets the same calls and forgets nothing.
#include <map>
#include <set>

#include "harness.hpp"
#include "support/library.hpp"

namespace forgetting {
namespace {

using clpq::Constraint;
using clpq::Constraints;
using clpq::Store;
using clpq::Var;
using clpq::Vars;
using model::Random;

// Whether each list entails the other. Their variables are among `names`.
bool are_equivalent(const Constraints& a, const Constraints& b) {
  return std::ranges::all_of(std::array{std::pair(&a, &b), std::pair(&b, &a)}, [](auto pair) {
    Store store;
    clpq::Renaming renamed(store);
    return !store.tell(renamed(*pair.first)) || store.entailed_all(renamed(*pair.second));
  });
}

// Each call names its variables by their positions among the live ones, as Var(0), Var(1), ...
class Twins {
 public:
  explicit Twins(Random& random)
      : random_(random),
        flavour_{
            .strict = random.one_in(2), .disequations = random.one_in(3), .huge = random.one_in(8)},
        has_labels_(random.one_in(3)),
        has_products_(random.one_in(3)),
        residuates_(random.one_in(3)) {
    if (!shuffle().policy) sides_[0].store.control() = {.statistics = &shuffle().statistics};
    for (Side& side : sides_) side.store.report_equal(true);
  }

  void step() {
    count_case();
    if (ages_.size() < 2) return add_variable();
    switch (random_.below(16)) {
      case 0:
      case 1:
      case 2: return add_variable();
      case 3:
      case 4: return release_variable();
      case 5: return mark();
      case 6: return return_to_mark();
      case 7: return release_mark();
      case 8: return sides_[0].store.collect();
      case 9: return compare();
      default: return tell();
    }
  }

  void compare() {
    REQUIRE(sides_[0].store.has_waiting() == sides_[1].store.has_waiting());
    std::array<Vars, 2> open;
    for (std::size_t i = 0; i < ages_.size(); ++i) {
      const auto value = sides_[0].store.value(sides_[0].vars[i]);
      REQUIRE(value == sides_[1].store.value(sides_[1].vars[i]));
      if (value || open[0].size() == 4) continue;
      for (std::size_t s = 0; s < 2; ++s) open[s].push_back(sides_[s].vars[i]);
    }
    const Constraint goal = some_constraint();
    REQUIRE(on_both([&](Side& side) { return side.store.entailed(side.own(goal)); }));
    REQUIRE(on_both([&](Side& side) {
      const clpq::Optimum least = side.store.inf(side.own(goal).expr());
      return std::pair(least.kind, least.has_value() ? least.value : 0);
    }));
    if (has_products_ || flavour_.disequations) return;
    const Vars names = model::names(open[0].size());
    REQUIRE(
        are_equivalent(sides_[0].store.dump(open[0], names), sides_[1].store.dump(open[1], names)));
  }

 private:
  struct Side {
    Store store{test_control()};
    Vars vars;
    std::vector<clpq::Mark> marks;

    [[nodiscard]] Constraint own(const Constraint& constraint) const {
      return substitute(constraint, [&](Var var) { return vars[var.index()]; });
    }
    [[nodiscard]] std::size_t position(Var var) const {
      return static_cast<std::size_t>(std::ranges::find(vars, var.id(), &Var::id) - vars.begin());
    }
  };

  template <class Call>
  bool on_both(Call call) {
    return call(sides_[0]) == call(sides_[1]);
  }

  void add_variable() {
    if (ages_.size() == 7) return release_variable();
    for (Side& side : sides_) side.vars.push_back(side.store.new_var());
    ages_.push_back(++clock_);
  }

  void erase_variable(std::size_t i) {
    const auto at = static_cast<std::ptrdiff_t>(i);
    REQUIRE(!sides_[0].store.contains(sides_[0].vars[i]));
    for (Side& side : sides_) side.vars.erase(side.vars.begin() + at);
    ages_.erase(ages_.begin() + at);
  }

  void release_variable() {
    const std::size_t i = random_.one_in(2) ? 0 : random_.below(ages_.size());
    sides_[0].store.release(sides_[0].vars[i]);
    erase_variable(i);
  }

  void mark() {
    for (Side& side : sides_) side.marks.push_back(side.store.mark());
    mark_ages_.push_back(++clock_);
  }

  void erase_mark(std::size_t i) {
    const auto at = static_cast<std::ptrdiff_t>(i);
    for (Side& side : sides_) side.marks.erase(side.marks.begin() + at);
    mark_ages_.erase(mark_ages_.begin() + at);
  }

  void release_mark() {
    if (mark_ages_.empty()) return;
    const std::size_t i = random_.below(mark_ages_.size());
    sides_[0].store.release(sides_[0].marks[i]);
    erase_mark(i);
  }

  void return_to_mark() {
    if (mark_ages_.empty()) return;
    const std::size_t i =
        mark_ages_.size() - 1 - random_.below(std::min<std::size_t>(mark_ages_.size(), 3));
    if (residuates_ && random_.one_in(2)) {
      residuate(i);
    } else {
      for (Side& side : sides_) side.store.undo(side.marks[i]);
      while (mark_ages_.size() > i + 1) erase_mark(i + 1);
      while (!ages_.empty() && ages_.back() > mark_ages_[i]) erase_variable(ages_.size() - 1);
      std::erase_if(told_, [&](const Told& each) { return each.age > mark_ages_[i]; });
    }
    if (!ages_.empty()) compare();
  }

  // With the store that is left, the residue says what the store said before.
  void residuate(std::size_t i) {
    has_residuated_ = true;
    Store before = sides_[1].store;
    const Constraints residue = sides_[0].store.residuate(sides_[0].marks[i]);
    std::ignore = sides_[1].store.residuate(sides_[1].marks[i]);
    for (const Constraint& each : residue) {
      const auto is_live = [&](Var var) { return sides_[0].store.contains(var); };
      if (!each.expr().is_linear() || !std::ranges::all_of(variables(each.expr()), is_live))
        continue;
      REQUIRE(before.entailed(
          substitute(each, [&](Var var) { return sides_[1].vars[sides_[0].position(var)]; })));
    }
  }

  // Mostly on a few neighbours, so that variables can be eliminated and parts can die.
  Constraint some_constraint() {
    const std::size_t count = 1 + random_.below(std::min<std::size_t>(ages_.size(), 3));
    const std::size_t first = random_.below(ages_.size() + 1 - count);
    if (count == 2 && random_.one_in(4)) {
      const Vars pair = model::names(2, first);
      return random_.one_in(2) ? pair[0] >= pair[1] : pair[0] <= pair[1];
    }
    return to_library(random_row(random_, count, flavour_, {}), model::names(count, first));
  }

  void tell() {
    Constraint constraint = some_constraint();
    if (has_products_ && random_.one_in(4)) {
      const Vars all = model::names(ages_.size());
      constraint = {constraint.expr() + all[random_.below(all.size())] * all.back(),
                    constraint.relation()};
    }
    const auto label =
        has_labels_ && random_.one_in(2) ? std::optional(clpq::Label{++clock_}) : std::nullopt;
    const std::size_t equal_before = count_classes();
    bool is_told = false;
    REQUIRE(on_both([&](Side& side) {
      const Constraint own = side.own(constraint);
      return is_told = label ? side.store.tell_labelled(*label, own) : side.store.tell(own);
    }));
    told_.push_back({sides_[1].own(constraint), label, ++clock_});
    if (is_told) return check_news(equal_before);
    if (has_labels_ && !has_residuated_) check_conflict();
    told_.pop_back();
  }

  // The number of variables that are neither ground nor equal to an earlier one, by entailment.
  std::size_t count_classes() {
    const auto& [store, vars, marks] = sides_[1];
    classes_.assign(vars.size(), 0);
    std::size_t count = 0;
    for (std::size_t i = 0; i < vars.size(); ++i) {
      while (!store.entailed(vars[classes_[i]] == vars[i])) ++classes_[i];
      if (classes_[i] == i && !store.value(vars[i])) ++count;
    }
    return count;
  }

  void check_news(std::size_t classes_before) {
    const auto& [store, vars, marks] = sides_[0];
    std::set<std::size_t> grounded;
    for (const Var var : store.newly_ground())
      grounded.insert(classes_.at(sides_[0].position(var)));
    const auto pairs = store.newly_equal();
    for (const auto& [a, b] : pairs) REQUIRE((store.entailed(a == b) && !store.value(a)));
    // A residuation may forget that it has reported a pair, and entailed may know more than the
    // linear part does.
    if (has_products_ || has_residuated_) return;
    REQUIRE(count_classes() + grounded.size() + pairs.size() == classes_before);
  }

  // The labels of the collected store must explain the conflict among the constraints as told.
  void check_conflict() {
    for (const auto& labels : {sides_[0].store.conflict(), sides_[0].store.minimal_conflict()}) {
      Store store;
      clpq::Renaming renamed(store);
      Constraints blamed;
      for (const Told& each : told_) {
        if (!each.label || std::ranges::count(labels, *each.label) != 0)
          blamed.push_back(renamed(each.constraint));
      }
      REQUIRE(!store.tell(blamed));
    }
  }

  struct Told {
    Constraint constraint;  // Over the twin's variables.
    std::optional<clpq::Label> label;
    std::uint64_t age;
  };

  Random& random_;
  model::Flavour flavour_;
  bool has_labels_;
  bool has_products_;
  bool residuates_;
  bool has_residuated_ = false;
  std::array<Side, 2> sides_;  // The first one forgets.
  std::uint64_t clock_ = 0;
  std::vector<std::uint64_t> ages_;
  std::vector<std::uint64_t> mark_ages_;
  std::vector<Told> told_;
  std::vector<std::size_t> classes_;
};

// Returns the largest size that a store has in many steps of a loop.
template <class Step>
std::size_t peak_size(int steps, Step step) {
  clpq::detail::Policy policy;
  policy.least_garbage.value = 64;
  Store store({.policy = &policy});
  Var x = store.new_var();
  const Var fixed = store.new_var();
  const clpq::Mark start = store.mark();
  std::size_t peak = 0;
  for (int i = 1; i <= steps; ++i) {
    const Var y = store.new_var();
    const clpq::Mark choice = store.mark();
    REQUIRE(step(store, x, y, fixed, i));
    store.release(choice);
    store.release(std::exchange(x, y));
    peak = std::max(peak, clpq::detail::StoreState::of(store).constraints().size());
  }
  store.undo(start);
  CHECK(store.dump({fixed}).empty());
  return peak;
}

}  // namespace

TEST_SUITE("forgetting") {
  TEST_CASE("releases change no answer [shuffles]") {
    for_each_seed(600, [](Random& random) {
      Twins twins(random);
      for (int i = 0; i < 100; ++i) twins.step();
    });
  }

  TEST_CASE("a loop with few live variables keeps the store small") {
    using Step = bool (*)(Store&, Var, Var, Var, int);
    const std::map<std::string, Step> loops{
        {"equations",
         [](Store& s, Var x, Var y, Var, int) { return s.tell({y == x + 1, y >= 0}); }},
        {"inequalities",
         [](Store& s, Var x, Var y, Var, int) { return s.tell({y > x, y <= x + 2}); }},
        {"values", [](Store& s, Var x, Var y, Var,
                      int i) { return s.tell({y >= i, y + x <= 2 * i - 1, x >= i - 1}); }},
        {"a bound", [](Store& s, Var, Var, Var fixed, int i) { return s.tell(2 * fixed >= i); }},
        {"a parameter",
         [](Store& s, Var x, Var y, Var fixed, int) { return s.tell({y == x + fixed, y >= 0}); }},
        {"dead labels", [](Store& s, Var, Var y, Var,
                           int) { return s.tell_labelled({}, {y >= 0, y <= 2, y != 1}); }},
        {"dead products", [](Store& s, Var, Var y, Var, int) { return s.tell(y * y >= 2); }},
        {"woken products",
         [](Store& s, Var x, Var y, Var, int) { return s.tell(x * y == 4) && s.tell(x == 2); }}};
    for (const auto& loop : loops) {
      INFO(loop.first);
      CHECK(peak_size(4000, loop.second) < 500);
    }
  }

  TEST_CASE("a released variable or mark is refused") {
    Store store;
    const Var x = store.new_var();
    const Var y = store.new_var();
    const clpq::Mark start = store.mark();
    const clpq::Mark same = store.mark();
    REQUIRE(store.tell({x >= 1, y >= x}));
    store.release(x);
    CHECK_THROWS_AS(store.release(x), clpq::UnknownVariable);
    CHECK_THROWS_AS(std::ignore = store.tell(x >= 2), clpq::UnknownVariable);
    store.collect();
    CHECK(store.dump({y}) == Constraints{y >= 1});
    CHECK(store.new_var().index() == x.index());
    store.release(same);
    store.undo(start);
    CHECK_THROWS_AS(std::ignore = store.value(x), clpq::UnknownVariable);
    store.release(start);
    CHECK_THROWS_AS(store.undo(start), clpq::StaleMark);
    CHECK_THROWS_AS(store.release(start), clpq::StaleMark);
  }
}

}  // namespace forgetting
