// Certificates, against the checker. The checker itself must reject damaged ones.
#include <set>
#include <sstream>

#include "harness.hpp"
#include "support/library.hpp"

namespace certificates {
namespace {

using clpq::Certificate;
using clpq::Constraint;
using clpq::Constraints;
using clpq::Store;
using clpq::Var;
using clpq::Vars;
using model::Random;
using Claim = Certificate::Claim;

std::string text_of(const Certificate& certificate) {
  std::ostringstream out;
  out << certificate;
  return out.str();
}

// Each of these changes leaves a false claim, or evidence that does not add up.
void require_damage_is_seen(const Certificate& proof, const Constraints& told, Random& random) {
  const auto is_rejected = [&](auto damage) {
    Certificate damaged = proof;
    damage(damaged);
    return !verify(damaged, told);
  };
  if (!proof.sum.empty()) {
    const std::size_t i = random.below(proof.sum.size());
    const Constraint& used = proof.sum[i].constraint;
    if (!used.expr().is_constant())
      REQUIRE(is_rejected([&](Certificate& c) { c.sum[i].multiplier *= 2; }));
    Constraints fewer = told;
    if (std::erase(fewer, used) != 0 && !(proof.goal && used == !*proof.goal))
      REQUIRE(!verify(proof, fewer));
  }
  if (proof.claim == Claim::inf || proof.claim == Claim::sup)
    REQUIRE(is_rejected([&](Certificate& c) { c.value += random.one_in(2) ? 1 : -1; }));
  if (proof.goal) REQUIRE(is_rejected([](Certificate& c) { c.goal = !*c.goal; }));
  if (!proof.ray.empty()) REQUIRE(is_rejected([](Certificate& c) { c.objective = -c.objective; }));
  if (proof.claim == Claim::consistent)
    REQUIRE(is_rejected([](Certificate& c) { c.claim = Claim::inconsistent; }));
  if (proof.claim == Claim::inconsistent)
    REQUIRE(is_rejected([](Certificate& c) { c.claim = Claim::consistent; }));
}

// Tells random batches, and certifies each answer on the way.
void run_session(Random& random, std::size_t variables, std::size_t width, int steps,
                 std::set<Claim>& claims) {
  const model::Flavour flavour{
      .strict = random.one_in(2), .disequations = random.one_in(2), .huge = random.one_in(8)};
  Store store(test_control());
  const Vars vars = store.new_vars(variables);
  std::vector<model::System> contexts(variables + 1 - width);
  const auto some_constraint = [&] {
    const std::size_t first = random.below(contexts.size());
    contexts[first].push_back(random_row(random, width, flavour, contexts[first]));
    const auto begin = vars.begin() + static_cast<std::ptrdiff_t>(first);
    const Constraint plain =
        to_library(contexts[first].back(), Vars(begin, begin + static_cast<std::ptrdiff_t>(width)));
    return random.one_in(2) ? plain
                            : Constraint(plain.expr() * clpq::Rational(random.between(1, 4), 2),
                                         plain.relation());
  };
  Constraints told;
  const auto check = [&](const Certificate& proof, Claim expected, const Constraints& premises) {
    INFO(text_of(proof));
    count_case();
    REQUIRE(proof.claim == expected);
    REQUIRE(verify(proof, premises));
    require_damage_is_seen(proof, premises, random);
    claims.insert(proof.claim);
  };
  for (int step = 0; step < steps; ++step) {
    Constraints batch;
    for (std::size_t i = random.below(step == 0 ? 6 : 2); i-- > 0;)
      batch.push_back(some_constraint());
    batch.push_back(some_constraint());
    Constraints both = told;
    both.insert(both.end(), batch.begin(), batch.end());
    const bool asks = variables == width || random.one_in(20);
    const auto proof = asks && step > 0 ? std::optional(store.certify_tell(batch)) : std::nullopt;
    const bool is_told = random.one_in(4) ? store.tell_labelled({}, batch) : store.tell(batch);
    if (proof) check(*proof, is_told ? Claim::consistent : Claim::inconsistent, both);
    if (is_told) told = both;
    if (!asks) continue;

    const Constraint goal = some_constraint();
    check(store.certify_entailed(goal),
          store.entailed(goal) ? Claim::entailed : Claim::not_entailed, told);
    const clpq::Expr& objective = goal.expr();
    check(store.certify_inf(objective),
          store.inf(objective).has_value() ? Claim::inf : Claim::unbounded_below, told);
    check(store.certify_sup(objective),
          store.sup(objective).has_value() ? Claim::sup : Claim::unbounded_above, told);
  }
}

}  // namespace

TEST_SUITE("certificates") {
  TEST_CASE("every linear answer has a certificate [shuffles]") {
    std::set<Claim> claims;
    for_each_seed(300, [&](Random& random) {
      const std::size_t variables = 1 + random.below(5);
      run_session(random, variables, variables, 8, claims);
    });
    if (runs_usual_seeds()) CHECK(claims.size() == 8);
  }

  TEST_CASE("so it has in a store that is too large for the other oracles [shuffles]") {
    std::set<Claim> claims;
    for_each_seed(4, [&](Random& random) { run_session(random, 150, 4, 300, claims); });
    if (runs_usual_seeds()) CHECK(claims.contains(Claim::inf));
  }

  TEST_CASE("each row of a projection and of a hull has one") {
    for_each_seed(60, [](Random& random) {
      const Vars all = model::names(4);
      const Vars kept = model::names(2);
      const Constraints one = to_library(random_system(random, 4, 8, {.strict = true}), all);
      const Constraints other = to_library(random_system(random, 2, 4, {}), kept);
      const auto shadow = clpq::project(kept, one);
      const auto hull = shadow ? clpq::convex_hull(kept, *shadow, kept, other, kept) : std::nullopt;
      if (!shadow || !hull) return;
      for (const auto& [given, rows] : {std::pair(one, *shadow), {one, *hull}, {other, *hull}}) {
        const std::vector<Certificate> proofs = certify_rows(given, rows);
        REQUIRE(proofs.size() == rows.size());
        for (std::size_t i = 0; i < rows.size(); ++i) {
          REQUIRE(verify(proofs[i], given));
          REQUIRE((proofs[i].claim == Claim::inconsistent ||
                   (proofs[i].claim == Claim::entailed && proofs[i].goal == rows[i])));
        }
      }
    });
  }

  TEST_CASE("the multipliers of an optimum are its shadow prices") {
    Store store;
    const Var x = store.new_var();
    const Var y = store.new_var();
    REQUIRE(store.tell({x >= 0, y >= 0, 2 * x + 4 * y <= 12}));
    REQUIRE(store.tell_labelled(clpq::Label{7}, x <= 4));
    CHECK(text_of(store.certify_sup(x + y)) ==
          "sup(X0+X1) = 5\n  1r4 * (2*X0+4*X1=<12)\n  1r2 * (X0=<4), label 7\nat X0=4 X1=1\n");
  }

  TEST_CASE("an answer that rests on a nonlinear step has none") {
    Store store;
    const Vars v = store.new_vars(3);
    REQUIRE(store.tell({v[0] * v[1] == 6, v[2] >= 1}));
    CHECK(store.certify_entailed(v[2] >= 2).claim == Claim::none);
    CHECK(store.certify_entailed(v[2] >= 0).claim == Claim::entailed);
    REQUIRE(store.tell(v[0] == 2));
    CHECK(store.certify_entailed(v[1] == 3).claim == Claim::none);
    CHECK(store.certify_inf(v[1]).claim == Claim::none);
    CHECK(store.certify_tell({v[2] * v[2] < 0}).claim == Claim::none);
    CHECK(!verify(Certificate(), {}));
  }

  TEST_CASE("the checker rejects a proof that needs a strict row, or the other sign") {
    const Var x(0);
    const Certificate touch{.claim = Claim::inconsistent, .sum = {{1, x >= 1}, {-1, x <= 1}}};
    CHECK(!verify(touch, {x >= 1, x <= 1}));
    const Certificate turned{.claim = Claim::inconsistent, .sum = {{-1, x >= 1}, {1, x >= 2}}};
    CHECK(!verify(turned, {x >= 1, x >= 2}));
    Certificate pinched{
        .claim = Claim::inconsistent, .sum = {{1, x >= 1}}, .disequation = {{1, x != 1}}};
    CHECK(!verify(pinched, {x >= 1, x != 1}));
    pinched.opposite = {{-1, x <= 1}};
    CHECK(verify(pinched, {x >= 1, x <= 1, x != 1}));
    CHECK(!verify(pinched, {x >= 1, x <= 1}));
  }
}

}  // namespace certificates
