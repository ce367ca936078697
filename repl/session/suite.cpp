#include "session/suite.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "builtins/builtins.hpp"
#include "session/messages.hpp"
#include "session/restore.hpp"

namespace repl {
namespace {

constexpr auto first_unit = static_cast<std::size_t>(Layer::first_unit);

Layer layer_of(std::size_t unit) { return static_cast<Layer>(first_unit + unit); }

}  // namespace

Suite::Suite(Session& session) : session_(session), machine_(session.machine) {
  const Registry add(machine_);
  add("end_tests", 1, [this](Machine& m, Term goal) {
    const Unit* const unit = open_unit();
    m.database.layer = Layer::program;
    if (!unit || unit->name != brief(m, goal[0])) throw existence_error("open_test_unit", goal[0]);
    return true;
  });
  add("run_tests", 0, [this](Machine&, Term) { return is_held || run({}); });
  add("run_tests", 1, [this](Machine&, Term goal) { return is_held || run(one_or_list(goal[0])); });
}

Suite::Unit* Suite::open_unit() {
  const auto layer = static_cast<std::size_t>(machine_.database.layer);
  return layer < first_unit ? nullptr : &units_[layer - first_unit];
}

void Suite::use_tap() {
  writes_tap_ = true;
  machine_.output.line_prefix = "# ";
}

bool Suite::is_empty() const {
  return std::ranges::all_of(units_, [](const Unit& unit) { return unit.tests.empty(); });
}

/// A unit that is loaded again takes the place of the old one.
void Suite::begin_unit(Term name, Term options, const Place& place) {
  if (!place.source) throw permission_error("begin", "test_unit_outside_a_file", name);
  const std::string text = brief(machine_, expect_atom(name));
  const auto same = std::ranges::find_if(units_, [&](const Unit& unit) {
    return unit.name == text && unit.place.source != place.source &&
           unit.place.source->name() == place.source->name();
  });
  machine_.database.layer = layer_of(static_cast<std::size_t>(same - units_.begin()));
  Unit unit{text, place, Copy(options)};
  if (same == units_.end())
    units_.push_back(std::move(unit));
  else
    *same = std::move(unit);
}

bool Suite::take_test(Term rule, const Place& place) {
  Unit* const unit = open_unit();
  const Term head = rule[0];
  if (!unit || (!head.is("test"_a / 1) && !head.is("test"_a / 2))) return false;
  Heap& heap = machine_.heap;
  const Term goal = heap.make(intern("$test"),
                              {head.arity() == 2 ? head[1] : nil, rule[1], heap.var(), heap.var()});
  unit->tests.push_back(
      {machine_.text(head[0], {.max_size = 200}), place, std::make_shared<const Copy>(goal)});
  return true;
}

bool Suite::run(const std::vector<Term>& selection) {
  const Restore held(is_held, true);
  const auto text = [&](Term name) { return machine_.text(name, {}); };
  const auto is_selected = [&](const Unit& unit, const Test& test) {
    return selection.empty() || std::ranges::any_of(selection, [&](Term spec) {
             if (!spec.is(":"_a / 2)) return brief(machine_, spec) == unit.name;
             return brief(machine_, spec[0]) == unit.name && text(spec[1]) == test.name;
           });
  };
  tally_ = {};
  bool any = false;
  for (std::size_t i = 0, count = units_.size(); i < count; ++i) {
    std::vector<Test> tests;  // a copy, as a test may load its own file again
    std::ranges::copy_if(units_[i].tests, std::back_inserter(tests),
                         std::bind_front(is_selected, std::cref(units_[i])));
    if (!tests.empty()) run_unit(i, tests);
    any |= !tests.empty();
  }
  if (!any && !selection.empty()) throw existence_error("test_unit", selection[0]);
  const auto [passed, failed, skipped] = tally_;
  if (writes_tap_) write_tap_line(fmt::format("1..{}", passed + failed + skipped));
  if (skipped > 0) comment(fmt::format("{} skipped\n", skipped));
  comment(fmt::format("{} passed, {} failed\n", passed, failed));
  if (failed > 0) session_.worsen(Status::failure);
  return failed == 0;
}

void Suite::run_unit(std::size_t index, const std::vector<Test>& tests) {
  const Restore layer(machine_.database.layer, layer_of(index));
  Heap& heap = machine_.heap;
  const std::string name = units_[index].name;
  const Place place = units_[index].place;
  const auto options = [&] { return units_[index].options.load(heap, machine_.solver); };
  bool is_ready = false;
  guarded(name, place, [&] {
    const Term goal = heap.make(intern("$enter_unit"), {options(), heap.var()});
    Query entry(machine_, goal);
    if (!entry.next()) return;
    is_ready = goal[1] == intern("passed");
    for (const Test& test : is_ready ? std::span<const Test>() : tests)
      record(name + ':' + test.name, test.place, goal[1]);
  });
  if (!is_ready) return;
  for (const Test& test : tests) {
    const std::string full_name = name + ':' + test.name;
    guarded(full_name, test.place, [&] {
      const Term goal = test.goal->load(heap, machine_.solver);
      for (Query instances(machine_, goal); instances.next();)
        record(full_name + atomic_text(goal[2]), test.place, goal[3]);
    });
  }
  guarded(name, place,
          [&] { Query(machine_, heap.make(intern("$leave_unit"), {options()})).next(); });
}

/// Runs a part of the suite under the time limit. What it throws counts as a failure.
void Suite::guarded(const std::string& name, const Place& place,
                    const std::function<void()>& work) {
  const bool is_outermost = !session_.watchdog.is_busy();
  try {
    const Watchdog::Task task(session_.watchdog);
    const Checkpoint scratch(machine_);
    work();
  } catch (const Abandoned& abandoned) {
    if (!is_outermost) throw;
    record_failure(name, place, "an end", abandoned.what());
  } catch (...) {
    record_failure(name, place, "no exception", describe(machine_, machine_.current_ball()));
  }
}

void Suite::record(const std::string& name, const Place& place, Term outcome) {
  const std::string_view kind = text_of(expect_callable(outcome).name());
  if (kind == "failed")
    return record_failure(name, place, atomic_text(outcome[0]), atomic_text(outcome[1]));
  if (kind == "skipped") {
    ++tally_.skipped;
    const std::string why = atomic_text(outcome[0]);
    if (writes_tap_) return write_tap("ok", name, " # SKIP " + why);
    return comment(
        fmt::format("{}: test {} skipped, {}\n", place.source->locate(place.offset), name, why));
  }
  ++tally_.passed;
  if (writes_tap_) write_tap("ok", name, "");
  if (kind == "left_choice")
    session_.warning(
        place, "test " + name + " left a choice point; if that is meant, add the option nondet");
}

void Suite::record_failure(const std::string& name, const Place& place, const std::string& expected,
                           const std::string& found) {
  ++tally_.failed;
  if (writes_tap_) write_tap("not ok", name, "");
  comment(fmt::format("{}: test {} failed\n    expected: {}\n    found:    {}\n",
                      place.source->locate(place.offset), name, expected, found));
}

void Suite::write_tap(std::string_view verdict, const std::string& name,
                      const std::string& directive) {
  std::string line =
      fmt::format("{} {} - ", verdict, tally_.passed + tally_.failed + tally_.skipped);
  for (const char c : name) {
    if (c == '#' || c == '\\') line += '\\';
    line += c;
  }
  write_tap_line(line + directive);
}

void Suite::write_tap_line(std::string line) {
  std::ranges::replace(line, '\n', ' ');
  machine_.output.fresh_line();
  const Restore plain(machine_.output.line_prefix, {});
  machine_.output.write(line + '\n');
}

void Suite::comment(std::string_view text) {
  machine_.output.fresh_line();
  machine_.output.write(text);
}

}  // namespace repl
