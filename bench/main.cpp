// Prints the benchmark's raw records. scripts/bench is its front end.
#include <cstdio>
#include <string>

#include "suites.hpp"
#include "support/families.hpp"

namespace {

void run_suite(const std::string& family, const std::string& path,
               const bench::Settings& settings) {
  if (!path.empty()) {
    const model::CaseFile file = model::read_case_file(path);
    bench::race_polyhedra(family, file.polyhedra, settings);
    bench::race_linear_programs(family, file.programs, settings);
  } else if (family == "generated") {
    bench::race_polyhedra(family, {model::cross_polytope(16), model::differing_boxes(40)},
                          settings);
  } else if (family == "search") {
    bench::race_searches(settings);
  } else {
    bench::race_growth(settings);
  }
}

}  // namespace

int main(int count, char** words) {
  if (count != 7) {
    std::fputs("usage: clpq-bench FAMILY FILE CASE_PATTERN LIMIT ROUNDS LOOP_SECONDS\n", stderr);
    return 2;
  }
  try {
    run_suite(words[1], words[2],
              {words[3], std::stod(words[4]), std::stoi(words[5]), std::stod(words[6])});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
