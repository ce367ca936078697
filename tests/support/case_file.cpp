#include "support/case_file.hpp"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace model {
namespace {

// Numbers variables in the order of their first appearance.
using Names = std::map<std::string_view, std::size_t>;

class FactReader {
 public:
  FactReader(std::string_view line, std::string place) : line_(line), place_(std::move(place)) {}

  void read_into(CaseFile& file) {
    if (peek() == '\0' || accept("%") || accept(":-")) return;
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

  System system(Names& names) {
    System rows;
    list([&] { rows.push_back(row(names)); });
    return rows;
  }

  template <class ReadElement>
  void list(ReadElement read_element) {
    expect("[");
    if (accept("]")) return;
    do read_element();
    while (accept(","));
    expect("]");
  }

  Row row(Names& names) {
    const Form left = sum(names);
    if (accept("=<")) return {left - sum(names), Sign::nonpositive};
    if (accept(">=")) return {sum(names) - left, Sign::nonpositive};
    if (accept("<")) return {left - sum(names), Sign::negative};
    if (accept(">")) return {sum(names) - left, Sign::negative};
    if (accept("=\\=")) return {left - sum(names), Sign::nonzero};
    if (accept("=")) return {left - sum(names), Sign::zero};
    fail("=, =\\=, =<, >=, < or >");
  }

  Form sum(Names& names) {
    Form form;
    do {
      accept("+");
      mpq_class factor = accept("-") ? -1 : 1;
      if (std::isdigit(peek()) != 0) {
        factor *= number();
        if (!accept("*")) {
          form.constant += factor;
          continue;
        }
      }
      if (std::isupper(peek()) == 0 && peek() != '_') fail("a variable or a number");
      form.add_term(names.try_emplace(word(), names.size()).first->second, factor);
    } while (peek() == '+' || peek() == '-');
    return form;
  }

  mpq_class number() {
    std::string text(word());
    if (const std::size_t bar = text.find('r'); bar != std::string::npos) text[bar] = '/';
    mpq_class value;
    if (value.set_str(text, 10) != 0 || value.get_den() == 0) fail("a rational such as 1r3");
    value.canonicalize();
    return value;
  }

  std::string_view word() {
    peek();
    const std::size_t start = position_;
    while (std::isalnum(current()) != 0 || current() == '_') ++position_;
    if (position_ == start) fail("a name");
    return line_.substr(start, position_ - start);
  }

  unsigned char current() const {
    return position_ < line_.size() ? static_cast<unsigned char>(line_[position_]) : '\0';
  }

  // The next character that is no blank.
  unsigned char peek() {
    while (std::isspace(current()) != 0) ++position_;
    return current();
  }

  bool accept(std::string_view text) {
    peek();
    if (!line_.substr(position_).starts_with(text)) return false;
    position_ += text.size();
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) fail('"' + std::string(text) + '"');
  }

  [[noreturn]] void fail(const std::string& wanted) const {
    throw std::runtime_error(place_ + ':' + std::to_string(position_ + 1) + ": expected " + wanted);
  }

  std::string_view line_;
  std::string place_;
  std::size_t position_ = 0;
};

}  // namespace

std::size_t MipCase::width() const {
  return std::max({integers, model::width(constraints), model::width({{objective}})});
}

CaseFile read_case_file(const std::string& path) {
  std::ifstream input(path);
  if (!input) throw std::runtime_error(path + ": cannot be read");
  CaseFile file;
  std::string line;
  for (int number = 1; std::getline(input, line); ++number) {
    FactReader(line, path + ':' + std::to_string(number)).read_into(file);
  }
  return file;
}

}  // namespace model
