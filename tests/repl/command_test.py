"""Options, exit statuses, answers, and loading."""

import os
import subprocess
from pathlib import Path

from harness import CLPQ, Run, check, check_error, clpq, main, script


def test_help_and_version() -> None:
    assert "--time-limit" in clpq("--help").out
    assert clpq("--version").out.startswith("clpq 0.")


def test_bad_options() -> None:
    check_error(clpq("--nope"), "unknown option --nope")
    check_error(clpq("-g"), "-g needs a value")
    check_error(clpq("--time-limit", "soon"), "takes seconds")
    check_error(clpq("--stack-limit=-1"), "takes a size")
    check_error(clpq("absent.pl"), "no readable file 'absent.pl'")
    check_error(clpq("."), "no readable file")


def test_goals_run_in_order_after_loading() -> None:
    Path("a.pl").write_text("p(1).")
    check(clpq("-g", "p(X), write(X)", "a", "-g", "write(2).", stdin="write(3)."), Run(0, "12"))


def test_exit_status() -> None:
    failed = clpq("-g", "X = 1, X = 2", "-g", "write(later)")
    check((failed.status, failed.out), (1, ""))
    assert "the goal failed: X=1,X=2" in failed.err
    check_error(clpq("-g", "throw(up)"), "unhandled exception: up")
    check(clpq("-g", "halt(7)").status, 7)
    check(script("?- fail."), Run(0, "false.\n"))
    check(script(":- fail.").status, 1)
    check(script("p(.\n", "-g", "true").status, 2)
    check(script("p(.\n:- halt.").status, 2)
    check(clpq(stdin="nope.\ntrue.\n").status, 2)


def test_answers() -> None:
    for query, answer in {
        "true": "true",
        "X = f(Y, 'a b', \"s\", [1, 2]), Y = Z": "X = f(Y, 'a b', \"s\", [1, 2]),\nY = Z",
        "X = f(_, A, A), A = g(_B), length(L, 1), M = L": (
            "X = f(_, g(_B), g(_B)),\nA = g(_B),\nL = [_A],\nM = [_A]"
        ),
        "X = (a :- b), Y = ++ ": "X = (a:-b),\nY = ++ ",
        "{X + Y = 1, X >= _Z, _Z > 1r2}": "{Y=1-X, X>1r2}",
        "length(L, 1), L = [_X], {_X >= 0}": "L = [_X],\n{_X>=0}",
        "{Y >= 1}, minimize(X*Y)": "{Y>=1},\nminimize(X*Y)",
        "X = f(X)": "X = f(...)",
        "write(a)": "a\ntrue",
    }.items():
        check(clpq(stdin=f"{query}.\n"), Run(0, f"{answer}.\n"))
    assert "still wait" in clpq(stdin="{_X * _Y = 2}.\n").err


def test_piped_queries() -> None:
    queries = "% note\n?- X =\n  'a.\nb'. Y = 2.\nbetween(1, inf, N).\n;\nZ = 1.\n;\nhalt.\nno."
    answers = "X = 'a.\\nb'.\nY = 2.\nN = 1.\nN = 2.\nZ = 1.\nfalse.\n"
    check(clpq(stdin=queries), Run(0, answers))
    check(clpq(stdin="[user].\np(1).\nend_of_file.\np(X).\n"), Run(0, "true.\nX = 1.\n"))
    check_error(clpq(stdin="true.\n\nX = (.\n"), "stdin:3:6: error")
    check(clpq(stdin="print(f(_)).\n"), clpq(stdin="print(f(_)).\n"))


def test_each_answer_comes_before_the_next_query() -> None:
    with subprocess.Popen([CLPQ], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        process.stdin.write(b"member(X, [1, 2]).\n")
        process.stdin.flush()
        check(process.stdout.readline(), b"X = 1.\n")


def test_closed_output_is_no_signal() -> None:
    reader, writer = os.pipe()
    os.close(reader)
    process = subprocess.run([CLPQ, "-g", "repeat, nl, fail"], stdout=writer, check=False)
    os.close(writer)
    check(process.returncode, 2)


def test_directives() -> None:
    Path("lib").mkdir()
    Path("lib/once.pl").write_text(":- write(once).\n:- include(part).\n")
    Path("lib/part.pl").write_text("part(1).\n")
    program = """
        :- module(m, [op(700, xfx, ~>)]).
        :- use_module(library(clpq)), use_module(library(lists), [member/2]).
        :- use_module(library(apply)), use_module(library(plunit)).
        :- initialization(late).
        :- ensure_loaded(lib/once), ensure_loaded('lib/once.pl').
        :- dynamic d/1, e/2.
        :- discontiguous p/1.
        :- style_check(-singleton).
        p(a ~> b).
        late :- part(X), \\+ d(Y), write(X).
        p(2).
    """
    check(script(program), Run(0, "once1"))


def test_main_takes_arguments() -> None:
    program = ":- initialization(main, main).\nmain :- current_prolog_flag(argv, A), print(A)."
    Path("m.pl").write_text(program)
    check(clpq("m.pl", "--", "-g", "b", stdin="true."), Run(0, "['-g',b]"))


def test_clpr_is_solved_exactly() -> None:
    run = script(":- use_module(library(clpr)).\n?- {X = Y/3}, Y = 0.5.")
    check((run.status, run.out), (0, "X = 1r6,\nY = 0.5.\n"))
    assert "solved exactly" in run.err
    check_error(script(":- use_module(library(clpfd))."), "library(clpfd)")


def test_clpr_reports_an_irrational_solution() -> None:
    for equation in ["D*D = 2", "2^_Y = 3"]:
        check_error(clpq("-g", f"use_module(library(clpr)), {{{equation}}}"), "irrational", "exact")


def test_notes_on_what_an_answer_hides() -> None:
    for goal, status, part in [
        ("{X*Y = 2}", 0, "nonlinear constraints that still wait"),
        ("minimize(X*Y)", 0, "objective that still waits"),
        ("{X > 0}, sup(X, _)", 1, "sup/2 failed because the objective is unbounded"),
        ("{X > 1r2}, minimize(X)", 1, "not attained: solutions only approach 1r2"),
        ("{X >= 0, X*Y = 2}, inf(X, _)", 0, "over the linear constraints alone"),
    ]:
        run = clpq("-g", goal)
        check((run.status, part in run.err), (status, True))
        check(part in clpq(stdin=goal + ".\n").err, "still wait" not in part)
    for goal in ["\\+ sup(_, _), fail", "{X >= 0, _*_ = 2}, inf(X, _), fail"]:
        check("note" in clpq("-g", goal).err, False)


def test_own_definitions_override_the_library() -> None:
    program = "append(_, _, mine).\nproject(_, _, mine).\n"
    queries = "?- append([], [], A), project([], [], B), append([[1], [2]], C)."
    check(script(program + queries), Run(0, "A = mine,\nB = mine,\nC = [1, 2].\n"))


def test_loading_again_replaces() -> None:
    Path("a.pl").write_text("p(1).")
    check(clpq("a.pl", "-g", "[a], findall(X, p(X), L), print(L)"), Run(0, "[1]"))
    assert "this replaces p/1" in script("p(2).", "a.pl").err
    check_error(script(":- include(s)."), "being loaded")


def test_every_predicate_has_help() -> None:
    goal = "'$predicates'(All), forall(member(P, All), with_output_to(string(_), help(P)))"
    check(clpq("-g", goal), Run(0, ""))
    assert "polyhedra" in clpq("-g", "help").out
    assert "unsat_core(" in clpq("-g", "help(polyhedra)").out


def test_clocks() -> None:
    ticks = "statistics(cputime, A), length(_, 1000), statistics(cputime, B), B > A"
    run = clpq("-g", f"time(forall(between(1, 20, _), ({ticks})))")
    check(run.status, 0)
    assert "inferences" in run.err


main(globals())
