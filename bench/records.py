"""The benchmark's machine-readable output: one line of tab-separated fields per measurement."""

from dataclasses import dataclass, replace
from statistics import geometric_mean
from typing import Iterable

HEADER = "family\tcase\tsolver\tstatus\tseconds\tpeak_bytes"
OURS = "clpq"
GROWTH = "growth"
SHAPES = "shapes"
SWEEP = "sweep"
PAIRS = "pairs"
# A record of PAIRS holds one of these in the place of the solver.
ALONE, IN_ORDER, REVERSED = "alone", "in order", "reversed"
# These two suites measure the cases of other families, as in the family "racing:hull-dense".
RACING = "racing"
DEADLINE = "deadline"
AUTOMATIC = "automatic"
HIGHS = "HiGHS"
INEXACT_PEERS = ("GLPK", HIGHS)
BEST_PEER = "best peer"


@dataclass(frozen=True)
class Record:
    family: str
    case: str
    solver: str
    status: str  # ok, wrong, timeout or died
    seconds: float  # the time limit, after a timeout
    peak_bytes: int = 0  # 0 where it is not measured

    @staticmethod
    def parse(line: str) -> "Record":
        family, case, solver, status, seconds, peak_bytes = line.split("\t")
        return Record(family, case, solver, status, float(seconds), int(peak_bytes))

    @property
    def ok(self) -> bool:
        return self.status == "ok"

    @property
    def is_fault(self) -> bool:
        """A peer or a method alone may run out of time or memory. Only a peer in floats may be wrong."""
        if self.solver in INEXACT_PEERS:
            return False
        must_finish = self.solver in (OURS, AUTOMATIC) or self.family in (GROWTH, SWEEP, PAIRS)
        must_stop = self.family.startswith(f"{DEADLINE}:")
        return self.status == "wrong" or (not self.ok and (must_finish or must_stop))

    def __str__(self) -> str:
        return "\t".join(str(field) for field in vars(self).values())


@dataclass(frozen=True)
class Pair:
    ours: Record
    peer: Record

    @property
    def ratio(self) -> float:
        return self.peer.seconds / self.ours.seconds


@dataclass(frozen=True)
class Comparison:
    """One family beside one peer."""

    family: str
    peer: str
    pairs: list[Pair]

    @property
    def finished(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.ours.ok and pair.peer.ok]

    @property
    def ratio(self) -> float:
        return geometric_mean(pair.ratio for pair in self.finished)


def parse_records(lines: Iterable[str]) -> list[Record]:
    return [Record.parse(line) for line in lines if line.strip() and line != HEADER]


def with_variants_as_families(records: list[Record]) -> list[Record]:
    """Moves the solver "clpq:stepwise" to the family FAMILY-stepwise, with copies of the peers."""
    heats: dict[tuple[str, str], list[Record]] = {}
    for record in records:
        heats.setdefault((record.family, record.case), []).append(record)
    spread: list[Record] = []
    for heat in heats.values():
        variants = [record for record in heat if record.solver.startswith(f"{OURS}:")]
        others = [record for record in heat if record not in variants]
        peers = [record for record in others if record.solver != OURS]
        if not variants or peers != others:
            spread += others
        for variant in variants:
            family = f"{variant.family}-{variant.solver.removeprefix(f'{OURS}:')}"
            spread.append(replace(variant, family=family, solver=OURS))
            spread += [replace(peer, family=family) for peer in peers]
    return spread


def merged(parts: Iterable[list[Record]]) -> list[Record]:
    """What a later part measures again replaces what an earlier one found."""
    latest: dict[tuple[str, str, str], list[Record]] = {}
    for part in parts:
        latest.update(by_contender(part))
    return [record for ways in latest.values() for record in ways]


def by_contender(records: list[Record]) -> dict[tuple[str, str, str], list[Record]]:
    ways: dict[tuple[str, str, str], list[Record]] = {}
    for record in records:
        ways.setdefault((record.family, record.case, record.solver), []).append(record)
    return ways


def best_of_each(records: list[Record]) -> list[Record]:
    """A peer that has several ways to do a case counts with the quickest."""
    ways = by_contender(records)
    return [min(found, key=lambda way: (not way.ok, way.seconds)) for found in ways.values()]


def compare(records: list[Record]) -> list[Comparison]:
    ours = {(record.family, record.case): record for record in records if record.solver == OURS}
    pairs: dict[tuple[str, str], list[Pair]] = {}
    for record in best_of_each(records):
        if record.solver != OURS and (mine := ours.get((record.family, record.case))):
            pairs.setdefault((record.family, record.solver), []).append(Pair(mine, record))
    return [Comparison(family, peer, found) for (family, peer), found in pairs.items()]
