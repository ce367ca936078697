"""The report's tables on how time grows with size, and with company in the store."""

import math
from dataclasses import replace

from layout import figure, memory_of, table, time_of
from records import ALONE, GROWTH, IN_ORDER, OURS, PAIRS, REVERSED, SWEEP, Record


def by_case(records: list[Record], family: str) -> dict[str, list[Record]]:
    cases: dict[str, list[Record]] = {}
    for record in records:
        if record.family == family:
            cases.setdefault(record.case, []).append(record)
    return cases


def slowdown(base: Record, other: Record) -> float:
    """For sorting: a failure on either side is worse than any figure."""
    return other.seconds / base.seconds if base.ok and other.ok else math.inf


def slowdown_text(base: Record, other: Record) -> str:
    if base.ok and other.status == "timeout":
        return f"over {figure(other.seconds / base.seconds)}"
    return figure(slowdown(base, other)) if base.ok and other.ok else ""


def growth_table(records: list[Record]) -> str:
    """Growth records come in twos, and hold the size in the place of the solver."""
    growth = [record for record in records if record.family == GROWTH]
    wide = {r.case: r for r in records if (r.family, r.solver) == ("hull-wide", OURS)}
    if "wide100" in wide and "wide1000" in wide:
        growth += [replace(wide[f"wide{n}"], case="hull-wide", solver=str(n)) for n in (100, 1000)]
    rows = []
    for small, large in zip(growth[::2], growth[1::2]):
        has_peaks = small.ok and large.ok and small.peak_bytes > 0
        rows.append(
            [small.case, f"{small.solver} to {large.solver}"]
            + [time_of(small), time_of(large), slowdown_text(small, large)]
            + [memory_of(small), memory_of(large)]
            + [figure(large.peak_bytes / small.peak_bytes) if has_peaks else ""]
        )
    header = ["work", "size", "small", "large", "ratio", "small peak", "large peak", "ratio"]
    return table("Growth", header, rows, 2)


def sweep_table(records: list[Record]) -> str:
    worst_steps = [
        max(zip(runs, runs[1:]), key=lambda step: slowdown(*step), default=(runs[0], runs[0]))
        for runs in by_case(records, SWEEP).values()
    ]
    rows = [
        [before.case, f"{before.solver} to {after.solver}"]
        + [time_of(before), time_of(after), slowdown_text(before, after)]
        for before, after in sorted(worst_steps, key=lambda step: -slowdown(*step))
    ]
    header = ["work", "size", "before", "after", "ratio"]
    return table("The worst step between sizes a tenth apart", header, rows, 2)


def pair_table(records: list[Record]) -> str:
    ranked = []
    for case, found in by_case(records, PAIRS).items():
        runs = {record.solver: record for record in found}
        alone, orders = runs[ALONE], [runs[IN_ORDER], runs[REVERSED]]
        worse = max(orders, key=lambda order: slowdown(alone, order))
        row = [case, *map(time_of, [alone, *orders]), slowdown_text(alone, worse)]
        ranked.append((slowdown(alone, worse), row))
    rows = [row for _, row in sorted(ranked, reverse=True)]
    header = ["work", "sum alone", IN_ORDER, REVERSED, "worse ratio"]
    return table("Two workloads in one store", header, rows, 1)
