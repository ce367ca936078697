#pragma once

// Certificates as Prolog users read them.

#include <functional>
#include <optional>
#include <vector>

#include <clpq/store.hpp>

#include "builder.hpp"
#include "parser.hpp"

namespace terms {

/// Whether the certificate has a sum. One without a claim has none, and is the caller's error.
inline bool has_sum(const clpq::Certificate& proof) noexcept {
  using Claim = clpq::Certificate::Claim;
  return proof.claim == Claim::inconsistent || proof.claim == Claim::entailed ||
         proof.claim == Claim::inf || proof.claim == Claim::sup;
}

/// Puts in what each variable stands for in the host: a number, or one of several that were
/// unified. A constraint that then says nothing leaves its sum, which stays a proof without it.
inline void resolve(clpq::Certificate& proof, const std::function<clpq::Expr(clpq::Var)>& meaning) {
  if (proof.disequation)
    proof.disequation->constraint = substitute(proof.disequation->constraint, meaning);
  for (clpq::Sum* const sum : {&proof.sum, &proof.opposite}) {
    for (clpq::Summand& each : *sum) each.constraint = substitute(each.constraint, meaning);
    std::erase_if(*sum, [](const clpq::Summand& each) {
      return each.constraint.expr().is_constant() &&
             holds(each.constraint.expr().constant().sign(), each.constraint.relation());
    });
  }
}

/// Returns a term Multiplier*(Constraint) for each summand.
template <Writer Host>
std::vector<typename Host::Term> summands(Builder<Host>& builder, const clpq::Sum& sum) {
  std::vector<typename Host::Term> all;
  all.reserve(sum.size());
  for (const clpq::Summand& each : sum)
    all.push_back(builder.multiple(each.multiplier, each.constraint));
  return all;
}

}  // namespace terms
