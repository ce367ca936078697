"""Times clpq beside its peers, checks every answer, and prints Markdown tables."""

import argparse
import subprocess
import sys
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Iterator

import chart
import prolog
import tables
from records import DEADLINE, GROWTH, HEADER, RACING, Record, compare, parse_records

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CASES = ROOT / "cases"
SHARED = ROOT.parent / "shared"
PUBLIC = SHARED / "public"
GENERATED = "generated"
SHAPES = "shapes"
BUILT_IN_SUITES = [GENERATED, "search", "backjumping", "lasting", GROWTH, SHAPES, RACING, DEADLINE]
SWI_LIMIT = 30


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    add = parser.add_argument
    suites = ", ".join(BUILT_IN_SUITES)
    add("suites", nargs="*", metavar="CASE_FILE", help=f"a file, or one of {suites} (default: all)")
    add("--case", default="*", metavar="PATTERNS", help="only cases that match, as 'wide8,dense6*'")
    add("--on", action="append", metavar="CASE_FILE", help="for racing and deadline; repeatable")
    add("--each", action="store_true", help="print the times of every case")
    add("--quick", action="store_true", help="fewer repetitions, and a limit of 1 second")
    add("--limit", type=float, metavar="SECONDS", help="for one call (default: 10; SWI-Prolog: 30)")
    add("--loop", type=float, default=0, metavar="SECONDS", help="only call clpq, for a profiler")
    add("--save", type=Path, default=BUILD / "bench.tsv", metavar="FILE", help="for the records")
    add("--load", type=Path, metavar="FILE", help="report saved records; measure nothing")
    add("--chart", type=Path, metavar="FILE", help="also draw the ratios as SVG")
    arguments = parser.parse_intermixed_args()
    for suite in arguments.suites:
        if suite not in BUILT_IN_SUITES and not Path(suite).is_file():
            parser.error(f"{suite} is neither a file nor one of {suites}")
    for source in arguments.on or []:
        if source != GENERATED and not Path(source).is_file():
            parser.error(f"{source} is neither a file nor {GENERATED}")
    if arguments.limit is not None and arguments.limit <= 0:
        parser.error("--limit must be positive")
    return arguments


def polyhedron_files() -> list[Path]:
    files = [*SHARED.glob("cases/project-shapes.pl")]
    for folder in (CASES, PUBLIC):
        files += [*folder.glob("hull-*.pl"), *folder.glob("project-*.pl")]
    return sorted(files, key=lambda path: path.name)


def default_suites() -> list[str]:
    if not PUBLIC.is_dir():
        print("../shared/public is absent: its cases are skipped", file=sys.stderr)
    files = [*polyhedron_files(), *sorted(PUBLIC.glob("lp-*.pl"))]
    files += [*sorted(CASES.glob("mip-*.pl")), *sorted(PUBLIC.glob("mip-*.pl"))]
    files.append(CASES / "programs.pl")
    files += PUBLIC.glob("horn-*.pl")
    return [*map(str, files), *BUILT_IN_SUITES]


def measure_native(family: str, path: str, arguments: argparse.Namespace) -> list[Record]:
    limit = arguments.limit or (1 if arguments.quick else 10)
    settings = [arguments.case, limit, 3 if arguments.quick else 7, arguments.loop]
    command = [str(BUILD / "bench" / "clpq-bench"), family, path, *map(str, settings)]
    if Path(path).resolve().parent.name == PUBLIC.name:
        command.append("lrs")
    process = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if process.returncode:
        sys.exit(f"{family}: clpq-bench ended with status {process.returncode}")
    return parse_records(process.stdout.splitlines())


def measure_built_in(suite: str, arguments: argparse.Namespace) -> Iterator[Record]:
    if suite == SHAPES:
        for path in (CASES / "growth.pl", CASES / "growth-more.pl"):
            yield from measure(str(path), arguments)
    elif suite not in (RACING, DEADLINE):
        yield from measure_native(suite, "", arguments)
    elif not arguments.loop:
        for source in arguments.on or [*map(str, polyhedron_files()), GENERATED]:
            file = "" if source == GENERATED else source
            yield from measure_native(f"{suite}:{Path(source).stem}", file, arguments)


def measure(suite: str, arguments: argparse.Namespace) -> Iterator[Record]:
    if suite in BUILT_IN_SUITES:
        yield from measure_built_in(suite, arguments)
        return
    path = Path(suite)
    limit = arguments.limit or (1 if arguments.quick else SWI_LIMIT)
    rounds = 1 if arguments.quick else 3

    def selected(names: list[str]) -> list[str]:
        patterns = [] if arguments.loop else arguments.case.split(",")
        return [name for name in names if any(fnmatchcase(name, each) for each in patterns)]

    clpq = BUILD / "repl" / "clpq"
    if shapes := prolog.shapes(path):
        chosen = [shape for shape in shapes if selected([shape.name, shape.kind])]
        yield from prolog.time_shapes(path, chosen, clpq, limit, rounds)
        return
    if workloads := prolog.fact_names(path, "workload"):
        library = BUILD / "swipl" / "library"
        yield from prolog.race_workloads(path, selected(workloads), clpq, library, limit, rounds)
        return
    yield from measure_native(path.stem, suite, arguments)
    if programs := selected(prolog.fact_names(path, "lp_case")):
        yield from prolog.time_linear_programs(path, programs, limit, rounds)


def measure_all(arguments: argparse.Namespace) -> list[Record]:
    records: list[Record] = []
    for suite in arguments.suites or default_suites():
        print(f"measuring {Path(suite).stem}", file=sys.stderr)
        records += measure(suite, arguments)
        arguments.save.write_text("".join(f"{line}\n" for line in [HEADER, *records]), "utf-8")
    return records


def main() -> int:
    arguments = parse_arguments()
    if arguments.load:
        records = parse_records(arguments.load.read_text("utf-8").splitlines())
    else:
        records = measure_all(arguments)
    if not records and not arguments.loop:
        sys.exit("no case was measured")
    print(tables.report(records, arguments.each), end="")
    if arguments.chart:
        arguments.chart.write_text(chart.draw(compare(records)), "utf-8")
    faults = [record for record in records if record.is_fault]
    for record in faults:
        print(f"FAILED: {record.family} {record.case} {record.solver}: {record.status}")
    return 1 if faults else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(str(error))
