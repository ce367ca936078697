"""Loops run in constant memory, and collection changes no answer."""

import os
import subprocess
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import CLPQ, IS_SANITIZED, Skip, clpq, main

# Each step(N, X, Y) is run with a new Y, which is the next step's X. The goal follows the loop.
LOOPS = {
    "equations": ("{Y = X + 1, Y >= 0}", "inf(Last, N1), N1 =:= N - 1, entailed(Last = First + N)"),
    "one_bound": ("{X >= -N}, Y = X", "inf(Last, -1)"),
    "dead_systems": ("{A + B =< N, A >= 0, B >= 0, A =\\= B}, Y = X", "dump([Last], [x], [])"),
    "failed_tests": ("{Y >= X + 1}, ( {Y < X} -> fail ; true )", "inf(Last - First, N)"),
    "cuts": ("once(( {Y = X + 1} ; {Y = X} ))", "entailed(Last = First + N)"),
    "copies": ("{X >= _Low, _Low >= N}, {Z >= 1, Z =< _}, copy_term(Z, _), Y = X", "inf(Last, N)"),
    "formulas": ("{Y = X + 1}, entailed((Y > X ; Y < X))", "entailed(Last = First + N)"),
    "products": ("{Y = X + A*B, B = 1 - C}, A = 1, C = 0", "entailed(Last = First + N)"),
    "residues": ("call_residue({X >= N}, [_]), {Y = X + 1}", "\\+ inf(Last, _)"),
}
PROGRAM = """
loop(0, X, X) :- !.
loop(N, X, Last) :- step(N, X, Y), M is N - 1, loop(M, Y, Last).
step(N, X, Y) :- {step}.
run(N) :- loop(N, First, Last), {goal}, First = First.
"""


def peak_of(path: Path, steps: int) -> int:
    with subprocess.Popen([CLPQ, path, "-g", f"run({steps})"], stderr=subprocess.PIPE) as process:
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0, process.stderr and process.stderr.read()
    return int(usage.ru_maxrss)


def check_loop(step: str, goal: str) -> None:
    if IS_SANITIZED:
        raise Skip("a sanitizer keeps freed memory")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "loop.pl"
        path.write_text(PROGRAM.format(step=step, goal=goal))
        small, large = peak_of(path, 20_000), peak_of(path, 200_000)
    print(f"# {small} KiB and {large} KiB")
    assert large < 1.5 * small


def test_backtracking_over_collections() -> None:
    program = PROGRAM.format(step="{Y = X + 1, Y >= 0}", goal="true")
    goal = "{A =< 5}, member(N, [20000, 3]), loop(N, A, B), sup(B, S), print(S), nl, fail ; sup(A, S) ; true"
    with TemporaryDirectory() as folder:
        path = Path(folder) / "loop.pl"
        path.write_text(program)
        assert clpq(path, "-g", goal).out.split() == ["20005", "8"]


main({f"test_{name}": partial(check_loop, *parts) for name, parts in LOOPS.items()}
     | {"test_backtracking_over_collections": test_backtracking_over_collections})
