// Conflicts and samples, judged by Z3, or by brute force where that is absent.
#include <algorithm>

#include "harness.hpp"
#include "support/library.hpp"
#include "support/z3_peer.hpp"

namespace {

using clpq::Label;
using Labels = std::vector<Label>;

std::unique_ptr<model::Oracle> best_oracle() {
#if CLPQ_HAVE_Z3
  return z3_peer::make_oracle();
#else
  return std::make_unique<model::BruteForce>();
#endif
}

// Random tells and undos. Row i has the label i, unless `unlabelled` lists it.
class LabelledSession {
 public:
  LabelledSession(model::Random& random, const model::Oracle& oracle)
      : random_(random), oracle_(oracle), labels_all_(random.one_in(2)) {}

  void step() {
    count_case();
    if (!marks_.empty() && random_.one_in(6)) return undo_to(random_.below(marks_.size()));
    const Label label{told_.size()};
    marks_.push_back(store_.mark());
    told_.push_back(model::random_row(random_, vars_.size(), flavour_, told_));
    is_labelled_.push_back(labels_all_ || !random_.one_in(3));
    const clpq::Constraint constraint = model::to_library(told_.back(), vars_);
    if (is_labelled_.back() ? store_.tell_labelled(label, constraint) : store_.tell(constraint))
      return check_sample();
    check_conflict();
    undo_to(told_.size() - 1);
  }

 private:
  void undo_to(std::size_t count) {
    store_.undo(marks_[count]);
    marks_.erase(marks_.begin() + static_cast<std::ptrdiff_t>(count), marks_.end());
    told_.resize(count);
    is_labelled_.resize(count);
  }

  bool is_consistent(const Labels& labels) const {
    model::System rows;
    for (std::size_t i = 0; i < told_.size(); ++i) {
      if (!is_labelled_[i] || std::ranges::binary_search(labels, Label{i}))
        rows.push_back(told_[i]);
    }
    return oracle_.satisfiable(rows);
  }

  void check_conflict() const {
    const Labels all = store_.conflict();
    const Labels minimal = store_.minimal_conflict();
    REQUIRE(std::ranges::includes(all, minimal));
    REQUIRE(!is_consistent(all));
    REQUIRE(!is_consistent(minimal));
    for (std::size_t i = 0; labels_all_ && i < minimal.size(); ++i) {
      Labels fewer = minimal;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      REQUIRE(is_consistent(fewer));
    }
  }

  // The oracle completes the values of the first two variables to a solution.
  void check_sample() const {
    std::vector<mpq_class> point;
    for (const clpq::Rational& value : store_.sample(vars_))
      point.push_back(model::from_library(value));
    for (const model::Row& row : told_) REQUIRE(row.holds_at(point));
    if (!random_.one_in(8)) return;
    model::System pinned = told_;
    const auto values = store_.sample({vars_[0], vars_[1]});
    for (std::size_t i = 0; i < values.size(); ++i) {
      pinned.push_back({model::variable(i) - model::from_library(values[i]), model::Sign::zero});
    }
    REQUIRE(oracle_.satisfiable(pinned));
  }

  model::Random& random_;
  const model::Oracle& oracle_;
  bool labels_all_;
  model::Flavour flavour_{.strict = true, .disequations = true, .huge = random_.one_in(8)};
  clpq::Store store_{test_control()};
  clpq::Vars vars_ = store_.new_vars(2 + random_.below(5));
  model::System told_;
  std::vector<bool> is_labelled_;
  std::vector<clpq::Mark> marks_;
};

// Tells constraint i with the label i, and returns the numbers in the last one's conflict.
std::vector<std::uint64_t> conflict_of(clpq::Store store, const clpq::Constraints& constraints) {
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    REQUIRE(store.tell_labelled(Label{i}, constraints[i]) == (i + 1 < constraints.size()));
  }
  REQUIRE(store.minimal_conflict() == store.conflict());
  std::vector<std::uint64_t> numbers;
  for (const Label label : store.conflict()) numbers.push_back(static_cast<std::uint64_t>(label));
  return numbers;
}

}  // namespace

TEST_SUITE("conflicts") {
  TEST_CASE("each conflict is inconsistent, and each sample is a solution [shuffles]") {
    const auto oracle = best_oracle();
    for_each_seed(60, [&](model::Random& random) {
      LabelledSession session(random, *oracle);
      for (int step = 0; step < 30; ++step) session.step();
    });
  }

  TEST_CASE("derived facts are traced to their sources") {
    using Numbers = std::vector<std::uint64_t>;
    clpq::Store store;
    const clpq::Var x = store.new_var();
    const clpq::Var y = store.new_var();
    const clpq::Var z = store.new_var();
    const clpq::Constraint aside = store.new_var() >= x;
    CHECK(conflict_of(store, {x <= y, aside, y <= x, x != y}) == Numbers{0, 2, 3});
    CHECK(conflict_of(store, {x * y == z, aside, x >= 2, x <= 2, y >= 1, z <= 1}) ==
          Numbers{0, 2, 3, 4, 5});
    CHECK(conflict_of(store, {z * (x - y) == 5, x <= y, aside, x >= y}) == Numbers{0, 1, 3});
    CHECK(conflict_of(store, {x * x == 4, y >= 0, aside, x >= y, x <= 1}) == Numbers{0, 1, 3, 4});
    CHECK(conflict_of(store, {x == 0, aside, y == z / x}) == Numbers{0, 2});
    REQUIRE(store.tell(x * y == z));
    CHECK(conflict_of(store, {x == 2, aside, y == 3, z == 7}) == Numbers{0, 2, 3});
  }

  TEST_CASE("a conflict in a long store names only its own tells") {
    clpq::Store store;
    const clpq::Vars x = store.new_vars(2000);
    for (std::size_t i = 1; i < x.size(); ++i)
      REQUIRE(store.tell_labelled(Label{i}, x[i - 1] < x[i]));
    REQUIRE(!store.tell(x[1002] <= x[1000]));
    CHECK(store.conflict() == Labels{Label{1001}, Label{1002}});
  }

  TEST_CASE(
      "labels go with an undo or a residuation, and a conflict lasts until the next failure") {
    clpq::Store store;
    const clpq::Var x = store.new_var();
    const clpq::Mark start = store.mark();
    REQUIRE(store.tell_labelled(Label{7}, {x >= 1, x <= 3}));
    REQUIRE(!store.tell_labelled(Label{7}, x >= 4));
    store.undo(start);
    CHECK(store.minimal_conflict() == Labels{Label{7}});
    REQUIRE(!store.tell({x >= 1, x <= 0}));
    CHECK(store.conflict().empty());
    REQUIRE(store.tell_labelled(Label{1}, x == 2));
    REQUIRE(store.residuate(start).empty());
    REQUIRE(!store.tell_labelled(Label{2}, x == 3));
    CHECK(store.conflict() == Labels{Label{2}});
  }

  TEST_CASE("a sample prefers short numbers, and leaves the store as it was") {
    clpq::Store store;
    const clpq::Vars v = store.new_vars(2);
    REQUIRE(store.tell({7 * v[0] > 16, 7 * v[0] < 25, 3 * v[1] > 1, 3 * v[1] < 2}));
    CHECK(store.sample(v) == std::vector<clpq::Rational>{3, {1, 2}});
    CHECK(store.tell(v[0] != 3));
  }
}
