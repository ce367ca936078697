// Counters may come and go, so these tests name only "work" and "tells".
#include <set>
#include <sstream>

#include "text.hpp"

using namespace clpq;

namespace {

// A projection in which the solver has a method to choose: that for hidden disequations.
void project_with_choices(Statistics& statistics) {
  Constraints all{x >= 0, x <= 1};
  for (std::uint32_t i = 1; i <= 12; ++i) {
    const Var hidden(i);
    all.insert(all.end(), {hidden >= x, hidden <= 2 * x + i, 2 * hidden != 3 * x + 1});
  }
  const auto shadow = project(Vars{x}, all, Control{.statistics = &statistics});
  CHECK(shadow);
}

std::string report_of(const Statistics& statistics) {
  std::ostringstream out;
  out << statistics;
  return out.str();
}

}  // namespace

TEST_SUITE("statistics") {
  TEST_CASE("a store adds to the counters, and reset clears them all") {
    Statistics statistics;
    Store store(Control{.statistics = &statistics});
    const Var a = store.new_var(), b = store.new_var();
    CHECK(store.tell(a + b <= 3));
    CHECK(store.tell(a - b >= 1));
    CHECK(store.sup(b).value == 1);
    CHECK(statistics.value("tells") == 2U);
    CHECK(statistics.work() > 0);
    CHECK(statistics.value("work") == statistics.work());
    CHECK(!statistics.value("no such counter"));
    statistics.reset();
    for (const auto& counter : statistics.counters()) CHECK(counter.value == 0);
  }

  TEST_CASE("work comes first, and each counter has a name of its own and a meaning") {
    const auto counters = Statistics().counters();
    CHECK(counters.front().name == "work");
    std::set<std::string_view> names;
    for (const auto& counter : counters) {
      CHECK(names.insert(counter.name).second);
      CHECK(!counter.meaning.empty());
    }
  }

  TEST_CASE("the same call counts the same, and a copy counts on its own") {
    Statistics first, second;
    project_with_choices(first);
    project_with_choices(second);
    CHECK(first.work() > 0);
    CHECK(report_of(first) == report_of(second));

    Statistics copy = first;
    project_with_choices(copy);
    CHECK(copy.work() == 2 * first.work());
    CHECK(report_of(first) == report_of(second));
    first = copy;
    copy.reset();
    CHECK(first.value("tells") == 2 * *second.value("tells"));
  }

  TEST_CASE("printing gives work, and each counter that is not zero") {
    Statistics statistics;
    CHECK(report_of(statistics).find(" 0 work: ") != std::string::npos);
    project_with_choices(statistics);
    const std::string report = report_of(statistics);
    for (const auto& [name, value, meaning] : statistics.counters()) {
      const std::string line =
          std::to_string(value) + ' ' + std::string(name) + ": " + std::string(meaning) + '\n';
      CHECK((report.find(line) != std::string::npos) == (value != 0));
    }
  }

  TEST_CASE("a trace names the counter of each choice, and can end") {
    Statistics statistics;
    std::vector<std::string> lines;
    statistics.trace([&](std::string_view line) { lines.emplace_back(line); });
    project_with_choices(statistics);
    CHECK(!lines.empty());
    for (const std::string& line : lines)
      CHECK(statistics.value(line.substr(0, line.find(": "))) > 0U);

    lines.clear();
    statistics.trace({});
    project_with_choices(statistics);
    CHECK(lines.empty());

    statistics.trace([](std::string_view) { throw std::range_error("stop"); });
    CHECK_THROWS_AS(project_with_choices(statistics), std::range_error);
  }
}
