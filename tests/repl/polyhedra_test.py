"""The files of cdd and lrs, and the predicates on polyhedra that go with them."""

import random
import shutil
import subprocess
from pathlib import Path

from harness import Run, Skip, check, check_error, clpq, main

ROWS = "0 1 0\n0 0 1\n3 -2 -2\n"
TRIANGLE = f"H-representation\nbegin\n3 3 integer\n{ROWS}end\n"
CORNERS = "V-representation\nbegin\n 3 3 rational\n 1 0 0\n 1 0 3/2\n 1 3/2 0\nend\n"


def convert(text: str | bytes) -> Run:
    Path("p.ine").write_bytes(text.encode() if isinstance(text, str) else text)
    return clpq("--convert", "p.ine")


def converted(text: str) -> str:
    run = convert(text)
    check((run.status, run.err), (0, ""))
    return run.out


def test_habits_of_lrs_and_cddlib() -> None:
    square = "begin\n2 3 integer\n1 -1 0\n1 0 -1\nend\n"
    check(converted("square nonnegative\n" + square), converted("nonnegative\n" + square))
    points = converted("V-representation\n" + square)
    check(converted("hull\n" + square), points)
    check(converted(square + "hull\n"), points)
    check(converted("linearity 2 1,2\n" + square), converted("linearity 2 1 2\n" + square))
    again = "V-representation\nbegin\n***** 3 rational\n"
    check(converted(f"{again}1 5 5\n1 7\n*lrs:128bit\n{again}1 -1 0\n1 0 -1\nend\n"), points)
    for name, text in (("PORTA", "DIM = 2\n"), ("PANDA", "Vertices:\n1 2\n"), ("Normaliz", "amb_space 2\n")):
        assert f"a file of {name}" in convert(text).err


def test_forms_of_one_file() -> None:
    for text in (
        TRIANGLE,
        "We begin with a triangle\n* a comment\n" + TRIANGLE,
        TRIANGLE.removeprefix("H-representation\n"),
        "begin\n3 3 rational\n0 1/3 0\n0 0 +1\n3/2 -1 -1\nend\n",
        "begin\n3 3 real\n0.0 1e-30 0\n0 0 .1\n0.3 -2.0E-01 -0.2\nend\n",
        TRIANGLE.replace("3 -2 -2", "3\n  -2\n\t-2"),
        TRIANGLE.replace("3 3 integer", "***** 3 rational"),
        TRIANGLE + "incidence\nprintcobasis 1\n*Totals: vertices=3\n",
        TRIANGLE.replace("\n", "\r\n"),
        "\ufeff" + TRIANGLE,
        TRIANGLE.rstrip(),
    ):
        check((text, convert(text)), (text, Run(0, CORNERS)))
    check(convert(TRIANGLE.encode("utf-16")), Run(0, CORNERS))
    check(clpq("--convert", "-", stdin=TRIANGLE), Run(0, CORNERS))


def test_equations() -> None:
    edge = "V-representation\nbegin\n 2 3 rational\n 1 0 3/2\n 1 3/2 0\nend\n"
    for keyword in ("linearity", "equality"):
        check(converted(TRIANGLE.replace("begin", f"{keyword} 1 3\nbegin")), edge)
        check(converted(TRIANGLE + f"{keyword} 1 3\n"), edge)


def test_a_cone_given_by_rays_alone() -> None:
    check(
        converted("V-representation\nbegin\n2 2 integer\n0 1\n0 5\nend\n"),
        "H-representation\nbegin\n 1 2 rational\n 0 1\nend\n",
    )


def test_no_rows() -> None:
    nothing = "begin\n0 2 integer\nend\n"
    line = "V-representation\nlinearity 1 1\nbegin\n 2 2 rational\n 0 1\n 1 0\nend\n"
    check(converted(nothing), line)
    impossible = converted("V-representation\n" + nothing)
    check(impossible, "H-representation\nbegin\n 1 2 rational\n -1 0\nend\n")
    check(converted(impossible), "V-representation\nbegin\n 0 2 rational\nend\n")


def test_an_option_that_is_not_carried_out_gets_a_note() -> None:
    run = convert(TRIANGLE + "maximize 0 1 1\n")
    check((run.status, run.out), (0, CORNERS))
    assert "p.ine:8: the option 'maximize' is not carried out" in run.err, run.err


def test_errors_name_the_file_the_line_and_the_cause() -> None:
    for old, new, line, cause in (
        ("3 3 ", "4 3 ", 3, "announces 4 rows"),
        ("3 3 ", "2 3 ", 3, "announces 2 rows"),
        ("3 3 ", "1000000000 3 ", 3, "announces 1000000000 rows"),
        ("3 3 ", "3 1000000000 ", 4, "announces 1000000000 columns"),
        ("0 0 1", "0 0", 5, "row 2 has 2 numbers"),
        ("0 0 1", "0 0 1/0", 5, "zero denominator"),
        ("0 0 1", "0 0 1,5", 5, "not a number"),
        ("end\n", "", 6, "'end' is missing"),
        ("begin\n", "", 6, "no 'begin'"),
        ("integer", "whole", 3, "integer, rational or real"),
        ("begin", "linearity 1 4\nbegin", 2, "names row 4"),
        ("begin", "linearity 2 1\nbegin", 2, "announces 2 rows"),
    ):
        Path("p.ine").write_text(TRIANGLE.replace(old, new))
        check_error(clpq("--convert", "p.ine", memory=1 << 30), f"p.ine:{line}: ", cause)
    check_error(clpq("--convert", "absent.ine"), "absent.ine")


def test_long_numbers() -> None:
    def column(entry: str, count: int) -> str:
        return f"begin\n{count} 2 real\n" + f"{entry} 1\n" * count + "end\n"

    for text, line in ((column("7" * 30_000_000, 1), 3), (column("1e1200000", 5000), 19)):
        Path("p.ine").write_text(text)
        check_error(clpq("--convert", "p.ine", memory=1 << 30), f"p.ine:{line}: ", "number_bits")
    for entry, value in (("0e1200000", 0), ("1e1200", 10**1200)):
        check(converted(column(entry, 20_000)), converted(column(str(value), 1)))


def test_predicates() -> None:
    Path("p.ine").write_text(TRIANGLE)
    for goal in (
        "read_polyhedron('p.ine', [X,Y], C), same_constraints(C, [X>=0, Y>=0, 2*X+2*Y=<3])",
        "write_polyhedron('q.ext', generators, [X], [X>1]), read_polyhedron('q.ext', [X], C),"
        " C == [X>=1]",
        "generators([X,Y], [2*X>=1], [[1r2,0]], [[1,0]], [[0,1]])",
        "\\+ generators([X], [X>0, X<0], _, _, _)",
        "from_generators([[0],[1/2],[2]], [], [], [X], C), C == [X>=0, X=<2]",
        "\\+ from_generators([], [], [], [_], _)",
        "convex_hull([[X]-[X=1], [X]-[X>X], [Y]-[Y=4]], [Z], C), C == [Z>=1, Z=<4]",
        "\\+ convex_hull([], [_], _)",
        "minkowski_sum([X], [X>0], [X], [X=2], [X], C), C == [X>2]",
        "widen([X], [X=0], [X], [X=1], [X], [X=<0, X<9], C), C == [X>=0, X<9]",
    ):
        check((goal, clpq("-g", goal)), (goal, Run(0, "")))
    written = clpq("-g", "write_polyhedron(-, generators, [X,Y], [X>=0, Y>=0, X+Y=<3/2])")
    check(written, Run(0, CORNERS))


def test_misuse_of_the_predicates() -> None:
    Path("p.ine").write_text(TRIANGLE.replace("end", ""))
    for goal, part in (
        ("read_polyhedron('p.ine', _, _)", "'end' is missing"),
        ("write_polyhedron(-, vertices, [X], [X>0])", "constraints or generators"),
        ("from_generators([[1],[1,2]], [], [], _, _)", "length"),
        ("convex_hull([a], _, _)", "Variables-Constraints"),
        ("widen([X], [X=0], [X], [X=1], [X], [_=<0], _)", "threshold"),
    ):
        check_error(clpq("-g", goal), part)


def seeded_file(seed: int) -> str:
    """The polyhedron has a point, and may be flat or unbounded."""
    chance = random.Random(seed)
    dimension = chance.randint(2, 4)
    count = dimension + chance.randint(1, 5)
    is_h = seed % 2 == 0
    firsts = [chance.randint(1, 9) if is_h else int(chance.random() < 0.8) for _ in range(count)]
    firsts[:2] = [0, 1]
    rows = "".join(
        f"{first} {chance.choice((-2, 1, 3))} "
        + " ".join(f"{chance.randint(-5, 5)}/{chance.randint(1, 3)}" for _ in range(dimension - 1))
        + "\n"
        for first in firsts
    )
    linearity = "linearity 1 1\n" if seed % 3 == 0 else ""
    kind = "H" if is_h else "V"
    return f"{kind}-representation\n{linearity}begin\n{count} {dimension + 1} rational\n{rows}end\n"


def peer_converted(program: str, text: str) -> str:
    is_h = text.startswith("H")
    given, made = map(Path, ("peer.ine", "peer.ext") if is_h else ("peer.ext", "peer.ine"))
    given.write_text(text)
    made.unlink(missing_ok=True)
    # cdd derives the name of its output from that of its input.
    files = [given, made] if program == "lrs" else [given]
    subprocess.run([program, *files], capture_output=True, check=True, timeout=60)
    return made.read_text()


def check_against(program: str) -> None:
    """Our output depends on the set alone, so equal sets convert to equal text."""
    if not shutil.which(program):
        raise Skip(f"{program} is absent")
    for seed in range(24):
        given = seeded_file(seed)
        there = converted(given)
        back = converted(there)
        check((seed, converted(back)), (seed, there))
        check((seed, convert(peer_converted(program, given)).out), (seed, back))
        check((seed, convert(peer_converted(program, there)).out), (seed, there))


def test_against_lrs() -> None:
    check_against("lrs")


def test_against_cdd() -> None:
    check_against("scdd_gmp")


main(globals())
