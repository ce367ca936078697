#include "forms.hpp"

#include <algorithm>

#include "../../number/arithmetic.hpp"

namespace clpq::detail {

Forms::Forms(const IntegerMatrix& rows, std::uint32_t columns) : places(rows.size()) {
  using Element = IntegerMatrix::Element;
  const auto are_equal = [](const Element& a, const Element& b) {
    return a.index == b.index && a.value == b.value;
  };
  // A hash table of the forms of `matrix`, at most half full.
  std::vector<std::uint32_t> table(std::bit_ceil(std::size_t{2} * rows.size()), none);
  std::vector<Element> form;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    if (rows[row].empty()) continue;
    Place& place = places[row];
    if (rows[row].size() == 1) {
      place = {rows[row][0].index, rows[row][0].value};
      continue;
    }
    for (const Element& element : rows[row]) {
      if (!place.factor.is_one()) place.factor = fast_gcd(place.factor, element.value);
    }
    if (rows[row][0].value.sign() < 0) negate(place.factor);
    form.assign(rows[row].begin(), rows[row].end());
    std::size_t hash = 0;
    for (auto& [value, column] : form) {
      if (!place.factor.is_one()) divide_exactly(value, place.factor);
      hash = ((hash + column) * golden_ratio + value.hash()) * golden_ratio;
    }
    std::size_t slot = (hash >> 32) & (table.size() - 1);
    while (table[slot] != none && !std::ranges::equal(matrix[table[slot]], form, are_equal))
      slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == none) {
      table[slot] = matrix.size();
      for (auto& [value, column] : form) matrix.add(column, std::move(value));
      matrix.end_line();
    }
    place.form = columns + table[slot];
  }
}

}  // namespace clpq::detail
