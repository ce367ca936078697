// Reads hull_case/7, project_case/4, lp_case/4 and mip_case/5 facts, one to a line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/model.hpp"

namespace model {

// A hull of two operands, or a projection of one. In each operand and in the answer the listed
// variables are numbered from 0; an operand's hidden variables follow them.
struct PolyhedronCase {
  std::string name;
  std::size_t dimension = 0;
  std::vector<System> operands;
  std::optional<System> expected;  // nothing when the answer is empty

  bool is_hull() const { return operands.size() == 2; }
};

struct LpCase {
  std::string name;
  Form objective;
  System constraints;
  mpq_class minimum;
};

// The integer variables are numbered from 0, and the continuous ones follow them.
struct MipCase {
  std::string name;
  std::size_t integers = 0;
  Form objective;
  System constraints;
  std::optional<mpq_class> minimum;  // nothing when there is no solution

  std::size_t width() const;
};

struct CaseFile {
  std::vector<PolyhedronCase> polyhedra;
  std::vector<LpCase> programs;
  std::vector<MipCase> integer_programs{};
};

// Throws std::runtime_error, naming the file, line and column, on anything else.
CaseFile read_case_file(const std::string& path);

}  // namespace model
