"""Times Prolog goals in the clpq command and in SWI-Prolog, one fresh process for each run."""

import re
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator

from records import GROWTH, OURS, Record

SWI = "SWI-Prolog"
HOSTED = "in-swipl"
DRIVER = Path(__file__).with_name("timed.pl")
UNREPEATED_SECONDS = 2.0
LOADING_SECONDS = 2


@dataclass(frozen=True, order=True)
class Run:
    status: str
    seconds: float
    peak_bytes: int = 0


@dataclass(frozen=True)
class Shape:
    name: str
    kind: str
    small: int
    large: int


def swipl() -> list[str] | None:
    if shutil.which("swipl"):
        return ["swipl", "-O", "-q", "--no-tty", "--stack-limit=4g", "-f", "none", "-t", "halt"]
    print(f"{SWI} (swi-prolog-nox) is absent: its side is skipped", file=sys.stderr)
    return None


def fact_names(path: Path, functor: str) -> list[str]:
    return re.findall(rf"^{functor}\((\w+),", path.read_text(encoding="utf-8"), re.MULTILINE)


def shapes(path: Path) -> list[Shape]:
    fact = r"^shape\((\w+),\s*(\w+),\s*(\d+),\s*(\d+)\)"
    found = re.findall(fact, path.read_text(encoding="utf-8"), re.MULTILINE)
    return [Shape(name, kind, int(small), int(large)) for name, kind, small, large in found]


def with_peak_memory(command: list[str]) -> list[str]:
    """A child of this script would report the script's own peak as well, so GNU time starts it."""
    if time := shutil.which("time"):
        return [time, "--quiet", "--output=/dev/stdout", "--format=peak %M", *command]
    print("GNU time (time) is absent: the peak memory of shapes is not measured", file=sys.stderr)
    return command


def run_once(command: list[str], goal: str, path: Path, limit: float) -> Run:
    """The CPU time is what the goal itself reports."""

    def limit_cpu() -> None:
        seconds = int(limit) + LOADING_SECONDS
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    process = subprocess.run(
        [*command, "-g", goal, str(DRIVER), str(path)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=limit_cpu,
        check=False,
    )
    peak = re.search(r"^peak (\d+)$", process.stdout, re.MULTILINE)
    peak_bytes = int(peak[1]) * 1024 if peak else 0
    found = re.search(r"^(ok|wrong) (\S+)$", process.stdout, re.MULTILINE)
    if found and float(found[2]) <= limit:
        return Run(found[1], float(found[2]), peak_bytes)
    killed = process.returncode in (-signal.SIGKILL, 128 + signal.SIGKILL)
    return Run("timeout", limit, peak_bytes) if found or killed else Run("died", 0)


def best_runs(
    path: Path, jobs: dict[str, tuple[list[str], str]], limit: float, rounds: int
) -> dict[str, Run]:
    """The jobs, each a command and a goal, take turns, and the best run of each counts."""
    best: dict[str, Run] = {}
    for _ in range(rounds):
        for name, (command, goal) in jobs.items():
            known = best.get(name)
            if known and (known.status != "ok" or known.seconds > UNREPEATED_SECONDS):
                continue
            latest = run_once(command, goal, path, limit)
            if not known or latest.status != "ok" or latest < known:
                best[name] = latest
    return best


def race(
    path: Path,
    family: str,
    case: str,
    goal: str,
    commands: dict[str, list[str]],
    limit: float,
    rounds: int,
) -> Iterator[Record]:
    jobs = {solver: (command, goal) for solver, command in commands.items()}
    for solver, run in best_runs(path, jobs, limit, rounds).items():
        yield Record(family, case, solver, run.status, run.seconds)


def time_shapes(
    path: Path, chosen: list[Shape], clpq: Path, limit: float, rounds: int
) -> Iterator[Record]:
    command = with_peak_memory([str(clpq)])
    for shape in chosen:
        sizes = (shape.small, shape.large)
        jobs = {str(size): (command, f"time_shape({shape.name}, {size})") for size in sizes}
        for size, run in best_runs(path, jobs, limit, rounds).items():
            case = f"{shape.name} ({shape.kind})"
            yield Record(GROWTH, case, size, run.status, run.seconds, run.peak_bytes)


def race_workloads(
    path: Path, cases: list[str], clpq: Path, library: Path, limit: float, rounds: int
) -> Iterator[Record]:
    """Our library inside SWI-Prolog is a family of its own, against the same runs of the peer."""
    commands = {OURS: [str(clpq)]}
    if peer := swipl():
        commands[SWI] = peer
        if (library / "clpq4pl.so").exists():
            commands[HOSTED] = [*peer, "-p", f"library={library}"]
        else:
            print("our library for SWI-Prolog is not built: it is skipped", file=sys.stderr)
    hosted_family = f"{path.stem}-{HOSTED}"
    for case in cases:
        goal = f"time_workload({case})"
        for record in race(path, path.stem, case, goal, commands, limit, rounds):
            if record.solver == HOSTED:
                yield replace(record, family=hosted_family, solver=OURS)
                continue
            yield record
            if record.solver == SWI and HOSTED in commands:
                yield replace(record, family=hosted_family)


def time_linear_programs(path: Path, cases: list[str], limit: float, rounds: int) -> Iterator[Record]:
    """SWI-Prolog's side only, which tells one constraint at a time. Ours runs through C++."""
    family = f"{path.stem}-stepwise"
    if peer := swipl():
        for case in cases:
            yield from race(path, family, case, f"time_minimum({case})", {SWI: peer}, limit, rounds)
