#include "support/model.hpp"

#include <algorithm>

namespace model {
namespace {

std::string number_text(const mpq_class& number) {
  std::string text = number.get_str();
  std::ranges::replace(text, '/', 'r');
  return text;
}

const char* relation_text(Sign sign) {
  switch (sign) {
    case Sign::zero: return " = ";
    case Sign::nonzero: return " =\\= ";
    case Sign::nonpositive: return " =< ";
    case Sign::negative: break;
  }
  return " < ";
}

}  // namespace

void Form::add(const Form& other, const mpq_class& factor) {
  for (const auto& [index, value] : other.terms) add_term(index, factor * value);
  constant += factor * other.constant;
}

void Form::add_term(std::size_t variable, const mpq_class& coefficient) {
  const auto place = terms.try_emplace(variable).first;
  place->second += coefficient;
  if (place->second == 0) terms.erase(place);
}

mpq_class Form::coefficient(std::size_t variable) const {
  const auto found = terms.find(variable);
  return found == terms.end() ? mpq_class(0) : found->second;
}

mpq_class Form::at(const std::vector<mpq_class>& point) const {
  mpq_class sum = constant;
  for (const auto& [index, value] : terms) sum += value * point.at(index);
  return sum;
}

Form variable(std::size_t index) { return {{{index, 1}}, 0}; }

Form operator*(const mpq_class& factor, const Form& form) {
  Form product;
  product.add(form, factor);
  return product;
}

Form operator-(Form left, const Form& right) {
  left.add(right, -1);
  return left;
}

Form operator-(Form left, const mpq_class& right) {
  left.constant -= right;
  return left;
}

Form operator-(const Form& form) { return mpq_class(-1) * form; }

Form integral(const Form& form) {
  mpz_class numerators = abs(form.constant.get_num());
  mpz_class denominators = form.constant.get_den();
  for (const auto& [index, value] : form.terms) {
    numerators = gcd(numerators, value.get_num());
    denominators = lcm(denominators, value.get_den());
  }
  return numerators == 0 ? form : mpq_class(denominators, numerators) * form;
}

bool Row::holds_at(const std::vector<mpq_class>& point) const {
  const int found = sgn(form.at(point));
  switch (sign) {
    case Sign::zero: return found == 0;
    case Sign::nonzero: return found != 0;
    case Sign::nonpositive: return found <= 0;
    case Sign::negative: break;
  }
  return found < 0;
}

Row negation(const Row& row) {
  switch (row.sign) {
    case Sign::zero: return {row.form, Sign::nonzero};
    case Sign::nonzero: return {row.form, Sign::zero};
    case Sign::nonpositive: return {-row.form, Sign::negative};
    case Sign::negative: break;
  }
  return {-row.form, Sign::nonpositive};
}

System closure(const System& system) {
  System closed;
  for (const Row& row : system) {
    if (row.sign == Sign::nonzero) continue;
    closed.push_back({row.form, row.sign == Sign::zero ? Sign::zero : Sign::nonpositive});
  }
  return closed;
}

bool is_closed(const System& system) {
  return std::ranges::all_of(system, [](const Row& row) {
    return row.sign == Sign::zero || row.sign == Sign::nonpositive;
  });
}

std::size_t width(const System& system) {
  std::size_t count = 0;
  for (const Row& row : system) {
    if (!row.form.terms.empty()) count = std::max(count, row.form.terms.rbegin()->first + 1);
  }
  return count;
}

System operator+(System left, const System& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

System without(System system, std::size_t position) {
  system.erase(system.begin() + static_cast<std::ptrdiff_t>(position));
  return system;
}

std::string to_string(const Form& form) {
  std::string text;
  for (const auto& [index, value] : form.terms) {
    if (value < 0 || !text.empty()) text += value < 0 ? '-' : '+';
    if (abs(value) != 1) text += number_text(abs(value)) + '*';
    text += 'X' + std::to_string(index);
  }
  if (form.constant > 0 && !text.empty()) text += '+';
  if (form.constant != 0 || text.empty()) text += number_text(form.constant);
  return text;
}

std::string to_string(const Row& row) {
  return to_string(Form{row.form.terms, 0}) + relation_text(row.sign) +
         number_text(-row.form.constant);
}

std::string to_string(const System& system) {
  std::string text = "[";
  for (const Row& row : system) {
    if (text.size() > 1) text += ", ";
    text += to_string(row);
  }
  return text + ']';
}

}  // namespace model
