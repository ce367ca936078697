"""The tables on what projections cost beyond their time: racing, memory and deadlines."""

from dataclasses import dataclass
from statistics import geometric_mean

from layout import figure, memory_of, table, time_of
from records import AUTOMATIC, DEADLINE, RACING, Pair, Record

HEAVY_BYTES = 10 << 20


@dataclass(frozen=True)
class Race:
    """The automatic choice on one case, beside the best method alone."""

    automatic: Record
    best: Record

    @property
    def cost(self) -> float:
        """A time limit stands for the time of a side that does not finish."""
        return self.automatic.seconds / self.best.seconds

    def cells(self) -> list[str]:
        bound = "over " if not self.automatic.ok else "" if self.best.ok else "under "
        method = self.best.solver if self.best.ok else "none in time"
        alone = time_of(self.best) if self.best.ok else ""
        cost = bound + figure(self.cost)
        return [self.automatic.case, method, time_of(self.automatic), alone, cost]


def by_family(records: list[Record], suite: str) -> dict[str, list[Record]]:
    families: dict[str, list[Record]] = {}
    for record in records:
        if record.family.startswith(f"{suite}:"):
            families.setdefault(record.family.removeprefix(f"{suite}:"), []).append(record)
    return families


def races(records: list[Record]) -> list[Race]:
    """A case has no ratio if neither the race nor any method finishes."""
    found = []
    timed = [record for record in records if record.status in ("ok", "timeout")]
    for automatic in (record for record in timed if record.solver == AUTOMATIC):
        alone = [r for r in timed if r.case == automatic.case and r.solver != AUTOMATIC]
        best = min(alone, key=lambda record: (not record.ok, record.seconds), default=None)
        if best and (best.ok or automatic.ok):
            found.append(Race(automatic, best))
    return found


def racing_tables(records: list[Record], every_case: bool) -> str:
    each, worst = [], []
    for family, measured in by_family(records, RACING).items():
        found = races(measured)
        each += [[family, *race.cells()] for race in found]
        cases = f"{len(found)} of {len({record.case for record in measured})}"
        cells = max(found, key=lambda race: race.cost).cells() if found else [""] * 5
        costs = [race.cost for race in found if race.automatic.ok and race.best.ok]
        worst.append([family, *cells, figure(geometric_mean(costs)) if costs else "", cases])
    times = ["best method", "automatic", "best alone"]
    every = table("Racing, every case", ["family", "case", *times, "ratio"], each, 3)
    header = ["family", "worst case", *times, "worst ratio", "mean ratio", "cases"]
    title = "The cost of racing where clpq needs over a millisecond"
    return every * every_case + table(title, header, worst, 3)


def memory_table(pairs: list[Pair]) -> str:
    rows = []
    for pair in pairs:
        ours, peer = pair.ours, pair.peer
        if peer.solver != "PPL" or max(ours.peak_bytes, peer.peak_bytes) <= HEAVY_BYTES:
            continue
        ratio = ""
        if peer.peak_bytes and ours.peak_bytes and (ours.ok or peer.ok):
            bound = "over " if not ours.ok else "" if peer.ok else "under "
            ratio = bound + figure(ours.peak_bytes / peer.peak_bytes)
        rows.append([ours.family, ours.case, memory_of(ours), memory_of(peer), ratio])
    header = ["family", "case", "clpq", "PPL", "clpq over PPL"]
    return table("Peak memory where either side needs over 10 MiB", header, rows, 2)


def deadline_table(records: list[Record], every_case: bool) -> str:
    rows = []
    for family, measured in by_family(records, DEADLINE).items():
        cases = dict.fromkeys(record.case for record in measured)
        groups = [[record for record in measured if record.case == case] for case in cases]
        for group in groups if every_case else [measured]:
            last = max(group, key=lambda record: (not record.ok, record.seconds))
            overrun = f"{last.seconds * 1e3:,.2f} ms" if last.ok else time_of(last)
            rows.append([family, last.case, last.solver, overrun, str(len(group))])
    header = ["family", "case", "deadline at", "longest overrun", "deadlines"]
    return table("Time from a deadline to the end of the call", header, rows, 2)
