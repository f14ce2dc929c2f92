"""The one reader of users' files, for the commands and the notebooks."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZipFile

import numpy as np
from scipy import sparse

from . import inputs
from .files import arrays, labels, limits, text, workbook
from .files.cells import Row, error_at
from .files.grid import Grid
from .files.labels import Labelled
from .files.writing import progress
from .result import InputError, Vector

__all__ = ["Table", "covariance_of", "read_budgets", "read_matrix", "read_returns"]

Layout = Callable[[Grid], Labelled]
REFUSED = {
    b"\x80": "it is a pickle, which is never loaded. Save it as npy or CSV.",
    b"\x1f\x8b": "it is compressed with gzip. Unpack it first.",
    b"\xd0\xcf\x11\xe0": "it is an old or an encrypted Excel file. Save it as xlsx or CSV.",
    b"\x89HDF": "it is an HDF5 file. Save the matrix as npz or Matrix Market.",
}


@dataclass(frozen=True, eq=False)
class Table:
    """What a file held.

    Attributes:
        values: The numbers, as a float array; a SciPy sparse one if a matrix was stored so.
        labels: A name for each column, if the file has them; otherwise None.
        summary: What was read, in a line: the shape, the format and the labels.
    """

    values: Any
    labels: list[str] | None
    summary: str


def read_matrix(path: str | PathLike) -> Table:
    """Read a square matrix. Raises `InputError` rather than guess."""
    (values, rows, columns), summary = _read(path, labels.square)
    if values.shape[0] != values.shape[1]:
        m, n = values.shape
        raise InputError(f"{path}: it has {m} rows and {n} columns, but must be square.")
    names = columns if columns and (not rows or labels.is_count(rows)) else rows
    return Table(values, names, summary + _naming(names))


def read_returns(path: str | PathLike) -> Table:
    """Read returns: a row for each period, a column for each asset, and perhaps dates in front."""
    (values, _, names), summary = _read(path, labels.series, dense=True)
    if len(values) < 2:
        raise InputError(f"{path}: returns need two rows or more, one for each period.")
    return Table(values, names, summary + _naming(names))


def read_budgets(path: str | PathLike, assets: Table) -> Table:
    """Read a row or a column of budgets, and put them in the order of the assets."""
    (values, rows, columns), summary = _read(path, labels.series, dense=True)
    n = assets.values.shape[1]
    if min(values.shape) != 1:
        raise InputError(
            f"{path}: budgets are one row or one column, not {values.shape[0]} x {values.shape[1]}."
        )
    budgets, names = values.ravel(), rows if values.shape[1] == 1 else columns
    if (budgets <= 0).any():
        k = np.argmax(budgets <= 0)
        which = names[k] if names else k + 1
        raise InputError(f"{path}: budget {which} is {budgets[k]:g}, but must be positive.")
    if (
        names
        and assets.labels
        and not (labels.is_count(names) and set(names) != set(assets.labels))
    ):
        place = {name: k for k, name in enumerate(names)}
        faults = {
            "there is no budget for": [name for name in assets.labels if name not in place],
            "there is no asset": sorted(place.keys() - set(assets.labels)),
            "there are two budgets for": [name for k, name in enumerate(names) if place[name] != k],
        }
        if found := [f"{what} {inputs.listing(which)}" for what, which in faults.items() if which]:
            raise InputError(f"{path}: {'; '.join(found)}.")
        budgets, how = budgets[[place[name] for name in assets.labels]], "label"
    else:
        how = "position"
    if values.size != n:
        raise InputError(f"{path}: it has {values.size} budgets, for {n} assets.")
    return Table(budgets, assets.labels, f"{summary}; matched to the assets by {how}")


def covariance_of(returns: Vector) -> Vector:
    """The sample covariance, in which a constant column has exactly no variance."""
    with np.errstate(all="ignore"):
        return np.atleast_2d(np.cov(returns - returns[0], rowvar=False))


def _naming(names: list[str] | None) -> str:
    return f"; labels {inputs.listing(names, 4)}" if names else "; no labels"


def _read(name: str | PathLike, layout: Layout, dense: bool = False) -> tuple[Labelled, str]:
    path = Path(name)
    try:
        if not path.is_file():
            raise InputError("it is not a regular file." if path.exists() else "no such file.")
        limits.at_most(path.stat().st_size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            table, notes = _by_content(path, file, layout)
            values = _checked(table.values, dense)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except Exception as error:  # the formats' libraries raise a dozen kinds on a damaged file
        detail = f"{type(error).__name__}: {str(error)[:200]}"
        raise InputError(f"{name}: it cannot be read, and may be damaged ({detail}).") from error
    m, n = values.shape
    return table._replace(values=values), f"{path.name}: {m} x {n}, {', '.join(notes)}"


def _by_content(path: Path, file: BinaryIO, layout: Layout) -> tuple[Labelled, list[str]]:
    """Tell the format from the first bytes, since names mislead."""

    def from_cells(
        rows: Iterable[Row], delimiter: str, lines: int, *notes: str
    ) -> tuple[Labelled, list[str]]:
        with progress("Reading", iterable=rows, total=lines or None, unit=" rows") as shown:
            grid = Grid(shown, delimiter, lines)
        return layout(grid), [*notes, *grid.notes]

    head = file.read(128)
    file.seek(0)
    if head.startswith(b"\x93NUMPY"):
        return Labelled(arrays.npy(file)), ["npy"]
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = ZipFile(file)
        size = sum(member.file_size for member in archive.infolist())
        if "[Content_Types].xml" not in archive.namelist():
            limits.at_most(size, limits.UNPACKED_BYTES, "bytes unpacked")
            return Labelled(arrays.npz(file, archive)), ["npz"]
        limits.at_most(size, limits.WORKBOOK_BYTES, "bytes unpacked")
        sheet, rows = workbook.rows_of(file)
        return from_cells(rows, "", 0, f"xlsx sheet {sheet!r}")
    if head[124:] in (b"\0\1IM", b"\1\0MI", b"\0\2IM") or (
        path.suffix.lower() == ".mat" and b"\0\0" in head[:4]
    ):
        return Labelled(arrays.matlab(file)), ["MATLAB"]
    for mark, reason in REFUSED.items():
        if head.startswith(mark) and (mark != b"\x80" or head[1:2] <= b"\x05"):
            raise InputError(reason)
    encoding, lines = text.encoding_of(path)
    with path.open(encoding=encoding) as stream:
        banner = stream.read(14).lower()
        stream.seek(0)
        if banner == "%%matrixmarket":
            return Labelled(arrays.matrix_market(stream, lines)), ["Matrix Market"]
        if path.suffix.lower() in (".mtx", ".npy", ".npz"):
            raise InputError(f"it does not start as a {path.suffix} file must.")
        limits.at_most(lines, limits.TEXT_ROWS, "lines")
        delimiter, rows = text.rows_of(stream)
        return from_cells(rows, delimiter, lines, f"{encoding} text", text.DELIMITERS[delimiter])


def _checked(values: Any, dense: bool) -> Any:
    if values.dtype.kind not in "biuf":
        raise InputError(f"it must hold real numbers, not {values.dtype}.")
    if sparse.issparse(values):
        limits.check_shape(values.shape, None if dense else 0)
        if hasattr(values, "check_format"):
            values.check_format()  # an index out of range would crash the conversion
        values = sparse.csr_array(values).astype(float, copy=False)
        values = values.toarray() if dense else values
    else:
        values = (values.reshape(-1, 1) if values.ndim < 2 else values).astype(float, copy=False)
    if values.ndim != 2 or 0 in values.shape:
        raise InputError(f"it must hold a table, not an array of shape {values.shape}.")
    if not np.isfinite(values.data if sparse.issparse(values) else values).all():
        entries = sparse.coo_array(values)
        k = np.argmin(np.isfinite(entries.data))
        raise error_at(entries.row[k] + 1, entries.col[k] + 1, f"the entry is {entries.data[k]}.")
    return values
