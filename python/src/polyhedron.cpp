// The Python class Polyhedron.

#include "polyhedron.hpp"

#include <clpq/plot.hpp>

#include "answers.hpp"
#include "call.hpp"
#include "module.hpp"

namespace bind {
namespace {

using clpq::Control;
using clpq::Polyhedron;
using py::arg;
using Self = const PythonPolyhedron&;
using Class = py::class_<PythonPolyhedron>;

py::tuple tuple_of(py::handle variables) {
  if (is_var(variables)) throw py::type_error("expected a list of variables, found one variable");
  return {py::reinterpret_borrow<py::object>(variables)};
}

std::size_t dimension_of(std::initializer_list<const std::vector<clpq::Coordinates>*> lists,
                         py::handle variables) {
  for (const auto* const list : lists) {
    if (!list->empty()) return list->front().size();
  }
  if (variables.is_none())
    throw clpq::DimensionMismatch("there is no row to show the dimension; give the variables");
  return py::len(variables);
}

PythonPolyhedron construct(py::handle variables, py::handle constraints, Timeout timeout) {
  const py::tuple own = tuple_of(variables);
  Scope scope;
  const clpq::Vars xs = scope.vars(own);
  const clpq::Constraints all = scope.constraints(constraints);
  return {run(timeout, [&](const Control& control) { return Polyhedron(xs, all, control); }), own};
}

// Without a Control, the library leaves the facets until a call needs them.
PythonPolyhedron from_generators(py::handle vertices, py::handle rays, py::handle lines,
                                 py::handle variables, bool floats) {
  auto given = std::make_shared<const clpq::Generators>(clpq::Generators{
      vectors_from(vertices, floats), vectors_from(rays, floats), vectors_from(lines, floats)});
  PythonPolyhedron made = with_variables(
      Polyhedron::from_generators(
          dimension_of({&given->vertices, &given->rays, &given->lines}, variables), *given),
      variables);
  made.given = std::move(given);
  return made;
}

PythonPolyhedron from_matrix(py::handle a, py::handle b, py::handle variables, bool floats,
                             Timeout timeout) {
  const std::vector<clpq::Coordinates> rows = vectors_from(a, floats);
  const clpq::Coordinates limits = vector_from(b, floats);
  if (rows.size() != limits.size())
    throw clpq::DimensionMismatch("A has " + std::to_string(rows.size()) + " rows, but b has " +
                                  std::to_string(limits.size()) + " numbers");
  const std::size_t dimension =
      rows.empty() && py::hasattr(a, "shape") && py::len(a.attr("shape")) == 2
          ? py::tuple(a.attr("shape"))[1].cast<std::size_t>()
          : dimension_of({&rows}, variables);
  clpq::Constraints constraints;
  for (const clpq::Coordinates& row : rows) {
    if (row.size() != dimension) throw clpq::DimensionMismatch("the rows of A differ in length");
    std::vector<clpq::Term> terms;
    for (const clpq::Rational& each : row)
      terms.push_back({each, clpq::Var(static_cast<std::uint32_t>(terms.size()))});
    constraints.push_back(clpq::Expr(terms, 0) <= limits[constraints.size()]);
  }
  return with_variables(run(timeout,
                            [&](const Control& control) {
                              return Polyhedron::universe(dimension).constrain(constraints,
                                                                               control);
                            }),
                        variables);
}

const clpq::Constraints& constraints_of(Self self, Timeout timeout) {
  run(timeout, [&](const Control& control) { self.value.prepare(control); });
  return self.value.constraints();
}

// Each row is scaled to whole numbers, which NumPy can hold as such.
py::tuple to_matrix(Self self, Timeout timeout) {
  py::list a;
  py::list b;
  for (const clpq::Constraint& each : constraints_of(self, timeout)) {
    clpq::Integer scale = each.expr().constant().denominator();
    for (const auto& [coefficient, var] : each.expr().terms())
      scale *= floor_div(coefficient.denominator(), gcd(scale, coefficient.denominator()));
    const bool is_upper =
        each.relation() == clpq::Relation::less || each.relation() == clpq::Relation::less_equal;
    for (const int sign : {1, -1}) {
      if (each.relation() != clpq::Relation::equal && is_upper != (sign > 0)) continue;
      clpq::Coordinates row(self.value.dimension());
      for (const auto& [coefficient, var] : each.expr().terms())
        row[var.index()] = sign * scale * coefficient;
      a.append(py::list(to_python(row)));
      b.append(to_python(-sign * scale * each.expr().constant()));
    }
  }
  return py::make_tuple(a, b);
}

py::object generators_object(const clpq::Generators& generators) {
  const auto list = [](const std::vector<clpq::Coordinates>& vectors) {
    py::list items;
    for (const clpq::Coordinates& each : vectors) items.append(to_python(each));
    return items;
  };
  return result_class("Generators")(list(generators.vertices), list(generators.rays),
                                    list(generators.lines));
}

std::string show(Self self) {
  const auto text = [](const py::list& list) { return py::repr(list).cast<std::string>(); };
  return "Polyhedron(" + text(self.variables) + ", " +
         text(Scope(self.variables).objects(constraints_of(self, {}))) + ')';
}

std::string svg_of(const py::dict& figures, Timeout timeout) {
  std::vector<clpq::Figure> all;
  std::array<std::string, 2> names{"x0", "x1"};
  for (const auto& [label, item] : figures) {
    if (!py::isinstance<PythonPolyhedron>(item))
      throw py::type_error("expected a Polyhedron, found " + type_name(item));
    Self each = item.cast<Self>();
    for (std::size_t i = 0; all.empty() && i < std::min(names.size(), each.variables.size()); ++i)
      names.at(i) = py::str(each.variables[i]);
    all.push_back({py::str(label), each.value});
  }
  return run(timeout, [&](const Control& control) {
    return clpq::draw_svg(all, names[0], names[1], control);
  });
}

// Defines a method without arguments. show(answer) converts what ask(polyhedron, control) gives.
template <class Ask, class Show = std::identity>
void define_part(Class& type, const char* name, const char* doc, Ask ask, Show show_answer = {}) {
  type.def(
      name,
      [=](Self self, Timeout timeout) {
        auto answer = show_answer(run(timeout, [&](const Control& control) {
          return std::invoke(ask, self.value, control);
        }));
        return answer;
      },
      py::kw_only(), timeout_argument(), doc);
}

// Defines a method of one argument, which read(scope, argument) converts. show(self, answer)
// converts the answer.
template <class Read, class Ask, class Show>
void define_question(Class& type, const char* name, const char* argument, const char* doc,
                     Read read, Ask ask, Show show_answer) {
  type.def(
      name,
      [=](Self self, py::handle given, Timeout timeout) {
        Scope scope(self.variables);
        const auto converted = std::invoke(read, scope, given);
        return show_answer(self, run(timeout, [&](const Control& control) {
                             return std::invoke(ask, self.value, converted, control);
                           }));
      },
      arg(argument), py::kw_only(), timeout_argument(), doc);
}

void define_parts(Class& type) {
  define_part(type, "generators",
              "The fewest vertices, rays and lines of the closure, each list sorted.",
              &Polyhedron::generators, generators_object);
  define_part(type, "is_bounded", "Whether it has no ray and no line.", &Polyhedron::is_bounded);
  define_part(type, "affine_dimension",
              "The dimension of its affine hull: 0 for a point, and also if it is empty.",
              &Polyhedron::affine_dimension);
  define_part(type, "volume",
              "The exact volume: 0 if it is empty or flat, and otherwise None if it is unbounded.",
              &Polyhedron::volume, [](const std::optional<clpq::Rational>& volume) {
                return volume ? to_python(*volume) : py::none();
              });
  define_part(type, "incidence",
              "For each of constraints(), the generators on it, by position among the vertices and "
              "then the rays.",
              &Polyhedron::incidence);
  define_part(
      type, "adjacency",
      "For each generator, the adjacent ones, by position among the vertices and then the rays.",
      &Polyhedron::adjacency);
  type.def_property_readonly(
          "variables", [](Self self) { return self.variables; },
          "The variables that stand for its dimensions.")
      .def_property_readonly(
          "dimension", [](Self self) { return self.value.dimension(); },
          "The number of its variables.")
      .def_property_readonly(
          "_given",
          [](Self self) { return self.given ? generators_object(*self.given) : py::none(); },
          "The generators that it was made from, or None.")
      .def(
          "is_empty", [](Self self) { return self.value.is_empty(); }, "Whether it has no point.")
      .def(
          "constraints",
          [](Self self, Timeout timeout) {
            return Scope(self.variables).objects(constraints_of(self, timeout));
          },
          py::kw_only(), timeout_argument(),
          "The fewest constraints, over its variables. An empty polyhedron has 0 == 1.")
      .def("to_matrix", to_matrix, py::kw_only(), timeout_argument(),
           "Lists A and b of integers, such that A x <= b is its closure. An equation gives two "
           "rows.");
}

void define_questions(Class& type) {
  const auto other = [](Scope&, py::handle given) {
    if (!py::isinstance<PythonPolyhedron>(given))
      throw py::type_error("expected a Polyhedron, found " + type_name(given));
    return given.cast<Self>().value;
  };
  const auto point = [](Scope&, py::handle given) { return vector_from(given); };
  const auto plain = [](Self, bool answer) { return answer; };
  const auto optimum = [](Self, const clpq::Optimum& answer) { return to_python(answer); };
  const auto alike = [](Self self, Polyhedron answer) {
    return PythonPolyhedron{std::move(answer), self.variables};
  };
  define_question(type, "includes", "other", "Whether every point of the other is in this one.",
                  other, &Polyhedron::includes, plain);
  define_question(type, "equals", "other",
                  "Whether the two are the same set, whatever their variables are.", other,
                  &Polyhedron::equals, plain);
  define_question(type, "entails", "constraint", "Whether every point satisfies the constraint.",
                  &Scope::constraint, &Polyhedron::entails, plain);
  define_question(type, "contains", "point", "Whether it has this point.", point,
                  &Polyhedron::contains, plain);
  define_question(type, "inf", "objective", "The infimum of a linear expression.", &Scope::expr,
                  &Polyhedron::inf, optimum);
  define_question(type, "sup", "objective", "The supremum of a linear expression.", &Scope::expr,
                  &Polyhedron::sup, optimum);
  define_question(type, "meet", "other", "The intersection.", other, &Polyhedron::meet, alike);
  define_question(type, "join", "other", "The closure of the convex hull.", other,
                  &Polyhedron::join, alike);
  define_question(type, "minkowski_sum", "other", "The sums of a point of each.", other,
                  &Polyhedron::minkowski_sum, alike);
  define_question(type, "widen", "other",
                  "The standard widening of this one's closure by its join with the other.", other,
                  &Polyhedron::widen, alike);
  define_question(type, "constrain", "constraints", "The points that also satisfy the constraints.",
                  &Scope::constraints, &Polyhedron::constrain, alike);
  define_question(type, "forget", "variables", "Lets these variables take any values.",
                  &Scope::vars, &Polyhedron::forget, alike);

  const auto assignments = [](Scope& scope, py::handle given) {
    std::pair<clpq::Vars, std::vector<clpq::Expr>> both;
    for (const auto& [var, value] : py::dict(py::reinterpret_borrow<py::object>(given)))
      both.first.push_back(scope.var(var)), both.second.push_back(scope.expr(value));
    return both;
  };
  define_question(
      type, "assign", "values",
      "The image under a dict from variables to their new values, all assigned at once.",
      assignments,
      [](const Polyhedron& own, const auto& both, const Control& control) {
        return own.assign(both.first, both.second, control);
      },
      alike);
  define_question(
      type, "preimage", "values", "The points that such an assignment takes into this polyhedron.",
      assignments,
      [](const Polyhedron& own, const auto& both, const Control& control) {
        return own.preimage(both.first, both.second, control);
      },
      alike);
}

void define_combinations(Class& type) {
  type.def(
          "project",
          [](Self self, py::handle variables, Timeout timeout) {
            const py::tuple kept = tuple_of(variables);
            const clpq::Vars vars = Scope(self.variables).vars(kept);
            return PythonPolyhedron{
                run(timeout,
                    [&](const Control& control) { return self.value.project(vars, control); }),
                kept};
          },
          arg("variables"), py::kw_only(), timeout_argument(),
          "The shadow on some of its variables, in the given order.")
      .def(
          "product",
          [](Self self, Self other, Timeout timeout) {
            return with_variables(run(timeout,
                                      [&](const Control& control) {
                                        return self.value.product(other.value, control);
                                      }),
                                  self.variables + other.variables);
          },
          arg("other"), py::kw_only(), timeout_argument(),
          "The Cartesian product with a polyhedron over other variables.")
      .def(
          "rename",
          [](Self self, const py::object& variables) {
            PythonPolyhedron renamed = with_variables(self.value, tuple_of(variables));
            renamed.given = self.given;
            return renamed;
          },
          arg("variables"), "The same set over other variables.")
      .def(
          "widen_up_to",
          [](Self self, Self other, py::handle thresholds, Timeout timeout) {
            const clpq::Constraints all = Scope(self.variables).constraints(thresholds);
            return PythonPolyhedron{run(timeout,
                                        [&](const Control& control) {
                                          return self.value.widen_up_to(other.value, all, control);
                                        }),
                                    self.variables};
          },
          arg("other"), arg("thresholds"), py::kw_only(), timeout_argument(),
          "As widen, cut by each threshold that both polyhedra entail.");
}

}  // namespace

PythonPolyhedron with_variables(Polyhedron value, py::handle variables) {
  if (variables.is_none()) {
    if (value.dimension() > clpq::Limits().projection_size)
      throw clpq::LimitExceeded(clpq::Limit::projection_size, clpq::Limits().projection_size);
    py::tuple usual(value.dimension());
    for (std::size_t i = 0; i < value.dimension(); ++i)
      usual[i] = named_var('x' + std::to_string(i));
    return {std::move(value), std::move(usual)};
  }
  py::tuple own = tuple_of(variables);
  const clpq::Vars vars = Scope().vars(own);
  if (vars.size() != value.dimension())
    throw clpq::DimensionMismatch("the polyhedron has " + std::to_string(value.dimension()) +
                                  " dimensions, but there are " + std::to_string(vars.size()) +
                                  " variables");
  if (py::len(py::set(own)) != vars.size())
    throw clpq::RepeatedTarget("a variable stands for two dimensions");
  return {std::move(value), std::move(own)};
}

void define_polyhedron(py::module_& module) {
  Class type(module, "Polyhedron",
             "A convex polyhedron, not necessarily closed, as an immutable value.\nTwo polyhedra "
             "are combined dimension by dimension, and the result has the first one's variables.");
  type.def(py::init(&construct), arg("variables"), arg("constraints") = py::tuple(), py::kw_only(),
           timeout_argument(),
           "The points that satisfy linear constraints. Any other variable in them is existential.")
      .def_static("from_generators", from_generators, arg("vertices") = py::tuple(),
                  arg("rays") = py::tuple(), arg("lines") = py::tuple(), py::kw_only(),
                  arg("variables") = py::none(), arg("floats") = false,
                  "The hull of the vertices, plus the rays and lines. With floats, a float stands "
                  "for its shortest decimal.")
      .def_static("from_matrix", from_matrix, arg("A"), arg("b"), py::kw_only(),
                  arg("variables") = py::none(), arg("floats") = false, timeout_argument(),
                  "The points with A x <= b, for nested lists or arrays. With floats, a float "
                  "stands for its shortest decimal.")
      .def(
          "__eq__",
          [](Self self, Self other) {
            return run({}, [&](const Control& control) {
              return self.value.equals(other.value, control);
            });
          },
          py::is_operator())
      .def("__hash__",
           [](Self self) { return constraints_of(self, {}), std::hash<Polyhedron>()(self.value); })
      .def("__contains__",
           [](const py::object& self, py::handle point) { return self.attr("contains")(point); })
      .def("__copy__", [](py::object self) { return self; })
      .def("__deepcopy__", [](py::object self, py::handle) { return self; })
      .def("__repr__", show)
      .def(
          "_repr_svg_",
          [](const py::object& self) -> std::optional<std::string> {
            if (self.cast<Self>().value.dimension() != 2) return std::nullopt;
            py::dict figures;
            figures["polyhedron"] = self;
            return svg_of(figures, {});
          },
          "The picture that a notebook shows, or None unless it has two dimensions.");
  define_parts(type);
  define_questions(type);
  define_combinations(type);
  module.def("draw_svg", svg_of, arg("figures"), py::kw_only(), timeout_argument(),
             "An SVG document that shows a dict from labels to polyhedra of two dimensions.");
}

}  // namespace bind
