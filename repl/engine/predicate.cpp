#include "engine/predicate.hpp"

namespace repl {
namespace {

/// Up to this many clauses, a scan is quicker than the hash table.
constexpr std::size_t few_clauses = 8;

std::uint64_t key_of(Term head) {
  if (head.is_atom()) return 0;
  const Term first = head[0];
  if (first.is_var()) return 0;
  if (first.is_compound()) return first.cell()->word();
  if (first.tag() != Tag::box) return first.word();
  std::uint64_t hash = 0;
  for (const Term raw : std::span(first.cell() + 1, first.cell()->raw_words())) {
    hash = (hash ^ raw.word() ^ raw.word() >> 32) * 0x9E3779B97F4A7C15;
  }
  return Term(Tag::box, hash).word();
}

}  // namespace

Predicate::Cursor::Cursor(Predicate& predicate, Term goal) : predicate_(&predicate) {
  ++predicate.cursors_;
  state_.key = key_of(goal);
  state_.generation = predicate.generation_;
  if (state_.key == 0 || predicate.size_ + predicate.dead_.size() <= few_clauses) {
    state_.first = settle(predicate.all_.first);
  } else {
    state_.lane = Clause::same_key;
    state_.first = settle(predicate.first_with(state_.key));
    state_.second = settle(predicate.first_with(0));
  }
}

/// The first candidate from this clause on.
Clause* Predicate::Cursor::settle(Clause* clause) const {
  for (; clause; clause = clause->lanes[state_.lane].next) {
    const bool may_match = clause->key == state_.key || clause->key == 0 || state_.key == 0;
    if (may_match && clause->born <= state_.generation && state_.generation < clause->died) break;
  }
  return clause;
}

Clause& Predicate::Cursor::next() {
  auto& [first, second, key, generation, lane] = state_;
  Clause*& earlier = !second || (first && first->position < second->position) ? first : second;
  return *std::exchange(earlier, settle(earlier->lanes[lane].next));
}

void Predicate::List::insert(Clause& clause, Clause::Lane lane, End end) {
  auto& [previous, next] = clause.lanes[lane];
  if (end == End::front)
    next = first;
  else
    previous = last;
  (previous ? previous->lanes[lane].next : first) = &clause;
  (next ? next->lanes[lane].previous : last) = &clause;
}

/// The clause keeps its `next`, for a cursor that stands on it. A second removal does nothing.
void Predicate::List::remove(Clause& clause, Clause::Lane lane) {
  auto& [previous, next] = clause.lanes[lane];
  if (previous == &clause) return;
  (previous ? previous->lanes[lane].next : first) = next;
  (next ? next->lanes[lane].previous : last) = previous;
  previous = &clause;
}

Predicate::~Predicate() {
  free_dead();
  while (all_.first) delete std::exchange(all_.first, all_.first->lanes[Clause::every_clause].next);
}

Clause* Predicate::first_with(std::uint64_t key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : found->second.first;
}

void Predicate::add(Term rule, End end, Origin origin) {
  std::vector<Term> variables;
  Record record(rule, Record::Shape::tree, variables);
  const std::uint64_t key = key_of(rule[0]);
  List& same_key = by_key_[key];
  const auto age = static_cast<std::int64_t>(++generation_);
  auto* const clause =
      new Clause{std::move(record), origin, key, end == End::back ? age : -age, generation_};
  all_.insert(*clause, Clause::every_clause, end);
  same_key.insert(*clause, Clause::same_key, end);
  ++size_;
}

void Predicate::erase(Clause& clause) {
  if (clause.died != Clause::never) return;
  dead_.push_back(&clause);
  clause.died = ++generation_;
  --size_;
  // Every open cursor is at or past the front of a list, so dead clauses can leave it at once.
  // That keeps a queue or a counter from growing a prefix that each call must skip.
  const auto trim = [](List& list, Clause::Lane lane) {
    while (list.first && list.first->died != Clause::never) list.remove(*list.first, lane);
  };
  trim(all_, Clause::every_clause);
  trim(by_key_[clause.key], Clause::same_key);
}

void Predicate::clear() {
  for (Cursor cursor(*this, nil); !cursor.done();) erase(cursor.next());
}

void Predicate::free_dead() {
  for (Clause* const clause : dead_) {
    all_.remove(*clause, Clause::every_clause);
    if (const auto same_key = by_key_.find(clause->key); same_key != by_key_.end()) {
      same_key->second.remove(*clause, Clause::same_key);
      if (!same_key->second.first) by_key_.erase(same_key);
    }
    delete clause;
  }
  dead_.clear();
}

}  // namespace repl
