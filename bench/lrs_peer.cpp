#include "lrs_peer.hpp"

#include <algorithm>
#include <limits>

#include "lrs_command.hpp"
#include "support/answer_check.hpp"
#include "support/generator_set.hpp"

namespace lrs_peer {
namespace {

using model::PolyhedronCase;
using Route = std::optional<Matrix> (*)(const PolyhedronCase&, Commands&);

Matrix to_lrs(const model::System& system, std::size_t dimension) {
  Matrix matrix{false, 1 + std::max(dimension, model::width(system))};
  for (const model::Row& row : system) {
    const model::Form form = model::integral(-row.form);
    auto& lines = row.sign == model::Sign::zero ? matrix.two_sided : matrix.one_sided;
    Line& line = lines.emplace_back(matrix.columns, "0");
    line[0] = form.constant.get_str();
    for (const auto& [index, value] : form.terms) line[1 + index] = value.get_str();
  }
  if (system.empty())
    matrix.one_sided.emplace_back(matrix.columns, "0")[0] = "1";  // lrs needs a row
  return matrix;
}

Matrix to_lrs(const model::GeneratorSet& set) {
  const auto line_of = [](const char* kind, const model::Coordinates& coordinates) {
    Line line{kind};
    for (const mpq_class& each : coordinates) line.push_back(each.get_str());
    return line;
  };
  Matrix matrix{true, 1 + set.points.front().size()};
  for (const auto& each : set.lines) matrix.two_sided.push_back(line_of("0", each));
  for (const auto& each : set.points) matrix.one_sided.push_back(line_of("1", each));
  for (const auto& each : set.rays) matrix.one_sided.push_back(line_of("0", each));
  return matrix;
}

std::optional<model::System> from_lrs(const std::optional<Matrix>& matrix) {
  if (!matrix) return std::nullopt;
  model::System system;
  const auto add = [&](const Line& line, model::Sign sign) {
    model::Form form{{}, mpq_class(line[0])};
    for (std::size_t i = 1; i < line.size(); ++i) form.add_term(i - 1, mpq_class(line[i]));
    const model::Row row{-form, sign};
    if (!form.terms.empty() || !row.holds_at({})) system.push_back(row);
  };
  for (const Line& line : matrix->two_sided) add(line, model::Sign::zero);
  for (const Line& line : matrix->one_sided) add(line, model::Sign::nonpositive);
  return system;
}

bool is_point(const Line& line) { return line[0] != "0"; }

// Adds the lines without their hidden coordinates, unless nothing is left of them.
void add_shadows(std::vector<Line> lines, std::size_t columns, std::vector<Line>& shadows) {
  const Line zero(columns, "0");
  for (Line& line : lines) {
    line.resize(columns);
    if (line != zero) shadows.push_back(std::move(line));
  }
}

// The generators of the answer, with redundant ones among them.
std::optional<Matrix> all_generators(const PolyhedronCase& input, Commands& commands) {
  if (const auto set = model::generator_set(input)) return to_lrs(*set);
  std::optional<Matrix> all;
  for (const model::System& operand : input.operands) {
    auto found = commands.convert(to_lrs(operand, input.dimension));
    if (!found) continue;
    if (std::ranges::none_of(found->one_sided, is_point)) {
      found->one_sided.emplace_back(found->columns, "0")[0] = "1";  // the apex of a cone
    }
    if (!all) all = Matrix{true, 1 + input.dimension};
    add_shadows(std::move(found->two_sided), all->columns, all->two_sided);
    add_shadows(std::move(found->one_sided), all->columns, all->one_sided);
  }
  return all;
}

Matrix facets(const Matrix& generators, Commands& commands) {
  Matrix found = commands.convert(generators).value();
  // Beside equations, the face at infinity can look like any other inequality.
  if (found.two_sided.empty() || std::ranges::all_of(generators.one_sided, is_point)) return found;
  return commands.without_redundancy(found);
}

std::optional<Matrix> by_all_generators(const PolyhedronCase& input, Commands& commands) {
  const auto generators = all_generators(input, commands);
  if (!generators) return std::nullopt;
  return facets(*generators, commands);
}

std::optional<Matrix> by_extreme_generators(const PolyhedronCase& input, Commands& commands) {
  const auto generators = all_generators(input, commands);
  if (!generators) return std::nullopt;
  return facets(commands.without_redundancy(*generators), commands);
}

std::optional<Matrix> by_dropping_rows(const PolyhedronCase& input, Commands& commands) {
  return commands.without_redundancy(to_lrs(input.operands.front(), input.dimension));
}

// redund neither eliminates variables nor finds implied equalities.
bool only_needs_rows_dropped(const PolyhedronCase& input) {
  const auto equations = [](const model::System& system) {
    return std::ranges::count(system, model::Sign::zero, &model::Row::sign);
  };
  const model::System& system = input.operands.front();
  return !input.is_hull() && model::width(system) <= input.dimension && input.expected &&
         equations(*input.expected) == equations(system);
}

bench::Contender following(Route route, const PolyhedronCase& input, double limit) {
  const auto fault = [=, &input] {
    Commands commands(10 * limit);
    return model::answer_fault(from_lrs(route(input, commands)), input.expected);
  };
  const auto seconds = [=, &input] {
    try {
      Commands commands(limit);
      route(input, commands);
      return commands.seconds();
    } catch (const OutOfTime&) {
      return std::numeric_limits<double>::infinity();
    }
  };
  return {"lrs", {}, fault, seconds};
}

}  // namespace

std::vector<bench::Contender> contenders(const PolyhedronCase& input, double limit) {
  if (input.dimension == 0 || !std::ranges::all_of(input.operands, model::is_closed)) return {};
  const Route other = only_needs_rows_dropped(input) ? by_dropping_rows : by_extreme_generators;
  return {following(by_all_generators, input, limit), following(other, input, limit)};
}

}  // namespace lrs_peer
