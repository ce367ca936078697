#include "dump_call.hpp"

#include <algorithm>

#include "support/library.hpp"

namespace bench {
namespace {

bool is_satisfiable(const model::System& system) {
  clpq::Store store;
  return store.tell(model::to_library(system, store.new_vars(model::width(system))));
}

// The system whose projection is the hull. Its rows and variables are in convex_hull's order.
model::System lifted(const model::PolyhedronCase& input) {
  if (!is_satisfiable(input.operands[0])) return model::closure(input.operands[1]);
  if (!is_satisfiable(input.operands[1])) return model::closure(input.operands[0]);
  const std::size_t dimension = input.dimension;
  model::System system{{-model::variable(dimension)},
                       {-model::variable(dimension + 1)},
                       {{{{dimension, 1}, {dimension + 1, 1}}, -1}, model::Sign::zero}};
  model::System sums;
  for (std::size_t i = 0; i < dimension; ++i) {
    sums.push_back({-model::variable(i), model::Sign::zero});
  }
  std::size_t sigma = dimension;
  std::size_t first = dimension + 2;
  for (const model::System& operand : input.operands) {
    for (const model::Row& row : model::closure(operand)) {
      model::Form scaled = row.form.constant * model::variable(sigma);
      for (const auto& [index, value] : row.form.terms) scaled.add_term(first + index, value);
      system.push_back({scaled, row.sign});
    }
    for (std::size_t i = 0; i < dimension; ++i) sums[i].form.add_term(first + i, 1);
    ++sigma;
    first += std::max(dimension, model::width(operand));
  }
  return system + sums;
}

}  // namespace

DumpCall::DumpCall(const model::PolyhedronCase& input) {
  const model::System system = input.is_hull() ? lifted(input) : input.operands.front();
  listed_ = store_.new_vars(std::max(input.dimension, model::width(system)));
  is_empty_ = !store_.tell(model::to_library(system, listed_));
  listed_.erase(listed_.begin() + static_cast<std::ptrdiff_t>(input.dimension), listed_.end());
  for (std::size_t i = 0; i < listed_.size(); ++i) {
    if (const auto value = store_.value(listed_[i])) {
      bindings_.push_back({model::variable(i) - model::from_library(*value), model::Sign::zero});
    } else {
      targets_.push_back(listed_[i]);
    }
  }
}

clpq::Constraints DumpCall::run(clpq::detail::Method method) {
  policy_.projection_method.value = static_cast<std::size_t>(method);
  store_.control().policy = &policy_;
  return store_.dump(targets_);
}

model::System DumpCall::answer(clpq::detail::Method method) {
  return bindings_ + model::from_library(run(method), listed_);
}

}  // namespace bench
