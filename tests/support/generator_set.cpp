#include "support/generator_set.hpp"

#include <algorithm>
#include <utility>

namespace model {
namespace {

// The rows of a generator set, sorted by the part that they play.
class Weighting {
 public:
  Weighting(std::size_t dimension, std::size_t variables)
      : definitions_(dimension), nonnegative_(variables) {}

  // Says whether the row has a part to play.
  bool add(const Row& row) {
    if (row.form.terms.empty()) return row.holds_at({});
    const auto& [first, coefficient] = *row.form.terms.begin();
    if (first < definitions_.size()) return row.sign == Sign::zero && define(first, row.form);
    if (row.sign == Sign::zero) {
      if (total_ || row.form.constant == 0) return false;
      total_ = mpq_class(-1 / row.form.constant) * row.form;
      return true;
    }
    nonnegative_[first] = true;
    return row.sign == Sign::nonpositive && row.form.terms.size() == 1 && coefficient < 0 &&
           row.form.constant == 0;
  }

  bool is_complete() const {
    const auto is_share = [&](const auto& term) {
      return nonnegative_[term.first] && term.second > 0;
    };
    return std::ranges::all_of(definitions_, &std::optional<Form>::has_value) &&
           (!total_ || std::ranges::all_of(total_->terms, is_share));
  }

  GeneratorSet generators() const {
    GeneratorSet set;
    Coordinates origin;
    for (const auto& definition : definitions_) origin.push_back(definition->constant);
    if (!total_) set.points.push_back(origin);
    for (std::size_t weight = origin.size(); weight < nonnegative_.size(); ++weight) {
      Coordinates column;
      for (const auto& definition : definitions_) column.push_back(definition->coefficient(weight));
      if (total_ && total_->terms.contains(weight)) {
        const mpq_class share = total_->coefficient(weight);
        for (std::size_t i = 0; i < column.size(); ++i) column[i] = origin[i] + column[i] / share;
        set.points.push_back(std::move(column));
      } else if (column != Coordinates(column.size())) {
        (nonnegative_[weight] ? set.rays : set.lines).push_back(std::move(column));
      }
    }
    return set;
  }

 private:
  bool define(std::size_t target, const Form& zero) {
    if (definitions_[target]) return false;
    Form& value = definitions_[target].emplace(mpq_class(-1 / zero.coefficient(target)) * zero);
    value.terms.erase(target);
    return value.terms.empty() || value.terms.begin()->first >= definitions_.size();
  }

  std::vector<std::optional<Form>> definitions_;
  std::vector<bool> nonnegative_;
  std::optional<Form> total_;  // its terms add up to 1
};

}  // namespace

std::optional<GeneratorSet> generator_set(const PolyhedronCase& input) {
  if (input.is_hull()) return std::nullopt;
  const System& system = input.operands.front();
  const std::size_t variables = width(system);
  if (input.dimension == 0 || variables <= input.dimension) return std::nullopt;
  Weighting weighting(input.dimension, variables);
  const auto plays_part = [&](const Row& row) { return weighting.add(row); };
  if (!std::ranges::all_of(system, plays_part) || !weighting.is_complete()) return std::nullopt;
  return weighting.generators();
}

}  // namespace model
