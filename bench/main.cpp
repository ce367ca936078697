// Prints the benchmark's raw records. scripts/bench is its front end.
#include <cstdio>
#include <string>

#include "suites.hpp"
#include "support/families.hpp"

namespace {

// A family such as racing:hull-dense names another measurement of the polyhedra of hull-dense.
void run_suite(const std::string& family, const std::string& path,
               const bench::Settings& settings) {
  if (path.empty() && family == "search") return bench::race_searches(settings);
  if (path.empty() && family == "backjumping") return bench::race_backjumping(settings);
  if (path.empty() && family == "growth") return bench::race_growth(settings);
  if (path.empty() && family == "lasting") return bench::race_lasting_values(settings);
  if (path.ends_with(".trace")) return bench::race_trace(path, settings);
  if (family.starts_with("horn-")) return bench::race_analyses(family, path, settings);
  const model::CaseFile file =
      path.empty() && family.ends_with("generated")
          ? model::CaseFile{{model::cross_polytope(16), model::differing_boxes(40)}, {}}
          : model::read_case_file(path);
  if (family.starts_with("racing:")) return bench::race_methods(family, file.polyhedra, settings);
  if (family.starts_with("deadline:")) {
    return bench::time_deadlines(family, file.polyhedra, settings);
  }
  bench::race_polyhedra(family, file.polyhedra, settings);
  bench::race_linear_programs(family, file.programs, settings);
  bench::race_integer_programs(family, file.integer_programs, settings);
}

}  // namespace

int main(int count, char** words) {
  const bool with_lrs = count == 10 && words[9] == std::string("lrs");
  if (count != 9 && !with_lrs) {
    std::fputs(
        "usage: clpq-bench FAMILY FILE CASE_PATTERN LIMIT ROUNDS LOOP_SECONDS "
        "FAMILY_PATTERN SKIPPED_PEERS [lrs]\n",
        stderr);
    return 2;
  }
  try {
    run_suite(words[1], words[2],
              {words[3], std::stod(words[4]), std::stoi(words[5]), std::stod(words[6]), words[7],
               words[8], with_lrs});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
