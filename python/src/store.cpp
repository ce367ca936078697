// The Python class Store, and its marks.

#include "answers.hpp"
#include "call.hpp"
#include "module.hpp"

namespace bind {
namespace {

using clpq::Store;

// The labels stay here and not in the box, so that a label which holds a variable makes no cycle.
struct PythonStore {
  std::shared_ptr<StoreBox> box = std::make_shared<StoreBox>();
  py::list labels;
  py::dict label_numbers;
};

class PythonMark {
 public:
  PythonMark(std::shared_ptr<StoreBox> box, clpq::Mark mark) noexcept
      : box_(std::move(box)), mark_(mark) {}
  PythonMark(const PythonMark&) = delete;
  PythonMark& operator=(const PythonMark&) = delete;
  ~PythonMark() { box_->dropped_marks.push_back(mark_); }

  [[nodiscard]] clpq::Mark in(const StoreBox& box) const {
    if (&box != box_.get()) throw clpq::StaleMark("the mark is of another store");
    return mark_;
  }

 private:
  std::shared_ptr<StoreBox> box_;
  clpq::Mark mark_;
};

// Holds a store for one method. The flag is read and set under the GIL.
class Use : public Scope {
 public:
  explicit Use(const PythonStore& store) : Scope(*store.box), box(*store.box) {
    if (box.is_busy) {
      PyErr_SetString(py::module_::import("clpq._errors").attr("StoreBusy").ptr(),
                      "another call is using this store; give each thread a store of its own");
      throw py::error_already_set();
    }
    for (; !box.dropped_vars.empty(); box.dropped_vars.pop_back()) {
      if (box.store.contains(box.dropped_vars.back())) box.store.release(box.dropped_vars.back());
    }
    for (; !box.dropped_marks.empty(); box.dropped_marks.pop_back())
      release(box.dropped_marks.back());
    box.is_busy = true;
  }
  Use(const Use&) = delete;
  Use& operator=(const Use&) = delete;
  ~Use() { box.is_busy = false; }

  // Returns work(store). The store's Control refers to the Call, so every use of the store comes
  // here.
  template <class Work>
  auto run(Timeout timeout, Work work) {
    return bind::run(timeout, [&](const clpq::Control& control) {
      box.store.control() = control;
      return work(box.store);
    });
  }

  StoreBox& box;

 private:
  // An undo may have made the mark stale already.
  bool release(clpq::Mark mark) {
    try {
      box.store.release(mark);
      return true;
    } catch (const clpq::StaleMark&) {
      return false;
    }
  }
};

py::object new_var(const PythonStore& self, std::optional<std::string> name) {
  Use use(self);
  StoreBox& box = use.box;
  const clpq::Var var = use.run({}, [](Store& store) { return store.new_var(); });
  if (box.vars.size() <= var.index()) box.vars.resize(var.index() + 1);
  py::object made =
      make(Symbol{name ? std::move(*name) : 'x' + std::to_string(box.unnamed++), self.box, var});
  box.vars[var.index()] = made.ptr();
  return made;
}

py::list new_vars(const PythonStore& self, py::handle wanted) {
  py::list vars;
  if (PyIndex_Check(wanted.ptr()) != 0) {
    const auto count = py::int_(py::reinterpret_borrow<py::object>(wanted)).cast<py::ssize_t>();
    if (count < 0) throw py::value_error("the number of variables cannot be negative");
    for (py::ssize_t i = 0; i < count; ++i) vars.append(new_var(self, std::nullopt));
    return vars;
  }
  for (const py::handle name : result_class("split_names")(wanted))
    vars.append(new_var(self, name.cast<std::string>()));
  return vars;
}

bool tell(PythonStore& self, const py::args& told, const py::object& label, Timeout timeout) {
  Use use(self);
  const clpq::Constraints constraints = use.constraints(told);
  if (label.is_none())
    return use.run(timeout, [&](Store& store) { return store.tell(constraints); });
  if (!self.label_numbers.contains(label)) {
    self.labels.append(label);
    self.label_numbers[label] = self.labels.size() - 1;
  }
  const clpq::Label number{self.label_numbers[label].cast<std::uint64_t>()};
  return use.run(timeout, [&](Store& store) { return store.tell_labelled(number, constraints); });
}

std::unique_ptr<PythonMark> mark(const PythonStore& self) {
  return std::make_unique<PythonMark>(self.box,
                                      Use(self).run({}, [](Store& store) { return store.mark(); }));
}

void undo(const PythonStore& self, const PythonMark& target) {
  Use(self).run({}, [&](Store& store) { store.undo(target.in(*self.box)); });
}

py::list dump(const PythonStore& self, py::handle targets, py::handle names, Timeout timeout) {
  Use use(self);
  const py::list given(py::reinterpret_borrow<py::object>(targets));
  const clpq::Vars own = use.vars(given);
  Scope answer;
  const clpq::Vars shown = answer.vars(names.is_none() ? py::handle(given) : names);
  return answer.objects(use.run(timeout, [&](Store& store) { return store.dump(own, shown); }));
}

struct Trial {
  py::object store;
  std::vector<std::shared_ptr<PythonMark>> marks;
};

using StoreClass = py::class_<PythonStore>;

// Defines a method of one argument. read(use, argument) converts that, ask(store, converted) calls
// the library, and show(use, self, result) converts the answer.
template <class Read, class Ask, class Show>
void define_method(StoreClass& type, const char* name, const char* argument, const char* doc,
                   Read read, Ask ask, Show show) {
  type.def(
      name,
      [=](const PythonStore& self, py::handle given, Timeout timeout) {
        Use use(self);
        const auto converted = std::invoke(read, use, given);
        return show(use, self, use.run(timeout, [&](Store& store) {
          return std::invoke(ask, store, converted);
        }));
      },
      py::arg(argument), py::kw_only(), timeout_argument(), doc);
}

void define_methods(StoreClass& type) {
  const auto plain = [](Use&, const PythonStore&, bool answer) { return answer; };
  const auto proof = [](Use& use, const PythonStore& self, const clpq::Certificate& found) {
    return to_python(found, use, self.labels);
  };
  define_method(type, "entailed", "constraints",
                "Whether every solution satisfies the constraint, or each of a list. Where "
                "something waits, False means 'not shown'.",
                &Scope::constraints, &Store::entailed_all, plain);
  define_method(type, "entailed_any", "constraints",
                "Whether every solution satisfies at least one of the constraints.",
                &Scope::constraints, &Store::entailed_any, plain);
  define_method(
      type, "minimize", "objective",
      "Tells that the objective equals its infimum. Returns False if that is not attained.",
      &Scope::expr, &Store::minimize, plain);
  define_method(
      type, "maximize", "objective",
      "Tells that the objective equals its supremum. Returns False if that is not attained.",
      &Scope::expr, &Store::maximize, plain);
  define_method(type, "sample", "variables",
                "The values of the variables in some solution of the linear part.", &Scope::vars,
                &Store::sample, [](Use&, const PythonStore&, const clpq::Coordinates& values) {
                  return to_python(values);
                });
  define_method(
      type, "simplify", "expr",
      "The expression in normal form, with ground variables replaced by their values.",
      &Scope::expr, &Store::simplify,
      [](Use& use, const PythonStore&, const clpq::Expr& expr) { return use.object(expr); });
  define_method(type, "certify_tell", "constraints",
                "Why a tell of the constraints would fail, or else a solution.",
                &Scope::constraints, &Store::certify_tell, proof);
  define_method(type, "certify_entailed", "goal",
                "Why the constraint is entailed, or else a counterexample.", &Scope::constraint,
                &Store::certify_entailed, proof);
  define_method(type, "certify_inf", "objective",
                "The infimum with its shadow prices, or else a ray along which the objective "
                "falls without end.",
                &Scope::expr, &Store::certify_inf, proof);
  define_method(type, "certify_sup", "objective",
                "The supremum with its shadow prices, or else a ray along which the objective "
                "rises without end.",
                &Scope::expr, &Store::certify_sup, proof);
}

void define_optima(StoreClass& type) {
  using py::arg;
  for (const auto& [name, bound] : {std::pair("inf", &Store::inf), std::pair("sup", &Store::sup)}) {
    type.def(
        name,
        [ask = bound](const PythonStore& self, py::handle objective, py::handle vertex_of,
                      Timeout timeout) {
          Use use(self);
          const clpq::Expr expr = use.expr(objective);
          const clpq::Vars vars = use.vars(vertex_of);
          return to_python(
              use.run(timeout, [&](Store& store) { return (store.*ask)(expr, vars); }));
        },
        arg("objective"), arg("vertex_of") = py::tuple(), py::kw_only(), timeout_argument(),
        "This bound of a linear objective. Its vertex has the values of vertex_of.");
  }
  type.def(
      "bb_inf",
      [](const PythonStore& self, py::handle integers, py::handle objective, Timeout timeout) {
        Use use(self);
        const clpq::Vars vars = use.vars(integers);
        const clpq::Expr expr = use.expr(objective);
        return to_python(use.run(timeout, [&](Store& store) { return store.bb_inf(vars, expr); }));
      },
      arg("integers"), arg("objective"), py::kw_only(), timeout_argument(),
      "The infimum over the solutions in which these variables are integers. Its vertex has their "
      "values.");
}

void define_conflicts(StoreClass& type) {
  for (const auto& [name, find, doc] :
       {std::tuple("conflict", &Store::conflict,
                   "The labels of constraints that made the latest failed tell fail, together with "
                   "the unlabelled ones."),
        std::tuple("minimal_conflict", &Store::minimal_conflict,
                   "As conflict, but no label can be left out.")}) {
    type.def(
        name,
        [ask = find](const PythonStore& self, Timeout timeout) {
          py::list labels;
          for (const clpq::Label each :
               Use(self).run(timeout, [&](Store& store) { return (store.*ask)(); }))
            labels.append(self.labels[static_cast<std::size_t>(each)]);
          return labels;
        },
        py::kw_only(), timeout_argument(), doc);
  }
}

}  // namespace

void define_store(py::module_& module) {
  using py::arg;
  const py::class_<PythonMark> marks(
      module, "Mark",
      "A point in a store's history. It is valid until the store is undone to an earlier point.");
  py::class_<Trial>(module, "Trial",
                    "Undoes, at the end of a with block, all that the block did to a store.")
      .def("__enter__",
           [](Trial& self) { self.marks.push_back(mark(self.store.cast<PythonStore&>())); })
      .def("__exit__", [](Trial& self, const py::args&) {
        if (self.marks.empty()) return;
        undo(self.store.cast<PythonStore&>(), *self.marks.back());
        self.marks.pop_back();
      });

  StoreClass type(
      module, "Store",
      "An exact, incremental constraint store over the rationals, with backtracking.\nA "
      "call that fails or raises leaves it as it was. One thread at a time may use it.");
  type.def(py::init())
      .def("new_var", new_var, arg("name") = py::none(),
           "A new variable. The store forgets it once Python has no reference to it.")
      .def("new_vars", new_vars, arg("names"),
           "New variables: for a number, that many; for 'x y' or a list of names, one for each "
           "name.")
      .def("tell", tell, arg("label") = py::none(), timeout_argument(),
           "Adds all the constraints and lists of constraints, or returns False and adds none.\nA "
           "label is any hashable value, and comes back in conflicts and certificates.")
      .def(
          "value",
          [](const PythonStore& self, py::handle var) {
            Use use(self);
            const clpq::Var own = use.var(var);
            const auto value = use.run({}, [&](Store& store) { return store.value(own); });
            return value ? to_python(*value) : py::none();
          },
          arg("var"), "The only value that the linear part leaves to the variable, or None.")
      .def(
          "newly_ground",
          [](const PythonStore& self) {
            Use use(self);
            const clpq::Vars ground(use.box.store.newly_ground().begin(),
                                    use.box.store.newly_ground().end());
            py::list known;
            for (const py::handle var : use.objects(ground)) {
              if (Instance<Symbol>::of(var).box) known.append(var);
            }
            return known;
          },
          "The variables that the latest change has given a value.")
      .def(
          "has_waiting", [](const PythonStore& self) { return Use(self).box.store.has_waiting(); },
          "Whether a nonlinear constraint still waits, so that success so far is conditional.")
      .def("mark", mark,
           "A point to undo to. The store forgets it once Python has no reference to it.")
      .def("undo", undo, arg("mark"),
           "Takes back all that was done since the mark, new variables included. The mark stays "
           "valid.")
      .def(
          "trial", [](py::object self) { return Trial{std::move(self), {}}; },
          "For a with block, whose changes are undone at its end.")
      .def(
          "residuate",
          [](const PythonStore& self, const PythonMark& since, Timeout timeout) {
            Use use(self);
            return use.objects(
                use.run(timeout, [&](Store& store) { return store.residuate(since.in(use.box)); }));
          },
          arg("mark"), py::kw_only(), timeout_argument(),
          "Takes the constraints told since the mark out of the store, and returns them. Ground "
          "variables keep their values.")
      .def("dump", dump, arg("targets"), arg("names") = py::none(), py::kw_only(),
           timeout_argument(),
           "The exact projection onto distinct variables that have no value, written over names if "
           "those are given.");
  define_methods(type);
  define_optima(type);
  define_conflicts(type);
}

}  // namespace bind
