"""Writes Netlib programs that come as MPS files as `lp_case` facts, with no number rounded."""

import gzip
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

# From QSopt_ex, which read the files itself. They agree with the values that Netlib publishes.
MINIMA = {"woodw": "53178559395732470779r40766212500000000000", "shell": "1208825346"}
RELATIONS = {"E": "=", "L": "=<", "G": ">=", "FX": "=", "UP": "=<", "LO": ">="}


@dataclass
class Row:
    kind: str  # N for the objective, or a key of RELATIONS
    terms: dict[str, Fraction] = field(default_factory=dict)
    bound: Fraction = Fraction(0)


@dataclass
class Program:
    """The part of the format that these files use: no ranges, and no blanks in names."""

    rows: dict[str, Row] = field(default_factory=dict)
    bounds: dict[str, dict[str, Fraction]] = field(default_factory=dict)  # by column, then kind

    def add(self, section: str, words: list[str]) -> None:
        if section == "ROWS":
            self.rows[words[1]] = Row(words[0])
        elif section == "COLUMNS":
            self.bounds.setdefault(words[0], {"LO": Fraction(0)})
            for row, value in zip(words[1::2], words[2::2]):
                self.rows[row].terms[words[0]] = Fraction(value)
        elif section == "RHS":
            for row, value in zip(words[1::2], words[2::2]):
                self.rows[row].bound = Fraction(value)
        elif section == "BOUNDS" and words[0] == "FX":
            self.bounds[words[2]] = {"FX": Fraction(words[3])}
        elif section == "BOUNDS" and words[0] in RELATIONS:
            self.bounds[words[2]][words[0]] = Fraction(words[3])
        else:
            raise ValueError(f"the benchmark cannot read '{' '.join(words)}' in {section}")


def read(path: Path) -> Program:
    program, section = Program(), ""
    with gzip.open(path, "rt", encoding="ascii") as lines:
        for line in lines:
            if line.startswith(" "):
                program.add(section, line.split())
            else:
                section = line.strip()
    return program


def number(value: Fraction) -> str:
    return str(value).replace("/", "r")


def fact(name: str, program: Program) -> str:
    """The bounds of the columns come first, as in the other Netlib cases."""
    variables = {column: f"X{index}" for index, column in enumerate(program.bounds, 1)}

    def form(row: Row) -> str:
        terms = (f"{number(value)}*{variables[column]}" for column, value in row.terms.items())
        return "+".join(terms).replace("+-", "-") or "0"

    rows = [
        Row(kind, {column: Fraction(1)}, bound)
        for column, bounds in program.bounds.items()
        for kind, bound in bounds.items()
    ]
    rows += [row for row in program.rows.values() if row.kind != "N"]
    constraints = ", ".join(f"{form(r)} {RELATIONS[r.kind]} {number(r.bound)}" for r in rows)
    objective = next(row for row in program.rows.values() if row.kind == "N")
    return f"lp_case({name}, {form(objective)}, [{constraints}], {MINIMA[name]}).\n"


def facts(folder: Path) -> str:
    return "".join(fact(name, read(folder / f"{name}.mps.gz")) for name in MINIMA)
