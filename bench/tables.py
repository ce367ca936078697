"""The report: Markdown tables from the benchmark's records."""

from statistics import geometric_mean

from layout import duration, figure, memory_of, table, time_of
from polyhedron_tables import deadline_table, memory_table, racing_tables
from records import BEST_PEER, HIGHS, OURS, SHAPES, Comparison, Pair, Record, compare
from shape_tables import growth_table, pair_table, sweep_table

LARGE_SECONDS = 1e-3
LARGE_BYTES = 1 << 20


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


def lrs_table(pairs: list[Pair]) -> str:
    """The cases on which lrs is quicker than clpq or than PPL."""
    ppl = {pair.ours: pair.peer for pair in pairs if pair.peer.solver == "PPL"}
    rows = []
    with_lrs = [pair for pair in pairs if pair.peer.solver == "lrs"]
    for pair in with_lrs:
        others = [pair.ours, *([ppl[pair.ours]] if pair.ours in ppl else [])]
        beaten = [each.solver for each in others if not each.ok or each.seconds > pair.peer.seconds]
        if pair.peer.ok and beaten:
            times = [time_of(each) for each in (pair.peer, *others)] + [""] * (2 - len(others))
            rows.append([pair.ours.family, pair.ours.case, " and ".join(beaten), *times])
    if with_lrs and not rows:
        return "lrs wins on no case.\n\n"
    return table("Where lrs wins", ["family", "case", "beats", "lrs", "clpq", "PPL"], rows, 3)


def unpaired_table(records: list[Record], pairs: list[Pair]) -> str:
    paired = {pair.ours for pair in pairs}
    times: dict[str, list[float]] = {}
    for record in records:
        if record.solver == OURS and record.ok and record not in paired:
            times.setdefault(record.family, []).append(record.seconds)
    rows = [[name, str(len(ts)), duration(geometric_mean(ts))] for name, ts in times.items()]
    return table("Geometric means without a peer", ["family", "cases", "clpq"], rows, 1)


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
    programs = [pair for pair in pairs if pair.ours.family in ("programs", "programs-in-swipl")]
    files = [pair for pair in pairs if pair.peer.solver in (BEST_PEER, HIGHS)]
    shapes = [pair for pair in pairs if pair.ours.family == SHAPES]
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
            case_table("Files", files, with_memory=True),
            lrs_table(pairs),
            memory_table(pairs),
            racing_tables(records, every_case),
            deadline_table(records, every_case),
            growth_table(records),
            case_table("Shapes at their small size", [] if every_case else shapes),
            sweep_table(records),
            pair_table(records),
        ]
    )
