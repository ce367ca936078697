#include "support/families.hpp"

#include <array>

#include "support/random.hpp"

namespace model {

PolyhedronCase cross_polytope(std::size_t dimension) {
  PolyhedronCase result{"cross" + std::to_string(dimension), dimension, {}, System{}};
  for (const int side : {-1, 1}) {
    System& simplex = result.operands.emplace_back(1, Row{{{}, -1}});
    for (std::size_t i = 0; i < dimension; ++i) {
      simplex.front().form.add_term(i, side);
      simplex.push_back({mpq_class(-side) * variable(i)});
    }
  }
  for (std::size_t signs = 0; signs < std::size_t{1} << dimension; ++signs) {
    Form facet{{}, -1};
    for (std::size_t i = 0; i < dimension; ++i) facet.add_term(i, (signs >> i & 1) != 0 ? 1 : -1);
    result.expected->push_back({facet});
  }
  return result;
}

// Each side of the box moves in or out on the way from the first operand to the second. The hull
// has the outer position of each side, and one facet for each side that moves out with a side, in
// another dimension, that moves in.
PolyhedronCase differing_boxes(std::size_t dimension) {
  PolyhedronCase result{"boxes" + std::to_string(dimension), dimension, {{}, {}}, System{}};
  System& first = result.operands[0];
  System& second = result.operands[1];
  Random random(dimension);
  while (first.size() < 2 * dimension) {
    const std::array low{random.between(0, 20), random.between(0, 20)};
    const std::array high{low[0] + random.between(1, 9), low[1] + random.between(1, 9)};
    if (low[0] == low[1] || high[0] == high[1]) continue;
    const Form x = variable(first.size() / 2);
    for (std::size_t box = 0; box < 2; ++box) {
      result.operands[box].push_back({-(x - low[box])});
      result.operands[box].push_back({x - high[box]});
    }
  }
  const auto outward = [&](std::size_t side) {
    return mpq_class(first[side].form.constant - second[side].form.constant);
  };
  for (std::size_t i = 0; i < first.size(); ++i) {
    result.expected->push_back(outward(i) > 0 ? second[i] : first[i]);
    for (std::size_t j = 0; j < first.size(); ++j) {
      if (i / 2 == j / 2 || outward(i) < 0 || outward(j) > 0) continue;
      result.expected->push_back({outward(i) * first[j].form - outward(j) * first[i].form});
    }
  }
  return result;
}

}  // namespace model
