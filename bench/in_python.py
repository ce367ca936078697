"""Times recorded hulls and projections in the Python package, beside PPL's, and prints the records.

Usage: in_python.py CASE_PATTERNS ROUNDS CASE_FILE...

Both sides run the same Python expressions to build the constraints, inside the clock. Each then has
its answer as a minimal list of constraints.
"""

import importlib
import math
import re
import sys
import timeit
from fractions import Fraction
from pathlib import Path
from typing import Any, Callable, Iterator

import clpq
from records import OURS, Record
from settings import matches

ppl: Any = importlib.import_module("ppl")
PEER = "pplpy"
NAME = re.compile(r"[A-Z_]\w*")
RELATIONS = {"=": "==", "=<": "<=", ">=": ">=", "<": "<", ">": ">"}


def in_python(constraint: str) -> str:
    """PPL takes only whole numbers, so a constraint with fractions is scaled for both sides."""
    scale = math.lcm(*map(int, re.findall(r"\dr(\d+)", constraint)))
    lhs, relation, rhs = re.split(r" (=<|>=|<|>|=) ", constraint)
    if scale > 1:
        term = re.compile(r"(?:(\d+(?:r\d+)?)\*?)?([A-Z_]\w*)|(\d+(?:r\d+)?)")

        def scaled(found: re.Match[str]) -> str:
            factor = scale * Fraction((found[1] or found[3] or "1").replace("r", "/"))
            return f"{factor}*{found[2]}" if found[2] else str(factor)

        lhs, rhs = term.sub(scaled, lhs), term.sub(scaled, rhs)
    return f"{lhs if NAME.search(lhs) else f'zero + {lhs}'} {RELATIONS[relation]} {rhs}"


class Operand:
    """A list of variables, and a function that builds its constraints in each library."""

    def __init__(self, listed: str, constraints: str) -> None:
        self.size = len(NAME.findall(listed))
        names = list(dict.fromkeys(NAME.findall(listed + " " + constraints)))
        source = f"lambda: [{', '.join(in_python(each) for each in constraints.split(', ') if each)}]"
        self.width = len(names)
        self.variables = clpq.variables(names[: self.size])
        self.ours = eval(source, {"zero": clpq.Expr(), **{name: clpq.Var(name) for name in names}})
        self.theirs = eval(source, {"zero": ppl.Linear_Expression(0), **{name: ppl.Variable(i) for i, name in enumerate(names)}})
        self.kind = ppl.NNC_Polyhedron if re.search(" [<>] ", constraints) else ppl.C_Polyhedron

    def by_ppl(self) -> Any:
        result = self.kind(self.width, "universe")
        for each in self.theirs():
            result.add_constraint(each)
        if self.width > self.size:
            result.remove_higher_space_dimensions(self.size)
        return result


def calls(operands: list[Operand]) -> tuple[Callable[[], Any], Callable[[], Any]]:
    x, y = operands[0], operands[-1]
    if len(operands) == 1:
        return lambda: clpq.project(x.variables, x.ours()), lambda: x.by_ppl().minimized_constraints()

    def by_ppl() -> Any:
        hull = x.by_ppl()
        hull.poly_hull_assign(y.by_ppl())
        return hull.minimized_constraints()

    return lambda: clpq.convex_hull(x.variables, x.ours(), y.variables, y.ours(), x.variables), by_ppl


def is_same(ours: list[clpq.Constraint] | None, theirs: Any, variables: list[clpq.Var]) -> bool:
    rows = []
    for each in theirs:
        form = sum((int(c) * var for c, var in zip(each.coefficients(), variables)), clpq.Expr(int(each.inhomogeneous_term())))
        rows.append(form == 0 if each.is_equality() else form > 0 if each.is_strict_inequality() else form >= 0)
    expected = clpq.Polyhedron(variables, rows)
    return expected.is_empty() if ours is None else len(ours) == len(rows) and clpq.Polyhedron(variables, ours) == expected


def race(path: Path, patterns: str, rounds: int) -> Iterator[Record]:
    for kind, case, rest in re.findall(r"^(hull|project)_case\((\w+), (.*)", path.read_text("utf-8"), re.MULTILINE):
        if not matches(case, patterns):
            continue
        lists = re.findall(r"\[(.*?)\]", rest)
        operands = [Operand(*lists[at : at + 2]) for at in ((0, 2) if kind == "hull" else (0,))]
        ours, theirs = calls(operands)
        status = "ok" if is_same(ours(), theirs(), operands[0].variables) else "wrong"
        times = [[timeit.timeit(call, number=4) / 4 for call in (ours, theirs)] for _ in range(rounds)]
        yield Record(f"python-{path.stem}", case, OURS, status, min(pair[0] for pair in times))
        yield Record(f"python-{path.stem}", case, PEER, "ok", min(pair[1] for pair in times))


if __name__ == "__main__":
    for file in sys.argv[3:]:
        for record in race(Path(file), sys.argv[1], int(sys.argv[2])):
            print(record)
