#include "conflict.hpp"

#include <algorithm>
#include <unordered_set>

#include <clpq/renaming.hpp>

namespace clpq::detail {
namespace {

// Junker's QuickXplain: a core of k among n groups takes about k log(n/k) tells.
class Explainer {
 public:
  Explainer(Store& store, std::span<const Constraints> groups) : store_(store), groups_(groups) {}

  std::optional<std::vector<std::size_t>> explain() {
    if (tell_range(0, groups_.size())) return std::nullopt;
    add_core_of(0, groups_.size());
    std::ranges::sort(core_);
    return core_;
  }

 private:
  void gather(std::size_t group) {
    batch_.insert(batch_.end(), groups_[group].begin(), groups_[group].end());
  }
  bool tell_range(std::size_t first, std::size_t last) {
    batch_.clear();
    for (std::size_t group = first; group < last; ++group) gather(group);
    return store_.tell(batch_);
  }

  // Adds a core's members from the groups first to last - 1. The store must be consistent, and
  // must be inconsistent with all of those together.
  void add_core_of(std::size_t first, std::size_t last) {
    if (last - first == 1) return core_.push_back(first);
    const std::size_t middle = first + (last - first) / 2;
    const std::size_t found_before = core_.size();
    const Mark start = store_.mark();
    if (tell_range(first, middle)) {
      add_core_of(middle, last);
      store_.undo(start);
    }
    batch_.clear();
    for (std::size_t i = found_before; i < core_.size(); ++i) gather(core_[i]);
    if (store_.tell(batch_)) add_core_of(first, middle);
    store_.undo(start);
  }

  Store& store_;
  std::span<const Constraints> groups_;
  Constraints batch_;
  std::vector<std::size_t> core_;
};

}  // namespace

std::optional<std::vector<std::size_t>> minimal_groups(Store& store,
                                                       std::span<const Constraints> groups) {
  return Explainer(store, groups).explain();
}

std::vector<Label> Conflict::labels() const {
  std::vector<Label> labels;
  labels.reserve(labelled.size());
  for (const auto& each : labelled) labels.push_back(each->label);
  std::ranges::sort(labels);
  labels.erase(std::ranges::unique(labels).begin(), labels.end());
  return labels;
}

std::vector<Label> Conflict::minimal_labels(const Control& control) const {
  std::vector<Label> all = labels();
  Store store(control);
  Renaming renamed(store);
  std::vector<Constraints> groups(all.size());
  std::unordered_set<const Labelled*> seen;
  for (const auto& each : labelled) {
    if (!seen.insert(each.get()).second) continue;
    Constraints& group =
        groups[static_cast<std::size_t>(std::ranges::lower_bound(all, each->label) - all.begin())];
    for (Constraint& copy : renamed(each->constraints)) group.push_back(std::move(copy));
  }
  if (!store.tell(renamed(unlabelled))) return {};
  const auto core = minimal_groups(store, groups);
  if (!core) return all;
  std::vector<Label> needed;
  for (const std::size_t group : *core) needed.push_back(all[group]);
  return needed;
}

}  // namespace clpq::detail
