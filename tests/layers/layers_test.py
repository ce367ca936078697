"""Checks that dependencies run one way. Usage: layers_test.py SOURCE_ROOT BUILD_ROOT"""

import json
import re
import sys
from pathlib import Path

ROOT = Path(sys.argv[1]).resolve()
BUILD = Path(sys.argv[2]).resolve()
# A folder may include from itself and from those before it.
FOLDERS = {
    "store": ["expr", "proof", "conflict", "nonlinear", "answer", "search", "state"],
    "solver": ["support", "policy", "number", "linear", "lp", "decide", "cone", "redundancy", "projection", "integer", "."],
}
# All that each library's include path may hold.
PATHS = {
    "clpq-solver": {"solver/include"},
    "clpq-store": {"solver/include", "solver/for_store", "store/include", "store/for_hull"},
    "clpq-hull": {"solver/include", "store/include", "store/for_hull", "hull/include"},
    "clpq-files": {"solver/include", "store/include", "store/for_hull", "hull/include", "hull/for_files", "files/include"},
    "clpq-terms": {"solver/include", "store/include", "hull/include", "files/include", "terms/include"},
}
# The only headers of decide/ that other folders of the solver may include.
DECIDE_INTERFACE = {"component.hpp", "draft.hpp", "linear_solver.hpp", "optimise.hpp", "point.hpp", "probe.hpp"}
# All that hull/ may see of the solver, through store/for_hull/.
SEEN_BY_HULL = ["support", "policy", "number", "linear", "cone", "projection"]


def forbidden_includes(layer: str) -> list[str]:
    source = ROOT / layer / "src"
    order = [source / folder for folder in FOLDERS.get(layer, ["."])]
    faults = []
    for file in source.rglob("*.[ch]pp"):
        own = next(folder for folder in order if file.is_relative_to(folder))
        for name in re.findall(r'#include "([^"]*/[^"]*)"', file.read_text("utf-8")):
            header = (file.parent / name).resolve()
            home = next((folder for folder in order if header.is_relative_to(folder)), None)
            is_private = home == source / "decide" != own and header.name not in DECIDE_INTERFACE
            if home is None or order.index(home) > order.index(own) or is_private:
                faults.append(f"{file.relative_to(ROOT)} includes {name}")
    return faults


def leaks_to_hull() -> list[str]:
    source = ROOT / "solver" / "src"
    seen = set((ROOT / "store" / "for_hull").glob("*.hpp"))
    unread = list(seen)
    while unread:
        file = unread.pop()
        headers = {(file.parent / name).resolve() for name in re.findall(r'#include "(.*)"', file.read_text("utf-8"))}
        unread += headers - seen
        seen |= headers
    inside = [header.relative_to(source) for header in seen if header.is_relative_to(source)]
    return sorted(f"hull/ sees {header}" for header in inside if str(header.parent) not in SEEN_BY_HULL)


def extra_paths(library: str) -> list[str]:
    targets = json.loads((BUILD / "meson-info" / "intro-targets.json").read_text("utf-8"))
    target = next(each for each in targets if each["name"] == library)
    flags = target["target_sources"][0]["parameters"]
    paths = [Path(flag[2:]).resolve() for flag in flags if flag.startswith("-I")]
    own = {str(p.relative_to(ROOT)) for p in paths if p.is_relative_to(ROOT) and not p.is_relative_to(BUILD)}
    return sorted(own ^ PATHS[library])


def main() -> None:
    results = {f"includes of {layer}": forbidden_includes(layer) for layer in [*FOLDERS, "hull", "files", "terms"]}
    results |= {f"include path of {library}": extra_paths(library) for library in PATHS}
    results["what hull/ sees of the solver"] = leaks_to_hull()
    print(f"1..{len(results)}")
    for number, (name, faults) in enumerate(results.items(), 1):
        print(f"{'not ok' if faults else 'ok'} {number} {name}")
        print("".join(f"# {fault}\n" for fault in faults), end="")


main()
