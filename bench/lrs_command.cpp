#include "lrs_command.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <limits>
#include <set>
#include <sstream>
#include <stdexcept>

#include "command.hpp"

namespace lrs_peer {
namespace {

using bench::MemoryFile;

void write_matrix(const Matrix& matrix, const MemoryFile& file) {
  std::ofstream text(file.path());
  text << "job\n" << (matrix.holds_generators ? 'V' : 'H') << "-representation\n";
  if (!matrix.two_sided.empty()) {
    text << "linearity " << matrix.two_sided.size();
    for (std::size_t i = 1; i <= matrix.two_sided.size(); ++i) text << ' ' << i;
  }
  text << "\nbegin\n"
       << matrix.two_sided.size() + matrix.one_sided.size() << ' ' << matrix.columns
       << " rational\n";
  for (const auto* lines : {&matrix.two_sided, &matrix.one_sided}) {
    for (const Line& line : *lines) {
      for (const std::string& number : line) text << number << ' ';
      text << '\n';
    }
  }
  text << "end\n";
}

// lrs may start again after an overflow, so the last matrix counts. It may also repeat a row,
// and it reports an empty set only after the matrix.
std::optional<Matrix> read_matrix(const MemoryFile& file, std::size_t columns) {
  std::ifstream text(file.path());
  Matrix matrix;
  std::set<std::size_t> linearity;
  std::set<Line> seen;
  std::size_t position = 0;
  bool is_complete = false;
  for (std::string raw; std::getline(text, raw);) {
    if (raw.find("No feasible solution") != std::string::npos) return std::nullopt;
    std::istringstream words(raw);
    const Line line(std::istream_iterator<std::string>(words), {});
    if (line.empty()) continue;
    if (line[0] == "end") {
      is_complete = true;
    } else if (line[0].ends_with("-representation")) {
      matrix = {line[0][0] == 'V', columns};
      linearity.clear();
      seen.clear();
      position = 0;
      is_complete = false;
    } else if (line[0] == "linearity") {
      for (std::size_t i = 2; i < line.size(); ++i) linearity.insert(std::stoul(line[i]));
    } else if (!is_complete && line.size() == columns &&
               raw.find_first_not_of("0123456789-/ ") == raw.npos) {
      auto& lines = linearity.contains(++position) ? matrix.two_sided : matrix.one_sided;
      if (seen.insert(line).second) lines.push_back(line);
    }
  }
  if (!is_complete) throw std::runtime_error("lrs wrote no complete matrix");
  return matrix;
}

// The least time that lrs takes on a half-line, or nothing if it is not installed.
std::optional<double> starting_seconds() {
  static const auto least = []() -> std::optional<double> {
    const MemoryFile input;
    const MemoryFile output;
    write_matrix({false, 2, {}, {{"1", "1"}}}, input);
    double best = std::numeric_limits<double>::infinity();
    for (int round = 0; round < 20; ++round) {
      const auto seconds = bench::run_command({"lrs", input.path(), output.path()}, 1);
      if (!seconds) return std::nullopt;
      best = std::min(best, *seconds);
    }
    return best;
  }();
  return least;
}

}  // namespace

bool is_installed() { return starting_seconds().has_value(); }

std::optional<Matrix> Commands::run(const std::string& command, const Matrix& input) {
  const MemoryFile from;
  const MemoryFile to;
  write_matrix(input, from);
  const auto used = bench::run_command({command, from.path(), to.path()}, limit_ - seconds_);
  if (!used) throw std::runtime_error(command + " cannot be started");
  // The start varies by about a tenth, so no shorter time can be told from it.
  const double start = starting_seconds().value();
  seconds_ += std::max(*used - start, start / 10);
  if (seconds_ > limit_) throw OutOfTime{};
  return read_matrix(to, input.columns);
}

}  // namespace lrs_peer
