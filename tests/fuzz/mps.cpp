// The input is an MPS file. It is either refused, or gives a model whose parts fit together.
#include <clpq/mps.hpp>
#include <cstdlib>
#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  clpq::Control control;
  control.limits.number_bits = 4000;
  std::istringstream in(std::string(data, data + size));
  try {
    const clpq::MpsModel model = clpq::read_mps(in, "input", control);
    if (model.rows.size() != model.row_names.size()) std::abort();
    for (const clpq::Vars& vars : {variables(model.rows), variables(model.bounds),
                                   variables(model.objective), model.integers}) {
      for (const clpq::Var var : vars) {
        if (var.index() >= model.column_names.size()) std::abort();
      }
    }
    for (const clpq::Constraint& bound : model.bounds) {
      if (bound.expr().terms().size() != 1) std::abort();
    }
  } catch (const clpq::BadFile& bad) {
    if (bad.line() == 0 || bad.line() > size + 1) std::abort();
  }
  return 0;
}
