// Runs the commands of lrslib, and counts their CPU time. Unlike the library, the commands work in
// machine integers until those overflow, which is lrs at its fastest.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace lrs_peer {

// Rationals as text. A constraint b + a*x >= 0 is (b, a), a point is (1, x), and a ray is (0, x).
using Line = std::vector<std::string>;

struct Matrix {
  bool holds_generators = false;
  std::size_t columns = 0;
  std::vector<Line> two_sided{};  // equations or lines
  std::vector<Line> one_sided{};  // inequalities, or points and rays
};

struct OutOfTime {};

bool is_installed();

// A series of commands under one limit of CPU time. A command that passes it throws OutOfTime.
class Commands {
 public:
  explicit Commands(double limit) : limit_(limit) {}

  // The other representation, or nothing for the empty set.
  std::optional<Matrix> convert(const Matrix& input) { return run("lrs", input); }
  Matrix without_redundancy(const Matrix& input) { return run("redund", input).value(); }

  // The CPU time so far, less what it takes to start the processes.
  double seconds() const { return seconds_; }

 private:
  std::optional<Matrix> run(const std::string& command, const Matrix& input);

  double limit_;
  double seconds_ = 0;
};

}  // namespace lrs_peer
