"""How values pickle.

A pickle is a stored format. Each value becomes a call of restore() with the format's version, a kind and a
state. That function keeps its name and its module, and reads every version that was ever released.
"""

import copyreg
import inspect
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import _core
from ._core import Constraint, Expr, Polyhedron, Var
from ._results import Number

VERSION = 1

_Reduced = tuple[Callable[..., Any], tuple[int, str, tuple[Any, ...]]]
_OPERATORS: dict[str, Callable[..., Any]] = {
    "*": operator.mul, "/": operator.truediv, "**": operator.pow, "abs": abs,
    "minimum": _core.minimum, "maximum": _core.maximum, "sin": _core.sin, "cos": _core.cos, "tan": _core.tan,
    "==": operator.eq, "!=": operator.ne, "<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt,
}


def _pair(number: Number) -> tuple[int, int]:
    """A Fraction may pickle as text, and Python limits the digits of that."""
    return number.numerator, number.denominator


def _reduce_var(var: Var) -> _Reduced:
    return restore, (VERSION, "named" if var._is_interned else "distinct", (var.name,))


def _reduce_expr(expr: Expr) -> _Reduced:
    calls = [(_pair(factor), name, arguments) for factor, name, arguments in expr.nonlinear_terms]
    terms = [(_pair(factor), var) for var, factor in expr.terms.items()]
    return restore, (VERSION, "expr", (_pair(expr.constant), terms, calls))


def _reduce_constraint(constraint: Constraint) -> _Reduced:
    return restore, (VERSION, "constraint", (constraint.lhs, constraint.relation, constraint.rhs))


def _reduce_polyhedron(polyhedron: Polyhedron) -> _Reduced:
    if (given := polyhedron._given) is None:
        return restore, (VERSION, "constraints", (polyhedron.variables, polyhedron.constraints()))
    lists = [[[_pair(number) for number in vector] for vector in vectors] for vectors in given]
    return restore, (VERSION, "generators", (polyhedron.variables, *lists))


def restore(version: int, kind: str, state: tuple[Any, ...]) -> Any:
    """The value that a pickle stands for."""
    if version != VERSION:
        raise ValueError(f"the pickle has format {version}, and this release of clpq reads {VERSION}")
    if kind in ("named", "distinct"):
        return (Var if kind == "named" else _core._distinct_var)(*state)
    if kind == "expr":
        constant, terms, calls = state
        addends = [Fraction(*factor) * _OPERATORS[name](*arguments) for factor, name, arguments in calls]
        return sum(addends + [Fraction(*factor) * var for factor, var in terms], Expr(Fraction(*constant)))
    if kind == "constraint":
        lhs, relation, rhs = state
        return _OPERATORS[relation](lhs, rhs)
    if kind == "constraints":
        return Polyhedron(*state)
    if kind == "generators":
        lists = [[[Fraction(*pair) for pair in vector] for vector in vectors] for vectors in state[1:]]
        return Polyhedron.from_generators(*lists, variables=state[0])
    raise ValueError(f"the pickle has the unknown kind {kind!r}")


def _by_name(function: Callable[..., Any], qualified_name: str) -> Callable[..., Any]:
    def call(*arguments: Any, **keywords: Any) -> Any:
        return function(*arguments, **keywords)

    call.__name__, call.__qualname__, call.__module__ = function.__name__, qualified_name, "clpq"
    call.__doc__ = function.__doc__
    return call


def _make_functions_picklable() -> None:
    """A process pool pickles the function too, and pybind11's functions cannot be pickled."""
    for name, member in list(vars(_core).items()):
        if inspect.isbuiltin(member) and not name.startswith("_"):
            setattr(_core, name, _by_name(member, name))
    for name, member in list(vars(Polyhedron).items()):
        if callable(member) and not name.startswith("_"):
            call = _by_name(getattr(Polyhedron, name), f"Polyhedron.{name}")
            setattr(Polyhedron, name, staticmethod(call) if isinstance(member, staticmethod) else call)


_make_functions_picklable()
copyreg.pickle(Var, _reduce_var)
copyreg.pickle(type(Expr()), _reduce_expr)
copyreg.pickle(Constraint, _reduce_constraint)
copyreg.pickle(Polyhedron, _reduce_polyhedron)
