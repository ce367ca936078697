// LinearSolver: giving each part's work to an engine.
//
// Neither engine is always the quicker, and which one is can change as a program runs. So both
// count their work. When the engine in charge has run up a debt as large as the cost of a switch,
// the other one loads the rows that it lacks, and takes over. The stake doubles with each round,
// so the tries that fail cost only a share of the whole. The tableau can fill in without bound, so
// it also gives up in the middle of a call. The sparse engine finishes each call that it starts.

#include "../policy/policy.hpp"
#include "linear_solver.hpp"
#include "sparse/sparse_engine.hpp"

namespace clpq::detail {
namespace {

// Abandons its level at the end of the scope, unless that was kept.
class OpenLevel {
 public:
  OpenLevel(Engine& engine, RowId& first_unloaded) : engine_(&engine), first_(first_unloaded) {
    engine.open_level();
  }
  OpenLevel(const OpenLevel&) = delete;
  OpenLevel& operator=(const OpenLevel&) = delete;
  ~OpenLevel() {
    if (engine_ != nullptr) first_ = std::min(first_, engine_->abandon_level());
  }
  void keep() noexcept { engine_ = nullptr; }

 private:
  Engine* engine_;
  RowId& first_;
};

std::uint64_t stake_of(const Account& account, std::size_t entries, const Policy& policy) noexcept {
  return std::max<std::uint64_t>(account.stake,
                                 policy.switch_cost + policy.switch_cost_per_entry * entries);
}

// An engine may owe one stake more than the other would by now, up to a few stakes in all. So the
// better engine has most of the time, and the other is still tried now and then.
std::uint64_t credit_of(const Account& account, std::size_t entries, const Policy& policy) {
  const std::uint64_t stake = stake_of(account, entries, policy);
  const std::uint64_t rival_debt = std::uint64_t{account.rival_rate} * account.calls;
  return stake + std::min(rival_debt, policy.extra_stakes * stake);
}

void charge(Account& account, std::uint64_t work, std::uint64_t income) noexcept {
  account.debt = std::max(account.debt + work, income) - income;
  if (account.calls < UINT32_MAX) ++account.calls;
}

std::uint32_t capped(std::uint64_t work) noexcept {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(work, UINT32_MAX));
}

constexpr auto no_question = nullptr;

// Sorts items by their parts, and calls visit(root, items) for each part until it returns false.
template <class Items, class RootOf, class Visit>
bool all_parts(Items& items, RootOf root_of, Visit visit) {
  if (items.empty()) return true;
  const Col first_root = root_of(items[0]);
  if (std::all_of(items.begin() + 1, items.end(),
                  [&](const auto& item) { return root_of(item) == first_root; })) {
    return visit(first_root, std::span(items));
  }
  std::ranges::stable_sort(items, {}, root_of);
  for (auto* first = items.begin(); first != items.end();) {
    const Col root = root_of(*first);
    auto* const last =
        std::find_if(first, items.end(), [&](const auto& item) { return root_of(item) != root; });
    if (!visit(root, std::span(std::exchange(first, last), last))) return false;
  }
  return true;
}

}  // namespace

void LinearSolver::forget_vertex() noexcept {
  if (sparse_) static_cast<SparseEngine&>(*sparse_).forget_vertex();
}

// Puts the other engine in charge, and sets `missing` to the part's rows that it lacks.
void LinearSolver::hand_over(Col root, RowIds& missing, Monitor& monitor) {
  Account& account = partition_.account(root);
  const std::size_t entries = partition_.entries(root);
  const bool to_sparse = account.engine == EngineKind::tableau;
  const std::uint64_t stake = stake_of(account, entries, policy_of(monitor));
  choose(monitor, to_sparse ? &Counters::switches_to_sparse : &Counters::switches_to_tableau,
         "the other engine owed ", account.debt, " steps after ", std::uint64_t{account.calls},
         " calls on a part of ", entries, " entries");
  account = {.rival_rate = capped(account.debt / std::max(account.calls, 1U)),
             .stake = capped(to_sparse ? stake : 2 * stake),
             .engine = to_sparse ? EngineKind::sparse : EngineKind::tableau};
  missing.clear();
  list_connected(root, posted_.sealed(), missing);
  monitor.step(entries / 4);
  missing.erase_if([&](RowId row) { return is_loaded(row, account.engine); });
  std::ranges::sort(missing);
}

// The rows below the floor get a level of their own, so that they stay loaded when the present call
// is undone. With more stages, half of those rows get one level, half of the rest the next, and so
// on. A search that backtracks through them then reloads only as many rows as it has undone.
Decision LinearSolver::load_in_stages(Engine& engine, std::span<const RowId> rows,
                                      std::size_t stages, const Attempt& attempt) {
  do {
    std::size_t count = rows.size();
    if (!rows.empty() && index(rows.front()) < floor_.rows.size) {
      count = static_cast<std::size_t>(std::ranges::lower_bound(rows, row_at(floor_.rows.size)) -
                                       rows.begin());
      if (stages > 1) --stages, count -= count / 2;
    }
    found_ground_.clear();
    OpenLevel level(engine, first_unloaded_);
    const Decision decision = engine.load(rows.first(count), attempt);
    if (decision == Decision::unfinished) return decision;
    level.keep();  // After a conflict, the level holds the proof until the caller undoes it.
    if (decision == Decision::inconsistent) return decision;
    for (const Col col : found_ground_) {
      if (is_ground(col)) continue;
      accept_ground(col, engine.value(col));
      touched_.push_back(col);
    }
    rows = rows.subspan(count);
  } while (!rows.empty());
  return Decision::consistent;
}

// Has the part's engine load `rows`, and then calls question(engine, attempt), unless that is null.
// Returns whether the rows are consistent.
template <class Question>
bool LinearSolver::serve(Col root, std::span<const RowId> rows, std::size_t stages,
                         Monitor& monitor, Question question) {
  const Policy& policy = policy_of(monitor);
  Account& account = partition_.account(root);
  const std::size_t entries = partition_.entries(root);
  std::size_t new_entries = 0;
  for (const RowId row : rows) new_entries += posted_[row].entries.size();
  // A row of k entries in a dense part touches about k * k of its entries, in either engine.
  const std::size_t touched = std::min(new_entries * new_entries, entries);
  const std::uint64_t income = policy.call_cost + policy.call_cost_per_entry * new_entries +
                               policy.call_cost_per_touch * touched;
  const bool is_forced = policy.forced_engine != 0;
  bool is_due = is_forced ? policy.forced_engine != 1 + static_cast<std::size_t>(account.engine)
                          : account.debt != 0 && account.debt > credit_of(account, entries, policy);
  // If the call throws after a switch, the new engine may lack any row.
  RowId first_unloaded = std::exchange(first_unloaded_, row_at(0));
  for (RowIds missing;; is_due = true) {
    if (is_due) {
      hand_over(root, missing, monitor);
      rows = missing;
    }
    Engine& in_charge = engine(account.engine);
    const std::uint64_t start = monitor.work();
    const std::size_t ground_before = grounded_.size();
    const std::uint64_t limit =
        is_forced ? UINT64_MAX
                  : start + income + credit_of(account, entries, policy) - account.debt;
    std::uint64_t unavoidable = 0;
    const Attempt attempt{posted_, observed_, found_ground_, touched_, monitor, limit, unavoidable};
    Decision decision =
        rows.empty() ? Decision::consistent : load_in_stages(in_charge, rows, stages, attempt);
    if constexpr (!std::is_null_pointer_v<Question>) {
      if (decision == Decision::consistent) {
        OpenLevel level(in_charge, first_unloaded_);
        decision = question(in_charge, attempt);
        if (decision == Decision::consistent) level.keep(), in_charge.merge_level();
      }
    }
    // Any engine must compute the value of each variable that becomes ground.
    const std::uint64_t work = monitor.work() - start;
    unavoidable += policy.call_cost_per_entry * (grounded_.size() - ground_before);
    charge(account, work, income + unavoidable);
    // What a switch has cost says nothing about later calls, but it is the least stake from now on.
    if (is_due && decision != Decision::unfinished)
      account.stake = std::max(account.stake, capped(std::exchange(account.debt, 0)));
    count(monitor,
          account.engine == EngineKind::tableau ? &Counters::tableau_work : &Counters::sparse_work,
          work);
    if (decision == Decision::unfinished) continue;
    first_unloaded_ = first_unloaded;
    failed_engine_ = account.engine;
    if (decision == Decision::inconsistent) return false;
    in_charge.set_floor(floor_.rows.size);
    return true;
  }
}

// The rows ascend.
bool LinearSolver::load_parts(RowIds& rows, std::size_t stages, Monitor& monitor) {
  return all_parts(
      rows, [this](RowId row) { return root_of(row); },
      [&](Col root, std::span<const RowId> own) {
        return serve(root, own, stages, monitor, no_question);
      });
}

// Most solvers reload once at most, so the first reload does not pay for stages.
void LinearSolver::reload(Monitor& monitor) {
  CLPQ_ASSERT(index(first_unloaded_) < posted_.sealed());
  RowIds rows;
  for (std::size_t i = index(first_unloaded_); i < posted_.sealed(); ++i) {
    const RowId row = row_at(i);
    if (!posted_[row].entries.empty() && !posted_.is_withdrawn(row) &&
        !is_loaded(row, partition_.engine(root_of(row)))) {
      rows.push_back(row);
    }
  }
  if (!rows.empty()) {
    count(monitor, &Counters::reloaded_rows, rows.size());
    const std::size_t stages = has_reloaded_ ? std::bit_width(rows.size()) : 1;
    require_consistent(load_parts(rows, stages, monitor));
    has_reloaded_ = true;
  }
  first_unloaded_ = RowId::none;
}

bool LinearSolver::settle(Monitor& monitor) {
  catch_up(monitor);
  forget_vertex();
  touched_.clear();
  const std::size_t first = posted_.sealed();
  posted_.seal();
  RowIds rows;
  for (std::size_t i = first; i < posted_.size(); ++i) {
    const Row& row = posted_[row_at(i)];
    if (!row.entries.empty()) {
      rows.push_back(row_at(i));
    } else if (!holds(row.constant.sign(), row.sense)) {
      false_row_ = row_at(i);
      return false;
    }
  }
  false_row_ = RowId::none;

  // A part that joins a part of the other engine moves there.
  const std::size_t joins_before = partition_.joins().size();
  first_unloaded_ = row_at(0);
  partition_.extend(posted_);
  const std::size_t new_rows = rows.size();
  for (const auto& [absorbed, row] : partition_.joins().subspan(joins_before)) {
    if (partition_.engine(absorbed) != engine_of(absorbed) && partition_.entries(absorbed) != 0)
      list_connected(absorbed, first, rows);
  }
  if (rows.size() > new_rows) {
    rows.erase_if([&](RowId row) { return is_loaded(row, partition_.engine(root_of(row))); });
    std::ranges::sort(rows);
  }
  const RowId oldest = rows.empty() ? RowId::none : rows.front();
  if (load_parts(rows, 1, monitor)) {
    first_unloaded_ = RowId::none;
    return true;
  }
  first_unloaded_ = oldest;  // The parts after the one that failed have not moved yet.
  return false;
}

void LinearSolver::observe(Col col, Monitor& monitor) {
  if (is_ground(col)) return;
  observed_.add(col);
  catch_up(monitor);
  if (engine_of(col) != EngineKind::tableau || !tableau_.is_dormant(col)) return;
  const auto wake = [](Engine& engine, const Attempt& attempt) { return engine.load({}, attempt); };
  require_consistent(serve(partition_.root(col), {}, 1, monitor, wake));
}

std::optional<Rational> LinearSolver::minimize(const Row& objective, Monitor& monitor) {
  catch_up(monitor);
  forget_vertex();
  Rational total = objective.constant;
  Entries open;
  for (const auto& [coefficient, col] : objective.entries) {
    is_ground(col) ? void(total += coefficient * value(col)) : open.push_back({coefficient, col});
  }
  const auto root_of_entry = [this](const Entry& entry) { return partition_.root(entry.col); };
  const bool is_bounded = all_parts(open, root_of_entry, [&](Col root, std::span<const Entry> own) {
    Row form;
    form.entries.append(own);
    std::optional<Rational> least;
    require_consistent(serve(root, {}, 1, monitor, [&](Engine& engine, const Attempt& attempt) {
      return engine.minimize(form, least, attempt);
    }));
    if (least) total += *least;
    return least.has_value();
  });
  return is_bounded ? std::optional(std::move(total)) : std::nullopt;
}

// An engine that takes over here has not minimised yet.
void LinearSolver::move_to_vertex(const Row& objective, std::span<const Col> cols,
                                  Monitor& monitor) {
  Cols open;
  for (const Col col : cols) {
    if (!is_ground(col)) open.push_back(col);
  }
  const auto root_of_col = [this](Col col) { return partition_.root(col); };
  all_parts(open, root_of_col, [&](Col root, std::span<const Col> own) {
    const Engine* minimised = &engine(partition_.engine(root));
    return serve(root, {}, 1, monitor, [&](Engine& engine, const Attempt& attempt) {
      if (std::exchange(minimised, nullptr) != &engine) {
        Row form;
        for (const Entry& entry : objective.entries) {
          if (partition_.root(entry.col) == root) form.entries.push_back(entry);
        }
        std::optional<Rational> least;
        const Decision decision = engine.minimize(form, least, attempt);
        if (decision != Decision::consistent) return decision;
      }
      return engine.move_to_vertex(own, attempt);
    });
  });
}

}  // namespace clpq::detail
