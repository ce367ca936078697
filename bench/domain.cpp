// Polyhedra that last from one step of an analysis to the next, in clpq and in PPL.
#include <memory>

#include "suites.hpp"
#include "support/horn_analysis.hpp"
#include "support/ppl_value.hpp"
#include "support/random.hpp"

namespace bench {
namespace {

struct Workload {
  enum class Kind { fold, includes, cuts };

  std::string name;
  Kind kind;
  std::size_t dimension;
  std::size_t steps;
};

struct OurDomain {
  using Value = clpq::Polyhedron;
  static void read(const Value& value) { std::ignore = value.constraints(); }
};

#if CLPQ_HAVE_PPL
struct PplDomain {
  using Value = ppl_peer::Value;
  static void read(const Value& value) { value.read_constraints(); }
};
#endif

model::System random_cube(model::Random& random, std::size_t dimension, int reach, int radius) {
  model::System sides;
  for (std::size_t i = 0; i < dimension; ++i) {
    const model::Form offset = model::variable(i) - mpq_class(random.between(-reach, reach));
    sides.push_back(
        {offset - mpq_class(radius), radius == 0 ? model::Sign::zero : model::Sign::nonpositive});
    if (radius != 0) sides.push_back({-offset - mpq_class(radius)});
  }
  return sides;
}

// A half-space whose boundary is about 90 from the origin.
model::System random_cut(model::Random& random, std::size_t dimension) {
  model::Form form;
  mpz_class squares = 0;
  for (std::size_t i = 0; i < dimension; ++i) {
    const int coefficient = random.between(-20, 20);
    form.add_term(i, coefficient);
    squares += coefficient * coefficient;
  }
  return {{form - mpq_class(sqrt(squares * 90 * 90))}};
}

// The first operand is the starting value, and each of the others is a step.
std::vector<model::System> operands_of(const Workload& work) {
  model::Random random(work.dimension);
  const std::size_t n = work.dimension;
  const bool is_fold = work.kind == Workload::Kind::fold;
  std::vector<model::System> operands{is_fold ? random_cube(random, n, 100, 0)
                                              : random_cube(random, n, 0, 100)};
  if (work.kind == Workload::Kind::includes) {
    for (int i = 0; i < 20; ++i) operands[0].push_back(random_cut(random, n)[0]);
  }
  while (operands.size() <= work.steps) {
    operands.push_back(work.kind == Workload::Kind::cuts ? random_cut(random, n)
                       : is_fold                         ? random_cube(random, n, 100, 0)
                                 : random_cube(random, n, 70, random.between(0, 1) * 5));
  }
  return operands;
}

template <class Value>
struct Outcome {
  Value last;
  std::vector<bool> included;
};

// Each operand is made from its constraints within the timed work, so that nothing is kept from
// one run to the next.
template <class Domain, class Make>
Outcome<typename Domain::Value> perform(const Workload& work, const Make& operand) {
  Outcome<typename Domain::Value> outcome{operand(0), {}};
  auto& value = outcome.last;
  for (std::size_t i = 1; i <= work.steps; ++i) {
    switch (work.kind) {
      case Workload::Kind::fold: value = std::move(value).join(operand(i)); break;
      case Workload::Kind::includes: outcome.included.push_back(value.includes(operand(i))); break;
      case Workload::Kind::cuts: value = std::move(value).meet(operand(i)); Domain::read(value);
    }
  }
  Domain::read(value);
  return outcome;
}

std::vector<Contender> lasting_contenders(const Workload& work) {
  const std::vector<model::System> operands = operands_of(work);
  const clpq::Vars xs = model::names(work.dimension);
  std::vector<clpq::Constraints> lists;
  lists.reserve(operands.size());
  for (const model::System& each : operands) lists.push_back(to_library(each, xs));
  const auto ours = [work, xs, lists] {
    return perform<OurDomain>(work, [&](std::size_t i) { return clpq::Polyhedron(xs, lists[i]); });
  };
#if CLPQ_HAVE_PPL
  // These hold constraints alone, as only their copies are used.
  std::vector<ppl_peer::Value> unsolved;
  unsolved.reserve(operands.size());
  for (const model::System& each : operands) unsolved.emplace_back(each, work.dimension, true);
  const auto theirs = [work, unsolved] {
    return perform<PplDomain>(work, [&](std::size_t i) { return unsolved[i]; });
  };
  const auto fault = [ours, theirs]() -> std::string {
    const auto found = ours();
    const auto expected = theirs();
    if (found.included != expected.included) return "an inclusion differs from PPL's";
    return answer_fault(model::LibraryRule::answer(found.last), expected.last.answer());
  };
  return {{"clpq", ours, fault}, unchecked("PPL", theirs)};
#else
  return {unchecked("clpq", ours)};
#endif
}

template <class Rule>
Contender analyser(const std::string& solver, const model::HornCase& program) {
  const auto analysis = std::make_shared<const model::HornAnalysis<Rule>>(program);
  return {solver, [analysis] { analysis->run(); }, [analysis] { return analysis->fault(); }};
}

}  // namespace

void race_lasting_values(const Settings& settings) {
  if (!CLPQ_HAVE_PPL) note_absent("PPL (libppl-dev)");
  using enum Workload::Kind;
  const std::vector<Workload> workloads{{"fold2", fold, 2, 199},
                                        {"fold3", fold, 3, 59},
                                        {"fold5", fold, 5, 24},
                                        {"includes2", includes, 2, 2000},
                                        {"includes3", includes, 3, 2000},
                                        {"includes5", includes, 5, 2000},
                                        {"cuts2", cuts, 2, 40},
                                        {"cuts3", cuts, 3, 40},
                                        {"cuts5", cuts, 5, 40}};
  race("lasting", workloads, settings, lasting_contenders);
}

void race_analyses(const std::string& family, const std::string& path, const Settings& settings) {
  if (!CLPQ_HAVE_PPL) note_absent("PPL (libppl-dev)");
  race(family, model::read_horn_file(path), settings, [](const model::HornCase& program) {
    std::vector contenders{analyser<model::LibraryRule>("clpq", program)};
#if CLPQ_HAVE_PPL
    contenders.push_back(analyser<ppl_peer::Rule>("PPL", program));
#endif
    return contenders;
  });
}

}  // namespace bench
