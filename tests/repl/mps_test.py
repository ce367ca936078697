"""--solve on MPS files, and read_mps/5."""

import gzip
import random
import re
from fractions import Fraction
from pathlib import Path

from harness import ROOT, Run, Skip, check, check_error, clpq, main

PLAN = """NAME plan
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 L work
COLUMNS
    chairs profit 3 wood 1
    chairs work 2
    tables profit 5 wood 3
    tables work 1
RHS
    rhs wood 10 work 8.5
    rhs profit -1
ENDATA
"""
ANSWER = """status: optimal
maximum: 109/5 (21.8)
variables that are not zero:
  chairs = 31/10 (3.1)
  tables = 23/10 (2.3)
"""
PUBLISHED = {
    "afiro.mps.gz": "-464.75314286",
    "boeing2.mps.gz": "-315.01872802",
    "egout.mps.gz": "568.101",
    "forplan.mps.gz": "-664.21896127",
    "modglob.mps.gz": "20740508",
    "p0033.mps.gz": "3089",
    "set1ch.mps.gz": "54537.75",
    "shell.mps.gz": "1208825346",
    "woodw.mps.gz": "1.3044763331",
}


def solve(text: str | bytes, *options: str) -> Run:
    Path("m.mps").write_bytes(text.encode() if isinstance(text, str) else text)
    return clpq("--solve", "m.mps", *options)


def optimum(run: Run) -> Fraction | str:
    check(run.status, 0)
    found = re.search(r"m..imum: (\S+)", run.out)
    return Fraction(found[1]) if found else run.out.split()[1]


def limits(rows: str, sides: str, bounds: str) -> tuple[Fraction | str, ...]:
    """The least and the greatest x under one row r on x alone."""
    text = f"ROWS\n N c\n {rows} r\nCOLUMNS\n x c 1 r 1\n{sides}BOUNDS\n{bounds}\nENDATA\n"
    return tuple(optimum(solve(f"OBJSENSE {sense}\n{text}")) for sense in ("MIN", "MAXIMIZE"))


def fixed(*fields: str) -> str:
    return " {:2} {:8}  {:8}  {:>12}   {:8}  {:>12}".format(*fields, *[""] * 6).rstrip() + "\n"


def test_a_linear_program() -> None:
    check(solve(PLAN), Run(0, ANSWER))
    prices = "shadow prices that are not zero:\n  row wood: 7/5 (1.4)\n  row work: 4/5 (0.8)\n"
    check(solve(PLAN, "--explain").out, ANSWER + prices)


def test_forms_of_one_file() -> None:
    forms: tuple[str | bytes, ...] = (
        PLAN.replace("\n", "\r\n"),
        PLAN.replace("\n", "\r"),
        "\ufeff* a comment\n\n" + PLAN.rstrip(),
        PLAN.replace(" ", "\t"),
        re.sub(r"(?m)^ +", "", PLAN),
        PLAN.replace("rhs ", "").replace("8.5", "+.85D+1"),
        PLAN.replace("OBJSENSE\n    MAX", "objsense max").replace("ROWS", "OBJNAME profit\nrows\n N other"),
        PLAN.encode("utf-16"),
        gzip.compress(PLAN.encode()),
    )
    for text in forms:
        check(solve(text), Run(0, ANSWER))
        check(clpq("--solve", "-", stdin=text), Run(0, ANSWER))


def test_fixed_format_with_blanks_in_names() -> None:
    text = "NAME\nROWS\n" + fixed("N", "my cost") + fixed("G", "row 1") + "COLUMNS\n"
    text += fixed("", "col A", "my cost", "2") + fixed("", "", "row 1", "4", "$ a note")
    text += "RHS\n" + fixed("", "", "row 1", "1.") + "BOUNDS\n" + fixed("UP", "B 1", "col A", "7") + "ENDATA\n"
    assert solve(text).out.endswith("minimum: 1/2 (0.5)\nvariables that are not zero:\n  col A = 1/4 (0.25)\n")
    check_error(solve(text.replace("  7", "7,5")), "m.mps:11: '7,5' is not a number")


def test_ranges() -> None:
    for kind, width, expected in (("L", 2, (3, 5)), ("L", -2, (3, 5)), ("G", -2, (5, 7)), ("E", 2, (5, 7)), ("E", -2, (3, 5)), ("E", 0, (5, 5))):
        check(limits(kind, f"RHS\n b r 5\nRANGES\n w r {width}\n", " FR b x"), expected)


def test_bounds() -> None:
    for bounds, expected in (
        ("", (0, "unbounded")),
        (" UP b x 2.5\n LO b x -1", (-1, 2.5)),
        (" FX x 3", (3, 3)),
        (" UP b x 4\n MI b x", ("unbounded", 4)),
        (" UP b x 4\n PL b x", (0, "unbounded")),
        (" FR x", ("unbounded", "unbounded")),
        (" BV b x", (0, 1)),
        (" LI b x -1.5\n UI b x 2.5", (-1, 2)),
        (" UP b x -2", ("unbounded", -2)),
        (" UP b x -2\n LO b x 0", ("infeasible", "infeasible")),
        (" LO b x -1e30\n UP b x Inf", ("unbounded", "unbounded")),
        (" UP b x 1\n UP other x 2", (0, 1)),
    ):
        check(limits("N", "", bounds), expected)


def test_integer_markers() -> None:
    text = PLAN.replace("COLUMNS\n", "COLUMNS\n m 'MARKER' 'INTORG'\n").replace("RHS\n", " m 'MARKER' 'INTEND'\nRHS\n")
    run = solve(text)
    check(optimum(run), 9)
    assert "m.mps:10: an integer column without any bound" in run.err
    check(optimum(solve(text.replace("ENDATA", "BOUNDS\n PL b chairs\n PL b tables\nENDATA"))), 20)


def test_conflict() -> None:
    text = PLAN.replace("ENDATA", "BOUNDS\n LO b tables 4\nENDATA")
    conflict = "conflict:\n  row wood: -1\n  bound chairs >= 0: 1\n  bound tables >= 4: 3\n"
    check(solve(text, "--explain").out, "status: infeasible\n" + conflict)


def test_a_search_that_is_stopped_gives_its_best() -> None:
    """Market splitting is far too hard to finish, and every point of it is a solution."""
    rng = random.Random(1)
    rows = [[rng.randint(0, 99) for _ in range(70)] for _ in range(8)]
    text = "ROWS\n N c\n" + "".join(f" E r{i}\n" for i in range(8)) + "COLUMNS\n"
    text += "".join(f" x{j} r{i} {rows[i][j]}\n" for j in range(70) for i in range(8))
    text += "".join(f" s{i}{sign} c 1 r{i} {sign}1\n" for i in range(8) for sign in "+-")
    text += "RHS\n" + "".join(f" b r{i} {sum(row) // 2}\n" for i, row in enumerate(rows))
    run = solve(text + "BOUNDS\n" + "".join(f" BV b x{j}\n" for j in range(70)) + "ENDATA\n", "--time-limit", "3")
    check_error(run, "past the time limit")
    chosen = [int(j) for j in re.findall(r"x(\d+) = 1\n", run.out)]
    best = sum(abs(sum(row[j] for j in chosen) - sum(row) // 2) for row in rows)
    assert run.out.startswith(f"status: stopped, with the best solution so far\nbest: {best}\nbound: ")


def test_errors_name_the_file_the_line_and_the_cause() -> None:
    for old, new, message in (
        ("ENDATA\n", "", "m.mps:15: the file ends before ENDATA"),
        (" L wood", " X wood", "m.mps:6: expected N, L, G or E"),
        (" L work", " L wood", "m.mps:7: there is already a row 'wood'"),
        ("chairs work", "chairs wrok", "m.mps:10: there is no row 'wrok'"),
        ("chairs work", "chairs wood", "m.mps:10: the column 'chairs' has a second number"),
        ("work 2", "work", "m.mps:10: expected a name, and one or two pairs"),
        ("8.5", "8,5", "m.mps:14: '8,5' is not a number"),
        ("8.5", "1e99999999", "number_bits"),
        ("    MAX", "    UP", "m.mps:3: expected MAX or MIN"),
        ("ENDATA", "QUADOBJ\n chairs chairs 1\nENDATA", "m.mps:16: the section 'QUADOBJ' is not supported"),
        ("ENDATA", "SOS\nENDATA", "the section 'SOS' is not supported"),
        ("ENDATA", "BOUNDS\n SC b chairs 1\nENDATA", "the bound 'SC' is not supported"),
        ("ENDATA", "BOUNDS\n UP b stools 1\nENDATA", "there is no column 'stools'"),
        ("RHS", "RSH", "unknown section 'RSH'"),
        (PLAN, "", "m.mps:1: the file has no ROWS section"),
    ):
        check_error(solve(PLAN.replace(old, new)), message)
    check_error(solve(gzip.compress(PLAN.encode())[:-20]), "the gzipped file is cut short")
    check_error(solve(gzip.compress(b" " * (1 << 24)) * 17), "unpacks to more than 256 MiB")


def test_the_predicate() -> None:
    Path("m.mps.gz").write_bytes(gzip.compress(PLAN.encode()))
    goal = "read_mps('m.mps.gz', max(O), Cs, [], [chairs=C, _]), maplist({}, Cs), maximize(O), print(C)"
    check(clpq("-g", goal), Run(0, "31r10"))
    Path("bad.mps").write_text("ROWS\n")
    check_error(clpq("-g", "read_mps('bad.mps', _, _, _, _)"), "bad.mps:1: the file ends before ENDATA")


def test_published_files() -> None:
    """vpm2 takes too long under the sanitizers, and the benchmark checks it."""
    folder = ROOT.parent / "shared" / "public" / "mps"
    if not folder.is_dir():
        raise Skip("../shared/public/mps is absent")
    for name, published in PUBLISHED.items():
        decimals = len(published.partition(".")[2])
        check(round(Fraction(optimum(clpq("--solve", folder / name))), decimals), Fraction(published))
    for name in ("galenet.mps", "klein1.mps"):
        assert clpq("--solve", folder / name, "--explain").out.startswith("status: infeasible\nconflict:\n  row ")


main(globals())
