"""MATLAB's files. SciPy trusts their sizes and tags, and can crash on false ones.

So the variables are listed here, and SciPy gets only the chosen one, once it is checked.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import scipy.io

from ..result import InputError
from . import limits
from .arrays import the_one

# The numbers of MathWorks' "MAT-File Format": the types of elements, and the classes of arrays.
INT8, MATRIX, COMPRESSED = 1, 14, 15
PLAIN_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16)
STRUCT, TEXT, SPARSE, OPAQUE = 2, 4, 5, 17
NUMBERS = range(5, 16)
COMPLEX = 0x800  # among an array's flags
SUITESPARSE = "Problem.A"  # that collection stores further arrays beside the matrix


class Element(NamedTuple):
    type: int
    data: memoryview


class Variable(NamedTuple):
    name: str
    kind: int
    shape: tuple[int, ...]
    parts: list[Element]  # the flags, the shape, the name, and then the contents


def matlab(file: BinaryIO) -> tuple[str, Any]:
    """The name and the values of the one matrix."""
    version = scipy.io.matlab.matfile_version(file)[0]
    if version == 2:
        raise InputError("MATLAB's format 7.3 is not read. Save it with the option '-v7'.")
    if version == 0:
        return version_4(file)
    file.seek(0)
    header = file.read(128)
    order = "<" if header.endswith(b"IM") else ">"
    variables = [variable(data, order) for data in unpacked(file, order)]
    matrix = chosen([v for v in variables if v.name], order)  # a nameless one is MATLAB's own
    check_size(matrix.shape, matrix.kind == SPARSE)
    return matrix.name, scipy.io.loadmat(alone(matrix, header, order))["A"]


def version_4(file: BinaryIO) -> tuple[str, Any]:
    found = {name: (shape, kind) for name, shape, kind in scipy.io.whosmat(file) if kind != "char"}
    arrays = [name for name, (shape, _) in found.items() if prod(map(int, shape)) > 1]
    name = the_one(arrays or list(found))
    shape, kind = found[name]
    check_size(shape, kind == "sparse")
    return name, scipy.io.loadmat(file, variable_names=[name])[name]


def check_size(shape: tuple[int, ...], is_sparse: bool) -> None:
    if is_sparse:
        limits.check_sparse(shape)
    else:
        limits.check_dense(shape)


def unpacked(file: BinaryIO, order: str) -> Iterator[memoryview]:
    """The bytes of each variable."""
    total = 0
    while tag := file.read(8):
        kind, size = struct.unpack(order + "II", tag)
        limits.UNPACKED.check(total + size)
        data = file.read(size)
        if kind == COMPRESSED:
            inflate = zlib.decompressobj()
            _, size = struct.unpack(order + "II", inflate.decompress(data, 8))
            limits.UNPACKED.check(total + size)
            data = inflate.decompress(inflate.unconsumed_tail, size + 1)
            if not inflate.eof:
                raise ValueError("a compressed variable does not end where it should")
        if len(data) != size:
            raise ValueError("a variable has the wrong length")
        total += size
        yield memoryview(data)


def elements(data: memoryview, order: str) -> Iterator[Element]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        start, end = at + 8, at + 8 + size + -size % 8
        if kind >> 16:  # the short form, with up to four bytes inside the tag
            kind, size = kind & 0xFFFF, kind >> 16
            start, end = at + 4, at + 8
        if start + size > min(end, len(data)):
            raise ValueError("a variable has the wrong length")
        yield Element(kind, data[start : start + size])
        at = end


def first_integer(element: Element, order: str) -> int:
    return struct.unpack_from(order + "I", element.data)[0]


def variable(data: memoryview, order: str, name: str = "") -> Variable:
    parts = list(elements(data, order))
    kind = first_integer(parts[0], order) & 0xFF
    if kind == OPAQUE:  # such as a table or a string, which states no shape
        return Variable(name or str(parts[1].data, "latin-1"), kind, (), parts)
    shape = tuple(np.frombuffer(parts[1].data, order + "i4").tolist())
    return Variable(name or str(parts[2].data, "latin-1"), kind, shape, parts)


def fields(parent: Variable, order: str) -> Iterator[Variable]:
    """The fields of a single struct, and those of the structs in it."""
    if parent.kind != STRUCT or prod(parent.shape) != 1:
        return
    width, names, *contents = parent.parts[3:]
    step = first_integer(width, order)
    for k, content in enumerate(contents):
        if content.data:
            name = str(names.data[k * step : (k + 1) * step], "latin-1").partition("\0")[0]
            field = variable(content.data, order, f"{parent.name}.{name}")
            yield field
            yield from fields(field, order)


def chosen(variables: list[Variable], order: str) -> Variable:
    """The one array, or else the one in a struct. A single number counts only if it is alone."""
    inner = [field for parent in variables for field in fields(parent, order)]
    for group in (variables, inner):
        arrays = {v.name: v for v in group if v.kind in NUMBERS and prod(v.shape) > 1}
        if arrays:
            return arrays[SUITESPARSE if SUITESPARSE in arrays else the_one(list(arrays))]
    for v in variables:
        if v.kind not in NUMBERS and v.kind != TEXT:
            what = "struct" if v.kind == STRUCT else "cell array or object"
            raise InputError(
                f"no matrix can be taken from the {what} {v.name!r}. "
                "Save the matrix as a variable of its own."
            )
    scalars = {v.name: v for v in variables if v.kind in NUMBERS}
    return scalars[the_one(list(scalars))]


def alone(matrix: Variable, header: bytes, order: str) -> BinaryIO:
    """A file that holds only this matrix, under the name A."""
    flags, shape, _, *contents = matrix.parts
    expected = 3 if matrix.kind == SPARSE else 1  # rows, columns and values, or just values
    expected += bool(first_integer(flags, order) & COMPLEX)
    if len(flags.data) != 8 or len(contents) != expected:
        raise ValueError("a variable has the wrong length")
    pieces: list[Any] = []
    for kind, data in [flags, shape, Element(INT8, memoryview(b"A")), *contents]:
        if kind not in PLAIN_TYPES:
            raise ValueError("a variable has an unknown type")
        pieces += [struct.pack(order + "II", kind, len(data)), data, bytes(-len(data) % 8)]
    tag = struct.pack(order + "II", MATRIX, sum(map(len, pieces)))
    return io.BytesIO(b"".join([header, tag, *pieces]))
