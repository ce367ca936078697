"""Files as people save them, and the messages for likely slips."""

from harness import Run, check, check_error, clpq, main, script

PROGRAM = "% café\nlow(X) :- {X >= -1, X =< 3}.\n?- low(X),\n   Y = 'é - x'.\n"
ANSWER = Run(0, "Y = 'é - x',\n{X>= -1, X=<3}.\n")


def saved_forms(text: str) -> list[bytes]:
    windows = text.replace("\n", "\r\n")
    return [
        *(text.encode(code) for code in ("utf-8", "utf-8-sig", "latin-1", "utf-32")),
        *(windows.encode(code) for code in ("utf-8", "utf-16", "utf-16-le", "utf-16-be")),
        ("\ufeff" + text).encode("utf-16-be"),
        text.replace("\n", "\r").encode(),
        text.rstrip().encode(),
        b"#!/usr/bin/env clpq\n" + text.encode(),
    ]


def test_encodings() -> None:
    for saved in saved_forms(PROGRAM):
        check(script(saved), ANSWER)


def test_a_stray_byte_leaves_utf8_alone() -> None:
    check(script(PROGRAM.encode() + b"% \xa9\n"), ANSWER)


def test_encodings_of_piped_input() -> None:
    for saved in saved_forms("{X >= -1, X =< 3},\nY = 'é - x'.\n"):
        check(clpq(stdin=saved), ANSWER)


def test_pasted_from_a_paper() -> None:
    for pasted in ("{X\u00a0≥\u00a0−1, X ≤ 3}", "{X>=−1, X <= 3}", "{X ⩾ –1, 2×X\u2009≤ 6, X ≠ 7}"):
        check(script(PROGRAM.replace("{X >= -1, X =< 3}", pasted)), ANSWER)


def test_quoted_text_is_not_altered() -> None:
    text = "a\u00a0−≤<=\r\t×"
    check(script(f":- write('{text}'), write(\"{text}\").\n"), Run(0, text * 2))


def test_slips_name_the_fix() -> None:
    for text, *parts in [
        ("?- {2X = 4}.", "s.pl:1:6:", "write 2*X"),
        ("?- {X => 4}.", "s.pl:1:7:", "write >="),
        ("?- {0 =< X =< 4}.", "0 =< X, X =< 1"),
        ("?- {speed >= 4}.", "s.pl:1:4:", "write Speed"),
        ("?- X >= 4.", "s.pl:1:6:", "in braces: {A >= B}"),
        ("?- X ≤ 4.", "in braces"),
        ("{X >= 4, X < 9}.", "starts with ?-"),
        ("p(1)\np(2).", "s.pl:1:5:", "missing full stop"),
        ("?- true", "missing full stop"),
        ("?- convex_hul(_, _, _, _, _, _).", "did you mean convex_hull/6"),
        ("?- dump(_, _).", "did you mean dump/3?"),
        ("?- X = ‘a’.", "typographic quote"),
    ]:
        check_error(script(text), *parts)
    assert "write {X+1=3}" in script("?- X + 1 = 3.").err


def test_errors_show_the_line_and_loading_goes_on() -> None:
    run = script("p(1).\np(é 2).\nq :- 3.\np('3).\np(4).\n?- findall(X, p(X), L).\n")
    check(run.out, "L = [1, 4].\n")
    check_error(run, "s.pl:2:5: error: syntax error", "    p(é 2).\n        ^\n")
    check_error(run, "s.pl:3:1: error: type error", "s.pl:4:3: error: syntax error: this quote")


def test_errors_point_into_the_running_clause() -> None:
    run = script("p(X) :-\n    true,\n    lenght(X, 1).\n?- maplist(p, [_]).\n")
    check_error(run, "s.pl:3:5: error: unknown procedure lenght/2", "s.pl:4:1: note: called from")


def test_warnings() -> None:
    run = script("p(X, _Y).\nq.\np(1, 2).\n")
    check(run.status, 0)
    assert "s.pl:1:3: warning: singleton variables: X\n" in run.err
    assert "s.pl:3:1: warning: the clauses of p/2 are not together" in run.err


main(globals())
