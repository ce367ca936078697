#include <clpq/unsat_core.hpp>

#include <algorithm>

#include <clpq/renaming.hpp>

namespace clpq {
namespace {

// Junker's QuickXplain: a core of k among n constraints takes about k log(n/k) tells.
class Explainer {
 public:
  Explainer(const Constraints& constraints, const Control& control) : store_(control) {
    constraints_ = Renaming(store_)(constraints);
    for (std::size_t i = 0; i < constraints_.size(); ++i) {
      Constraint& each = constraints_[i];
      each = {store_.simplify(each.expr()), each.relation()};
      if (!each.expr().is_linear()) {
        throw NotLinear("constraint " + std::to_string(i + 1) + " is not linear");
      }
    }
  }

  std::optional<std::vector<std::size_t>> explain() {
    if (store_.tell(constraints_)) return std::nullopt;
    add_core_of(0, constraints_.size());
    std::ranges::sort(core_);
    return core_;
  }

 private:
  // Adds a core's members from the constraints first to last - 1. The store must be consistent, and
  // must be inconsistent with all of those together.
  void add_core_of(std::size_t first, std::size_t last) {
    if (last - first == 1) return core_.push_back(first);
    const std::size_t middle = first + (last - first) / 2;
    const std::size_t found_before = core_.size();
    const Mark start = store_.mark();
    if (store_.tell(std::span(constraints_).subspan(first, middle - first))) {
      add_core_of(middle, last);
      store_.undo(start);
    }
    Constraints found;
    for (std::size_t i = found_before; i < core_.size(); ++i)
      found.push_back(constraints_[core_[i]]);
    if (store_.tell(found)) add_core_of(first, middle);
    store_.undo(start);
  }

  Store store_;
  Constraints constraints_;
  std::vector<std::size_t> core_;
};

}  // namespace

std::optional<std::vector<std::size_t>> unsat_core(const Constraints& constraints,
                                                   const Control& control) {
  return Explainer(constraints, control).explain();
}

}  // namespace clpq
