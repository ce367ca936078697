#include "condense.hpp"

#include <map>
#include <queue>
#include <unordered_map>

#include "linear/parallel_rows.hpp"
#include "linear/row_arithmetic.hpp"
#include "number/work.hpp"
#include "policy/counters.hpp"
#include "policy/policy.hpp"
#include "projection/parts.hpp"
#include "solver.hpp"

namespace clpq::detail {
namespace {

using Places = std::vector<std::uint32_t>;

// About the words of memory that a store spends on the row.
std::size_t weight_of(const Row& row) noexcept {
  constexpr std::size_t overhead = 16;
  std::size_t weight = overhead + row.constant.bits() / 64;
  for (const Entry& entry : row.entries) weight += 2 + entry.coefficient.bits() / 64;
  return weight;
}

// The same for parallel inequalities, and for other rows that are the same.
std::size_t hash_of(const Row& row) {
  Entries direction = row.entries;
  divide_content(direction);
  std::size_t hash = is_inequality(row.sense) ? 0 : row.constant.hash();
  for (const auto& [coefficient, col] : direction)
    hash = (hash * golden_ratio + coefficient.hash()) * golden_ratio + index(col);
  return hash;
}

class Condenser {
 public:
  Condenser(System& system, Monitor& monitor)
      : system_(system), monitor_(monitor), is_new_(system.rows.size()), uses_(system.hidden()) {
    for (std::uint32_t place = 0; place < system.rows.size(); ++place) {
      budget_ += policy_of(monitor).condense_work * weight_of(system.rows[place]);
      enlist(place);
    }
  }

  // Takes the variable whose rows are shortest first. Along a chain, that merges short stretches
  // into longer ones, and no row is rewritten often.
  void eliminate_cheap() {
    using Queued = std::pair<std::size_t, Col>;
    for (bool has_progress = true; std::exchange(has_progress, false);) {
      std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue;
      for (std::size_t i = system_.targets; i < system_.width; ++i) {
        if (uses(col_at(i)).has_changed) queue.emplace(uses(col_at(i)).length, col_at(i));
      }
      spend(system_.hidden());
      while (!queue.empty() && budget_ != 0) {
        const auto [length, col] = queue.top();
        queue.pop();
        if (uses(col).length > length) {
          queue.emplace(uses(col).length, col);
        } else {
          has_progress |= eliminate_if_smaller(col);
        }
      }
    }
  }

  // Many rows on a few variables are often redundant, and their projection is quick.
  void project_narrow_parts() {
    struct Part {
      std::size_t width = 0;
      Places places;  // Of its equations and inequalities.
      bool has_disequation = false;
    };
    Parts parts(system_.rows, system_.width);
    std::vector<Part> by_name(system_.width);
    for (std::size_t i = 0; i < system_.width; ++i) ++by_name[parts.of(col_at(i))].width;
    for (std::uint32_t place = 0; place < system_.rows.size(); ++place) {
      const Row& row = system_.rows[place];
      if (row.entries.empty()) continue;
      Part& part = by_name[parts.of(row)];
      if (row.sense == Sense::nonzero) {
        part.has_disequation = true;
      } else {
        part.places.push_back(place);
      }
    }
    const Policy& policy = policy_of(monitor_);
    for (const auto& [width, places, has_disequation] : by_name) {
      if (width <= policy.narrow_columns && places.size() > policy.narrow_rows * width)
        project_if_smaller(places, has_disequation);
    }
  }

  std::vector<bool> take_news() noexcept { return std::move(is_new_); }

 private:
  struct Uses {
    Places places;             // May repeat a place, or list one whose row has lost the variable.
    std::size_t length = 0;    // The entries of all the rows that mention the variable.
    bool has_changed = false;  // Since the latest try to eliminate the variable.
  };

  Uses& uses(Col col) noexcept { return uses_[index(col) - system_.targets]; }

  void spend(std::size_t work) {
    monitor_.step(1 + work / 64);
    budget_ -= std::min(budget_, work);
  }

  // Registers the row at `place`. If it is parallel to another, only the stronger one stays.
  void enlist(std::uint32_t place) {
    Row& row = system_.rows[place];
    if (row.entries.empty()) return;
    monitor_.step();
    const auto [slot, is_first] = by_hash_.try_emplace(hash_of(row), place);
    if (const Row& rival = system_.rows[slot->second];
        slot->second != place && !rival.entries.empty()) {
      if (is_inequality(row.sense) && is_inequality(rival.sense) && are_parallel(row, rival)) {
        if (!is_stronger(row, rival)) return row.entries.clear();
        drop(slot->second);
      } else if (row.sense == rival.sense && compare_rows(row, rival) == 0) {
        return row.entries.clear();
      }
    }
    slot->second = place;
    for (const Entry& entry : row.entries) {
      if (!system_.is_hidden(entry.col)) continue;
      uses(entry.col).places.push_back(place);
      uses(entry.col).has_changed = true;
      uses(entry.col).length += row.entries.size();
    }
  }

  void drop(std::uint32_t place) noexcept {
    for (const Entry& entry : system_.rows[place].entries) {
      if (!system_.is_hidden(entry.col)) continue;
      uses(entry.col).has_changed = true;
      uses(entry.col).length -= system_.rows[place].entries.size();
    }
    system_.rows[place].entries = {};
  }

  void replace(const Places& places, Rows& rows) {
    for (const std::uint32_t place : places) drop(place);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      system_.rows[places[i]] = std::move(rows[i]);
      is_new_[places[i]] = true;
      enlist(places[i]);
    }
  }

  // Returns rows without `col` that say the same of the other variables, unless they are more.
  std::optional<Rows> without(Col col, const Places& places) {
    const Row* definition = nullptr;
    std::vector<const Row*> lower;
    std::vector<const Row*> upper;
    for (const std::uint32_t place : places) {
      const Row& row = system_.rows[place];
      if (is_inequality(row.sense)) {
        (find(row.entries, col)->sign() > 0 ? lower : upper).push_back(&row);
      } else if (row.sense == Sense::zero &&
                 (definition == nullptr || row.entries.size() < definition->entries.size())) {
        definition = &row;
      }
    }
    Rows rows;
    const auto combine = [&](const Row& target, const Row& source) {
      spend(weight_of(target) + weight_of(source));
      rows.push_back(eliminate(col, target, source, monitor_));
    };
    if (definition != nullptr) {
      for (const std::uint32_t place : places) {
        if (&system_.rows[place] == definition) continue;
        combine(system_.rows[place], *definition);
        rows.back().sense = system_.rows[place].sense;
        if (budget_ == 0) return std::nullopt;
      }
    } else if (!lower.empty() && !upper.empty()) {
      // A disequation may exclude the only value that the bounds leave.
      const std::size_t bounds = lower.size() + upper.size();
      if (bounds < places.size() || lower.size() * upper.size() > bounds) return std::nullopt;
      for (const Row* const below : lower) {
        for (const Row* const above : upper) combine(*below, *above);
        if (budget_ == 0) return std::nullopt;
      }
    }
    // Otherwise the variable has infinitely many values, and the disequations exclude only a few.
    drop_empty_rows(rows);
    return rows;
  }

  bool eliminate_if_smaller(Col col) {
    Places places = std::move(uses(col).places);
    std::ranges::sort(places);
    places.erase(std::ranges::unique(places).begin(), places.end());
    std::erase_if(places, [&](auto place) { return !find(system_.rows[place].entries, col); });
    uses(col) = {places, uses(col).length};
    spend(places.size());
    std::optional<Rows> rows = without(col, places);
    if (!rows || places.empty()) return false;
    std::size_t before = 0;
    std::size_t after = 0;
    for (const std::uint32_t place : places) before += weight_of(system_.rows[place]);
    for (const Row& row : *rows) after += weight_of(row);
    if (after > before) return false;
    count(monitor_, &Counters::eliminated_variables);
    replace(places, *rows);
    return true;
  }

  // The rows are equations and inequalities. Beside a disequation, all their variables must stay.
  void project_if_smaller(const Places& places, bool keeps_all) {
    std::map<Col, Col> locals;  // Targets have the lowest columns, here as there.
    for (const std::uint32_t place : places) {
      for (const Entry& entry : system_.rows[place].entries) locals[entry.col];
    }
    System part;
    Cols origins;
    for (auto& [col, local] : locals) {
      local = col_at(part.width++);
      origins.push_back(col);
      if (keeps_all || !system_.is_hidden(col)) ++part.targets;
    }
    for (const std::uint32_t place : places) {
      for (Entry& entry : part.rows.emplace_back(system_.rows[place]).entries)
        entry.col = locals[entry.col];
    }
    std::optional<Rows> projection = decide_and_project(part, monitor_);
    require_consistent(projection.has_value());
    Rows rows = std::move(projection).value_or(Rows());
    drop_empty_rows(rows);
    if (2 * rows.size() > places.size()) return;
    count(monitor_, &Counters::narrow_projections);
    renumber(rows, origins);
    replace(places, rows);
  }

  System& system_;
  Monitor& monitor_;
  std::vector<bool> is_new_;
  std::vector<Uses> uses_;                                  // One for each hidden column.
  std::unordered_map<std::size_t, std::uint32_t> by_hash_;  // The latest place of each hash_of.
  std::size_t budget_ = 0;
};

}  // namespace

std::vector<bool> condense(System& system, Monitor& monitor) {
  Condenser condenser(system, monitor);
  condenser.eliminate_cheap();
  condenser.project_narrow_parts();
  return condenser.take_news();
}

}  // namespace clpq::detail
