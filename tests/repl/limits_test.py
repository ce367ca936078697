"""Huge, deep, cyclic and endless input ends in an answer or a named error, under a memory cap."""

import random

from harness import IS_SANITIZED, Run, Skip, check, check_error, clpq, main, script

# Far beyond the C++ stack in either case.
DEEP = 200_000 if IS_SANITIZED else 3_000_000
LONG = 10_000 if IS_SANITIZED else 100_000


def test_nested_brackets() -> None:
    check(script(f"?- X = {'(' * DEEP}1{')' * DEEP}."), Run(0, "X = 1.\n"))
    check_error(script(f"?- X = {'[' * DEEP}."), "syntax error")


def test_deep_terms() -> None:
    term = "-(" * (DEEP // 5) + "2" + ")" * (DEEP // 5)
    uses = "copy_term(T, C), C == T, assertz(q(C)), q(T), {X = T}, X =:= T, write(X), write(T)"
    run = script(f"p({term}).\n:- p(T), {uses}.")
    check(run, Run(0, "2" + "- " * (DEEP // 5) + "2"))
    check_error(script(f"?- {{1 = {'abs(' * 5000}_{')' * 5000}}}."), "nesting", "1000")


def test_long_sum() -> None:
    terms = "+".join(f"X{i}" for i in range(LONG))
    check(script(f"?- {{{terms} =< 1}}, copy_term({terms}, _)."), Run(0, f"{{{terms}=<1}}.\n"))


def test_long_list() -> None:
    items = ",".join(map(str, range(10 * LONG)))
    run = script(f"p([{items}]).\n:- p(L), copy_term(L, C), msort(C, L), write(C).")
    check(run, Run(0, f"[{items}]"))


def test_numbers() -> None:
    check_error(script("?- X = 1.0e999999999999."), "exponent is past the limit")
    for goal in ("_ is 7^(10^14)", "_ is 1 << 10^14", "{_ = 7^(10^14)}"):
        check_error(clpq("-g", goal), "number_bits")
    for goal in ("length(_, 1000000000000)", "functor(_, f, 500000000)"):
        check_error(clpq("-g", goal), "stack_limit")


def test_long_numerals() -> None:
    digits = "7" * 30_000_000
    for numeral in (digits, f"0x{digits}", f"1r{digits}", f"{digits}r2"):
        run = script(f"?- X = {numeral}.\n?- X = 1.")
        check_error(run, "s.pl:1:8", "number_bits = 4194304")
        check(run.out, "X = 1.\n")
    lowered = ":- set_prolog_flag(number_bits, 1000).\n"
    for goal in ("atom_number('%s', _)", 'number_codes(_, "%s")', "term_to_atom(_, '%s')"):
        check_error(script(f"{lowered}:- {goal % ('7' * 400)}."), "number_bits")
    longest = f":- X = {'0' * 5000}{2**1000 - 1}, write(X)."
    check(script(lowered + longest), Run(0, str(2**1000 - 1)))
    raised = f":- set_prolog_flag(number_bits, 5000000).\n:- {digits[:1_300_000]} > 0."
    check(script(raised), Run(0, ""))


def test_chains_of_products() -> None:
    count = DEEP // 3
    for link, root in (("/3", "P"), ("/(1+2)", "P"), ("/3+1)", "(3 - P) rdiv 2")):
        term = "(" * count * link.endswith("1)") + "X" + link * count
        check(script(f":- {{1 = {term}}}, P is 3^{count}, X =:= {root}."), Run(0, ""))
    lowered = ":- set_prolog_flag(number_bits, 1000).\n"
    for link in ("/3", "/(1+2)", "*3"):  # 3^630 has 999 bits.
        check(script(f"{lowered}:- {{1 = _{link * 630}}}."), Run(0, ""))
        for count in (631, 100_000):
            check_error(script(f"{lowered}:- {{1 = _{link * count}}}."), "number_bits")
    check(script(f"{lowered}:- {{1 = X{'*3' * 1200}{'/3' * 600}}}, X =:= 1 rdiv 3^600."), Run(0, ""))
    wide = "+".join(["2*_"] * 2000)
    check(script(f":- N is 3^50000, {{N*({wide}) >= 0}}."), Run(0, ""))


def test_cyclic_terms() -> None:
    for goal in (
        "X = X + 1, {_ = X}",
        "X = (_ > 0, X), {X}",
        "X = (_ > 0 ; X), {X}",
        "X = (_ > 0 ; X), entailed(X)",
        "X = X * X, inf(X, _)",
        "X = -X, project([], [X = 1], _)",
        "X = X + 1, _ is X",
        "X = f(X), assertz(X)",
    ):
        check_error(clpq("-g", goal), "a cyclic term")
    check_error(clpq("-g", "L = [_ > 0|L], project([], L, _)"), "expected list")


def test_exponential_terms() -> None:
    program = "twice(0, X, X) :- !.\ntwice(N, X, Y) :- M is N - 1, twice(M, X + X, Y).\n"
    for goal in ("{T = 0}", "_ is T", "write(T)", "assertz(p(T))"):
        check_error(script(f"{program}:- twice(99, 1, T), {goal}."), "term_size")
    check(script(f"{program}:- twice(99, _, T), copy_term(T, C), C = T."), Run(0, ""))


def test_runaway_recursion() -> None:
    for program in (
        "p :- p, p.",
        "p :- p.\np.",
        "p :- q(_).\nq(X) :- {Y > X}, q(Y).",
        "p :- findall(X, between(1, inf, X), _).",
    ):
        queries = "?- catch(p, error(E, _), true).\n?- p.\n?- {X = 1}."
        run = script(f"{program}\n{queries}", "--stack-limit=8m")
        check(run.out, "E = resource_error(stack_limit).\nX = 1.\n")
        check_error(run, "8 MiB", "--stack-limit")
    check(clpq("-g", "current_prolog_flag(stack_limit, 1073741824)"), Run(0, ""))


def test_loops_run_in_constant_space() -> None:
    if IS_SANITIZED:
        raise Skip("a sanitizer keeps freed memory")
    program = "p(0) :- !.\np(N) :- \\+ \\+ {_ > N}, M is N - 1, p(M).\n:- p(1000000)."
    check(script(program, "--stack-limit=8m"), Run(0, ""))


def test_exhausted_system_memory() -> None:
    if IS_SANITIZED:
        raise Skip("a sanitizer cannot run under a memory cap")
    queries = "between(1, inf, N), X is 3^100000 + N, assertz(p(X)), fail.\nX = 1.\n"
    run = clpq(stdin=queries, memory=200 << 20)
    check(run.out, "X = 1.\n")
    check_error(run, "the system has no more memory")


def test_memory_shortage_caught_again_and_again() -> None:
    if IS_SANITIZED:
        raise Skip("a sanitizer cannot run under a memory cap")
    program = "grow(X) :- {Y = X + 3^100000, Y >= 0}, grow(Y).\n"
    program += ":- forall(between(1, 8, _), catch(grow(_), error(resource_error(_), _), write(x))).\n"
    check(clpq("-g", "[user]", stdin=program, memory=200 << 20), Run(0, "x" * 8))


def test_time_limit() -> None:
    # Even weights never sum to an odd number, which branching may be slow to find.
    total = " + ".join(f"{2 * (1000 + 37 * i)}*X{i}" for i in range(40))
    picks = ", ".join(f"X{i}" for i in range(40))
    search = f"maplist([X]>>{{X >= 0, X =< 1}}, [{picks}]), {{{total} + S = 68001, S >= 0, S < 1r2}}"
    queries = f"catch((repeat, fail), _, true).\n{search}, repeat, bb_inf([{picks}], S, _), fail.\n"
    run = clpq("--time-limit", "0.2", stdin=queries + "X = 1.\n")
    check(run.out, "X = 1.\n")
    check_error(run, "stdin:1:1: error: past the time limit of 0.2 s", "stdin:2:1: error: past")


def test_noise() -> None:
    check(script(random.Random(1).randbytes(100_000)).status, 2)


main(globals())
