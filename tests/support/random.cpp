#include "support/random.hpp"

#include <array>

namespace model {
namespace {

Sign random_sign(Random& random, const Flavour& flavour) {
  const std::size_t choice = random.below(12);
  if (choice == 11) return Sign::zero;
  if (choice >= 9 && flavour.disequations) return Sign::nonzero;
  if (choice >= 6 && flavour.strict) return Sign::negative;
  return Sign::nonpositive;
}

}  // namespace

std::size_t Random::below(std::size_t count) {
  if (!script_.empty()) {
    const std::uint8_t byte = script_.front();
    script_ = script_.subspan(1);
    return byte % count;
  }
  // Knuth's MMIX generator, whose high bits are the good ones.
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  return ((state_ ^ state_ >> 29) * 0x9e3779b97f4a7c15U >> 32) % count;
}

int Random::between(int low, int high) {
  const int count = high - low + 1;
  return low + static_cast<int>(below(static_cast<std::size_t>(count)));
}

mpq_class random_number(Random& random, const Flavour& flavour) {
  const auto integer = [&] {
    mpz_class value = random.between(-3, 3);
    if (flavour.huge && random.one_in(3)) {
      constexpr std::array<unsigned, 9> exponents{30, 31, 31, 32, 61, 62, 63, 64, 200};
      const mpz_class power = mpz_class(1) << exponents[random.below(exponents.size())];
      value += random.one_in(2) ? power : mpz_class(-power);
    }
    return value;
  };
  mpq_class number = integer();
  if (random.one_in(6)) number /= abs(integer()) + 1;
  return number;
}

Form random_form(Random& random, std::size_t variables, const Flavour& flavour) {
  Form form{{}, random_number(random, flavour)};
  const std::size_t terms = 1 + random.below(random.one_in(4) ? variables + 1 : 3);
  for (std::size_t i = 0; i < terms; ++i) {
    const mpq_class coefficient =
        random.one_in(2) ? random_number(random, flavour) : mpq_class(2 * random.between(0, 1) - 1);
    form.add_term(random.below(variables), coefficient);
  }
  return form;
}

Row random_row(Random& random, std::size_t variables, const Flavour& flavour,
               const System& context) {
  Row row{{}, random_sign(random, flavour)};
  if (context.empty() || !random.one_in(3)) {
    row.form = random_form(random, variables, flavour);
    return row;
  }
  const int direction = random.one_in(3) ? 1 : -1;
  for (int count = random.between(1, 3); count > 0; --count) {
    const mpq_class factor = direction * (abs(random_number(random, flavour)) + 1);
    row.form.add(context[random.below(context.size())].form, factor);
  }
  if (random.one_in(2)) row.form.constant += random.between(-2, 1);
  return row;
}

System random_system(Random& random, std::size_t variables, std::size_t rows,
                     const Flavour& flavour) {
  std::vector<mpq_class> point(variables);
  for (mpq_class& coordinate : point) coordinate = random_number(random, flavour);
  System system;
  while (system.size() < rows) {
    Row row = random_row(random, variables, flavour, system);
    if (!row.holds_at(point) && !random.one_in(30)) {
      row.form.constant -= row.form.at(point);
      if (row.sign != Sign::zero) {
        row.form.constant -= random.between(row.holds_at(point) ? 0 : 1, 3);
      }
    }
    system.push_back(std::move(row));
  }
  return system;
}

}  // namespace model
