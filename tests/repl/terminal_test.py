"""The toplevel, through a pseudo-terminal."""

import os
import pty
import random
import re
import select
from pathlib import Path

from harness import CLPQ, check, main

UP, LEFT, CTRL_C, CTRL_D = "\x1b[A", "\x1b[D", "\x03", "\x04"


class Terminal:
    def __init__(self, *words: str) -> None:
        self.process, self.fd = pty.fork()
        if self.process == 0:
            settings = {"TERM": "xterm", "HOME": os.getcwd(), "LANG": "C"}
            inherited = {name: value for name, value in os.environ.items() if "SAN" in name}
            os.execve(CLPQ, [CLPQ, *words], inherited | settings)
        self.unread = b""
        self.greeting = self.type("", "?- ")

    def type(self, keys: str, until: str = "\n?- ") -> str:
        """Returns what the screen shows up to a text."""
        os.write(self.fd, keys.encode())
        while until.encode() not in self.unread:
            if not select.select([self.fd], [], [], 30)[0]:
                raise TimeoutError(f"no {until!r} in {self.unread!r}")
            self.unread = (self.unread + os.read(self.fd, 4096)).replace(b"\r\n", b"\n")
        shown, _, self.unread = self.unread.partition(until.encode())
        return shown.decode()

    def leave(self, keys: str = CTRL_D) -> int:
        os.write(self.fd, keys.encode())
        status = os.waitstatus_to_exitcode(os.waitpid(self.process, 0)[1])
        os.close(self.fd)
        return status


def test_query_over_several_lines() -> None:
    terminal = Terminal()
    assert "help." in terminal.greeting
    terminal.type("{X + Y = 1,\r", "|  ")
    check(terminal.type("X ≥ −2}.\r"), "X ≥ −2}.\n{Y=1-X, X>= -2}.\n")
    check(terminal.leave("halt(3).\r"), 3)


def test_more_answers() -> None:
    terminal = Terminal("--time-limit=20")
    terminal.type("member(X, [a, b, c]).\r", "\nX = a ")
    check(terminal.type(";", "X = b "), ";\n")
    check(terminal.type(" "), ";\nX = c.\n")
    terminal.type("between(1, inf, X).\r", "\nX = 1 ")
    check(terminal.type("\r"), ".\n")
    terminal.type("X=1 ; fail.\r", "\nX = 1 ")
    check(terminal.type(";"), ";\nfalse.\n")
    check(terminal.leave(), 0)


def test_editing_and_history() -> None:
    terminal = Terminal()
    assert "\nX = 42.\n" in terminal.type(f"X is 6*.{LEFT}7\r")
    assert "\nX = 42.\n" in terminal.type(f"{UP}\r")
    check(terminal.leave(), 0)
    later = Terminal()
    assert "\nX = 42.\n" in later.type(f"{UP}\r")
    check(later.leave(), 0)


def test_completion() -> None:
    Path("p.pl").write_text("my_long_name(7).")
    terminal = Terminal("p.pl")
    assert "\nX = 7.\n" in terminal.type("my_l\t(X).\r")
    assert "maximize" in terminal.type("max\t", "?- max")
    terminal.type(CTRL_C)
    check(terminal.leave(), 0)


def test_interrupt_keeps_the_session() -> None:
    terminal = Terminal()
    terminal.type("assertz(kept).\r")
    terminal.type("catch((repeat, fail), _, true).\r", "Ctrl-C stops it")
    assert "interrupted" in terminal.type(CTRL_C)
    terminal.type("half(\r", "|  ")
    terminal.type(CTRL_C)
    check(terminal.type("kept.\r"), "kept.\ntrue.\n")
    check(terminal.leave(), 0)


def test_status_line_shows_best_and_bound() -> None:
    """A market split with slack has solutions at once, and takes hours to prove the best."""
    generator = random.Random(1)
    names = [f"X{i}" for i in range(50)]
    rows = [f"{name} >= 0, {name} =< 1" for name in names]
    for i in range(6):
        weights = [generator.randrange(1, 100) for _ in names]
        total = " + ".join(f"{weight}*{name}" for weight, name in zip(weights, names))
        rows.append(f"{total} + S{i} = {sum(weights) // 2}, S{i} >= 0")
    slack = " + ".join(f"S{i}" for i in range(6))
    search = f"bb_inf([{', '.join(names)}], {slack}, Least)"
    Path("split.pl").write_text(f"split(Least) :- {{{', '.join(rows)}}}, {search}.")
    terminal = Terminal("split.pl")
    terminal.type("split(Least).\r", ", best ")
    best = float(terminal.type("", ", bound "))
    bound = re.match(r"[0-9.]+", terminal.type("", "Ctrl-C stops it"))
    assert bound and 0 <= float(bound[0]) <= best
    assert "interrupted" in terminal.type(CTRL_C)
    check(terminal.leave(), 0)


def test_help_and_errors() -> None:
    terminal = Terminal()
    assert "closure of the convex hull" in terminal.type("help(convex_hull).\r")
    assert "write 2*X" in terminal.type("{2X = 1}.\r")
    check(terminal.leave(), 0)


main(globals())
