"""Input, make/0, sample/2, loading on demand, and the errors for what the command leaves out."""

import os
import subprocess
from pathlib import Path

from harness import CLPQ, Run, check, check_error, clpq, main, script


def test_read() -> None:
    goal = "read(A), read_term(B, [variable_names(['X'=x])]), read(C), writeq([A, B, C])"
    check(clpq("-g", goal, stdin="a. f(X,\nX).\n"), Run(0, "[a,f(x,x),end_of_file]"))
    check(clpq(stdin="read(X).\nfoo.\nY = 1.\n"), Run(0, "X = foo.\nY = 1.\n"))
    goal = "catch(read(_), error(syntax_error(_), _), write(bad)), read(X), write(X)"
    check(clpq("-g", goal, stdin="a b.\nc.\n"), Run(0, "badc"))


def test_make_reloads_what_changed() -> None:
    Path("a.pl").write_text(":- include(b).")
    Path("b.pl").write_text("p(1).")
    Path("c.pl").write_text(":- writeln(loaded).")
    pipe = subprocess.PIPE
    with subprocess.Popen([CLPQ, "a", "c"], stdin=pipe, stdout=pipe, text=True) as process:
        assert process.stdin and process.stdout
        process.stdin.write("p(X).\n")
        process.stdin.flush()
        check(process.stdout.readline() + process.stdout.readline(), "loaded\nX = 1.\n")
        Path("b.pl").write_text("p(2).")
        os.utime("b.pl", (1, 1))
        check(process.communicate("make, p(X).\n", timeout=20)[0], "X = 2.\n")


def test_sample() -> None:
    goal = (
        "{X > 0, X < 1, X =\\= 1/2, Y = 2*X}, sample([X, Y, X + 1, 3], [A, B, C, 3]),"
        "var(X), X = A, Y == B, C =:= A + 1"
    )
    check(clpq("-g", goal), Run(0, ""))


def test_programs_override_what_loads_on_demand() -> None:
    text = ":- op(0, xfx, is).\nis_ordset(me).\n:- list_to_assoc([a-1], _), is_ordset(X), write(X)."
    check(script(text), Run(0, "me"))
    check(clpq("-g", "predicate_property(gensym(_, _), defined)"), Run(0, ""))


def test_assignment_changes_one_argument() -> None:
    text = "p :- T = f(X, X), X = 1, setarg(1, T, 2), write(T-X).\n:- p."
    check(script(text), Run(0, "f(2,1)-1"))
    check_error(clpq("-g", "nb_setarg(1, f(a), g(_))"), "only ground values")
    check_error(clpq("-g", "T = f(a), nb_setarg(1, T, g(b)), T = f(G), setarg(1, G, c)"), "copy it")


def test_errors_name_what_is_missing() -> None:
    for text, part in [
        (":- table p/1.", "tabling"),
        (":- freeze(_, true).", "coroutines"),
        (":- current_module(_).", "modules"),
        ("p(_{a: 1}).", "dicts"),
        (":- use_module(library(chr)).", "CHR"),
        ("a <=> b.", "CHR"),
        (":- use_module(library(clpfd)).", "solvers other than"),
        (":- read_line_to_string(user_input, _).", "library(readutil)"),
    ]:
        check_error(script(text), part, "scripts/swipl")


def test_occurs_check_warns_and_the_program_goes_on() -> None:
    run = clpq("-g", "set_prolog_flag(occurs_check, true), write(on)")
    check((run.status, run.out, "unify_with_occurs_check/2" in run.err), (0, "on", True))


main(globals())
