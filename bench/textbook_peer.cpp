#include "textbook_peer.hpp"

#include <map>
#include <optional>
#include <stdexcept>

#include "support/library.hpp"
#include "textbook_simplex.hpp"

namespace textbook {
namespace {

// A row as a bound on a form, or as both its bounds.
struct Atom {
  std::size_t form;
  Value bound;
  bool is_lower;
  bool is_upper;
};

// Rows whose terms are multiples of each other share a form. A form has coprime integer
// coefficients, and the first is positive.
class Atoms {
 public:
  explicit Atoms(const model::System& rows) {
    for (const model::Row& row : rows) add(row);
  }

  std::vector<Atom> of_row;
  std::vector<Sum> forms;

 private:
  void add(const model::Row& row) {
    if (row.sign == model::Sign::nonzero) {
      throw std::invalid_argument("the textbook simplex takes no disequation");
    }
    model::Form form{row.form.terms, 0};
    mpq_class scale = 1;
    if (!form.terms.empty()) {
      const mpq_class first = form.terms.begin()->second;
      form = model::integral(mpq_class(sgn(first)) * form);
      scale = form.terms.begin()->second / first;
    }
    const auto [known, is_new] = numbers_.try_emplace(form.terms, forms.size());
    if (is_new) {
      Sum& sum = forms.emplace_back();
      for (const auto& [index, coefficient] : form.terms) {
        sum.push_back({static_cast<Index>(index), model::to_library(coefficient)});
      }
    }
    const bool is_equation = row.sign == model::Sign::zero;
    const Value bound{model::to_library(mpq_class(-scale * row.form.constant)),
                      row.sign == model::Sign::negative ? -sgn(scale) : 0};
    of_row.push_back({known->second, bound, is_equation || scale < 0, is_equation || scale > 0});
  }

  std::map<std::map<std::size_t, mpq_class>, std::size_t> numbers_;
};

}  // namespace

model::Replay prepare(const bench::Recording& recording) {
  return [atoms = Atoms(recording.rows), steps = recording.steps,
          width = model::width(recording.rows)] {
    Simplex simplex(width);
    std::vector<std::optional<Index>> variable_of_form(atoms.forms.size());
    const auto assert_row = [&](std::size_t row) {
      const Atom& atom = atoms.of_row[row];
      std::optional<Index>& variable = variable_of_form[atom.form];
      if (!variable) {
        const Sum& form = atoms.forms[atom.form];
        variable = form.size() == 1 ? form.front().variable : simplex.add_slack(form);
      }
      return (!atom.is_lower || simplex.tighten(*variable, lower, atom.bound)) &&
             (!atom.is_upper || simplex.tighten(*variable, upper, atom.bound));
    };
    return bench::replay(steps, simplex, [&](const std::vector<std::size_t>& rows) {
      return std::ranges::all_of(rows, assert_row) && simplex.check();
    });
  };
}

}  // namespace textbook
