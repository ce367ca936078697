#include "support/integer_problems.hpp"

#include <array>

namespace model {
namespace {

Row at_least(const Form& form, const mpq_class& limit) { return {-(form - limit)}; }
Row at_most(const Form& form, const mpq_class& limit) { return {form - limit}; }

void keep_between(MipCase& problem, const Form& form, const mpq_class& low, const mpq_class& high) {
  problem.constraints.push_back(at_least(form, low));
  problem.constraints.push_back(at_most(form, high));
}

mpq_class fraction_between(Random& random, int low, int high) {
  const int denominator = random.between(1, 7);
  return mpq_class(random.between(low * denominator, high * denominator)) / denominator;
}

Form form_between(Random& random, std::size_t variables, int low, int high) {
  Form form;
  for (std::size_t i = 0; i < variables; ++i) form.add_term(i, random.between(low, high));
  return form;
}

// Sometimes moves each coefficient by less than doubles can see.
Form blurred(Random& random, Form form) {
  if (!random.one_in(4)) return form;
  const mpq_class unit(1, mpz_class(1) << 60);
  for (auto& [index, coefficient] : form.terms) coefficient += unit * random.between(-3, 3);
  return form;
}

}  // namespace

MipCase small_mixed_problem(Random& random, const Flavour& flavour) {
  MipCase problem;
  problem.integers = 1 + random.below(4);
  const std::size_t variables = problem.integers + random.below(3);
  System& rows = problem.constraints;
  rows = random_system(random, variables, random.below(4), flavour);
  for (std::size_t i = random.below(3); i > 0; --i) {
    const Form form = form_between(random, variables, -9, 9) - fraction_between(random, -9, 9);
    rows.push_back({form, random.one_in(3) ? Sign::zero : Sign::nonpositive});
    if (random.one_in(3)) rows.push_back(at_least(form, -fraction_between(random, 0, 2)));
  }
  for (std::size_t i = 0; i < variables; ++i) {
    if (!random.one_in(3)) rows.push_back(at_least(variable(i), fraction_between(random, -6, 0)));
    if (random.one_in(2)) rows.push_back(at_most(variable(i), fraction_between(random, 1, 9)));
  }
  for (Row& row : rows) {
    if (flavour.strict && row.sign == Sign::nonpositive && random.one_in(4))
      row.sign = Sign::negative;
  }
  for (std::size_t i = flavour.disequations ? random.below(4) : 0; i > 0; --i)
    rows.push_back({form_between(random, variables, -1, 1) - random.between(-2, 2), Sign::nonzero});
  problem.objective = random_form(random, variables, flavour);
  if (!rows.empty() && random.one_in(2)) problem.objective = -rows[random.below(rows.size())].form;
  return problem;
}

MipCase knapsack_problem(Random& random) {
  MipCase problem;
  problem.integers = 10 + random.below(10);
  for (std::size_t i = 0; i < problem.integers; ++i)
    keep_between(problem, variable(i), 0, random.one_in(5) ? 3 : 1);
  problem.objective = form_between(random, problem.integers, -30, -1);
  for (std::size_t i = 1 + random.below(3); i > 0; --i) {
    const Form weights = form_between(random, problem.integers, 1, 99);
    problem.constraints.push_back(at_most(blurred(random, weights), random.between(200, 450)));
    problem.objective.add(weights, -1);
  }
  return problem;
}

MipCase fixed_charge_problem(Random& random) {
  MipCase problem;
  const std::size_t sites = problem.integers = 5 + random.below(4);
  const std::size_t customers = 3 + random.below(3);
  const auto flow = [&](std::size_t site, std::size_t customer) {
    return variable(sites * (1 + customer) + site);
  };
  std::vector<Form> received(customers);
  for (std::size_t site = 0; site < sites; ++site) {
    keep_between(problem, variable(site), 0, 1);
    problem.objective.add_term(site, random.between(40, 120));
    Form excess = -fraction_between(random, 21, 50) * variable(site);
    for (std::size_t customer = 0; customer < customers; ++customer) {
      problem.constraints.push_back(at_least(flow(site, customer), 0));
      problem.objective.add(flow(site, customer), fraction_between(random, 1, 6));
      received[customer].add(flow(site, customer), 1);
      excess.add(flow(site, customer), 1);
    }
    problem.constraints.push_back({blurred(random, excess)});
  }
  for (const Form& form : received) {
    const Sign sign = std::array{Sign::zero, Sign::nonpositive, Sign::negative}[random.below(3)];
    problem.constraints.push_back({-(form - fraction_between(random, 8, 20)), sign});
  }
  return problem;
}

MipCase covering_problem(Random& random) {
  MipCase problem;
  problem.integers = 10 + random.below(8);
  problem.objective = blurred(random, form_between(random, problem.integers, 5, 12));
  for (std::size_t i = 0; i < problem.integers; ++i)
    problem.constraints.push_back(at_least(variable(i), 0));
  for (std::size_t row = 0; row < problem.integers; ++row) {
    Form cover;
    for (int i = 0; i < 4; ++i)
      cover.add_term(random.below(problem.integers), random.between(1, 5));
    problem.constraints.push_back(at_least(cover, random.between(1, 8)));
  }
  return problem;
}

MipCase dense_mixed_problem(Random& random) {
  MipCase problem;
  problem.integers = 4 + random.below(4);
  const std::size_t variables = problem.integers + random.below(4);
  problem.objective = form_between(random, variables, -20, 20);
  for (std::size_t i = 0; i < variables; ++i) {
    const mpq_class low = fraction_between(random, -5, 0);
    keep_between(problem, variable(i), low, fraction_between(random, 1, 5));
  }
  for (std::size_t i = 3 + random.below(4); i > 0; --i) {
    const Form form = blurred(random, form_between(random, variables, -15, 15));
    problem.constraints.push_back(
        random.one_in(6) ? Row{form, Sign::zero} : at_most(form, fraction_between(random, 0, 30)));
  }
  return problem;
}

}  // namespace model
