"""Times Prolog goals in the clpq command and in SWI-Prolog, one fresh process for each run."""

import re
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from records import OURS, Record
from settings import Settings

SWI = "SWI-Prolog"
HOSTED = "in-swipl"
DRIVER = Path(__file__).with_name("timed.pl")
UNREPEATED_SECONDS = 2.0
LOADING_SECONDS = 2

Job = tuple[list[str], str]  # a command and a goal


@dataclass(frozen=True, order=True)
class Run:
    status: str
    seconds: float
    peak_bytes: int = 0

    @property
    def ok(self) -> bool:
        return self.status == "ok"

    def record(self, family: str, case: str, solver: str) -> Record:
        return Record(family, case, solver, self.status, self.seconds, self.peak_bytes)


def swipl(settings: Settings) -> list[str] | None:
    return None if settings.skips(SWI) else installed_swipl()


def installed_swipl() -> list[str] | None:
    if shutil.which("swipl"):
        return ["swipl", "-O", "-q", "--no-tty", "--stack-limit=4g", "-f", "none", "-t", "halt"]
    print(f"{SWI} (swi-prolog-nox) is absent: its side is skipped", file=sys.stderr)
    return None


def fact_names(path: Path, functor: str) -> list[str]:
    return re.findall(rf"^{functor}\((\w+),", path.read_text(encoding="utf-8"), re.MULTILINE)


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


def best_runs(path: Path, jobs: dict[str, Job], limit: float, rounds: int) -> dict[str, Run]:
    """The jobs take turns, and the best run of each counts."""
    best: dict[str, Run] = {}
    for _ in range(rounds):
        for name, (command, goal) in jobs.items():
            known = best.get(name)
            if known and (not known.ok or known.seconds > UNREPEATED_SECONDS):
                continue
            latest = run_once(command, goal, path, limit)
            if not known or not latest.ok or latest < known:
                best[name] = latest
    return best


def race_workloads(path: Path, clpq: Path, library: Path, settings: Settings) -> Iterator[Record]:
    """Our library inside SWI-Prolog is a family of its own, against the same runs of the peer."""
    commands = {OURS: [str(clpq)]} if settings.wants(path.stem) else {}
    if settings.wants(f"{path.stem}-{HOSTED}") and (host := installed_swipl()):
        if (library / "clpq4pl.so").exists():
            commands[f"{OURS}:{HOSTED}"] = [*host, "-p", f"library={library}"]
        else:
            print("our library for SWI-Prolog is not built: it is skipped", file=sys.stderr)
    if commands and (peer := swipl(settings)):
        commands[SWI] = peer
    for case in filter(settings.selects, fact_names(path, "workload")):
        jobs = {solver: (command, f"time_workload({case})") for solver, command in commands.items()}
        runs = best_runs(path, jobs, settings.limit, settings.rounds)
        yield from (run.record(path.stem, case, solver) for solver, run in runs.items())


def time_linear_programs(path: Path, settings: Settings) -> Iterator[Record]:
    """SWI-Prolog's side only, which tells one constraint at a time. Ours runs through C++."""
    family = f"{path.stem}-stepwise"
    cases = [case for case in fact_names(path, "lp_case") if settings.selects(case)]
    if cases and settings.wants(family) and (peer := swipl(settings)):
        for case in cases:
            jobs = {SWI: (peer, f"time_minimum({case})")}
            run = best_runs(path, jobs, settings.limit, settings.rounds)[SWI]
            yield run.record(family, case, SWI)
