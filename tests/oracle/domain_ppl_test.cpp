// Sequences of Polyhedron's operations, against PPL. Results become operands, some of them unread,
// so that deferred and cached states meet.
#include "harness.hpp"

#if CLPQ_HAVE_PPL

#include <sstream>

#include "support/horn_analysis.hpp"
#include "support/ppl_peer.hpp"
#include "support/ppl_value.hpp"

namespace {

using clpq::Polyhedron;
using model::System;
using ppl_peer::Value;

// One set in both libraries.
struct Twin {
  Polyhedron ours;
  Value theirs;
};

std::vector<clpq::Coordinates> converted(const std::vector<model::Coordinates>& vectors) {
  std::vector<clpq::Coordinates> result;
  for (const model::Coordinates& each : vectors) {
    clpq::Coordinates& vector = result.emplace_back();
    for (const mpq_class& number : each) vector.push_back(model::to_library(number));
  }
  return result;
}

class Walk {
 public:
  explicit Walk(model::Random& random)
      : random_(random),
        flavour_{.strict = random.one_in(2), .huge = random.one_in(8)},
        n_(1 + random.below(4)),
        xs_(model::names(n_)) {
    pool_.push_back(random.one_in(2) ? Twin{Polyhedron::universe(n_), value({})}
                                     : Twin{Polyhedron::empty(n_), value(impossible())});
    for (int i = 0; i < 4; ++i) pool_.push_back(fresh());
  }

  void step() {
    count_case();
    const Twin a = pick();
    const Twin b = pick();
    const std::size_t choice = random_.below(16);
    INFO("operation ", choice, " on ", to_string(rows(a.theirs)), " and ",
         to_string(rows(b.theirs)));
    Twin result = operate(choice, a, b);
    if (random_.one_in(3)) compare(result, b);
    if (random_.one_in(3)) check(result);
    if (random_.one_in(3)) ask(result);
    if (rows(result.theirs).size() <= 12) pool_.push_back(std::move(result));
  }

  void finish() const {
    for (const Twin& each : pool_) check(each);
  }

 private:
  static System impossible() { return {{{{}, 1}}}; }
  static System rows(const Value& set) { return set.answer().value_or(impossible()); }
  Value value(const System& system) const { return {system, n_, false}; }
  Twin twin(const System& system) const {
    return {{xs_, to_library(system, xs_), control_}, value(system)};
  }
  const Twin& pick() { return pool_[random_.below(pool_.size())]; }
  model::Form form() { return random_form(random_, n_, flavour_); }
  model::Row row_near(const Twin& a) { return random_row(random_, n_, flavour_, rows(a.theirs)); }

  Twin fresh() {
    if (random_.one_in(2))
      return twin(random_system(random_, n_, random_.below(2 * n_ + 3), flavour_));
    System equations;
    clpq::Coordinates point;
    for (std::size_t i = 0; i < n_; ++i) {
      const int coordinate = random_.between(-3, 3);
      point.emplace_back(coordinate);
      equations.push_back({model::variable(i) - mpq_class(coordinate), model::Sign::zero});
    }
    return {Polyhedron::from_generators(n_, {.vertices = {point, point}}, control_),
            value(equations)};
  }

  Twin operate(std::size_t choice, const Twin& a, const Twin& b) {
    const std::size_t i = random_.below(n_);
    const model::Form f = form();
    switch (choice) {
      case 0: return {a.ours.meet(b.ours, control_), Value(a.theirs).meet(b.theirs)};
      case 1:
      case 2: {
        const System more{row_near(a), row_near(b)};
        return {a.ours.constrain(to_library(more, xs_), control_), value(more).meet(a.theirs)};
      }
      case 3:
        return {a.ours.assign(xs_[i], to_library(f, xs_), control_), Value(a.theirs).assign(i, f)};
      case 4:
        return {a.ours.preimage(xs_[i], to_library(f, xs_), control_),
                Value(a.theirs).preimage(i, f)};
      case 5: return {a.ours.forget({xs_[i]}, control_), Value(a.theirs).forget(i)};
      case 6:
        return {a.ours.remove_dimensions({xs_[i]}, control_).add_dimensions(1),
                Value(a.theirs).remove(i).product({{}, 1, false})};
      case 7: return sum(a, b);
      case 8: return widened(a, b);
      case 9: return all_assigned(a);
      case 10: {
        const Twin& c = pick();
        return {Polyhedron::join_all(n_, {a.ours, b.ours, c.ours}, control_),
                Value(a.theirs).join(b.theirs).join(c.theirs)};
      }
      case 11: return regenerated(a);
      default: return joined(a, b);
    }
  }

  Twin joined(const Twin& a, const Twin& b) const {
    const auto hull = clpq::convex_hull(xs_, to_library(rows(a.theirs), xs_), xs_,
                                        to_library(rows(b.theirs), xs_), xs_, control_);
    REQUIRE(to_string(a.ours.join(b.ours, control_)) ==
            to_string(hull ? Polyhedron(xs_, *hull) : Polyhedron::empty(n_)));
    if (hull) REQUIRE((a.ours.join(b.ours, control_).constraints() == *hull));
    return {a.ours.join(b.ours, control_), Value(a.theirs).join(b.theirs)};
  }

  Twin sum(const Twin& a, const Twin& b) const {
    Value both = Value(a.theirs).product(b.theirs);
    check({a.ours.product(b.ours), both});
    for (std::size_t i = n_; i-- > 0;) {
      both =
          std::move(both).assign(i, model::variable(i) - -model::variable(n_ + i)).remove(n_ + i);
    }
    return {a.ours.minkowski_sum(b.ours, control_), both};
  }

  Twin widened(const Twin& a, const Twin& b) {
    const Value hull = Value(a.theirs).join(b.theirs);
    const System older = a.theirs.is_empty() ? impossible() : closure(rows(a.theirs));
    Value wide = value(ppl_peer::widen(older, rows(hull), n_).value_or(impossible()));
    check({a.ours.widen(b.ours, control_), wide});
    const System thresholds{row_near(a), row_near(b), row_near(a)};
    for (const model::Row& each : thresholds) {
      const Value half = value({each});
      if (half.includes(a.theirs) && half.includes(b.theirs)) wide = std::move(wide).meet(half);
    }
    return {a.ours.widen_up_to(b.ours, to_library(thresholds, xs_), control_), wide};
  }

  // PPL assigns to one variable at a time, so the new values go through dimensions of their own.
  Twin all_assigned(const Twin& a) {
    const Value space = value({});
    Value image = Value(a.theirs).product(space);
    Value source = Value(space).product(a.theirs);
    std::vector<clpq::Expr> values;
    for (std::size_t i = 0; i < n_; ++i) {
      const model::Form f = form();
      values.push_back(to_library(f, xs_));
      image = std::move(image).assign(n_ + i, f);
      source = std::move(source).preimage(n_ + i, f);
    }
    for (std::size_t i = 0; i < n_; ++i) {
      image = std::move(image).remove(0);
      source = std::move(source).remove(n_);
    }
    check({a.ours.preimage(xs_, values, control_), source});
    return {a.ours.assign(xs_, values, control_), image};
  }

  Twin regenerated(const Twin& a) const {
    const model::GeneratorSet set = a.theirs.generators();
    const clpq::Generators theirs{converted(set.points), converted(set.rays), converted(set.lines)};
    const clpq::Generators ours = a.ours.generators(control_);
    REQUIRE(ours.vertices.size() == theirs.vertices.size());
    REQUIRE(ours.rays.size() == theirs.rays.size());
    REQUIRE(ours.lines.size() == theirs.lines.size());
    REQUIRE((Polyhedron::from_generators(n_, theirs, control_).generators() == ours));
    const Value closed = Value(a.theirs).join(a.theirs);
    check({Polyhedron::from_generators(n_, ours, control_), closed});
    for (const auto kind : {clpq::Representation::constraints, clpq::Representation::generators}) {
      std::stringstream file;
      write_polyhedron(file, a.ours, kind);
      check({clpq::read_polyhedron(file, "file").polyhedron, closed});
    }
    return {Polyhedron::from_generators(n_, theirs, control_), closed};
  }

  void check(const Twin& a) const {
    a.ours.prepare(control_);
    REQUIRE(answer_fault(model::LibraryRule::answer(a.ours), a.theirs.answer()) == "");
  }

  void compare(const Twin& a, const Twin& b) const {
    const bool around = a.theirs.includes(b.theirs);
    const bool within = b.theirs.includes(a.theirs);
    REQUIRE(a.ours.includes(b.ours, control_) == around);
    REQUIRE(b.ours.includes(a.ours, control_) == within);
    REQUIRE((a.ours == b.ours) == (around && within));
    const Polyhedron same = twin(rows(a.theirs)).ours;
    REQUIRE(a.ours == same);
    REQUIRE(std::hash<Polyhedron>()(a.ours) == std::hash<Polyhedron>()(same));
  }

  void ask(const Twin& a) {
    REQUIRE(a.ours.is_bounded(control_) == a.theirs.is_bounded());
    REQUIRE(a.ours.affine_dimension(control_) == a.theirs.affine_dimension());
    model::Row row = row_near(a);
    REQUIRE(a.ours.entails(to_library(row, xs_), control_) == value({row}).includes(a.theirs));
    row.sign = model::Sign::zero;
    REQUIRE(a.ours.entails(!to_library(row, xs_), control_) ==
            value({row}).meet(a.theirs).is_empty());
    for (const model::Coordinates& point : pick().theirs.generators().points) {
      const auto holds = [&](const model::Row& each) { return each.holds_at(point); };
      REQUIRE(a.ours.contains(converted({point})[0], control_) ==
              std::ranges::all_of(rows(a.theirs), holds));
    }
    using Kind = clpq::Optimum::Kind;
    const clpq::Optimum top = a.ours.sup(to_library(row.form, xs_), control_);
    if (const auto expected = a.theirs.sup(row.form)) {
      REQUIRE(top.kind == (expected->second ? Kind::attained : Kind::approached));
      REQUIRE(top.value == model::to_library(expected->first));
      REQUIRE(a.ours.inf(to_library(-row.form, xs_), control_).value == -top.value);
    } else {
      REQUIRE(top.kind == (a.theirs.is_empty() ? Kind::infeasible : Kind::unbounded));
    }
  }

  model::Random& random_;
  clpq::Control control_ = test_control();
  model::Flavour flavour_;
  std::size_t n_;
  clpq::Vars xs_;
  std::vector<Twin> pool_;
};

}  // namespace

TEST_CASE("sequences of operations agree with PPL [shuffles]") {
  for_each_seed(200, [](model::Random& random) {
    Walk walk(random);
    for (int step = 0; step < 25; ++step) walk.step();
    walk.finish();
  });
  report_shuffled_cases();
}

#else

TEST_CASE("sequences of operations agree with PPL") { skip("PPL is absent"); }

#endif
