"""Runs the clpq command for the tests of this folder, and reports them in TAP.

Each test script is called with the path of the command, and runs in a scratch folder.
"""

import os
import resource
import subprocess
import sys
import tempfile
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CLPQ = str(Path(sys.argv[1]).resolve())
ROOT = Path(__file__).resolve().parents[2]
# Sanitizers reserve more address space than any cap allows.
IS_SANITIZED = b"__asan_init" in Path(CLPQ).read_bytes()


class Skip(Exception):
    pass


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str = ""


def clpq(*words: str | Path, stdin: str | bytes = "", memory: int = 4 << 30) -> Run:
    def set_caps() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (200, 200))
        if not IS_SANITIZED:
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))

    process = subprocess.run(
        [CLPQ, *words],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        preexec_fn=set_caps,
        timeout=200,
        check=False,
    )
    return Run(process.returncode, process.stdout.decode(), process.stderr.decode())


def script(text: str | bytes, *options: str) -> Run:
    """Loads the text as the file s.pl."""
    Path("s.pl").write_bytes(text.encode() if isinstance(text, str) else text)
    return clpq(*options, "s.pl")


def check(found: object, expected: object) -> None:
    if found != expected:
        raise AssertionError(f"expected {expected!r:.2000}\nfound    {found!r:.2000}")


def check_error(run: Run, *parts: str) -> None:
    """The run ended in an error, and its messages have these parts."""
    if run.status != 2 or not all(part in run.err for part in parts):
        raise AssertionError(f"expected an error with {parts}\nfound {run!r:.2000}")


def main(names: dict[str, Any]) -> None:
    tests = {name[5:]: test for name, test in names.items() if name.startswith("test_")}
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            try:
                test()
                print(f"ok {number} - {name}")
            except Skip as reason:
                print(f"SKIPPED: {reason}", file=sys.stderr)
                print(f"ok {number} - {name} # SKIP {reason}")
            except Exception:
                traceback.print_exc()
                print(f"not ok {number} - {name}")
