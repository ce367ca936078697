"""Checks by counted work how the cost of each shape in cases/growth*.pl grows with its size."""

import math
import re
from functools import partial
from itertools import pairwise
from pathlib import Path

from harness import IS_SANITIZED, ROOT, Skip, clpq, main

# Work may grow as the size to this power. That leaves room for a logarithm, and none for a square.
NEARLY_LINEAR = 1.35
# The shapes that are known to be worse, and the powers that they may not pass.
WORSE = {
    "dot_product": 1.9,
    "falling_chain": 2.0,  # One linear program, with a long pivot for each link.
    "half_strict_tangents": 2.1,
    "heat_grid": 2.3,  # Both the fill and the length of the numbers grow.
    "moving_window": 2.0,  # As falling_chain.
    "one_strict_tangent": 1.6,  # The tableau runs up its debt at these sizes.
    "strict_cone": 1.9,  # Each ray of Clarkson's method reads every row, in doubles.
    "sum_filled_in": 2.1,
    "tangents_included": 1.6,  # As one_strict_tangent.
    "total_filled_in": 2.1,
}


def work_of(path: Path, name: str, size: int) -> int:
    run = clpq(path, "-g", f"{name}({size}), statistics(work, Work), write(Work)")
    if run.status != 0:
        raise AssertionError(f"{name}({size}) failed: {run!r:.2000}")
    return int(run.out)


def check_growth(path: Path, name: str, small: int, large: int) -> None:
    """A switch of method can make the work jump once, so a shape that fails gets a second try at
    larger sizes. The benchmark runs `small` and `large`, which stands for ten times the size."""
    if IS_SANITIZED:
        raise Skip("sanitizers do not change counted work")
    least = max(small // 5, 4)
    middle = max(small, 2 * least)
    for lower, upper in pairwise((least, middle, min(3 * middle, large))):
        size_ratio = 10 ** math.log(upper / lower, large / small)
        power = math.log(work_of(path, name, upper) / work_of(path, name, lower), size_ratio)
        print(f"# {name}: from {lower} to {upper}, the work grows as the power {power:.2f}")
        if power <= WORSE.get(name, NEARLY_LINEAR):
            return
    raise AssertionError(f"the work of {name} grows as the power {power:.2f} of its size")


def shape_tests() -> dict[str, partial[None]]:
    return {
        f"test_{name}": partial(check_growth, path, name, int(small), int(large))
        for path in (ROOT / "cases/growth.pl", ROOT / "cases/growth-more.pl", ROOT / "cases/redundancy.pl")
        for name, small, large in re.findall(
            r"^shape\((\w+), \w+, (\d+), (\d+)\)", path.read_text(), re.MULTILINE
        )
    }


main(shape_tests())
