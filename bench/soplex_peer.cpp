#include "soplex_peer.hpp"

#include <algorithm>
#include <fstream>
#include <memory>

#include "command.hpp"

namespace soplex_peer {
namespace {

void write_terms(std::ostream& text, const model::Form& form) {
  if (form.terms.empty()) text << " 0 x0\n";
  for (const auto& [index, coefficient] : form.terms) {
    text << (coefficient < 0 ? " - " : " + ") << abs(coefficient) << " x" << index << '\n';
  }
}

// In the LP format, without the objective's constant. As for QSopt_ex, the first inequality on each
// side of a single variable is a bound of its column.
void write_program(const model::LpCase& input, const bench::MemoryFile& file) {
  const std::size_t width = model::width(input.constraints + model::System{{input.objective}});
  std::vector<std::string> lower(width);
  std::vector<std::string> upper(width);
  const auto add_bound = [&](const model::Row& row) {
    if (row.form.terms.size() != 1 || row.sign == model::Sign::zero) return false;
    const auto& [index, coefficient] = *row.form.terms.begin();
    std::string& bound = coefficient > 0 ? upper[index] : lower[index];
    if (!bound.empty()) return false;
    bound = mpq_class(-row.form.constant / coefficient).get_str();
    return true;
  };
  std::ofstream text(file.path());
  text << "Minimize\n";
  write_terms(text, input.objective);
  text << "Subject To\n";
  for (const model::Row& row : input.constraints) {
    if (add_bound(row)) continue;
    write_terms(text, row.form);
    text << (row.sign == model::Sign::zero ? " = " : " <= ") << -row.form.constant << '\n';
  }
  text << "Bounds\n";
  for (std::size_t i = 0; i < width; ++i) {
    text << ' ' << (lower[i].empty() ? "-inf" : lower[i]) << " <= x" << i
         << " <= " << (upper[i].empty() ? "+inf" : upper[i]) << '\n';
  }
  text << "End\n";
}

struct Report {
  double reading_seconds = 0;  // in steps of 10 ms
  std::optional<mpq_class> minimum;
};

// The statistics at the end of the log hold the exact value, on an indented line.
Report read_report(const bench::MemoryFile& log) {
  const std::string reading = "Reading took ";
  std::ifstream text(log.path());
  Report report;
  bool is_optimal = false;
  for (std::string line; std::getline(text, line);) {
    is_optimal |= line.ends_with("[optimal]");
    if (line.starts_with(reading)) report.reading_seconds = std::stod(line.substr(reading.size()));
    if (is_optimal && line.starts_with("  Objective value")) {
      report.minimum = mpq_class(line.substr(line.rfind(' ') + 1));
    }
  }
  return report;
}

// The time that the command takes to print its usage, or nothing if it is not installed.
std::optional<double> idle_seconds() { return bench::run_command({"soplex"}, 1); }

class Runs {
 public:
  Runs(const model::LpCase& input, double limit) : input_(input), limit_(limit) {}

  double solve() {
    const bench::MemoryFile program;
    const bench::MemoryFile log;
    write_program(input_, program);
    const double start = idle_seconds().value();
    const std::vector<std::string> words{
        "soplex", "--readmode=1", "--solvemode=2", "--int:syncmode=1", "-f0",
        "-o0",    "-q",           program.path()};
    const double used = bench::run_command(words, limit_ + 1, log.path()).value();
    const Report report = read_report(log);
    minimum_ = report.minimum;
    // The start varies by about a tenth, so no shorter time can be told from it.
    return std::max(used - start - report.reading_seconds, start / 10);
  }

  std::string fault() const {
    if (!minimum_) return "is missing";
    return *minimum_ + input_.objective.constant == input_.minimum ? "" : "is wrong";
  }

 private:
  const model::LpCase& input_;
  double limit_;
  std::optional<mpq_class> minimum_;
};

}  // namespace

bool is_installed() { return idle_seconds().has_value(); }

bench::Contender contender(const model::LpCase& input, double limit) {
  const auto runs = std::make_shared<Runs>(input, limit);
  return {"SoPlex", {}, [runs] { return runs->fault(); }, [runs] { return runs->solve(); }};
}

}  // namespace soplex_peer
