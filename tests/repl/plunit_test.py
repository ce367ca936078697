"""The test runner: which tests pass, and what its reports say."""

from harness import Run, check, check_error, main, script

PASSING = """
:- dynamic seen/1.
:- begin_tests(good, [setup(assertz(seen(unit))), cleanup(retractall(seen(_)))]).
helper(good).
test(plain) :- helper(good), seen(unit).
test(bare, X == 1) :- X = 1.
test(true, true((X > 0, X < 2))) :- X = 1.
test(fail, fail) :- fail.
test(throws, throws(oops(_))) :- throw(oops(1)).
test(error, error(type_error(_, a/0))) :- _ is a.
test(all, all(X == [2, 1])) :- member(X, [2, 1]).
test(set, set(X == [1, 2])) :- member(X, [2, 1, 2]).
test(nondet, nondet) :- member(_, [1, 2]).
test(forall, [forall(member(X-Y, [1-2, 2-4])), Z =:= Y]) :- Z is 2*X.
test(setup, [setup(assertz(seen(X))), cleanup(retract(seen(X))), condition(X = t)]) :- seen(t).
test(cleaned) :- \\+ seen(t), assertion(seen(unit)).
test(blocked, blocked(later)) :- fail.
test(condition, condition(fail)) :- fail.
:- end_tests(good).
:- begin_tests(other).
helper(other).
test(own_predicates, all(X == [other])) :- helper(X), \\+ seen(_).
:- end_tests(other).
"""

# A test, what was expected, and what was found.
FAILING = [
    ("test(t) :- fail.", "success", "failure"),
    ("test(t, fail).", "failure", "success"),
    ("test(t, X == 2) :- X = 1.", "2 (compared by ==)", "1"),
    ("test(t, true(atom(X))) :- X = 1.", "atom(1)", "that is false"),
    ("test(t, throws(a)) :- throw(b).", "the exception a", "the exception b"),
    ("test(t, error(_)).", "the exception error(A,B)", "success"),
    ("test(t, all(X == [1, 2])) :- member(X, [2, 1]).", "[1,2] (compared by ==)", "[2,1]"),
    ("test(t, set(X == [1])) :- member(X, [2, 1]).", "[1] (compared by ==)", "[1,2]"),
    ("test(t, setup(fail)).", "the setup succeeds", "failure"),
    ("test(t, nodnet).", "a known test option", "nodnet"),
    ("test(t) :- repeat, fail.", "an end", "past the time limit of 0.5 s"),
    (
        "test(t) :- assertion(1 > 2).",
        "success",
        "the error assertion_failed(1>2) (assertion failed: 1>2)",
    ),
    (
        "test(t, same_constraints(Cs, [X > 0])) :- Cs = [X > 1].",
        "[A>0] (compared by same_constraints)",
        "[A>1]",
    ),
]


def unit(tests: str) -> str:
    return f":- begin_tests(u).\n{tests}\n:- end_tests(u).\n"


def test_every_option() -> None:
    run = script(PASSING, "--test")
    check((run.status, run.err), (0, ""))
    check(run.out.splitlines()[-2:], ["2 skipped", "14 passed, 0 failed"])


def test_failures_show_place_expected_and_found() -> None:
    for test, expected, found in FAILING:
        report = f"s.pl:2:1: test u:t failed\n    expected: {expected}\n    found:    {found}\n"
        run = script(unit(test + "\ntest(next)."), "--test", "--time-limit=0.5")
        check(run, Run(1, report + "1 passed, 1 failed\n"))


def test_choice_points_warn() -> None:
    run = script(unit("test(t) :- member(_, [1, 2])."), "--test")
    check((run.status, run.out), (0, "1 passed, 0 failed\n"))
    assert "left a choice point" in run.err


def test_tap() -> None:
    tests = "test('a # b') :- write('not ok').\ntest(c, forall(member(X, [1]))) :- X = 2.\n"
    lines = [
        "# not ok",
        "ok 1 - u:a \\# b",
        "not ok 2 - u:c for [1]",
        "# s.pl:3:1: test u:c for [1] failed",
        "#     expected: success",
        "#     found:    failure",
        "ok 3 - u:d # SKIP blocked: why",
        "1..3",
        "# 1 skipped",
        "# 1 passed, 1 failed",
    ]
    check(script(unit(tests + "test(d, blocked(why))."), "--tap"), Run(1, "\n".join(lines) + "\n"))


def test_tap_escapes_a_backslash() -> None:
    run = script(unit(r"test('a \\# TODO') :- fail."), "--tap")
    check(run.out.splitlines()[0], r"not ok 1 - u:a \\\# TODO")


def test_run_tests() -> None:
    suite = unit("test(a).\ntest(b) :- fail.")
    check(script(suite, "-g", "run_tests(u:a)"), Run(0, "1 passed, 0 failed\n"))
    check(script(suite, "-g", "run_tests").status, 1)
    check_error(script(suite, "-g", "run_tests(v)"), "no test unit v")


def test_a_suite_that_runs_itself_runs_once() -> None:
    suite = unit("test(a).") + ":- initialization((run_tests, halt))."
    check(script(suite, "--test"), Run(0, "1 passed, 0 failed\n"))


def test_broken_suites_are_errors() -> None:
    check_error(script("p.", "--test"), "found no test")
    check_error(script(unit("test(a).\ntest(b) :- (."), "--test"), "syntax error")


main(globals())
