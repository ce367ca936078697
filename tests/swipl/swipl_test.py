"""Tests library(clpq) inside SWI-Prolog, and reports in TAP.

The arguments are the clpq command and clpq4pl.so, which has the Prolog files beside it.
"""

import random
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
CLPQ = Path(sys.argv[1]).absolute()
LIBRARY = Path(sys.argv[2]).absolute().parent
QUIET: list[str | Path] = ["-q", "-f", "none", "--no-tty"]
EXTRA = "use_module(library(clpq_extra))"


class Skip(Exception):
    pass


def run(*command: str | Path, stdin: str = "") -> str:
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, f"status {done.returncode}\n{done.stdout}{done.stderr}"
    return done.stdout


def swipl(*words: str | Path, stdin: str = "") -> str:
    options = ["--on-error=status", "-p", f"library={LIBRARY}"]
    return run("swipl", *QUIET, *options, *words, stdin=stdin)


def prove(*goals: str) -> str:
    exact = "current_prolog_flag(clpq_exact, true)"
    return swipl(*(word for goal in (*goals, exact) for word in ("-g", goal)), "-t", "halt")


def consult(path: Path) -> str:
    return f"consult('{path}')"


def test_behaviour() -> None:
    prove(EXTRA, consult(ROOT / "cases/behaviour.pl"), "run_tests")


def test_field() -> None:
    prove(EXTRA, consult(ROOT / "cases/field.pl"), "run_tests")


def test_living_in_prolog() -> None:
    prove(consult(HERE / "host.pl"), "run_tests")


def test_workloads() -> None:
    prove(consult(ROOT / "cases/programs.pl"), "forall(workload(_, Goal), Goal)")


def test_listing() -> None:
    listing = ROOT.parent / "shared/paper/listing.pl"
    if not listing.exists():
        raise Skip("../shared/paper is absent")
    residue = "use_module(library(clpq_extra), [call_residue/2])"
    prove(residue, consult(listing), consult(ROOT / "cases/behaviour.pl"), "run_tests(paper)")


def test_autoloading() -> None:
    assert prove(consult(HERE / "autoloaded.pl"), "half(X), print(X)") == "1r2"


def test_clpr_beside_it() -> None:
    ours, theirs = "use_module(library(clpq))", "use_module(library(clpr), [])"
    goal = "clpr:{X >= 1.5}, {Y >= 3r2}, dump([X], [x], A), dump([Y], [y], B), print(A-B)"
    assert prove(ours, theirs, goal) == prove(theirs, ours, goal) == "[x>=1.5]-[y>=3r2]"


def test_toplevel() -> None:
    answer = swipl("-g", "use_module(library(clpq))", stdin="{X > _Y}, {_Y > 1}, _Y = 2.\n")
    assert "{X>2}" in answer, answer


def test_script_passes_a_library_path_on() -> None:
    """A copy of the script runs with a setup that builds nothing."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(ROOT / "scripts/swipl", folder)
        (folder / "setup.sh").write_text(
            f"build={name}/build command_packages=(none)\n"
            "install_packages() { :; }\nwith_build_lock() { :; }\n"
        )
        (folder / "build/swipl").mkdir(parents=True)
        (folder / "build/swipl/library").symlink_to(LIBRARY)
        (folder / "own.pl").write_text(":- module(own, []).\n:- use_module(library(clpq)).\n")
        goal = "use_module(library(own)), current_prolog_flag(clpq_exact, X), print(X)"
        words = ["-p", f"library={name}", "-g", goal, "-t", "halt"]
        assert run(folder / "swipl", *QUIET, *words) == "true"


def random_steps(pick: random.Random, names: list[str], count: int) -> str:
    """Prints the bounds of all variables after each step."""
    steps = []
    for _ in range(count):
        x, y, z = (pick.choice(names) for _ in range(3))
        kind = pick.random()
        if kind < 0.5:
            relation = pick.choice(["=<", "=<", ">=", ">=", "<", ">", "=", "=\\="])
            a, b, c = (pick.randint(-3, 3) for _ in range(3))
            step = f"try({{({a})*{x} + ({b})*{y} {relation} {z} + ({c})}})"
        elif kind < 0.7:
            step = f"try({x} = {pick.choice([y, z, str(pick.randint(-2, 2))])})"
        elif kind < 0.9:
            new = [f"V{pick.getrandbits(40)}" for _ in range(2)]
            old, copy = f"{x}-{y}", "-".join(new)
            step = pick.choice([f"copy_term({old}, {copy})", f"findall({old}, true, [{copy}])"])
            names = names + new
        else:
            step = f"\\+ \\+ ({random_steps(pick, names, 3)})"
        shown = names if pick.random() < 0.3 else []
        steps.append(f"{step}, show([{', '.join(shown)}])")
    return ", ".join([*steps, f"show([{', '.join(names)}])"])


def test_random_sequences_agree_with_the_command() -> None:
    count = 300
    clauses = [
        f"sequence({seed}) :- {random_steps(random.Random(seed), list('ABCD'), 12)}.\n"
        for seed in range(count)
    ]
    with tempfile.NamedTemporaryFile("w", suffix=".pl") as file:
        file.write((HERE / "sequences.pl").read_text() + "".join(clauses))
        file.flush()
        goal = f"run_sequences({count})"
        expected = run(CLPQ, "-g", goal, file.name).splitlines()
        found = prove("style_check(-singleton)", consult(Path(file.name)), goal).splitlines()
    assert len(expected) == len(found) == count
    for ours, theirs in zip(found, expected):
        assert ours == theirs, f"\n{ours}\n{theirs}"


def main() -> int:
    tests = {name: test for name, test in globals().items() if name.startswith("test_")}
    print(f"1..{len(tests)}")
    status = 0
    for number, (name, test) in enumerate(tests.items(), 1):
        try:
            test()
            print(f"ok {number} {name}")
        except Skip as reason:
            print(f"ok {number} {name} # SKIP {reason}")
        except (AssertionError, subprocess.TimeoutExpired):
            traceback.print_exc()
            print(f"not ok {number} {name}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
