"""The published MPS files, and their linear programs as `lp_case` facts. clpq's own reader reads them."""

import gzip
import subprocess
from pathlib import Path

# From QSopt_ex, which read the files itself. They agree with the values that Netlib publishes.
MINIMA = {"woodw": "53178559395732470779r40766212500000000000", "shell": "1208825346"}
# As MIPLIB publishes them, to seven digits.
INTEGER_MINIMA = {"egout": 568.1007, "modglob": 20740508, "p0033": 3089, "set1ch": 54537.75, "vpm2": 13.75}


def unpacked(folder: Path, name: str) -> bytes:
    return gzip.decompress((folder / f"{name}.mps.gz").read_bytes())


def facts(folder: Path, clpq: Path) -> str:
    """The bounds of the columns come first, as in the other Netlib cases."""
    goal = (
        "current_prolog_flag(argv, Words), append(_, [File, Name, Text], Words), atom_number(Text, Minimum), "
        "read_mps(File, min(Objective), Constraints, [], _), "
        "Case = lp_case(Name, Objective, Constraints, Minimum), numbervars(Case, 0, _), print(Case), write('.\\n')"
    )
    commands = ([str(clpq), "-g", goal, "--", str(folder / f"{name}.mps.gz"), name, minimum] for name, minimum in MINIMA.items())
    return "".join(subprocess.run(each, stdout=subprocess.PIPE, text=True, check=True).stdout for each in commands)
