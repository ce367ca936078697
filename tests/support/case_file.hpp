// Reads hull_case/7, project_case/4 and lp_case/4 facts, one to a line.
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

struct CaseFile {
  std::vector<PolyhedronCase> polyhedra;
  std::vector<LpCase> programs;
};

// Throws std::runtime_error, naming the file, line and column, on anything else.
CaseFile read_case_file(const std::string& path);

}  // namespace model
