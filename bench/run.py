"""Times clpq beside its peers, checks every answer, and prints Markdown tables."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Iterator

import chart
import commands
import mps
import prolog
import shapes
import tables
from records import DEADLINE, GROWTH, HEADER, PAIRS, RACING, SHAPES, SWEEP
from records import Record, compare, merged, parse_records, with_variants_as_families
from settings import Settings, matches

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CASES = ROOT / "cases"
SHARED = ROOT.parent / "shared"
PUBLIC = SHARED / "public"
GENERATED = "generated"
TRACES = "traces"
COMMAND_SUITES = ["conversions", "volumes", "mps"]
PYTHON = "python"
USUAL_SUITES = [GENERATED, "search", TRACES, "backjumping", "lasting", *COMMAND_SUITES, PYTHON]
USUAL_SUITES += [GROWTH, SHAPES, RACING, DEADLINE]
BUILT_IN_SUITES = [*USUAL_SUITES, SWEEP, PAIRS]
SHAPE_FILES = ["everyday.pl", "everyday-more.pl", "growth.pl", "growth-more.pl", "redundancy.pl"]
CLPQ = BUILD / "repl" / "clpq"
SWI_LIMIT = 30


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    add = parser.add_argument
    suites = ", ".join(BUILT_IN_SUITES)
    add("suites", nargs="*", metavar="CASE_FILE", help=f"a file, or one of {suites} (default: see --list)")
    add("--list", action="store_true", help="print the suites of a whole run; measure nothing")
    add("--case", default="*", metavar="PATTERNS", help="only cases that match, as 'wide8,dense6*'")
    add("--family", default="*", metavar="PATTERNS", help="only families that match, as '*-stepwise'")
    add("--skip", default="", metavar="PATTERNS", help="peers to leave out, as 'SWI-Prolog,Z3'")
    add("--on", action="append", metavar="CASE_FILE", help="for racing and deadline; repeatable")
    add("--each", action="store_true", help="print the times of every case")
    add("--quick", action="store_true", help="fewer repetitions, and a limit of 1 second")
    add("--rounds", type=int, metavar="N", help="the best of N counts (default: 7; Prolog goals: 3)")
    add("--limit", type=float, metavar="SECONDS", help="for one call (default: 10; a whole command: 30)")
    add("--loop", type=float, default=0, metavar="SECONDS", help="only call clpq, for a profiler")
    add("--sample", type=int, default=40, metavar="N", help="for pairs: how many (default: 40)")
    add("--seed", type=int, default=1, metavar="N", help="for pairs: which ones (default: 1)")
    add("--save", type=Path, default=BUILD / "bench.tsv", metavar="FILE", help="for the records")
    add("--load", type=Path, nargs="+", metavar="FILE", help="report saved records; measure nothing")
    add("--chart", type=Path, metavar="FILE", help="also draw the ratios as SVG")
    arguments = parser.parse_intermixed_args()
    for suite in arguments.suites:
        if suite not in BUILT_IN_SUITES and not Path(suite).is_file():
            parser.error(f"{suite} is neither a file nor one of {suites}")
    for source in arguments.on or []:
        if source != GENERATED and not Path(source).is_file():
            parser.error(f"{source} is neither a file nor {GENERATED}")
    for option in ("limit", "rounds", "sample"):
        if (value := getattr(arguments, option)) is not None and value <= 0:
            parser.error(f"--{option} must be positive")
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
    return [*map(str, files), *USUAL_SUITES]


def prolog_settings(arguments: argparse.Namespace) -> Settings:
    limit = arguments.limit or (1 if arguments.quick else SWI_LIMIT)
    rounds = arguments.rounds or (1 if arguments.quick else 3)
    cases = "" if arguments.loop else arguments.case
    return Settings(cases, arguments.family, arguments.skip, limit, rounds)


def measure_native(family: str, path: str, arguments: argparse.Namespace) -> list[Record]:
    limit = arguments.limit or (1 if arguments.quick else 10)
    rounds = arguments.rounds or (3 if arguments.quick else 7)
    settings = [arguments.case, limit, rounds, arguments.loop, arguments.family, arguments.skip]
    command = [str(BUILD / "bench" / "clpq-bench"), family, path, *map(str, settings)]
    if Path(path).resolve().parent.name == PUBLIC.name:
        command.append("lrs")
    process = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if process.returncode:
        sys.exit(f"{family}: clpq-bench ended with status {process.returncode}")
    return parse_records(process.stdout.splitlines())


def measure_shapes(suite: str, arguments: argparse.Namespace) -> Iterator[Record]:
    settings = prolog_settings(arguments)
    chosen = shapes.chosen([CASES / name for name in SHAPE_FILES], settings)
    if suite == SHAPES:
        yield from shapes.time_both_sizes(chosen, CLPQ, settings)
    elif suite == SWEEP and settings.wants(SWEEP):
        yield from shapes.sweep(chosen, CLPQ, settings)
    elif suite == PAIRS and settings.wants(PAIRS):
        yield from shapes.time_pairs(chosen, arguments.sample, arguments.seed, CLPQ, settings)


def measure_commands(suite: str, settings: Settings) -> Iterator[Record]:
    if suite == "conversions":
        return commands.time_conversions(CLPQ, PUBLIC, settings)
    return commands.time_volumes(CLPQ, settings) if suite == "volumes" else commands.time_mps(CLPQ, PUBLIC, settings)


def measure_python(arguments: argparse.Namespace) -> list[Record]:
    """The package is built for one interpreter, which may not be the one that runs this script."""
    if not (BUILD / "python").is_dir():
        print("the Python package is not built: its cases are skipped", file=sys.stderr)
        return []
    files = [path for kind in ("argsize", "invariants") for path in sorted(CASES.glob(f"*-{kind}.pl"))]
    command = [(BUILD / "python" / "interpreter").read_text("utf-8").strip(), str(ROOT / "bench" / "in_python.py")]
    command += [arguments.case, str(arguments.rounds or 7), *map(str, files)]
    environment = {**os.environ, "PYTHONPATH": str(BUILD / "python")}
    process = subprocess.run(command, stdout=subprocess.PIPE, text=True, env=environment, check=True)
    return parse_records(process.stdout.splitlines())


def measure_built_in(suite: str, arguments: argparse.Namespace) -> Iterator[Record]:
    if suite in (SHAPES, SWEEP, PAIRS):
        yield from measure_shapes(suite, arguments)
    elif suite in COMMAND_SUITES:
        yield from measure_commands(suite, prolog_settings(arguments))
    elif suite == PYTHON:
        yield from measure_python(arguments)
    elif suite == TRACES:
        if not (PUBLIC / TRACES).is_dir():
            print("../shared/public/traces is absent: its searches are skipped", file=sys.stderr)
        for path in sorted(PUBLIC.glob("traces/*.trace")):
            yield from measure_native(suite, str(path), arguments)
    elif suite not in (RACING, DEADLINE):
        yield from measure_native(suite, "", arguments)
    elif not arguments.loop:
        for source in arguments.on or [*map(str, polyhedron_files()), GENERATED]:
            family = f"{suite}:{Path(source).stem}"
            if matches(family, arguments.family):
                yield from measure_native(family, "" if source == GENERATED else source, arguments)


def with_mps_programs(path: Path) -> Path:
    """The large Netlib programs are joined by those in the folder of MPS files beside them."""
    folder = path.with_name("mps")
    if path.name != "lp-netlib-large.pl" or not folder.is_dir():
        return path
    joined = BUILD / "bench" / path.name
    joined.write_text(path.read_text("utf-8") + mps.facts(folder, CLPQ), "utf-8")
    return joined


def measure(suite: str, arguments: argparse.Namespace) -> Iterator[Record]:
    if suite in BUILT_IN_SUITES:
        yield from measure_built_in(suite, arguments)
        return
    path = with_mps_programs(Path(suite))
    settings = prolog_settings(arguments)
    if shapes.read(path):
        yield from shapes.time_both_sizes(shapes.chosen([path], settings), CLPQ, settings)
    elif prolog.fact_names(path, "workload"):
        yield from prolog.race_workloads(path, CLPQ, BUILD / "swipl" / "library", settings)
    else:
        yield from measure_native(path.stem, str(path), arguments)
        yield from prolog.time_linear_programs(path, settings)


def measure_all(arguments: argparse.Namespace) -> list[Record]:
    records: list[Record] = []
    for suite in arguments.suites or default_suites():
        print(f"measuring {Path(suite).stem}", file=sys.stderr)
        records += with_variants_as_families(list(measure(suite, arguments)))
        arguments.save.write_text("".join(f"{line}\n" for line in [HEADER, *records]), "utf-8")
    return records


def main() -> int:
    arguments = parse_arguments()
    if arguments.list:
        print(*default_suites(), sep="\n")
        return 0
    if arguments.load:
        texts = [path.read_text("utf-8") for path in arguments.load]
        records = merged(parse_records(text.splitlines()) for text in texts)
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
