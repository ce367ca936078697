"""Times Prolog goals in the clpq command and in SWI-Prolog, one fresh process for each run."""

import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator

from records import OURS, Record

SWI = "SWI-Prolog"
DRIVER = Path(__file__).with_name("timed.pl")
UNREPEATED_SECONDS = 2.0
LOADING_SECONDS = 2


def swipl() -> list[str] | None:
    if shutil.which("swipl"):
        return ["swipl", "-O", "-q", "--no-tty", "--stack-limit=4g", "-f", "none", "-t", "halt"]
    print(f"{SWI} (swi-prolog-nox) is absent: its side is skipped", file=sys.stderr)
    return None


def fact_names(path: Path, functor: str) -> list[str]:
    return re.findall(rf"^{functor}\((\w+),", path.read_text(encoding="utf-8"), re.MULTILINE)


def run_once(command: list[str], goal: str, path: Path, limit: float) -> tuple[str, float]:
    """Returns a status, and the CPU time that the goal itself reports."""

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
    if found := re.search(r"^(ok|wrong) (\S+)$", process.stdout, re.MULTILINE):
        return (found[1], float(found[2])) if float(found[2]) <= limit else ("timeout", limit)
    return ("timeout", limit) if process.returncode == -9 else ("died", 0)


def race(
    path: Path, case: str, goal: str, commands: dict[str, list[str]], limit: float, rounds: int
) -> Iterator[Record]:
    """The solvers take turns, and the best run of each counts."""
    best: dict[str, tuple[str, float]] = {}
    for _ in range(rounds):
        for solver, command in commands.items():
            known = best.get(solver)
            if known and (known[0] != "ok" or known[1] > UNREPEATED_SECONDS):
                continue
            latest = run_once(command, goal, path, limit)
            if not known or latest[0] != "ok" or latest < known:
                best[solver] = latest
    for solver, (status, seconds) in best.items():
        yield Record(path.stem, case, solver, status, seconds)


def race_workloads(path: Path, cases: list[str], clpq: Path, limit: float, rounds: int) -> Iterator[Record]:
    commands = {OURS: [str(clpq)]}
    if peer := swipl():
        commands[SWI] = peer
    for case in cases:
        yield from race(path, case, f"time_workload({case})", commands, limit, rounds)


def time_linear_programs(path: Path, cases: list[str], limit: float, rounds: int) -> Iterator[Record]:
    """SWI-Prolog's side only: ours runs through the C++ calls."""
    if peer := swipl():
        for case in cases:
            yield from race(path, case, f"time_minimum({case})", {SWI: peer}, limit, rounds)
