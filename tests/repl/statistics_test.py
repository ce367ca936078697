"""The solver's counters and its trace. Counters may come and go, so only work and tells are named."""

import re
from pathlib import Path

from harness import ROOT, Run, check, check_error, clpq, main, script

CHOICES = ROOT / "tests/terms/choices.pl"
GOAL = "{X + Y =< 3}, {X - Y >= 1}, sup(Y, 1)"


def counters(report: str) -> dict[str, int]:
    lines = [re.fullmatch(r" *(\d+) (\w+): .+", line) for line in report.splitlines()]
    assert lines and all(lines), report
    return {line[2]: int(line[1]) for line in lines if line}


def test_report_at_exit() -> None:
    for ending, status in (("true", 0), ("halt", 0), ("halt(7)", 7)):
        run = clpq("--stats", "-g", f"{GOAL}, write(a), {ending}")
        check((run.status, run.out, counters(run.err)["tells"]), (status, "a", 2))
    check_error(clpq("--stats", "-g", f"{GOAL}, throw(up)"), " 2 tells: ")


def test_predicates_agree_with_the_report() -> None:
    run = clpq("-g", f"{GOAL}, statistics, statistics(work, W), statistics(tells, T), write(W-T)")
    check(run.err, clpq("--stats", "-g", GOAL).err)
    check(run.out, f"{counters(run.err)['work']}-2")
    check_error(clpq("-g", "statistics(no_such_counter, _)"), "no_such_counter")


def test_counters_outlast_queries_and_backtracking() -> None:
    run = script(f"?- {GOAL}, fail.\n?- {GOAL}, fail.\n?- statistics(tells, N).")
    check(run, Run(0, "false.\nfalse.\nN = 4.\n"))


def test_calls_without_a_store_count() -> None:
    Path("p.ine").write_text("begin\n3 3 integer\n0 1 0\n0 0 1\n1 -1 -1\nend\n")
    square = "[X, Y], [X >= 0, Y >= 0, X + Y =< 1, X - Y =< 1r2]"
    for words in (
        ("--convert", "p.ine"),
        ("-g", "project([X, Z], [X < Y, Y < Z], _)"),
        ("-g", f"convex_hull({square}, [2, 2], [], _, _)"),
        ("-g", f"generators({square}, _, _, _)"),
    ):
        run = clpq("--stats", *words)
        check((run.status, run.out), (0, clpq(*words).out))
        assert counters(run.err)["work"] > 0, words


def test_trace() -> None:
    traced = clpq("--trace-choices", CHOICES, "-g", "make_choices")
    counted = counters(clpq("--stats", CHOICES, "-g", "make_choices").err)
    names = re.findall(r"^% (\w+): ", traced.err, re.MULTILINE)
    assert 0 < len(names) == traced.err.count("\n") and set(names) <= set(counted), traced
    on, off = (f"set_prolog_flag(trace_choices, {value})" for value in ("true", "false"))
    shown = "current_prolog_flag(trace_choices, true)"
    goal = f"make_choices, {on}, {shown}, make_choices, {off}, make_choices"
    check(clpq(CHOICES, "-g", goal), traced)
    check_error(clpq("-g", "set_prolog_flag(trace_choices, maybe)"), "maybe")


def test_older_programs_and_options() -> None:
    check(script("statistics :- write(own).\n:- statistics."), Run(0, "own"))
    for option in ("--s", "--st", "--sta", "--stac"):
        check(clpq(option, "64m", "-g", "current_prolog_flag(stack_limit, 67108864)"), Run(0, ""))


main(globals())
