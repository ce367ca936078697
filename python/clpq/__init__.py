"""An exact constraint store over the rationals, with projections, convex hulls and polyhedra.

Numbers are int and Fraction. Decimal and strings such as "1/3" are taken exactly, and a float is refused.
A call that may take long has a timeout in seconds, releases the GIL, and stops at Ctrl-C.
"""

from collections.abc import Iterable as _Iterable

from . import _pickling, _results  # noqa: F401
from ._core import (
    Constraint, Expr, Limits, Mark, Polyhedron, Statistics, Store, Var, certify_rows, convex_hull, cos, draw_svg,
    identical, irredundant, maximum, minimum, project, rational, sin, tan, unsat_core, verify,
)
from ._errors import (
    BadFile, BadNumber, DeadlineExceeded, DimensionMismatch, DivisionByZero, Error, GroundTarget, LimitExceeded,
    NotLinear, RepeatedTarget, StaleMark, StoreBusy, UnknownVariable, UsageError,
)
from ._files import read_mps, read_polyhedron, solve_polyhedron_file, write_polyhedron
from ._results import Certificate, Generators, MpsModel, Optimum, Summand

__all__ = [
    "BadFile", "BadNumber", "Certificate", "Constraint", "DeadlineExceeded", "DimensionMismatch", "DivisionByZero",
    "Error", "Expr", "Generators", "GroundTarget", "LimitExceeded", "Limits", "Mark", "MpsModel", "NotLinear",
    "Optimum", "Polyhedron", "RepeatedTarget", "StaleMark", "Statistics", "Store", "StoreBusy", "Summand",
    "UnknownVariable", "UsageError", "Var", "certify_rows", "convex_hull", "cos", "draw_svg", "identical",
    "irredundant", "maximum", "minimum", "project", "rational", "read_mps", "read_polyhedron", "sin",
    "solve_polyhedron_file", "tan", "unsat_core", "variables", "verify", "write_polyhedron",
]


def variables(names: str | _Iterable[str]) -> list[Var]:
    """Variables that belong to no store, for "x y" or a list of names. One name always gives the same variable."""
    return [Var(name) for name in _results.split_names(names)]
