#include "disjunctive_models.hpp"

#include <array>

#include "support/random.hpp"

namespace bench {
namespace {

model::Form constant_form(const mpq_class& value) { return {{}, value}; }

model::Row at_most(const model::Form& form, const mpq_class& limit) { return {form - limit}; }

model::Row at_least(const model::Form& form, const mpq_class& limit) { return {-(form - limit)}; }

model::Row equal_forms(const model::Form& left, const model::Form& right) {
  return {left - right, model::Sign::zero};
}

void confine(model::System& system, const model::Form& form, int low, int high) {
  system.push_back(at_least(form, low));
  system.push_back(at_most(form, high));
}

struct Offset {
  int x;
  int y;
};

// The corners run anticlockwise, and are relative to the point (x, y).
struct Triangle {
  model::Form x;
  model::Form y;
  std::array<Offset, 3> corners;
};

// Appends an alternative for each edge of `one`, which says that `other` lies beyond that edge.
void add_separations(const Triangle& one, const Triangle& other, Disjunctive::Choice& choice) {
  for (std::size_t i = 0; i < 3; ++i) {
    const Offset from = one.corners[i];
    const Offset to = one.corners[(i + 1) % 3];
    const auto height = [&](Offset corner) {
      return (to.y - from.y) * corner.x + (from.x - to.x) * corner.y;
    };
    model::Form apart = (to.y - from.y) * (other.x - one.x);
    apart.add(other.y - one.y, from.x - to.x);
    const Offset nearest = std::ranges::min(other.corners, {}, height);
    choice.push_back({at_least(apart, height(from) - height(nearest))});
  }
}

}  // namespace

Disjunctive relu_network(std::size_t inputs, std::size_t width, std::size_t layers) {
  model::Random random(inputs * width * layers);
  Disjunctive problem;
  std::size_t used = 0;
  std::vector<model::Form> previous;
  while (used < inputs) {
    previous.push_back(model::variable(used++));
    confine(problem.always, previous.back(), -1, 1);
  }
  for (std::size_t layer = 0; layer < layers; ++layer) {
    std::vector<model::Form> outputs;
    while (outputs.size() < width) {
      model::Form sum = constant_form(mpq_class(random.between(-5, 5)) / 10);
      for (const model::Form& input : previous)
        sum.add(input, mpq_class(random.between(-9, 9)) / 10);
      const model::Form output = model::variable(used++);
      problem.choices.push_back({{at_least(sum, 0), equal_forms(output, sum)},
                                 {{sum, model::Sign::negative}, equal_forms(output, {})}});
      outputs.push_back(output);
    }
    previous = std::move(outputs);
  }
  return problem;
}

Disjunctive triangle_packing(std::size_t count) {
  model::Random random(count);
  const int side = 12 + 2 * static_cast<int>(count);
  Disjunctive problem;
  std::vector<Triangle> placed;
  for (std::size_t i = 0; i < count; ++i) {
    const Offset right{random.between(7, 12), random.between(1, 4)};
    const Offset top{random.between(1, 4), random.between(7, 12)};
    const Triangle next{model::variable(2 * i), model::variable(2 * i + 1), {{{0, 0}, right, top}}};
    confine(problem.always, next.x, 0, side - right.x);
    confine(problem.always, next.y, 0, side - top.y);
    for (const Triangle& other : placed) {
      Disjunctive::Choice& choice = problem.choices.emplace_back();
      add_separations(next, other, choice);
      add_separations(other, next, choice);
    }
    placed.push_back(next);
  }
  return problem;
}

Disjunctive blending(std::size_t ingredients, std::size_t qualities) {
  model::Random random(ingredients * qualities);
  Disjunctive problem;
  model::Form total;
  model::Form total_cost;
  std::vector<model::Form> contents(qualities);
  for (std::size_t i = 0; i < ingredients; ++i) {
    const model::Form amount = model::variable(2 * i);
    const model::Form cost = model::variable(2 * i + 1);
    const int price = random.between(10, 30);
    const model::Form bulk_cost = (price - 4) * amount - -40;
    confine(problem.always, amount, 0, 40);
    problem.always.push_back(at_least(cost - (price - 4) * amount, 0));
    total.add(amount, 1);
    total_cost.add(cost, 1);
    for (model::Form& content : contents) content.add(amount, random.between(1, 99));
    problem.choices.push_back(
        {{at_most(amount, 0), at_most(cost, 0)},
         {at_least(amount, 5), at_most(amount, 10), equal_forms(cost, price * amount)},
         {at_least(amount, 20), equal_forms(cost, bulk_cost)}});
  }
  problem.always.push_back(equal_forms(total, constant_form(100)));
  problem.always.push_back(at_most(total_cost, 2000));
  for (const model::Form& content : contents) confine(problem.always, content, 4500, 5500);
  return problem;
}

Disjunctive thermostat(std::size_t steps) {
  const auto room = [](std::size_t step, std::size_t which) {
    return model::variable(3 * step + which);
  };
  Disjunctive problem;
  for (std::size_t which = 0; which < 2; ++which) confine(problem.always, room(0, which), 18, 22);
  for (std::size_t step = 0; step < steps; ++step) {
    const model::Form outside = model::variable(3 * step + 2);
    confine(problem.always, outside, 5, 12);
    const auto flow = [&](std::size_t which, int heat) {
      model::Form next = constant_form(heat);
      next.add(room(step, which), mpq_class(7, 10));
      next.add(room(step, 1 - which), mpq_class(1, 5));
      next.add(outside, mpq_class(1, 10));
      return equal_forms(room(step + 1, which), next);
    };
    Disjunctive::Choice& modes = problem.choices.emplace_back();
    modes.push_back(
        {at_least(room(step, 0), 19), at_least(room(step, 1), 19), flow(0, 0), flow(1, 0)});
    for (std::size_t cold = 0; cold < 2; ++cold) {
      modes.push_back({{room(step, cold) - 19, model::Sign::negative},
                       at_most(room(step, cold) - room(step, 1 - cold), 0),
                       flow(cold, 3),
                       flow(1 - cold, 0)});
    }
  }
  return problem;
}

}  // namespace bench
