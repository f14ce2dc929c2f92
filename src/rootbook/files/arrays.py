"""Formats that hold a bare array: npy, npz, Matrix Market and MATLAB. None may run code."""

import io
import struct
import zlib
from typing import Any, BinaryIO, TextIO
from zipfile import ZipFile

import numpy as np
import scipy.io
from numpy.lib import format as npy_format
from scipy import sparse

from ..result import InputError
from . import limits
from .cells import error_at
from .writing import progress

BATCH = 500_000
MATLAB_NUMBERS = {"double", "single", "sparse", "logical"} | {
    f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)
}


def npy(file: BinaryIO) -> Any:
    _npy_header(file)
    file.seek(0)
    return np.load(file, allow_pickle=False)


def _npy_header(file: Any) -> tuple[tuple[int, ...], np.dtype]:
    old = npy_format.read_magic(file) == (1, 0)
    shape, _, dtype = (
        npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
    )(file)
    if dtype.hasobject:
        raise InputError("it holds pickled objects, which are never loaded. Save plain numbers.")
    count = int(np.prod(shape, dtype=object))
    limits.at_most(count, limits.ENTRIES, "entries")
    limits.at_most(count * dtype.itemsize, limits.UNPACKED_BYTES, "bytes")
    return shape, dtype


def npz(file: BinaryIO, archive: ZipFile) -> Any:
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("it is a zip archive, but neither npz nor xlsx. Unpack it first.")
    headers = {name[:-4]: _npy_header(archive.open(name)) for name in archive.namelist()}
    file.seek(0)
    if {"format", "shape", "data"} <= headers.keys():
        return sparse.load_npz(file)
    shapes = {name: shape for name, (shape, dtype) in headers.items() if dtype.kind in "biufc"}
    return np.load(file, allow_pickle=False)[_the_one(shapes)]


def _the_one(shapes: dict[str, tuple[int, ...]]) -> str:
    """The only array of numbers; single numbers beside it do not count."""
    names = [name for name in shapes if np.prod(shapes[name], dtype=object) > 1] or list(shapes)
    if len(names) != 1:
        raise InputError(
            f"it holds {len(names)} arrays of numbers ({', '.join(names)}), and needs just one."
        )
    return names[0]


def matlab(file: BinaryIO) -> Any:
    version = scipy.io.matlab.matfile_version(file)[0]
    if version == 2:
        raise InputError("MATLAB's format 7.3 is not read. Save it with the option '-v7'.")
    if version == 1:
        file = _unpacked(file)
    variables = {v[0]: v for v in scipy.io.whosmat(file) if v[2] in MATLAB_NUMBERS}
    name = _the_one({name: shape for name, shape, _ in variables.values()})
    _, shape, kind = variables[name]
    limits.check_shape(shape, 0 if kind in ("sparse", "logical") else None)
    return scipy.io.loadmat(file, variable_names=[name])[name]


def _unpacked(file: BinaryIO) -> BinaryIO:
    """The file unpacked, with its sizes and tags checked: SciPy trusts them, and can crash."""
    file.seek(0)
    header = file.read(128)
    tag = struct.Struct("<II" if header[126:] == b"IM" else ">II")
    plain = io.BytesIO()
    plain.write(header)
    while head := file.read(8):
        kind, size = tag.unpack(head)
        limits.at_most(size, limits.UNPACKED_BYTES, "bytes")
        body = file.read(size)
        if kind == 15:  # compressed
            inflate = zlib.decompressobj()
            head = inflate.decompress(body, 8)
            size = tag.unpack(head)[1]
            limits.at_most(plain.tell() + size, limits.UNPACKED_BYTES, "bytes unpacked")
            body = inflate.decompress(inflate.unconsumed_tail, size + 1)
            if not inflate.eof:
                raise ValueError("a compressed variable does not end where it should")
        _check_tags(body, size, tag)
        plain.writelines([head, body])
    return plain


def _check_tags(body: bytes, size: int, tag: struct.Struct) -> None:
    flags = tag.unpack_from(body, 8)[0]
    if not 5 <= flags & 0xFF <= 15:  # not numbers, so never loaded
        return
    at, parts = 0, 0
    while at < size:
        kind, length = tag.unpack_from(body, at)
        at, parts = at + 8 + (0 if kind >> 16 else length + -length % 8), parts + 1
        if kind & 0xFFFF not in (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16) or parts > 7:
            raise ValueError("a variable has an unknown type")
    if not at == size == len(body) or parts != (6 if flags & 0xFF == 5 else 4) + bool(
        flags & 0x800
    ):
        raise ValueError("a variable has the wrong length")


def matrix_market(text: TextIO, lines: int) -> Any:
    """NumPy reads the body, because SciPy's reader passes over whatever follows a number."""
    _, _, layout, field, symmetry = text.readline(1000).lower().split()
    if field not in ("real", "double", "integer", "pattern") or symmetry not in (
        "general",
        "symmetric",
    ):
        raise InputError(
            f"it is {field} and {symmetry}, but must be real, and general or symmetric."
        )
    top = 2
    while (line := text.readline(limits.LINE)).startswith("%") or line.isspace():
        top += 1
    m, n, *declared = map(int, line.split())
    dense, mirrored = layout == "array", symmetry == "symmetric"
    count = (n * (n + 1) // 2 if mirrored else m * n) if dense else declared[0]
    limits.check_shape((m, n), None if dense else count)
    limits.at_most(lines, 2 * limits.ENTRIES, "lines")
    columns = [] if dense else [("i", "i4"), ("j", "i4")]
    columns += [] if field == "pattern" else [("value", "f8")]
    try:
        body = _entries(text, columns, count)
    except ValueError:
        raise _bad_line(text, top, columns) from None
    if len(body) != count:
        found = len(body) if len(body) < count else "more"
        raise error_at(top, 2 + (not dense), f"{count} entries are declared, but {found} follow.")
    values = np.ones(count) if field == "pattern" else body["value"]
    if dense and not mirrored:
        return values.reshape(n, m).T
    i, j = np.triu_indices(n) if dense else (body["i"] - 1, body["j"] - 1)
    if (outside := (i < 0) | (i >= m) | (j < 0) | (j >= n)).any():
        k = np.argmax(outside)
        raise error_at(i[k] + 1, j[k] + 1, f"this entry lies outside the declared {m} x {n}.")
    if mirrored:
        off = i != j
        i, j, values = np.r_[i, j[off]], np.r_[j, i[off]], np.r_[values, values[off]]
    A = sparse.csr_array((values, (i, j)), shape=(m, n))
    A.sum_duplicates()
    if A.nnz < len(values):
        rows, cols = (sparse.coo_matrix((np.ones(len(i)), (i, j))).tocsr() > 1).nonzero()
        raise error_at(rows[0] + 1, cols[0] + 1, "this entry of the matrix is given twice.")
    return A.toarray() if dense else A


def _entries(text: TextIO, columns: list[tuple[str, str]], count: int) -> Any:
    """The lines of entries, in batches, stopping once there are more than were declared."""
    batches: list[Any] = []
    with progress("Reading", total=count, unit=" entries", unit_scale=True) as shown:
        while not batches or (len(batches[-1]) == BATCH and BATCH * len(batches) <= count):
            batches.append(np.loadtxt(text, columns, comments="%", ndmin=1, max_rows=BATCH))
            shown.update(len(batches[-1]))
    return np.concatenate(batches)


def _bad_line(text: TextIO, top: int, columns: list[tuple[str, str]]) -> InputError:
    text.seek(0)
    for number, line in enumerate(text, 1):
        cells = line.partition("%")[0].split() if number > top else []
        for k, (cell, (_, kind)) in enumerate(zip(cells, columns)):
            try:
                np.dtype(kind).type(cell)
            except (ValueError, OverflowError):
                return error_at(number, k + 1, f"{cell[:40]!r} is not a valid number.")
        if cells and len(cells) != len(columns):
            at = min(len(cells), len(columns)) + 1
            return error_at(number, at, f"this line needs {len(columns)} numbers.")
    return InputError("an entry is not a valid number.")
