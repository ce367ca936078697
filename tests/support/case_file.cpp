#include "support/case_file.hpp"

#include <algorithm>
#include <utility>

#include "support/line_reader.hpp"

namespace model {
namespace {

class FactReader : LineReader {
 public:
  explicit FactReader(LineReader line) : LineReader(std::move(line)) {}

  void read_into(CaseFile& file) {
    if (accept("hull_case(")) {
      file.polyhedra.push_back(hull_case());
    } else if (accept("project_case(")) {
      file.polyhedra.push_back(project_case());
    } else if (accept("lp_case(")) {
      file.programs.push_back(lp_case());
    } else if (accept("mip_case(")) {
      file.integer_programs.push_back(mip_case());
    } else {
      fail("hull_case, project_case, lp_case or mip_case");
    }
    expect(")");
    expect(".");
  }

 private:
  PolyhedronCase hull_case() {
    PolyhedronCase result;
    result.name = name();
    for (int operand = 0; operand < 2; ++operand) {
      Names names = variables();
      if (operand == 1 && names.size() != result.dimension) fail("lists of equal length");
      result.dimension = names.size();
      result.operands.push_back(system(names));
      expect(",");
    }
    Names names = variables();
    result.expected = answer(names);
    return result;
  }

  PolyhedronCase project_case() {
    PolyhedronCase result;
    result.name = name();
    Names names = variables();
    result.dimension = names.size();
    result.operands.push_back(system(names));
    expect(",");
    result.expected = answer(names);
    return result;
  }

  LpCase lp_case() {
    LpCase result;
    Names names;
    result.name = name();
    result.objective = sum(names);
    expect(",");
    result.constraints = system(names);
    expect(",");
    result.minimum = sum(names).constant;
    return result;
  }

  MipCase mip_case() {
    MipCase result;
    result.name = name();
    Names names = variables();
    result.integers = names.size();
    result.objective = sum(names);
    expect(",");
    result.constraints = system(names);
    expect(",");
    if (!accept("infeasible")) result.minimum = sum(names).constant;
    return result;
  }

  std::string name() {
    std::string result(word());
    expect(",");
    return result;
  }

  Names variables() {
    Names names;
    list([&] {
      if (!names.try_emplace(word(), names.size()).second) fail("distinct variables");
    });
    expect(",");
    return names;
  }

  std::optional<System> answer(Names& names) {
    if (accept("unsatisfiable")) return std::nullopt;
    return system(names);
  }
};

}  // namespace

std::size_t MipCase::width() const {
  return std::max({integers, model::width(constraints), model::width({{objective}})});
}

CaseFile read_case_file(const std::string& path) {
  CaseFile file;
  for_each_fact(path, [&](LineReader line) { FactReader(std::move(line)).read_into(file); });
  return file;
}

}  // namespace model
