"""Runs `meson test` in a build folder and closes with a count of the single test cases.

Usage: run_tests.py BUILD [MESON_TEST_ARG...]
"""

import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

DOCTEST_TOTALS = re.compile(r"test cases: *\d+ \| *(\d+) passed \| *(\d+) failed")
PYTEST_TOTAL = re.compile(r"(\d+) (passed|failed|skipped)(?=.* in [\d.]+s)")
TAP_LINE = re.compile(r"^(not )?ok\b(.*)$", re.MULTILINE)
# A doctest case that lacks its peer or its data prints this line and passes.
SKIP_NOTE = re.compile(r"^SKIPPED: .*$", re.MULTILINE)


def count_cases(result: str, output: str) -> Counter[str]:
    """Counts the cases inside one Meson test; a test that names none is one case."""
    counts: Counter[str] = Counter()
    if totals := DOCTEST_TOTALS.search(output):
        skipped = len(SKIP_NOTE.findall(output))
        counts.update(passed=int(totals[1]) - skipped, failed=int(totals[2]), skipped=skipped)
    elif parts := PYTEST_TOTAL.findall(output):
        counts.update({kind: int(number) for number, kind in parts})
    else:
        for negation, rest in TAP_LINE.findall(output):
            counts["skipped" if "# SKIP" in rest.upper() else "failed" if negation else "passed"] += 1
    if result not in ("OK", "SKIP", "EXPECTEDFAIL"):
        counts["failed"] = max(counts["failed"], 1)
    elif not +counts:
        counts["skipped" if result == "SKIP" else "passed"] = 1
    return counts


def main(build: str, arguments: list[str]) -> int:
    log = Path(build, "meson-logs", "testlog.json")
    log.unlink(missing_ok=True)
    command = ["meson", "test", "-C", build, "--no-rebuild", "--print-errorlogs", *arguments]
    status = subprocess.run(command, check=False).returncode
    if not log.exists():
        return status
    total: Counter[str] = Counter()
    for line in log.read_text(encoding="utf-8").splitlines():
        test = json.loads(line)
        output = test.get("stdout") or ""
        total += count_cases(test["result"], output)
        for note in SKIP_NOTE.findall(output):
            print(note)
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 1 if status or total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
