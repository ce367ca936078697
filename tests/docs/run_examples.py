"""Runs every example in README.md and docs/, compares what it prints, and reports in TAP.

Usage: run_examples.py SOURCE_ROOT CLPQ COMPILER_COMMAND...

An example is a fenced block of one of these kinds:
  console  `$ command` lines, each followed by what it prints on both streams;
  prolog   `?- Query.` lines, each followed by its answer. What comes before the first query is
           a program, and stays loaded for the rest of the page;
  cpp      a program with a main, followed by a `text` block that holds its output.
"""

import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.MULTILINE)
QUERY = re.compile(r"^(\?- .*?\.(?: +%[^\n]*)?\n)", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Example:
    line: int
    command: str
    expected: str
    files: dict[str, str]


def examples_in(page: str) -> Iterator[Example]:
    blocks = list(FENCE.finditer(page))
    program = ""
    for block, following in zip(blocks, [*blocks[1:], None]):
        line = page.count("\n", 0, block.start()) + 1
        language, text = block.groups()
        if language == "console":
            parts = COMMAND.split(text)
            for command, output in zip(parts[1::2], parts[2::2]):
                yield Example(line, command, output, {})
        elif language == "prolog":
            parts = QUERY.split(text)
            program += parts[0]
            script = program + "".join(parts[1::2])
            yield Example(line, "clpq example.pl", "".join(parts[2::2]), {"example.pl": script})
        elif language == "cpp" and re.search(r"\bmain\(", text):
            output = following[2] if following and following[1] == "text" else ""
            yield Example(line, "compile && ./example", output, {"example.cpp": text})


def visible_lines(text: str) -> list[str]:
    return [line.rstrip() for line in text.splitlines() if line.strip()]


def lay_out(folder: Path, root: Path, clpq: Path, compiler: list[str]) -> None:
    """A stand-in for the checkout, in which examples may write files."""
    for name in ("examples", "cases", "docs"):
        shutil.copytree(root / name, folder / name)
    scripts = folder / "scripts"
    scripts.mkdir()
    (scripts / "run").symlink_to(clpq)
    (scripts / "clpq").symlink_to(clpq)
    (scripts / "compile").write_text(f"#!/bin/sh\nexec {shlex.join(compiler)}\n", "utf-8")
    (scripts / "compile").chmod(0o755)


def differences(example: Example, folder: Path) -> list[str]:
    for name, text in example.files.items():
        (folder / name).write_text(text, "utf-8")
    process = subprocess.run(
        ["bash", "-c", example.command],
        cwd=folder,
        env={**os.environ, "PATH": f"{folder / 'scripts'}:{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=120,
        check=False,
    )
    if process.returncode not in (0, 1, 2):
        return [*visible_lines(process.stdout), f"exit status {process.returncode}"]
    shown, printed = visible_lines(example.expected), visible_lines(process.stdout)
    return list(difflib.unified_diff(shown, printed, "shown", "printed", lineterm=""))


def main(root: Path, clpq: Path, compiler: list[str]) -> None:
    count = 0
    with tempfile.TemporaryDirectory() as scratch:
        lay_out(Path(scratch), root, clpq, compiler)
        for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
            for example in examples_in(page.read_text("utf-8")):
                count += 1
                faults = differences(example, Path(scratch))
                print("not ok" if faults else "ok", count, f"{page.name}:{example.line}")
                if faults:
                    print(f"{page.name}:{example.line}", *faults, sep="\n", file=sys.stderr)
    print(f"1..{count}" if count else "Bail out! No example was found")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3:])
