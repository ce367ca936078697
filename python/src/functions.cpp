// The functions that need no store: the paper's two, their kin, and the files.

#include <sstream>

#include <clpq/clpq.hpp>

#include "answers.hpp"
#include "call.hpp"
#include "module.hpp"
#include "polyhedron.hpp"

namespace bind {
namespace {

using clpq::Constraints;
using clpq::Control;
using py::arg;

py::object answer(Scope& scope, const std::optional<Constraints>& found) {
  return found ? py::object(scope.objects(*found)) : py::none();
}

py::object project(py::handle variables, py::handle constraints, Timeout timeout) {
  Scope scope;
  const clpq::Vars xs = scope.vars(variables);
  Scope targets = scope;  // Any other variable in the answer is a new one.
  const Constraints cxs = scope.constraints(constraints);
  return answer(targets, run(timeout, [&](const Control& control) {
                  return clpq::project(xs, cxs, control);
                }));
}

// Each of the three lists is numbered apart, so that the answer's terms follow the order of zs.
py::object convex_hull(py::handle xs, py::handle cxs, py::handle ys, py::handle cys, py::handle zs,
                       Timeout timeout) {
  std::array<Scope, 3> scopes;
  const std::array vars{scopes[0].vars(xs), scopes[1].vars(ys), scopes[2].vars(zs)};
  const std::array lists{scopes[0].constraints(cxs), scopes[1].constraints(cys)};
  return answer(scopes[2], run(timeout, [&](const Control& control) {
                  return clpq::convex_hull(vars[0], lists[0], vars[1], lists[1], vars[2], control);
                }));
}

py::list certify_rows(py::handle constraints, py::handle rows, Timeout timeout) {
  Scope scope;
  const Constraints given = scope.constraints(constraints);
  const Constraints wanted = scope.constraints(rows);
  py::list list;
  for (const clpq::Certificate& each : run(timeout, [&](const Control& control) {
         return clpq::certify_rows(given, wanted, control);
       }))
    list.append(to_python(each, scope, py::list()));
  return list;
}

// A file's names need not be in UTF-8.
py::str lenient(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

py::list lenient(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& each : texts) list.append(lenient(each));
  return list;
}

// The columns are names of their own, so that two models share no variable.
py::tuple read_mps(const std::string& bytes, const std::string& name, const py::object& new_var,
                   Timeout timeout) {
  std::istringstream in(bytes);
  const clpq::MpsModel model =
      run(timeout, [&](const Control& control) { return clpq::read_mps(in, name, control); });
  Scope scope;
  py::list columns;
  for (const py::handle each : lenient(model.column_names)) columns.append(new_var(each));
  scope.vars(columns);
  return py::make_tuple(
      result_class("MpsModel")(lenient(model.name), model.maximizes, scope.object(model.objective),
                               columns, scope.objects(model.integers), scope.objects(model.rows),
                               lenient(model.row_names), scope.objects(model.bounds)),
      lenient(model.notes));
}

void define_files(py::module_& module) {
  module.def("_read_mps", read_mps);
  module.def("_read_polyhedron",
             [](const std::string& bytes, const std::string& name, Timeout timeout) {
               std::istringstream in(bytes);
               const clpq::PolyhedronFile file = run(timeout, [&](const Control& control) {
                 return clpq::read_polyhedron(in, name, control);
               });
               return py::make_tuple(with_variables(file.polyhedron), lenient(file.notes));
             });
  module.def("_polyhedron_text",
             [](const PythonPolyhedron& polyhedron, bool has_generators, Timeout timeout) {
               std::ostringstream out;
               out.exceptions(std::ios::badbit);
               run(timeout, [&](const Control& control) {
                 write_polyhedron(out, polyhedron.value,
                                  has_generators ? clpq::Representation::generators
                                                 : clpq::Representation::constraints,
                                  control);
               });
               return std::move(out).str();
             });
  module.def(
      "_solved_text", [](const std::string& bytes, const std::string& name, Timeout timeout) {
        std::istringstream in(bytes);
        std::ostringstream out;
        out.exceptions(std::ios::badbit);
        run(timeout,
            [&](const Control& control) { clpq::solve_polyhedron_file(in, name, out, control); });
        return std::move(out).str();
      });
}

}  // namespace

void define_functions(py::module_& module) {
  module.def(
      "project", project, arg("variables"), arg("constraints"), py::kw_only(), timeout_argument(),
      "The projection of the constraints onto the variables, or None if they have no solution.");
  module.def("convex_hull", convex_hull, arg("xs"), arg("cxs"), arg("ys"), arg("cys"), arg("zs"),
             py::kw_only(), timeout_argument(),
             "The closure of the convex hull of cxs over xs and cys over ys, as constraints over "
             "zs, or None if both are empty.");
  for (const auto& [name, find, doc] :
       {std::tuple("irredundant", &clpq::irredundant,
                   "The positions of linear constraints that have the same solutions as all, and "
                   "of which none follows from the others. None if there is no solution."),
        std::tuple("unsat_core", &clpq::unsat_core,
                   "The positions of linear constraints that are inconsistent, and are not without "
                   "any one of them. None if all are consistent.")}) {
    module.def(
        name,
        [ask = find](py::handle constraints, Timeout timeout) {
          const Constraints all = Scope().constraints(constraints);
          return run(timeout, [&](const Control& control) { return ask(all, control); });
        },
        arg("constraints"), py::kw_only(), timeout_argument(), doc);
  }
  module.def(
      "certify_rows", certify_rows, arg("constraints"), arg("rows"), py::kw_only(),
      timeout_argument(),
      "For each row, such as one of a projection, a certificate that the constraints entail it.");
  module.def(
      "verify",
      [](py::handle certificate, py::handle constraints) {
        Scope scope;
        const clpq::Certificate own = certificate_from(certificate, scope);
        return clpq::verify(own, scope.constraints(constraints));
      },
      arg("certificate"), arg("constraints"),
      "Whether the certificate proves its claim about the constraints. This uses rational "
      "arithmetic alone.");
  define_files(module);
}

}  // namespace bind
