#include "equal_pairs.hpp"

#include <unordered_set>

#include "../expr/linear.hpp"
#include "../nonlinear/normal_form.hpp"

namespace clpq::detail {

Var EqualPairs::class_of(Var var) const noexcept {
  const auto found = classes_.find(var);
  return found == classes_.end() ? var : found->second;
}

// Two variables become equal only through a new equality, and both are connected to it.
void EqualPairs::find(Propagator& store, const Propagator::Point& start, std::uint32_t marks,
                      Monitor& monitor) {
  Solver& solver = store.solver();
  if (!solver.has_equality_since(start.solver)) return latest_.clear();
  Vars vars;
  for (const Col col : solver.affected_since(start.solver, SIZE_MAX).value_or(Cols())) {
    if (!solver.is_ground(col) && !store.variables().is_released(col))
      vars.push_back(store.variables().at(col));
  }
  std::ranges::sort(vars, {}, &Var::id);
  // One member speaks for its class.
  std::unordered_set<Var> seen;
  Vars speakers;
  for (const Var var : vars) {
    if (seen.insert(class_of(var)).second) speakers.push_back(var);
  }
  const std::unordered_map<Var, Var> aliases = aliases_among(speakers, solver, monitor, nullptr);

  Pairs pairs;
  std::unordered_map<Var, Var> renamed;
  for (const Var later : speakers) {
    const auto earlier = aliases.find(later);
    if (earlier == aliases.end()) continue;
    pairs.emplace_back(earlier->second, later);
    renamed.emplace(class_of(later), class_of(earlier->second));
  }
  std::erase_if(vars, [&](Var var) { return !renamed.contains(class_of(var)); });
  std::unordered_map<Var, Var> entries;
  for (const Var var : vars) entries.emplace(var, renamed.at(class_of(var)));
  if (moves_.capacity() < moves_.size() + vars.size())
    moves_.reserve(2 * moves_.size() + vars.size());
  if (classes_.bucket_count() <= classes_.size() + vars.size())
    classes_.reserve(2 * (classes_.size() + vars.size()) + 1);

  // Nothing below allocates.
  for (const Var var : vars) {
    moves_.push_back({var, class_of(var), marks, !classes_.contains(var)});
    classes_.erase(var);
    classes_.insert(entries.extract(var));
  }
  latest_ = std::move(pairs);
}

void EqualPairs::undo(std::uint32_t marks) noexcept {
  latest_.clear();
  for (; !moves_.empty() && moves_.back().marks >= marks; moves_.pop_back()) {
    const auto entry = classes_.find(moves_.back().var);
    entry->second = moves_.back().old_class;
    if (moves_.back().is_first) classes_.erase(entry);
  }
}

EqualPairs EqualPairs::rewound(std::uint32_t marks, std::uint32_t marks_now) const {
  EqualPairs result = *this;
  result.latest_.clear();
  for (std::size_t i = moves_.size(); i > 0 && moves_[i - 1].marks >= marks; --i) {
    const Move& move = moves_[i - 1];
    result.moves_.push_back(
        {move.var, std::exchange(result.classes_.at(move.var), move.old_class), marks_now});
  }
  return result;
}

void EqualPairs::forget(const Variables& variables,
                        std::span<const std::uint32_t> kept_marks) noexcept {
  std::erase_if(moves_, [&](const Move& move) { return !variables.contains(move.var); });
  std::erase_if(classes_, [&](const auto& entry) { return !variables.contains(entry.first); });
  for (Move& move : moves_) move.marks = kept_marks[move.marks];
}

}  // namespace clpq::detail
