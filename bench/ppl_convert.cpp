// Converts a polyhedron with PPL, for the benchmark's races between commands.
//
// Usage: ppl-convert FILE. The file has H or V, the numbers of linear rows, of other rows and of
// columns, and then the rows in integers, the linear ones first. The output is in cdd's format.
#include <fstream>
#include <iostream>
#include <ppl.hh>
#include <vector>

namespace {

namespace ppl = Parma_Polyhedra_Library;

template <class Rows, class IsLinear, class First>
void print(const char* kind, const Rows& rows, std::size_t dimension, IsLinear is_linear,
           First first) {
  std::string linear;
  std::size_t count = 0;
  for (const auto& row : rows)
    linear += is_linear(row) ? ' ' + std::to_string(++count) : (++count, "");
  std::cout << kind << "-representation\nlinearity *" << linear << "\nbegin\n"
            << count << ' ' << dimension + 1 << " integer\n";
  for (const auto& row : rows) {
    std::cout << first(row);
    for (std::size_t i = 0; i < dimension; ++i)
      std::cout << ' ' << row.coefficient(ppl::Variable(i));
    std::cout << '\n';
  }
  std::cout << "end\n";
}

void convert(std::istream& in) {
  char kind = 0;
  std::size_t linear = 0;
  std::size_t others = 0;
  std::size_t columns = 1;
  in >> kind >> linear >> others >> columns;
  ppl::Constraint_System constraints;
  ppl::Generator_System generators;
  for (std::size_t row = 0; row < linear + others; ++row) {
    mpz_class first;
    in >> first;
    ppl::Linear_Expression form;
    form.set_space_dimension(columns - 1);
    for (std::size_t i = 0; i + 1 < columns; ++i) {
      mpz_class number;
      in >> number;
      add_mul_assign(form, number, ppl::Variable(i));
    }
    if (kind == 'H') {
      constraints.insert(row < linear ? form + first == 0 : form + first >= 0);
    } else {
      generators.insert(row < linear ? ppl::line(form)
                        : first == 0 ? ppl::ray(form)
                                     : ppl::point(form, first));
    }
  }
  if (kind == 'H') {
    print(
        "V", ppl::C_Polyhedron(constraints).minimized_generators(), columns - 1,
        [](const ppl::Generator& each) { return each.is_line(); },
        [](const ppl::Generator& each) { return each.is_point() ? each.divisor() : mpz_class(0); });
  } else {
    print(
        "H", ppl::C_Polyhedron(generators).minimized_constraints(), columns - 1,
        [](const ppl::Constraint& each) { return each.is_equality(); },
        [](const ppl::Constraint& each) { return each.inhomogeneous_term(); });
  }
}

}  // namespace

int main(int count, char** words) {
  std::ios::sync_with_stdio(false);
  try {
    std::ifstream in(count == 2 ? words[1] : "");
    in.exceptions(std::ios::failbit);
    convert(in);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
