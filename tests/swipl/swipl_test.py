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
CLPQ_LIBRARY = "use_module(library(clpq))"
EPOCH_AT_EACH_TELL = "create_prolog_flag(clpq_epoch_size, 0, [])"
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


def test_exactness() -> None:
    prove("use_module(library(clpq))", EXTRA, consult(ROOT / "cases/exactness.pl"), "run_tests")


def test_field() -> None:
    prove(EXTRA, consult(ROOT / "cases/field.pl"), "run_tests")


def test_real_numbers() -> None:
    prove("use_module(library(clpq))", consult(ROOT / "tests/repl/reals.pl"), "run_tests")


def test_bridge() -> None:
    prove(consult(ROOT / "tests/terms/bridge.pl"), "run_tests")


def test_statistics_agree_with_the_command() -> None:
    choices = ROOT / "tests/terms/choices.pl"
    words: list[str | Path] = [CLPQ, "--stats", "--trace-choices", choices, "-g", "make_choices"]
    expected = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    redirect = "set_stream(user_output, alias(user_error))"
    traced = "clpq_trace_choices(true), make_choices, clpq_statistics"
    silent = "clpq_trace_choices(false), make_choices"
    assert expected.startswith("% ")
    assert prove(EXTRA, consult(choices), redirect, traced, silent) == expected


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


def test_habits() -> None:
    prove(consult(ROOT / "cases/swipl-habits.pl"), "run_tests")


def test_short_epochs() -> None:
    for path in (ROOT / "cases/behaviour.pl", ROOT / "cases/swipl-habits.pl"):
        prove(EPOCH_AT_EACH_TELL, EXTRA, consult(path), "run_tests")


def test_random_goals_agree_with_the_stock_library() -> None:
    """On about one seed in a thousand, such as 394, the stock library loses a bound in a unification."""
    goals = (consult(HERE / "mixed.pl"), "run_mixed(350)")
    stock = run("swipl", *QUIET, "-g", ", ".join(goals), "-t", "halt").splitlines()
    assert len(stock) == 350
    assert prove(*goals).splitlines() == stock
    assert prove(EPOCH_AT_EACH_TELL, *goals).splitlines() == stock


def test_dead_variables_are_freed() -> None:
    loop = "thread_create(dropped_variables(100000), T, [stack_limit(8 000 000)]), thread_join(T)"
    prove(consult(ROOT / "cases/swipl-loads.pl"), loop)


def test_tightening_does_not_grow_a_copy() -> None:
    prove(consult(ROOT / "cases/swipl-loads.pl"), "tighten(500, X), term_size(X, Size), Size < 100")


def test_store_in_an_early_exit_hook() -> None:
    hook = "thread_at_exit(({Y >= 2}, inf(Y, N), thread_send_message(main, least(N))))"
    prove(CLPQ_LIBRARY, f"thread_create(({hook}, {{_ >= 1}}), T), thread_join(T)",
          "thread_get_message(main, least(2), [timeout(5)])")


def test_huge_input_is_refused() -> None:
    double = "numlist(1, 100, Is), foldl([_, A, B]>>(B =.. [{}, A, A]), Is, _ >= 0, F)"
    refused = "catch(({}, fail), error(resource_error(_), _), true)"
    for name, goal in (("','", "{F}"), (";", "{F}"), (";", "entailed(F)")):
        prove(CLPQ_LIBRARY, f"{double.format(name)}, {refused.format(goal)}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wide.ine"
        path.write_text("begin\n0 200000000 integer\nend\n")
        prove(EXTRA, refused.format(f"read_polyhedron('{path}', _, _)"))


def test_sandbox() -> None:
    prove(CLPQ_LIBRARY, EXTRA, "use_module(library(sandbox))",
          "safe_goal(({X >= 1}, inf(X, _), dump([X], _, _), project([X], [], _)))",
          "\\+ catch(safe_goal(read_polyhedron(file, _, _)), _, fail)")


def test_proofs() -> None:
    prove(CLPQ_LIBRARY, EXTRA,
          "{X >= 0, 2*X =< 5}, shadow_prices(sup(3*X), 15r2, Sum), Sum == [3r2*(2*X =< 5)]",
          "{X >= 4}, why_inconsistent([X =< 1], Sum), Sum == [1*(X >= 4), -1*(X =< 1)]",
          "{X >= 0, X =\\= 0}, why_entailed(X > 0, excluded(_, _, _)), \\+ why_entailed(X > 1, _)")


def test_big_numbers_in_a_signal_handler() -> None:
    handler = "( Big is 7^200, {X = Big*Y, Y >= Big}, nb_setval(kept, X) )"
    prove(CLPQ_LIBRARY, f"forall(between(1, 20, _), ( alarm(0.001, {handler}, _, [remove(true)]),"
          " _ is powm(3, 7^1500, 11^1500 + 2), sleep(0.002) ))",
          "nb_getval(kept, X), inf(X, Least), Least =:= 7^400")


def test_saved_state() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, state = Path(folder) / "main.pl", Path(folder) / "main"
        source.write_text(":- use_module(library(clpq)).\nmain :- {2*X >= 1}, dump([X], [x], Cs), print(Cs).\n")
        run("swipl", "-p", f"library={LIBRARY}", "--foreign=save", "--goal=main", "--toplevel=halt", "-o", state, "-c", source)
        assert run("swipl", "-x", state) == "[x>=1r2]"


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
