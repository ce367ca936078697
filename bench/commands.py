"""Times whole commands on files: conversions, volumes and MPS models, beside the tools that read such files."""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Callable, Iterator

import mps
import polytopes
from polytopes import Matrix, as_set, parse_cdd
from prolog import UNREPEATED_SECONDS, Run
from records import BEST_PEER, HIGHS, OURS, Record
from settings import Settings

# Normaliz is usually the quickest, and lrs is on simple polytopes. Starting with that one saves waiting.
LRS_FIRST = ("perm", "cloud", "cyclic")
# The other files of lrslib take every tool a few milliseconds.
LRS_FILES = ("bv7", "m6", "mit", "mit31-20", "perm9")

# Exact volumes have more digits than Python converts by default.
if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


@dataclass(frozen=True)
class Tool:
    """A command that runs in a scratch folder, and how to find its answer from its output."""

    name: str
    command: list[str]
    answer: Callable[[str], object]


def is_here(tool: Tool, settings: Settings) -> bool:
    if settings.skips(tool.name):
        return False
    if not shutil.which(tool.command[0]):
        print(f"{tool.name} (the command {tool.command[0]}) is absent: its side is skipped", file=sys.stderr)
    return bool(shutil.which(tool.command[0]))


def run_once(tool: Tool, folder: Path, limit: float) -> Run:
    """GNU time reports the peak memory of the command alone."""
    command = ["time", "--quiet", "--output=peak", "--format=%M", "timeout", "--signal=KILL", str(limit), *tool.command]
    with (folder / "output").open("wb") as output:
        start = time.perf_counter()
        status = subprocess.run(command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL, check=False).returncode
        seconds = time.perf_counter() - start
    if status:
        return Run("timeout", limit) if seconds >= limit else Run("died", seconds)
    return Run("ok", seconds, 1024 * int((folder / "peak").read_text().split()[-1]))


def measure(tool: Tool, folder: Path, limit: float, rounds: int) -> tuple[Run, object]:
    runs = [run_once(tool, folder, limit)]
    if not runs[0].ok:
        return runs[0], None
    answer = tool.answer((folder / "output").read_text("utf-8", "replace"))
    while len(runs) < rounds and sum(run.seconds for run in runs) < UNREPEATED_SECONDS / 2:
        runs.append(run_once(tool, folder, limit))
    return min(runs, key=lambda run: (not run.ok, run.seconds)), answer


def against_best(family: str, case: str, tools: list[Tool], folder: Path, settings: Settings) -> Iterator[Record]:
    """Each peer gets as long as the best one before it. The case is named with the winner."""
    ours, answer = measure(tools[0], folder, settings.limit, settings.rounds)
    peers = [tool for tool in tools[1:] if is_here(tool, settings)]
    peers.sort(key=lambda tool: (tool.name == "lrs") != case.startswith(LRS_FIRST))
    best, label = Run("timeout", settings.limit), case
    for tool in peers:
        run, theirs = measure(tool, folder, best.seconds, settings.rounds)
        if run.ok and ours.ok and theirs != answer:
            ours = replace(ours, status="wrong")
        if run.ok and run.seconds < best.seconds:
            best, label = run, f"{case} by {tool.name}"
    yield ours.record(family, label, OURS)
    if peers:
        yield best.record(family, label, BEST_PEER)


def normaliz_answer(folder: Path, has_generators: bool) -> Matrix:
    """Reads the part of Normaliz's report that has the other description."""
    report = (folder / "normaliz.out").read_text()

    def rows(title: str) -> list[list[int]]:
        found = re.search(rf"^\d+ {title}:\n((?:.+\n)*)", report, re.MULTILINE)
        lists = [list(map(int, line.split())) for line in (found[1].splitlines() if found else [])]
        return [[row[-1], *row[:-1]] for row in lists]

    if has_generators:
        return Matrix(False, rows("support hyperplanes"), rows("equations"))
    return Matrix(True, rows("extreme rays"), rows("basis elements of maximal subspace"))


def cdd_answer(text: str) -> object:
    """The tools differ in whether they list the origin of a cone."""
    linear, others = as_set(parse_cdd("\n" + text))
    return linear, {row for row in others if any(row[1:])}


def time_conversions(clpq: Path, public: Path, settings: Settings) -> Iterator[Record]:
    cases = dict(polytopes.CONVERSIONS)
    for path in (path for name in LRS_FILES for path in public.glob(f"lrs/{name}.ine")):
        cases[path.stem] = lambda path=path: parse_cdd(path.read_text())  # type: ignore[misc]
    for case in filter(settings.selects, cases):
        matrix = cases[case]()
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "ppl.in").write_text(matrix.ppl_text())
            (folder / "case.ine").write_text(matrix.cdd_text())
            (folder / "normaliz.in").write_text(matrix.normaliz_text("SupportHyperplanes"))
            tools = [
                Tool(OURS, [str(clpq), "--convert", "case.ine"], cdd_answer),
                Tool(
                    "Normaliz",
                    ["normaliz", "-x=1", "normaliz"],
                    lambda _: cdd_answer(normaliz_answer(folder, matrix.has_generators).cdd_text()),
                ),
                Tool("lrs", ["lrs", "case.ine"], cdd_answer),
                Tool("PPL", [str(clpq.parents[1] / "bench" / "ppl-convert"), "ppl.in"], cdd_answer),
            ]
            yield from against_best("conversions", case, tools, folder, settings)


def time_volumes(clpq: Path, settings: Settings) -> Iterator[Record]:
    def printed(text: str) -> Fraction:
        return Fraction(re.findall(r"Volume=\s*(\S+)", text)[-1])

    for case in filter(settings.selects, polytopes.VOLUMES):
        matrix = polytopes.VOLUMES[case]()
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)

            def reported(_: str) -> Fraction:
                """Normaliz gives the standard simplex the volume 1."""
                volume = Fraction(re.findall(r"multiplicity = (\S+)", (folder / "normaliz.out").read_text())[0])
                for factor in range(1, matrix.width):
                    volume /= factor
                return volume

            (folder / "case.ext").write_text(matrix.cdd_text("volume"))
            (folder / "normaliz.in").write_text(matrix.normaliz_text(f"grading\nunit_vector {matrix.width}\nMultiplicity"))
            tools = [
                Tool(OURS, [str(clpq), "--solve", "case.ext"], printed),
                Tool("Normaliz", ["normaliz", "-x=1", "normaliz"], reported),
                Tool("lrs", ["lrs", "case.ext"], printed),
            ]
            yield from against_best("volumes", case, tools, folder, settings)


def time_mps(clpq: Path, public: Path, settings: Settings) -> Iterator[Record]:
    def after(words: str) -> Callable[[str], object]:
        return lambda text: f"{float(Fraction(re.findall(words + r' *(.[-+.e/0-9]*)', text)[-1].strip())):.7g}"

    exact = "set exact enable TRUE read case.mps optimize quit"
    tools = [
        Tool(OURS, [str(clpq), "--solve", "case.mps"], after("minimum:")),
        Tool(HIGHS, ["highs", "--options_file", "options", "case.mps"], after("Primal bound")),
        Tool("SCIP exact", ["scip", "-c", exact], after("Primal Bound +:")),
    ]
    cases = [case for case in mps.INTEGER_MINIMA if settings.selects(case) and (public / "mps").is_dir()]
    for tool in [tools[0], *(peer for peer in tools[1:] if cases and is_here(peer, settings))]:
        for case in cases:
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch)
                (folder / "case.mps").write_bytes(mps.unpacked(public / "mps", case))
                (folder / "options").write_text("threads = 1\nmip_rel_gap = 0\n")
                run, answer = measure(tool, folder, settings.limit, settings.rounds)
                is_right = not run.ok or answer == f"{mps.INTEGER_MINIMA[case]:.7g}"
                yield (run if is_right else replace(run, status="wrong")).record("mps", case, tool.name)
