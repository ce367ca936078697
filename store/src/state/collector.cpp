// A copying collector for a store.
//
// The live marks cut the store's history into stretches. The collector simplifies the rows of each
// stretch apart, and tells them to a new solver, stretch by stretch. So each live mark finds a
// state that is equivalent to its old one. A variable keeps its column, and the columns of the
// variables that have gone are free for new ones.

#include "collector.hpp"

#include <map>

#include "../expr/linear.hpp"

namespace clpq::detail {

class Collector {
 public:
  Collector(Propagator& old, const History& history, std::size_t frozen, Monitor& monitor)
      : old_(old),
        history_(history),
        frozen_(frozen),
        monitor_(monitor),
        columns_(old.solver_.width()) {
    for (std::size_t depth = 0; depth < history.size(); ++depth) {
      const bool is_kept = depth < frozen || history.is_held(depth);
      kept_marks_.push_back(kept_marks_.back() + (is_kept ? 1 : 0));
      if (depth + 1 == frozen) base_ = history[depth].constraints;
      if (depth >= frozen && is_kept) ends_.push_back(history[depth].constraints);
    }
    ends_.push_back(old.point());
  }

  // Returns the size that the new store would have.
  std::size_t plan(std::span<const Col> pinned) {
    read_variables(pinned);
    read_waiting();
    read_rows();
    drop_dead_parts();
    condense_groups();
    std::erase_if(rows_, [](const Kept& kept) { return kept.row.entries.empty(); });
    for (const Kept& kept : rows_) {
      for (const Entry& entry : kept.row.entries) at(entry.col).stays = true;
    }
    for (const Change& change : changes_) {
      for_each_var(change, [&](Col col) { at(col).stays = true; });
    }
    return base_.solver.rows.size + base_.waiting.entries.size + rows_.size() + changes_.size() +
           kept_marks_.back() +
           static_cast<std::size_t>(std::ranges::count(columns_, true, &Column::stays));
  }

  Collected build() {
    Collected fresh{frozen_ == 0 ? Propagator() : old_, history_, kept_marks_};
    Propagator& store = fresh.constraints;
    if (frozen_ != 0) store.undo(base_);
    store.conflict_ = old_.conflict_;
    const std::vector<std::size_t> taken = rebuild_variables(store);
    std::vector<Propagator::Point> points;
    auto row = rows_.begin();
    auto change = changes_.begin();
    for (std::uint32_t stretch = 0; stretch < ends_.size(); ++stretch) {
      for (; row != rows_.end() && row->stretch == stretch; ++row) post(std::move(*row), store);
      require_consistent(store.solver_.settle(monitor_));
      for (; change != changes_.end() && change->stretch == stretch; ++change)
        apply(*change, store);
      if (stretch + 1 == ends_.size()) break;
      points.push_back(store.checkpoint());
      points.back().variables.taken = static_cast<std::uint32_t>(taken[stretch]);
    }
    fresh.history.keep_held(frozen_, points);
    return fresh;
  }

 private:
  static constexpr std::uint32_t never = UINT32_MAX;

  struct Column {
    std::uint32_t made_in = never;  // The stretch, or `never` if the variable is older or absent.
    std::uint32_t ground_in = never;
    bool is_live = false;  // The host may use it, or it belongs to the frozen past.
    bool needs_value = false;
    bool stays = false;
  };
  struct Kept {
    Row row;
    std::uint32_t stretch;
    Tag tag;
    RowSource source;
    const Rational* lead = nullptr;
  };
  // The content that a place in Waiting has at the end of a stretch in which it changed.
  struct Change {
    std::uint32_t stretch;
    Waiting::Id id;
    Waiting::Entry entry;
  };

  Column& at(Col col) noexcept { return columns_[index(col)]; }
  [[nodiscard]] const Propagator::Point& start_of(std::size_t stretch) const noexcept {
    return stretch == 0 ? base_ : ends_[stretch - 1];
  }
  template <class Visit>
  static void for_each_var(const Change& change, Visit visit) {
    if (!change.entry.residual) return;
    for (const Var var : change.entry.residual->vars) visit(col_of(var));
  }

  // A value may follow from a labelled row. A row that had the value put in would hide that label
  // from a conflict, so a store with labels uses no values.
  void read_variables(std::span<const Col> pinned) {
    const Variables& variables = old_.variables_;
    for (std::uint32_t stretch = 0; stretch < ends_.size(); ++stretch) {
      const Propagator::Point& start = start_of(stretch);
      const Propagator::Point& end = ends_[stretch];
      variables.for_each_made(start.variables, end.variables,
                              [&](Col col) { at(col).made_in = stretch; });
      if (!old_.origins_.empty()) continue;
      for (const Col col : old_.solver_.grounded_since(start.solver)
                               .first(end.solver.grounded - start.solver.grounded)) {
        at(col).ground_in = std::min(at(col).ground_in, stretch);
      }
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      Column& column = columns_[i];
      if (!variables.is_variable(col_at(i))) continue;
      column.is_live = column.made_in == never || !variables.is_released(col_at(i));
      column.needs_value = column.stays = column.is_live;
    }
    for (const Col col : pinned) at(col).stays = true;
    monitor_.step(columns_.size() / 8);
  }

  void read_waiting() {
    Waiting past = old_.waiting_;
    for (auto stretch = static_cast<std::uint32_t>(ends_.size()); stretch-- > 0;) {
      const Waiting::Point& start = start_of(stretch).waiting;
      std::vector<Waiting::Id> ids = past.changed_since(start);
      for (std::size_t i = ids.size(); i-- > 0;) {
        if (past[ids[i]].residual || ids[i] < start.entries.size)
          changes_.push_back({stretch, ids[i], past[ids[i]]});
      }
      past.undo(start);
    }
    std::ranges::reverse(changes_);
    for (const Change& change : changes_) {
      for_each_var(change, [&](Col col) { at(col).needs_value = true; });
    }
  }

  // A row on ground variables alone gives way to equations for the values that are still needed.
  void read_rows() {
    const Solver& solver = old_.solver_;
    for (std::size_t i = 0; i < ends_.back().solver.rows.size; ++i) {
      if (old_.sources_[row_at(i)].kind == RowSource::Kind::derived) summary_ = {};
    }
    for (std::uint32_t stretch = 0; stretch < ends_.size(); ++stretch) {
      const Solver::Point& start = start_of(stretch).solver;
      const Solver::Point& end = ends_[stretch].solver;
      for (std::size_t i = start.rows.size; i < end.rows.size; ++i) {
        monitor_.step();
        if (!solver.is_withdrawn(row_at(i))) read_row(row_at(i), stretch);
      }
      const Tag tag{static_cast<std::uint32_t>(frozen_ + stretch)};
      for (const Col col : solver.grounded_since(start).first(end.grounded - start.grounded)) {
        if (at(col).ground_in == stretch && std::exchange(at(col).needs_value, false))
          rows_.push_back({equation(col, solver.value(col)), stretch, tag, summary_});
      }
    }
  }

  void read_row(RowId id, std::uint32_t stretch) {
    const Solver& solver = old_.solver_;
    const Row& row = solver.row(id);
    const RowSource source = old_.sources_[id];
    const Sense sense =
        source.kind == RowSource::Kind::told ? sense_of(source.relation) : row.sense;
    const auto is_ground = [&](const Entry& entry) { return at(entry.col).ground_in <= stretch; };
    if (std::ranges::all_of(row.entries, is_ground)) {
      if (row.entries.size() != 1 || sense != Sense::zero) return;
      Column& column = at(row.entries[0].col);
      if (column.ground_in != stretch || !std::exchange(column.needs_value, false)) return;
    }
    const Tag tag{kept_marks_[solver.tag(id).marks], solver.tag(id).cause};
    Kept& kept =
        rows_.emplace_back(with_sense(row, sense), stretch, tag, source, old_.sources_.lead(id));
    if (row.entries.size() == 1 && is_ground(row.entries[0])) return;
    Rational constant = row.constant;
    kept.row.entries.erase_if([&](const Entry& entry) {
      Column& column = at(entry.col);
      if (!is_ground(entry)) column.needs_value = true;
      if (!is_ground(entry) || column.is_live) return false;
      constant += entry.coefficient * solver.value(entry.col);
      return true;
    });
    if (kept.row.entries.size() == row.entries.size()) return;
    for (Entry& entry : kept.row.entries) entry.coefficient *= constant.denominator();
    kept.row.constant = constant.numerator();
    normalise(kept.row);
    summarise(kept);
  }

  void summarise(Kept& kept) const noexcept {
    kept.source = summary_;
    kept.lead = nullptr;
  }

  // A part without a live variable is satisfiable, and no later tell can reach it. If a constraint
  // waits in it, that part also keeps Store::has_waiting true. One such part in a stretch is enough
  // for that, if its constraints stay as they are in all later stretches.
  void drop_dead_parts() {
    Parts parts(columns_.size());
    std::vector<Col> anchors;  // For each row, a variable of its part.
    for (const Kept& kept : rows_) {
      const auto is_open = [&](const Entry& entry) {
        return at(entry.col).ground_in > kept.stretch;
      };
      const Entry* const open = std::ranges::find_if(kept.row.entries, is_open);
      anchors.push_back(open != kept.row.entries.end() ? open->col : kept.row.entries[0].col);
      for (const Entry& entry : kept.row.entries) {
        if (is_open(entry)) parts.join(entry.col, anchors.back());
      }
    }
    std::map<Waiting::Id, std::size_t> change_counts;
    for (const Change& change : changes_) {
      ++change_counts[change.id];
      for_each_var(change,
                   [&](Col col) { parts.join(col, col_of(change.entry.residual->vars[0])); });
    }

    std::vector<bool> is_needed(columns_.size());
    const auto need = [&](Col col) { is_needed[parts.of(col)] = true; };
    const auto is_dead = [&](Col col) { return !is_needed[parts.of(col)]; };
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].is_live) need(col_at(i));
    }
    for (const Change& change : changes_) {
      if (change_counts[change.id] > 1 || change.id < base_.waiting.entries.size)
        for_each_var(change, need);
    }
    std::uint32_t witnessed = never;
    for (const Change& change : changes_) {
      for_each_var(change, [&](Col col) {
        if (is_dead(col) && std::exchange(witnessed, change.stretch) != change.stretch) need(col);
      });
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (is_dead(anchors[i])) rows_[i].row.entries.clear();
    }
    std::erase_if(changes_, [&](const Change& change) {
      const auto& residual = change.entry.residual;
      return residual && !residual->vars.empty() && is_dead(col_of(residual->vars[0]));
    });
  }

  // The unlabelled rows of one stretch and one tag form a group: every undo or residuation takes
  // all of them or none. So a released variable that only one group mentions is hidden in it.
  void condense_groups() {
    using Group = std::pair<std::uint32_t, std::uint32_t>;
    const Group unseen{never, 0};
    const Group several{never, 1};
    std::vector<Group> homes(columns_.size(), unseen);
    std::map<Group, std::vector<Kept*>> groups;
    for (Kept& kept : rows_) {
      const Group group =
          kept.tag.cause == Cause::none ? Group(kept.stretch, kept.tag.marks) : several;
      for (const Entry& entry : kept.row.entries) {
        Group& home = homes[index(entry.col)];
        home = (home == unseen || home == group) && !at(entry.col).is_live ? group : several;
      }
      if (group != several && !kept.row.entries.empty()) groups[group].push_back(&kept);
    }
    for (const Change& change : changes_) {
      for_each_var(change, [&](Col col) { homes[index(col)] = several; });
    }
    for (const auto& [group, members] : groups)
      condense_group(members, [&](Col col) { return homes[index(col)] != several; });
  }

  template <class IsHidden>
  void condense_group(const std::vector<Kept*>& members, IsHidden is_hidden) {
    System system;
    locals_.clear();
    for (const bool hidden : {false, true}) {
      for (const Kept* const kept : members) {
        for (const Entry& entry : kept->row.entries) {
          if (is_hidden(entry.col) == hidden) locals_.add(entry.col);
        }
      }
      (hidden ? system.width : system.targets) = locals_.size();
    }
    for (Kept* const kept : members) {
      Entries& entries = system.rows.emplace_back(std::move(kept->row)).entries;
      for (Entry& entry : entries) entry.col = col_at(locals_.number_of(entry.col));
      sort_and_merge(entries);
    }
    const std::vector<bool> is_new = condense(system, monitor_);
    renumber(system.rows, locals_.keys());
    for (std::size_t i = 0; i < members.size(); ++i) {
      members[i]->row = std::move(system.rows[i]);
      if (is_new[i]) summarise(*members[i]);
    }
  }

  // All the columns exist from the first stretch on. Each variable takes its own from the pool, in
  // the order of the stretches. Returns how much of the pool is taken at the end of each.
  std::vector<std::size_t> rebuild_variables(Propagator& store) {
    std::size_t width = columns_.size();
    while (width > base_.variables.end && !columns_[width - 1].stays) --width;
    std::vector<Col> made;
    std::vector<Col> free;
    for (std::size_t i = 0; i < width; ++i) {
      if (!columns_[i].stays) free.push_back(col_at(i));
      if (columns_[i].stays && columns_[i].made_in != never) made.push_back(col_at(i));
    }
    const auto stretch_of = [&](Col col) { return at(col).made_in; };
    std::ranges::stable_sort(made, {}, stretch_of);
    std::vector<std::size_t> taken(ends_.size());
    for (std::uint32_t stretch = 0; stretch < taken.size(); ++stretch) {
      const auto end = std::ranges::upper_bound(made, stretch, {}, stretch_of);
      taken[stretch] = base_.variables.taken + static_cast<std::size_t>(end - made.begin());
    }
    store.variables_ = old_.variables_;
    store.variables_.repool(base_.variables, made, free, width);
    store.solver_.add_variables(width - store.solver_.point().columns.size);
    return taken;
  }

  Tag renumbered(Tag tag, Propagator& store) {
    const auto number = static_cast<std::size_t>(tag.cause);
    if (number <= base_.origins) return tag;
    const auto [cause, is_new] = causes_.try_emplace(tag.cause, Cause(store.origins_.size() + 1));
    if (is_new) store.origins_.push_back(old_.origins_[number - 1]);
    return {tag.marks, cause->second};
  }

  void post(Kept&& kept, Propagator& store) {
    store.sources_.note(row_at(store.solver_.rows()), kept.source, kept.lead);
    store.solver_.post(std::move(kept.row), renumbered(kept.tag, store));
  }

  void apply(const Change& change, Propagator& store) {
    const auto& [residual, old_tag] = change.entry;
    Waiting& waiting = store.waiting_;
    const bool is_old = change.id < base_.waiting.entries.size;
    if (!residual && !is_old && !ids_.contains(change.id)) return;
    const Waiting::Id id =
        is_old ? change.id : ids_.try_emplace(change.id, waiting.end()).first->second;
    if (id < waiting.end() && waiting[id].residual) waiting.remove(id);
    if (!residual) return;
    const Tag tag = renumbered({kept_marks_[old_tag.marks], old_tag.cause}, store);
    id < waiting.end() ? waiting.refill(id, *residual, tag) : waiting.add(*residual, tag);
    for_each_var(change, [&](Col col) { store.solver_.observe(col, monitor_); });
  }

  Propagator& old_;
  const History& history_;
  std::size_t frozen_;  // The state at the last of this many marks is copied as it is.
  Monitor& monitor_;
  Propagator::Point base_{};  // That state.
  std::vector<std::uint32_t> kept_marks_{0};
  std::vector<Propagator::Point> ends_;  // By stretch.
  std::vector<Column> columns_;
  std::vector<Kept> rows_;       // By stretch.
  std::vector<Change> changes_;  // By stretch, and then by place.
  RowSource summary_{RowSource::Kind::summary};
  Numbering<Col> locals_;
  std::map<Cause, Cause> causes_;           // From old to new.
  std::map<Waiting::Id, Waiting::Id> ids_;  // From old to new.
};

std::optional<Collected> collect_garbage(Propagator& constraints, const History& history,
                                         std::span<const Col> pinned, std::size_t percent,
                                         Monitor& monitor) {
  Collector collector(constraints, history, history.frozen(constraints.last_derivation()), monitor);
  const std::size_t size = constraints.size() - constraints.variables().free() + history.size();
  if (100 * collector.plan(pinned) > percent * size) return std::nullopt;
  return collector.build();
}

}  // namespace clpq::detail
