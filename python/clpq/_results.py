"""The records that calls return."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from ._core import Constraint, Expr, Var

Number = int | Fraction
Point = tuple[Number, ...]


def split_names(names: str | Iterable[str]) -> list[str]:
    """The names in "x y" or "x, y", or in a list."""
    found = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    if not all(isinstance(name, str) for name in found):
        raise TypeError("a variable's name is a string")
    return found


@dataclass(frozen=True)
class Optimum:
    """The infimum or supremum of an objective.

    An approached value is one that solutions come arbitrarily close to, and that none has.
    """

    kind: Literal["attained", "approached", "unbounded", "infeasible"]
    value: Number | None
    vertex: Point


class Generators(NamedTuple):
    """The sums of a convex combination of the vertices, a nonnegative one of the rays, and any of the lines."""

    vertices: list[Point]
    rays: list[Point]
    lines: list[Point]


@dataclass(frozen=True)
class Summand:
    """The multiplier times the constraint's left side minus its right side."""

    multiplier: Number
    constraint: Constraint
    label: Hashable


@dataclass(frozen=True, eq=False)
class Certificate:
    """An answer about linear constraints, with the evidence that verify() checks.

    For "inf" and "sup", the multipliers of `sum` are the shadow prices. The claim is "none" where the
    answer rests on a nonlinear step.
    """

    claim: Literal[
        "none", "inconsistent", "consistent", "entailed", "not_entailed",
        "inf", "sup", "unbounded_below", "unbounded_above",
    ]
    goal: Constraint | None
    objective: Expr
    value: Number
    sum: list[Summand]
    disequation: Summand | None
    opposite: list[Summand]
    point: dict[Var, Number]
    ray: dict[Var, Number]


@dataclass(frozen=True, eq=False)
class MpsModel:
    """The program in an MPS file. A row with a range gives two of `rows`, which share a name."""

    name: str
    maximizes: bool
    objective: Expr
    columns: list[Var]
    integers: list[Var]
    rows: list[Constraint]
    row_names: list[str]
    bounds: list[Constraint]
