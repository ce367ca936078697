"""Whole programs: the examples, the workloads, the case files and the paper's listing."""

import shutil
import subprocess
from pathlib import Path

from harness import ROOT, Run, Skip, check, clpq, main

HERE = ROOT / "tests/repl"
RECORDED = [f"{job}-{kind}.pl" for job in ("hull", "project") for kind in ("argsize", "invariants")]
ALL_PASS = Run(0, "2 passed, 0 failed\n")


def listing() -> Path:
    path = ROOT.parent / "shared/paper/listing.pl"
    if not path.exists():
        raise Skip("../shared/paper is absent")
    return path


def test_hull_example() -> None:
    check(clpq(ROOT / "examples/hull.pl"), Run(0, "Hull = [X>=0, X-Y>= -1, X-Y=<0].\n"))


def test_argument_sizes() -> None:
    analyser = ROOT / "examples/argument_sizes.pl"
    lines = clpq(analyser).out.splitlines()
    check(lines[:2], ["append(A,B,C): [C=A+B,A>=0,B>=0]", "quicksort(A,B): [B=A,A>=0]"])
    Path("p.pl").write_text("d([], []).\nd([X|A], [X,X|B]) :- d(A, B).\nloop(X) :- loop(X).\n")
    check(clpq(analyser, "--", "p.pl"), Run(0, "d(A,B): [B=2*A,A>=0]\nloop(A): never succeeds\n"))


def test_workloads() -> None:
    goal = "forall(workload(_, G), G), aggregate_all(count, workload(_, _), 7)"
    check(clpq(ROOT / "cases/programs.pl", "-g", goal), Run(0, ""))


def test_case_files() -> None:
    for name in [*RECORDED, "hull-degenerate.pl", "project-strict.pl"]:
        check(clpq("--test", HERE / "case_files.pl", ROOT / "cases" / name), ALL_PASS)


def test_listing_on_the_recorded_cases() -> None:
    for name in RECORDED:
        check(clpq("--test", listing(), HERE / "case_files.pl", ROOT / "cases" / name), ALL_PASS)


def test_listing_on_the_papers_queries() -> None:
    run = clpq(listing(), ROOT / "cases/behaviour.pl", "-g", "run_tests([paper, store])")
    check((run.status, run.err), (0, ""))
    run = clpq(listing(), stdin="prepare_dump([A, 1, C, 2], [P, Q, R, S], Zs, [], Cs).")
    check(run, Run(0, "Zs = [A, _, C, _],\nCs = [Q=1, S=2].\n"))


def test_swi_prolog_passes_the_portable_suites() -> None:
    if not shutil.which("swipl"):
        raise Skip("SWI-Prolog is absent")
    for name in ("builtins.pl", "engine.pl", "libraries.pl"):
        command = ["swipl", "-q", "-f", "none", "-g", "run_tests", "-t", "halt", str(HERE / name)]
        process = subprocess.run(command, capture_output=True, text=True, check=False)
        assert process.returncode == 0, process.stderr


main(globals())
