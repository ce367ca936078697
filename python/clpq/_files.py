"""The files of cdd and lrs, and MPS files."""

import gzip
import io
import os
import warnings
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import IO, Literal

from . import _core
from ._errors import BadFile
from ._results import MpsModel

Source = str | os.PathLike[str] | IO[str] | IO[bytes]

# A small gzipped file can stand for gigabytes.
_MOST_UNPACKED = 256 << 20


def _read(source: Source) -> tuple[bytes, str]:
    """The file's text in UTF-8, and its name."""
    if isinstance(source, (str, os.PathLike)):
        data, name = Path(source).read_bytes(), os.fspath(source)
    else:
        content, name = source.read(), str(getattr(source, "name", "<file>"))
        data = content.encode() if isinstance(content, str) else content
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MOST_UNPACKED + 1)
        except (EOFError, OSError, zlib.error) as error:
            raise BadFile(f"{name}:1: the gzipped file is damaged: {error}") from error
        if len(data) > _MOST_UNPACKED:
            raise BadFile(f"{name}:1: the gzipped file unpacks to more than 256 MiB; unpack it first")
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = data.decode("utf-16", "replace").encode()
    return data, name


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)


def read_polyhedron(source: Source, *, timeout: float | None = None) -> _core.Polyhedron:
    """The polyhedron in a cdd or lrs file, over x0, x1 and so on. An option that is left out gives a warning."""
    polyhedron, notes = _core._read_polyhedron(*_read(source), timeout)
    _warn(notes)
    return polyhedron


def write_polyhedron(
    target: str | os.PathLike[str] | IO[str],
    polyhedron: _core.Polyhedron,
    representation: Literal["constraints", "generators"] = "constraints",
    *,
    timeout: float | None = None,
) -> None:
    """Writes the polyhedron's closure as a cdd or lrs file."""
    if representation not in ("constraints", "generators"):
        raise ValueError(f"the representation is 'constraints' or 'generators', not {representation!r}")
    text = _core._polyhedron_text(polyhedron, representation == "generators", timeout)
    if isinstance(target, (str, os.PathLike)):
        Path(target).write_text(text, "ascii")
    else:
        target.write(text)


def solve_polyhedron_file(source: Source, *, timeout: float | None = None) -> str:
    """What `clpq --solve` prints for a cdd or lrs file."""
    return _core._solved_text(*_read(source), timeout)


def read_mps(source: Source, store: _core.Store | None = None, *, timeout: float | None = None) -> MpsModel:
    """The program in an MPS file. Its columns are new variables, of the store if one is given. Nothing is told."""
    new_var: Callable[[str], _core.Var] = _core._distinct_var
    if store is not None:
        new_var = store.new_var
    model, notes = _core._read_mps(*_read(source), new_var, timeout)
    _warn(notes)
    return model
