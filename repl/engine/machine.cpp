#include "engine/machine.hpp"

#include <algorithm>

#include "term/collector.hpp"

namespace repl {

/// Runs until the goals are done, or until backtracking reaches the barrier.
bool Machine::run(bool backtrack_first) {
  std::optional<Ball> ball;
  for (;;) {
    try {
      if (ball && !deliver(*ball)) break;
      if (std::exchange(backtrack_first, false) && !backtrack()) return false;
      while (at_.goal || at_.next != nil) {
        if (!step() && !backtrack()) return false;
      }
      return true;
    } catch (...) {
      ball = current_ball();
      ball->origin = at_.scope.origin;
    }
  }
  throw Ball(*ball);
}

bool Machine::step() {
  if (!at_.goal) {
    const Term* const frame = at_.next.cell();
    at_ = {frame[1], frame[3], Scope::unpack(frame[2])};
  }
  current_ = {};
  poll();
  if (heap.top() - bindings.boundary > collect_at_) [[unlikely]]
    collect();

  const Term goal = std::exchange(at_.goal, {}).deref();
  const std::size_t height = choices_.size();
  if (!goal.is_callable()) [[unlikely]]
    expect_callable(goal);
  switch (goal.functor()) {
    case "true"_a / 0: return true;
    case "fail"_a / 0: return false;
    case "!"_a / 0: commit(at_.scope.cut); return true;
    case ","_a / 2:
      push_frame(goal[1], at_.scope);
      at_.goal = goal[0];
      return true;
    case ";"_a / 2:
    case "|"_a / 2:
      push_choice(Choice::Kind::goal, goal[1], {});
      at_.goal = goal[0];
      if (at_.goal.is("->"_a / 2) || at_.goal.is("*->"_a / 2)) {
        choices_.back().kind = Choice::Kind::otherwise;
        if_then(at_.goal, height);
      }
      return true;
    case "*->"_a / 2: push_choice(Choice::Kind::spent, {}, {}); [[fallthrough]];
    case "->"_a / 2: if_then(goal, height); return true;
    case "\\+"_a / 1:
      push_choice(Choice::Kind::otherwise, "true"_a, {});
      if_then(heap.make("->"_a, {goal[0], "fail"_a}), height);
      return true;
    // These two end a condition or a catch/3. Their scope holds the place of its choice point.
    case "$soft_cut"_a / 0:
    case "$catch_exit"_a / 0:
      if (height == at_.scope.cut + 1)
        cut_to(at_.scope.cut);
      else if (height > at_.scope.cut)
        choices_[at_.scope.cut].kind = Choice::Kind::spent;
      return true;
    default: return call_predicate(goal);
  }
}

void Machine::if_then(Term branches, std::size_t commit_to) {
  push_frame(branches[1], at_.scope);
  push_frame(branches.is("->"_a / 2) ? "!"_a : "$soft_cut"_a, {commit_to, false});
  at_.goal = branches[0];
  at_.scope.cut = choices_.size();
}

bool Machine::call_predicate(Term goal) {
  ++inferences;
  Predicate* const predicate = at_.scope.in_library ? database.find(goal.functor(), Layer::library)
                                                    : database.find(goal.functor());
  if (!predicate) [[unlikely]] {
    if (database.complete_library()) {
      at_.goal = goal;
      return true;
    }
    if (unknown_fails) return false;
    throw existence_error("procedure", heap.indicator(goal.functor()));
  }
  if (!predicate->builtin) return resolve(goal, {*predicate, goal});
  current_ = goal;
  return predicate->builtin(*this, goal) && settle();
}

/// Tries the next clause, and leaves a choice point for any others.
bool Machine::resolve(Term goal, Predicate::Cursor cursor) {
  if (cursor.done()) return false;
  const Clause& clause = cursor.next();
  const Scope scope{choices_.size(), cursor.predicate()->in_library,
                    clause.origin == no_origin ? at_.scope.origin : clause.origin};
  if (!cursor.done()) push_choice(Choice::Kind::clauses, goal, {0, std::move(cursor)});

  values_.assign(clause.record.variable_count(), Term());
  if (!bindings.match(clause.record, clause.head(), goal, values_.data())) return false;
  const bool is_fact = clause.body() == "true"_a;
  at_.goal = is_fact ? Term() : clause.record.load(heap, clause.body(), values_.data());
  at_.scope = scope;
  if (solver.suspended() != nil) return settle();
  if (bindings.wakeups.empty()) return true;
  // The head's bindings and a guard of constraints make one tell.
  const Term first = at_.goal.is(","_a / 2) ? at_.goal[0] : at_.goal;
  if (!first.is("{}"_a / 1)) return solver.wake();
  solver.queue_wakeups();
  return true;
}

/// After a unification: tells the store, and runs the goals that waited for it.
bool Machine::settle() {
  if (!bindings.wakeups.empty() && !solver.wake()) return false;
  if (solver.suspended() == nil) return true;
  for (Term goals = solver.take_woken(); goals != nil; goals = goals[1]) {
    call(goals[0], Layer::library);
  }
  return true;
}

bool Machine::backtrack() {
  for (;;) {
    Choice& choice = choices_.back();
    undo_to(choice);
    const Choice::Kind kind = choice.kind;
    if (kind == Choice::Kind::barrier) return false;
    if (kind == Choice::Kind::otherwise && optima.failed_under >= choice.serial)
      optima.failure.clear();
    at_ = choice.registers;
    Retry retry = std::move(choice.retry);
    cut_to(choices_.size() - 1);
    if (kind == Choice::Kind::goal || kind == Choice::Kind::otherwise) return true;
    if (kind == Choice::Kind::builtin) {
      retry_ = std::move(retry);
      poll();
      if (call_predicate(std::exchange(at_.goal, {}))) return true;
    } else if (kind == Choice::Kind::clauses) {
      if (resolve(std::exchange(at_.goal, {}), std::move(retry.cursor))) return true;
    }
  }
}

/// Goes to the innermost catch/3 that takes the ball. Those in progress are the ones whose exit is
/// still among the goals to do.
bool Machine::deliver(const Ball& ball) {
  retry_ = {};
  while (at_.next != nil) {
    const Term frame = std::exchange(at_.next, at_.next[2]);
    if (frame[0] != "$catch_exit"_a) continue;
    const std::size_t place = Scope::unpack(frame[1]).cut;
    if (place >= choices_.size() || !choices_[place].registers.goal.is("catch"_a / 3)) continue;
    cut_to(place + 1);
    undo_to(choices_.back());
    at_ = choices_.back().registers;
    bags.resize(choices_.back().retry.count);
    if (after_catch) after_catch();
    const Term goal = std::exchange(at_.goal, {});
    if (unify(goal[1], ball.term->load(heap, solver)) &&
        (bindings.wakeups.empty() || solver.wake())) {
      cut_to(place);
      call(goal[2]);
      return settle();
    }
  }
  return false;
}

std::string Machine::text(Term term, WriteOptions options) const {
  if (!options.variable_name) {
    options.variable_name = [&](Term var) {
      return "_G" + std::to_string(heap.index_of(var.cell()));
    };
  }
  return to_text(term, syntax.operators, options);
}

void Machine::call(Term goal, Layer layer) {
  if (at_.goal) push_frame(at_.goal, at_.scope);
  at_.goal = goal;
  at_.scope = {choices_.size(), layer == Layer::library, at_.scope.origin};
}

void Machine::call_protected(Term goal) {
  push_choice(Choice::Kind::spent, current_, {bags.size()});
  push_frame("$catch_exit"_a, {choices_.size() - 1, false});
  call(goal);
}

void Machine::retry_with(Retry retry) {
  push_choice(Choice::Kind::builtin, current_, std::move(retry));
}

void Machine::push_frame(Term goal, Scope scope) {
  at_.next = heap.make("$frame"_a, {goal, scope.pack(), at_.next});
}

void Machine::push_choice(Choice::Kind kind, Term goal, Retry&& retry) {
  const bool would_double = choices_.size() == choices_.capacity();
  if (would_double && 2 * choices_.size() * sizeof(Choice) > heap.limit() * 3 / 2) heap.overflow();
  choices_.push_back({kind,
                      {goal, at_.next, at_.scope},
                      heap.top(),
                      bindings.trail.size(),
                      ++serial_,
                      std::move(retry)});
  bindings.boundary = heap.top();
  solver.choice_serial = serial_;
}

/// Performs a cut. If the cut removes an alternative '$cleanup'(Goal), that goal still runs.
void Machine::commit(std::size_t height) {
  for (std::size_t i = height; i < choices_.size(); ++i) {
    const Term alternative = choices_[i].registers.goal;
    if (alternative.is("$cleanup"_a / 1)) push_frame(alternative[0], {height, true});
  }
  cut_to(height);
}

void Machine::cut_to(std::size_t height) {
  while (choices_.size() > height) choices_.pop_back();
  bindings.boundary = choices_.empty() ? nullptr : choices_.back().heap_top;
  solver.choice_serial = choices_.empty() ? 0 : choices_.back().serial;
}

void Machine::undo_to(const Choice& choice) {
  bindings.undo_to(choice.trail_size);
  solver.undo_to(choice.serial);
  heap.truncate(choice.heap_top);
}

/// Collects above the newest choice point, so that a deterministic loop runs in constant space.
/// An older cell that points there was bound since, and so is on the trail.
void Machine::collect() {
  Term* const base = choices_.back().heap_top;
  auto& trail = bindings.trail;
  const auto recent = trail.begin() + static_cast<std::ptrdiff_t>(choices_.back().trail_size);
  const auto is_young = [&](const Bindings::Change& change) { return change.cell >= base; };
  trail.erase(std::remove_if(recent, trail.end(), is_young), trail.end());

  // A cell that was assigned many times needs only its oldest entry.
  const auto changes = std::span(trail).subspan(choices_.back().trail_size);
  std::ranges::stable_sort(changes, {}, &Bindings::Change::cell);
  trail.resize(trail.size() - std::ranges::unique(changes, {}, &Bindings::Change::cell).size());

  std::vector<Term*> roots;
  for (const auto& change : std::span(trail).subspan(choices_.back().trail_size)) {
    roots.push_back(change.cell);
  }
  roots.insert(roots.end(), {&at_.goal, &at_.next});
  std::vector<Term*> weak_roots;
  for (Solver::Link& link : solver.young_links())
    (solver.is_holding() ? roots : weak_roots).push_back(&link.variable);

  collect_garbage(heap, base, roots, weak_roots);
  solver.release_garbage();
  collect_at_ = least_garbage + 2 * (heap.top() - base + std::ssize(roots));
  // One more collection before the limit is better than an overflow with garbage to spare.
  const auto room = static_cast<std::ptrdiff_t>((heap.limit() - heap.bytes_used()) / sizeof(Term));
  if (room > (heap.top() - base) / 2) {
    collect_at_ = std::min(collect_at_, heap.top() - base + room * 3 / 4);
  }
}

void Machine::release_memory() {
  if (!choices_.empty()) return;
  choices_.shrink_to_fit();
  bindings.trail.shrink_to_fit();
  solver.reset();
  current_ = {};
  lasting.reset();
  heap.release();
}

Checkpoint::Checkpoint(Machine& machine)
    : machine_(machine),
      height_(machine.choices_.size() + 1),
      current_(machine.current_),
      collect_at_(machine.collect_at_) {
  machine.push_choice(Machine::Choice::Kind::barrier, machine.at_.goal, {machine.bags.size()});
}

Checkpoint::~Checkpoint() {
  machine_.cut_to(height_);
  const Machine::Choice& barrier = machine_.choices_.back();
  machine_.undo_to(barrier);
  machine_.at_ = barrier.registers;
  machine_.current_ = current_;
  machine_.retry_ = {};
  machine_.bags.resize(barrier.retry.count);
  machine_.collect_at_ = collect_at_;
  machine_.cut_to(height_ - 1);
}

Query::Query(Machine& machine, Term goal) : Checkpoint(machine) {
  machine.at_ = {goal, nil, {height_, false}};
}

}  // namespace repl
