"""--solve on the files of cdd and lrs, against lrs and cddlib."""

import random
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

from harness import ROOT, Run, Skip, check, check_error, clpq, main

Matrix = list[list[Fraction]]

# A triangle in the plane z = 0. Row 4 repeats row 1, and row 7 is loose.
ROWS = "0 1 0 0\n0 0 1 0\n2 -1 -1 0\n0 2 0 0\n0 0 0 1\n0 0 0 -1\n5 -1 0 1\n"
FLAT = f"H-representation\nbegin\n7 4 rational\n{ROWS}end\n"
POINTS = "V-representation\nbegin\n5 3 rational\n1 0 0\n1 2 0\n1 1/2 1/2\n1 0 2\n1 2 0\nend\n"


def solve(text: str) -> Run:
    return clpq("--solve", "-", stdin=text)


def solved(text: str) -> str:
    run = solve(text)
    check((run.status, run.err), (0, ""))
    return run.out


def rows_of(text: str) -> Matrix:
    lines = text.rsplit("begin\n", 1)[1].split("\nend")[0].splitlines()[1:]
    return [[Fraction(word) for word in line.split()] for line in lines if re.match(r"\s*-?\d", line)]


def lists_in(text: str, title: str) -> list[list[int]]:
    lines = text.split(f"* {title}:")[1].splitlines()[1:]
    end = next((i for i, line in enumerate(lines) if not re.match(r"\* \d+ :", line)), len(lines))
    return [[int(word) for word in line.split(":")[1].split()] for line in lines[:end]]


def peer(program: str, text: str, *options: str) -> str:
    if not shutil.which(program):
        raise Skip(f"{program} is absent")
    return subprocess.run([program, *options], input=text, capture_output=True, text=True, check=False).stdout


def seeded_file(seed: int, kind: str) -> tuple[str, Matrix]:
    """A polytope around the origin, with rows that are degenerate, repeated or redundant."""
    rng = random.Random(seed)
    n = rng.randint(2, 4)
    rows = [[rng.randint(1, 2), *(sign * (i == k) for i in range(n))] for k in range(n) for sign in (1, -1)]
    rows += [[rng.randint(1, 3), *(rng.randint(-1, 1) for _ in range(n))] for _ in range(rng.randint(1, 8))]
    rng.shuffle(rows)
    matrix = [[Fraction(each, row[0] if kind == "V" else 1) for each in row] for row in rows]
    body = "".join(" ".join(map(str, row)) + "\n" for row in matrix)
    return f"p\n{kind}-representation\nbegin\n{len(rows)} {n + 1} rational\n{body}end\n", matrix


def test_without_an_option_it_converts() -> None:
    check(solved(FLAT + "printcobasis 1\n"), clpq("--convert", "-", stdin=FLAT).out)


def test_redund_names_rows() -> None:
    out = solved(FLAT + "redund 0 0\n")
    check(rows_of(out), [rows_of(FLAT)[i] for i in (1, 2, 3, 4, 5)])
    assert out.endswith("* redundant rows: 1 7\n* implied equalities: 5 6\n")
    assert "* redundant rows: 4\n" in solved(FLAT + "redund 2 5\n")
    assert "* redundant rows: 7\n" in solved(FLAT + "redund_list 2 7 2\n")
    assert "* redundant rows: 2 3\n" in solved(POINTS + "redund 0 0\n")
    assert "* redundant rows: 1 2 4 5 7\n" in solved("nonnegative\n" + FLAT + "redund\n")
    assert "no solution" in solved("begin\n2 2 integer\n-1 1\n0 -1\nend\nredund 0 0\n")


def test_projection_keeps_the_representation() -> None:
    check(rows_of(solved(FLAT + "project 1 2\n")), [[0, 1], [2, -1]])
    check(solved(FLAT + "eliminate 1 2\n"), solved(FLAT + "project 2 3 1\n"))
    check(rows_of(solved(POINTS + "eliminate 1 1\n")), [[1, 0], [1, 2]])


def test_optima() -> None:
    out = solved(FLAT + "maximize\n1 1 2 0\nlponly\n")
    check(rows_of(out), [[1, 0, 2, 0]])
    assert "* maximum: 5\n" in out and "* 3 : 2\n" in out
    out = solved("nonnegative\nbegin\n1 3 integer\n1 1 -1\nend\nminimize 0 -1 0\n")
    assert "* unbounded" in out and rows_of(out)[1][0] == 0 < rows_of(out)[1][1]
    assert solved("begin\n2 2 integer\n-1 1\n0 -1\nend\nminimize 0 1\n").endswith("number\n* 1 : 1\n* 2 : 1\n")


def test_duals_add_up_to_the_objective() -> None:
    for seed in range(20):
        text, rows = seeded_file(seed, "H")
        objective = [random.Random(seed + i).randint(-3, 3) for i in range(len(rows[0]))]
        for option, sign in (("maximize", -1), ("minimize", 1)):
            out = solved(f"{text}{option} {' '.join(map(str, objective))}\n")
            value = Fraction(re.findall(r"mum: (.*)", out)[0])
            (point,) = rows_of(out)
            assert all(sum(a * x for a, x in zip(row, point)) >= 0 for row in rows)
            check(sum(a * x for a, x in zip(objective, point)), value)
            duals = {int(row) - 1: Fraction(dual) for row, dual in re.findall(r"\* (\d+) : (.*)", out)}
            assert all(dual > 0 for dual in duals.values())
            total = [sign * sum(dual * rows[row][i] for row, dual in duals.items()) for i in range(len(point))]
            check(total, [objective[0] - value, *objective[1:]])


def test_volume() -> None:
    assert solved(POINTS + "volume\n").endswith("end\n*Volume=2\n")
    assert re.search(r"\*Volume=2\n\* the polyhedron is flat: its own volume is 0, .* columns 1 2\n$", solved(FLAT + "volume\n"))
    assert solved("begin\n1 2 integer\n0 1\nend\nvolume\n").endswith("*Volume=unbounded\n")


def test_options_that_cannot_be_carried_out() -> None:
    for options, message in (
        ("maxdepth 2", "<stdin>:12: the option 'maxdepth' is not carried out"),
        ("volume\nproject 1 1", "<stdin>:13: the option 'project' cannot be combined with 'volume' on line 12"),
        ("redund 0 0\nvolume", "cannot be combined with 'redund'"),
        ("project 2 1", "announces 2 columns, but lists 1"),
        ("project 2 1 1", "lists column 1 twice"),
        ("eliminate 1 4", "has '4' for a column, which must be from 1 to 3"),
        ("project", "needs the number of columns"),
        ("redund 3", "needs the first and the last row"),
        ("redund 3 2", "last row before its first"),
        ("maximize 1 2", "needs 4 numbers, as a row has, but has 2"),
    ):
        run = solve(f"{FLAT}{options}\n")
        check_error(run, message)
        check(run.out, "")
    check_error(solve(POINTS + "maximize 0 1 1\n"), "needs an H-representation")
    check_error(clpq("--explain"), "--explain needs --solve")
    check_error(clpq("--solve", "absent.ine"), "cannot read absent.ine")


def check_redund_as_lrs(text: str) -> None:
    theirs = re.findall(r"found:?\n([\d\s]*)", peer("lrs", text))
    ours = re.findall(r"redundant rows:(.*)", solved(text))
    check(ours[0].split(), "".join(theirs[-1:]).split())


def check_volume_as_lrs(text: str) -> None:
    check(*(re.findall(r"Volume=\s*(\S+)", out)[-1] for out in (solved(text), peer("lrs", text))))


def test_against_lrs() -> None:
    for seed in range(25):
        for kind in "HV":
            text = seeded_file(seed, kind)[0]
            check_redund_as_lrs(text + "redund 0 0\n")
            for option in ("redund 0 0", "project 1 1", "incidence"):
                assert "\nend" in peer("lrs", solved(f"{text}{option}\n"))
        check_volume_as_lrs(text + "volume\n")


def test_files_of_lrslib() -> None:
    folder = ROOT.parent / "shared" / "public" / "lrs"
    if not folder.is_dir():
        raise Skip("../shared/public/lrs is absent")
    for name in ("vol1.ext", "vol2.ext"):
        check_volume_as_lrs(Path(folder, name).read_text())
    for name in ("mp5a.ine", "metric80_16.ine"):
        check_redund_as_lrs(Path(folder, name).read_text())


def cdd_lists(text: str, title: str) -> list[set[int]]:
    """cddlib lists the complement of a set whose count is negative."""
    lines = text.split(title)[1].split("begin\n")[1].split("end")[0].splitlines()
    everything = set(range(1, 1 + int(lines[0].split()[1])))
    parts = [line.split(":") for line in lines[1:]]
    return [everything - s if "-" in head else s for head, tail in parts for s in [set(map(int, tail.split()))]]


def test_incidence_and_adjacency_against_cdd() -> None:
    for seed in range(15):
        for kind in "HV":
            text = clpq("--convert", "-", stdin=seeded_file(seed, kind)[0]).out
            out = solved(text + "incidence\nadjacency\ninput_incidence\ninput_adjacency\n")
            theirs = peer("cddexec_gmp", text, "--repall")
            own, other = ("Vertex", "Facet") if text.startswith("H") else ("Facet", "Vertex")
            # The same output row has the same incidence, which pairs cddlib's order with ours.
            incidence = [set(each) for each in lists_in(out, "incidence")]
            place = [incidence.index(each) for each in cdd_lists(theirs, f"{own} incidence")]
            check(sorted(place), list(range(len(incidence))))
            adjacency = lists_in(out, "adjacency")
            for row, adjacent in zip(place, cdd_lists(theirs, f"{own} adjacency")):
                check(adjacency[row], sorted(1 + place[each - 1] for each in adjacent))
            count = len(rows_of(text))
            check([set(each) for each in lists_in(out, "input adjacency")], cdd_lists(theirs, f"{other} adjacency")[:count])
            transposed = [[1 + i for i, each in enumerate(incidence) if row + 1 in each] for row in range(count)]
            check(lists_in(out, "input incidence"), transposed)


main(globals())
