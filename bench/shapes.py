"""Times the `shape/4` facts of case files: at two sizes, at many, and two in one store."""

import random
import re
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Iterator

from prolog import SWI, Job, Run, best_runs, swipl, with_peak_memory
from records import ALONE, GROWTH, IN_ORDER, OURS, PAIRS, REVERSED, SHAPES, SWEEP, Record
from settings import Settings

# The other shapes call predicates that SWI-Prolog's library does not have.
STORE_KINDS = ("everyday", "simplex", "store")
SWEEP_FACTOR = 1.1
SUSPICIOUS_STEP = 2


@dataclass(frozen=True)
class Shape:
    path: Path
    name: str
    kind: str
    small: int
    large: int
    size_unit: int  # the shape's check holds for the multiples of this

    @property
    def title(self) -> str:
        return f"{self.name} ({self.kind})"

    def goal(self, size: int) -> str:
        return f"time_goal({self.name}({size}))"

    def sweep_sizes(self) -> list[int]:
        sizes, size = {self.large}, float(self.small)
        while size < self.large:
            sizes.add(round(size / self.size_unit) * self.size_unit)
            size *= SWEEP_FACTOR
        return sorted(sizes)


def read(path: Path) -> list[Shape]:
    text = path.read_text(encoding="utf-8")
    units = dict(re.findall(r"^size_unit\((\w+),\s*(\d+)\)", text, re.MULTILINE))
    found = re.findall(r"^shape\((\w+),\s*(\w+),\s*(\d+),\s*(\d+)\)", text, re.MULTILINE)
    return [
        Shape(path, name, kind, int(small), int(large), int(units.get(name, 1)))
        for name, kind, small, large in found
    ]


def chosen(paths: list[Path], settings: Settings) -> list[Shape]:
    every = [shape for path in paths for shape in read(path)]
    return [shape for shape in every if settings.selects(shape.name) or settings.selects(shape.kind)]


def time_both_sizes(shapes: list[Shape], clpq: Path, settings: Settings) -> Iterator[Record]:
    """The family "growth" gets both sizes, and "shapes" the small one beside SWI-Prolog."""
    ours = with_peak_memory([str(clpq)])
    with_growth = settings.wants(GROWTH)
    peer = swipl(settings) if settings.wants(SHAPES) else None
    for shape in shapes:
        small, large = str(shape.small), str(shape.large)
        jobs: dict[str, Job] = {}
        if peer and shape.kind in STORE_KINDS:
            jobs[SWI] = (peer, shape.goal(shape.small))
        if with_growth or jobs:
            jobs[small] = (ours, shape.goal(shape.small))
        if with_growth:
            jobs[large] = (ours, shape.goal(shape.large))
        runs = best_runs(shape.path, jobs, settings.limit, settings.rounds)
        if with_growth:
            yield from (runs[size].record(GROWTH, shape.title, size) for size in (small, large))
        if SWI in runs:
            yield runs[small].record(SHAPES, shape.title, OURS)
            yield runs[SWI].record(SHAPES, shape.title, SWI)


def time_goal(clpq: Path, path: Path, goal: str, limit: float, rounds: int) -> Run:
    return best_runs(path, {OURS: ([str(clpq)], goal)}, limit, rounds)[OURS]


def sweep(shapes: list[Shape], clpq: Path, settings: Settings) -> Iterator[Record]:
    """Each size runs once, or again if noise may have made a step. A failure ends a shape's sweep."""
    for shape in (shape for shape in shapes if shape.kind in STORE_KINDS):
        before: Run | None = None
        for size in shape.sweep_sizes():
            run = time_goal(clpq, shape.path, shape.goal(size), settings.limit, 1)
            if before and run.ok and run.seconds > SUSPICIOUS_STEP * before.seconds:
                again = time_goal(clpq, shape.path, shape.goal(size), settings.limit, 2)
                run = min(run, again) if again.ok else again
            yield run.record(SWEEP, shape.title, str(size))
            if not run.ok:
                break
            before = run


def time_pairs(
    shapes: list[Shape], count: int, seed: int, clpq: Path, settings: Settings
) -> Iterator[Record]:
    """Both shapes of a pair have their small size, and come from one file, as files share names."""
    eligible = [shape for shape in shapes if shape.kind in STORE_KINDS]
    pairs = [(a, b) for a, b in combinations(eligible, 2) if a.path == b.path]
    runs: dict[tuple[Shape, ...], Run] = {}

    def in_one_store(*parts: Shape) -> Run:
        if parts not in runs:
            goals = ", ".join(f"{part.name}({part.small})" for part in parts)
            goal = f"time_goal(({goals}))"
            runs[parts] = time_goal(clpq, parts[0].path, goal, settings.limit, settings.rounds)
        return runs[parts]

    for a, b in random.Random(seed).sample(pairs, min(count, len(pairs))):
        case = f"{a.name}, {b.name}"
        alone = [in_one_store(a), in_one_store(b)]
        total = Run("ok", sum(run.seconds for run in alone))
        yield next((run for run in alone if not run.ok), total).record(PAIRS, case, ALONE)
        yield in_one_store(a, b).record(PAIRS, case, IN_ORDER)
        yield in_one_store(b, a).record(PAIRS, case, REVERSED)
