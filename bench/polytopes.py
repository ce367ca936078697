"""Seeded polyhedra of the kinds that users convert, and files of them for each tool."""

import itertools
import math
import random
from dataclasses import dataclass
from fractions import Fraction
from typing import Callable, Iterable, Sequence

Row = Sequence[int | Fraction]


@dataclass(frozen=True)
class Matrix:
    """Rows as cdd and lrs have them. `linear` holds the equations, or the lines."""

    has_generators: bool
    rows: Sequence[Row]
    linear: Sequence[Row] = ()

    @property
    def width(self) -> int:
        return len([*self.rows[:1], *self.linear[:1]][0])

    def cdd_text(self, option: str = "") -> str:
        count = len(self.linear)
        lines = ["case", f"{'V' if self.has_generators else 'H'}-representation"]
        lines += [" ".join(map(str, ["linearity", count, *range(1, count + 1)]))] * bool(count)
        lines += ["begin", f"{count + len(self.rows)} {self.width} rational"]
        lines += [" ".join(map(str, row)) for row in (*self.linear, *self.rows)]
        return "\n".join([*lines, "end", option, ""])

    def ppl_text(self) -> str:
        """The input of ppl_convert.cpp."""
        head = ["V" if self.has_generators else "H", len(self.linear), len(self.rows), self.width]
        return "".join(" ".join(map(str, row)) + "\n" for row in (head, *map(primitive, (*self.linear, *self.rows))))

    def normaliz_text(self, goal: str) -> str:
        """The cone over the polyhedron, with the constant as the last coordinate."""
        rows = [*self.rows, *[[1] + [0] * (self.width - 1)] * (not self.has_generators)]
        kinds = ("cone", "subspace") if self.has_generators else ("inequalities", "equations")
        text = f"amb_space {self.width}\n"
        for kind, part in zip(kinds, (rows, self.linear)):
            lines = [" ".join(map(str, primitive([*row[1:], row[0]]))) + "\n" for row in part]
            text += f"{kind} {len(part)}\n{''.join(lines)}" * bool(part)
        return text + goal + "\n"


def primitive(row: Row) -> tuple[int, ...]:
    """The positive multiple that has whole numbers without a common factor."""
    scale = math.lcm(*(each.denominator for each in row))
    whole = [each.numerator * (scale // each.denominator) for each in row]
    divisor = math.gcd(*whole) or 1
    return tuple(each // divisor for each in whole)


def number(word: str) -> int | Fraction:
    return Fraction(*map(int, word.split("/"))) if "/" in word else int(word)


def parse_cdd(text: str) -> Matrix:
    """Reads the last matrix, since lrs starts again when its numbers overflow."""
    head, _, body = text.rpartition("\nbegin")
    head = head.rpartition("\nbegin")[2]
    words = [word for line in body.partition("\nend")[0].splitlines()[1:] for word in line.split()]
    width = int(words[1])
    rows = [[number(word) for word in words[at : at + width]] for at in range(3, len(words), width)]
    listed = [line.split()[2:] for line in head.splitlines() if line.startswith("linearity")]
    linear = {int(each) - 1 for line in listed for each in line}
    others = [row for i, row in enumerate(rows) if i not in linear]
    return Matrix("V-representation" in head, others, [rows[i] for i in sorted(linear)])


def as_set(matrix: Matrix) -> tuple[set[tuple[int, ...]], set[tuple[int, ...]]]:
    """One form for all minimal descriptions of a polyhedron: the linear rows solved, and the others reduced by them."""
    solved: dict[int, Row] = {}

    def without(column: int, row: Row, by: Row) -> Row:
        return primitive([by[column] * a - row[column] * b for a, b in zip(row, by)]) if row[column] else row

    def reduced(row: Row) -> tuple[int, ...]:
        for column, by in solved.items():
            row = without(column, row, by)
        return primitive(row)

    for row in map(reduced, matrix.linear):
        last = max(i for i, each in enumerate(row) if each)
        row = row if row[last] > 0 else tuple(-each for each in row)
        solved = {column: without(last, by, row) for column, by in solved.items()} | {last: row}
    others = {row for row in map(reduced, matrix.rows) if matrix.has_generators or any(row[1:])}
    return {primitive(row) for row in solved.values()}, others


def points(coordinates: Iterable[Row]) -> Matrix:
    return Matrix(True, [[1, *each] for each in coordinates])


def bits(count: int) -> list[tuple[int, ...]]:
    return list(itertools.product((0, 1), repeat=count))


def sphere(dimension: int, count: int) -> Matrix:
    """Doubles on the unit sphere."""
    rng = random.Random(dimension)
    directions = [[rng.gauss(0, 1) for _ in range(dimension)] for _ in range(count)]
    return points([Fraction(c / math.hypot(*each)) for c in each] for each in directions)


def blends(count: int) -> Matrix:
    """Thirty lattice points in eight dimensions, hidden among the means of a few of them."""
    rng = random.Random(8)
    corners = [[rng.randrange(4) for _ in range(8)] for _ in range(30)]
    mixtures = [rng.sample(corners, rng.randint(2, 5)) for _ in range(count)] + [[each] for each in corners]
    rng.shuffle(mixtures)
    return points([Fraction(sum(column), len(each)) for column in zip(*each)] for each in mixtures)


def cloud(count: int) -> Matrix:
    """Lattice points in eight dimensions, of which a few lie far out."""
    rng = random.Random(8)
    spreads = [3 / rng.uniform(0.05, 1) for _ in range(count)]
    return points([round(rng.gauss(0, spread)) for _ in range(8)] for spread in spreads)


def dense(count: int) -> Matrix:
    """Inequalities in twenty dimensions, with decimals of sixteen digits."""
    rng = random.Random(20)
    unit = 10**16
    rows = [[rng.randrange(unit), *(rng.randrange(-unit, unit) for _ in range(20))] for _ in range(count)]
    return Matrix(False, [[Fraction(each, unit) for each in row] for row in rows])


def permutahedron(size: int) -> Matrix:
    *proper, whole = ([-math.comb(sum(subset) + 1, 2), *subset] for subset in bits(size)[1:])
    return Matrix(False, proper, [whole])


def bell(first: int, second: int) -> Matrix:
    """The deterministic behaviours of two parties with these numbers of questions."""
    return Matrix(True, [[p * q for p in (1, *a) for q in (1, *b)] for a in bits(first) for b in bits(second)])


CONVERSIONS: dict[str, Callable[[], Matrix]] = {
    "bell33": lambda: bell(3, 3),
    "blends990": lambda: blends(990),
    "blends3000": lambda: blends(3000),
    "cloud400": lambda: cloud(400),
    "cut_cycle12": lambda: points(corner for corner in bits(12) if sum(corner) % 2 == 0),
    "dense26": lambda: dense(26),
    "few_points12": lambda: sphere(12, 24),
    "permutahedron8": lambda: permutahedron(8),
    "sphere6_100": lambda: sphere(6, 100),
}

VOLUMES: dict[str, Callable[[], Matrix]] = {
    "bell33": lambda: bell(3, 3),
    "cloud100": lambda: cloud(100),
    "cross14": lambda: points([sign * (i == k) for i in range(14)] for k in range(14) for sign in (1, -1)),
    "cube8": lambda: points(bits(8)),
    "cyclic10": lambda: points([t**k for k in range(1, 11)] for t in range(-10, 10)),
    "few_points10": lambda: sphere(10, 20),
    "sphere6_100": lambda: sphere(6, 100),
}
