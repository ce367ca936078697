#include "support/answer_check.hpp"

#include <algorithm>
#include <iterator>

#include "support/oracle.hpp"

namespace model {
namespace {

// A closed polyhedron has one minimal description once its equations are in reduced echelon form,
// its inequalities are reduced by them, and all rows are scaled alike. Comparing those needs no
// linear program, so it is quick enough for tens of thousands of facets.
std::vector<std::string> normal_form(System system) {
  for (Row& equation : system) {
    if (equation.sign != Sign::zero || equation.form.terms.empty()) continue;
    const auto [pivot, coefficient] = *equation.form.terms.rbegin();
    equation.form = mpq_class(1 / coefficient) * equation.form;
    for (Row& row : system) {
      if (&row != &equation && row.form.terms.contains(pivot)) {
        row.form.add(equation.form, -row.form.coefficient(pivot));
      }
    }
  }
  std::vector<std::string> rows;
  for (const Row& row : system) rows.push_back(to_string(Row{integral(row.form), row.sign}));
  std::ranges::sort(rows);
  return rows;
}

std::string closed_fault(const System& found, const System& expected) {
  const std::vector<std::string> ours = normal_form(found);
  const std::vector<std::string> theirs = normal_form(expected);
  std::vector<std::string> rows;
  std::ranges::set_difference(theirs, ours, std::back_inserter(rows));
  if (!rows.empty()) return "lacks " + rows.front();
  std::ranges::set_difference(ours, theirs, std::back_inserter(rows));
  return rows.empty() ? "" : "has the wrong or redundant " + rows.front();
}

// Many strict inequalities cut off the same face, so these have no such normal form.
std::string strict_fault(const System& found, const System& expected) {
  const BruteForce oracle;
  for (const Row& row : expected) {
    if (!oracle.entails(found, row)) return "does not entail " + to_string(row);
  }
  for (const Row& row : found) {
    if (!oracle.entails(expected, row)) return "has the wrong " + to_string(row);
  }
  const auto redundant = oracle.redundant_row(found);
  return redundant ? "has the redundant " + to_string(found[*redundant]) : "";
}

}  // namespace

std::string answer_fault(const std::optional<System>& found,
                         const std::optional<System>& expected) {
  if (!found) return expected ? "is empty, but should not be" : "";
  if (!expected) return "should be empty";
  return is_closed(*found) && is_closed(*expected) ? closed_fault(*found, *expected)
                                                   : strict_fault(*found, *expected);
}

}  // namespace model
