"""Markdown tables from the benchmark's records, aligned so that they also read at a terminal."""

from dataclasses import replace
from statistics import geometric_mean

from records import GROWTH, OURS, Comparison, Pair, Record, compare

LARGE_SECONDS = 1e-3
LARGE_BYTES = 1 << 20


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    units = ((1.0, "s"), (1e-3, "ms"), (1e-6, "µs"))
    scale, unit = next((unit for unit in units if seconds >= unit[0]), (1e-9, "ns"))
    return f"{figure(seconds / scale)} {unit}"


def time_of(record: Record) -> str:
    if record.status == "timeout":
        return f"over {record.seconds:g} s"
    return duration(record.seconds) if record.ok else record.status.upper()


def memory_of(record: Record) -> str:
    return f"{record.peak_bytes / (1 << 20):.1f} MiB" if record.ok else ""


def table(title: str, header: list[str], rows: list[list[str]], text_columns: int) -> str:
    """The columns after the first `text_columns` hold numbers."""
    if not rows:
        return ""
    widths = [max(3, *(len(cell) for cell in column)) for column in zip(header, *rows)]
    rule = ["-" * (width - 1) + "-:"[i >= text_columns] for i, width in enumerate(widths)]

    def line(cells: list[str]) -> str:
        padded = (
            cell.ljust(width) if i < text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(cells, widths))
        )
        return f"| {' | '.join(padded)} |\n"

    return f"### {title}\n\n" + "".join(map(line, [header, rule, *rows])) + "\n"


def family_table(comparisons: list[Comparison]) -> str:
    rows = []
    for comparison in comparisons:
        if not (pairs := comparison.finished):
            continue
        weakest = min(pairs, key=lambda pair: pair.ratio)
        rows.append(
            [
                comparison.family,
                comparison.peer,
                f"{len(pairs)} of {len(comparison.pairs)}",
                duration(geometric_mean(pair.ours.seconds for pair in pairs)),
                duration(geometric_mean(pair.peer.seconds for pair in pairs)),
                figure(comparison.ratio),
                f"{figure(weakest.ratio)} ({weakest.ours.case})",
            ]
        )
    header = ["family", "peer", "cases", "clpq", "peer", "ratio", "lowest ratio"]
    return table("Geometric means over the cases that both sides finish", header, rows, 2)


def case_table(title: str, pairs: list[Pair], with_memory: bool = False) -> str:
    header = ["family", "case", "peer", "clpq", "peer", "ratio"]
    rows = [
        [pair.ours.family, pair.ours.case, pair.peer.solver, time_of(pair.ours), time_of(pair.peer)]
        + [figure(pair.ratio) if pair.ours.ok and pair.peer.ok else ""]
        + [memory_of(pair.ours), memory_of(pair.peer)] * with_memory
        for pair in pairs
    ]
    return table(title, header + ["clpq peak", "peer peak"] * with_memory, rows, 3)


def unpaired_table(records: list[Record], pairs: list[Pair]) -> str:
    paired = {pair.ours for pair in pairs}
    times: dict[str, list[float]] = {}
    for record in records:
        if record.solver == OURS and record.ok and record not in paired:
            times.setdefault(record.family, []).append(record.seconds)
    rows = [[name, str(len(ts)), duration(geometric_mean(ts))] for name, ts in times.items()]
    return table("Geometric means without a peer", ["family", "cases", "clpq"], rows, 1)


def growth_table(records: list[Record]) -> str:
    """Growth records come in twos, and hold the size in the place of the solver."""
    growth = [record for record in records if record.family == GROWTH]
    wide = {r.case: r for r in records if (r.family, r.solver) == ("hull-wide", OURS)}
    if "wide100" in wide and "wide1000" in wide:
        growth += [replace(wide[f"wide{n}"], case="hull-wide", solver=str(n)) for n in (100, 1000)]
    rows = []
    for small, large in zip(growth[::2], growth[1::2]):
        ratio = figure(large.seconds / small.seconds) if small.ok and large.ok else ""
        sizes = f"{small.solver} to {large.solver}"
        times = [time_of(small), time_of(large), ratio]
        rows.append([small.case, sizes, *times, memory_of(small), memory_of(large)])
    header = ["work", "size", "small", "large", "ratio", "small peak", "large peak"]
    return table("Growth", header, rows, 2)


def report(records: list[Record], every_case: bool) -> str:
    comparisons = compare(records)
    pairs = [pair for comparison in comparisons for pair in comparison.pairs]
    finished = [pair for comparison in comparisons for pair in comparison.finished]
    long = [pair for pair in finished if pair.peer.solver == "PPL" and pair.peer.seconds > LARGE_SECONDS]
    large = [
        pair
        for pair in pairs
        if pair.peer.solver == "PPL"
        and (not pair.peer.ok or max(pair.ours.peak_bytes, pair.peer.peak_bytes) > LARGE_BYTES)
    ]
    programs = [pair for pair in pairs if pair.ours.family == "programs"]
    return "".join(
        [
            case_table("Every case", pairs) if every_case else case_table("Programs", programs),
            family_table(comparisons),
            unpaired_table(records, pairs),
            case_table(
                "Lowest ratios where PPL needs over a millisecond",
                sorted(long, key=lambda pair: pair.ratio)[:5],
            ),
            case_table("Large cases", large, with_memory=True),
            growth_table(records),
        ]
    )
