"""A file's bytes: unpacked if need be, and known by how they start, since names mislead."""

import gzip
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from enum import Enum
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple
from zipfile import ZipFile

from ..result import InputError
from . import limits

CHUNK = 1 << 22  # bytes or characters read at a time
GZIP = b"\x1f\x8b"
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
MATLAB = (b"\0\1IM", b"\1\0MI", b"\0\2IM")  # the version and the byte order, at byte 124
PICKLE = tuple(bytes([0x80, protocol]) for protocol in range(6))
OTHER_ARCHIVES = (GZIP, b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")  # gzip twice, bz2, xz, zstd
NOT_READ = {
    PICKLE: "it is a pickle, which is never loaded. Save it as npy or CSV.",
    OTHER_ARCHIVES: "it is compressed in a way that is not read. Unpack it first.",
    (b"\xd0\xcf\x11\xe0",): "it is an old or an encrypted Excel file. Save it as xlsx or CSV.",
    (b"\x89HDF",): "it is an HDF5 file. Save the matrix as npz or Matrix Market; "
    "docs/files.md shows how cooler does that for a .cool file.",
}


class Format(Enum):
    NPY = "npy"
    NPZ = "npz"
    XLSX = "xlsx"
    MATLAB = "MATLAB"
    TEXT = "text"  # a table, or Matrix Market


class Source(NamedTuple):
    file: BinaryIO
    format: Format
    suffix: str  # of the name, in lower case and without .gz
    packed: bool


@contextmanager
def opened(path: Path) -> Iterator[Source]:
    if not path.is_file():
        raise InputError("it is not a regular file." if path.exists() else "no such file.")
    limits.FILE.check(path.stat().st_size)
    suffix = Path(path.name.lower().removesuffix(".gz")).suffix
    with ExitStack() as stack:
        file: Any = stack.enter_context(path.open("rb"))
        packed = head_of(file).startswith(GZIP)
        if packed:
            file = stack.enter_context(gzip.GzipFile(fileobj=file))
            # Text is read as a stream. The other formats jump about, which gzip does slowly.
            if is_binary(head_of(file), suffix):
                file = copied(file, stack.enter_context(tempfile.TemporaryFile()))
        yield Source(file, format_of(file, suffix), suffix, packed)


def head_of(file: BinaryIO, size: int = 512) -> bytes:
    file.seek(0)
    head = file.read(size)
    file.seek(0)
    return head


def copied(packed: BinaryIO, plain: BinaryIO) -> BinaryIO:
    while chunk := packed.read(CHUNK):
        limits.UNPACKED.check(packed.tell(), or_more=True)
        plain.write(chunk)
    return plain


def is_binary(head: bytes, suffix: str) -> bool:
    return head.startswith((b"\x93NUMPY", *ZIP)) or is_matlab(head, suffix)


def is_matlab(head: bytes, suffix: str) -> bool:
    version_4 = suffix == ".mat" and b"\0\0" in head[:4]  # it has no mark of its own
    return head[124:128] in MATLAB or head.startswith(b"MATLAB 5.0") or version_4


def format_of(file: BinaryIO, suffix: str) -> Format:
    head = head_of(file)
    if head.startswith(b"\x93NUMPY"):
        return Format.NPY
    if head.startswith(ZIP):
        return zip_format(ZipFile(file))
    if is_matlab(head, suffix):
        return Format.MATLAB
    if head[257:262] == b"ustar" and b"\0" in head:
        raise InputError("it is a tar archive. Unpack it first.")
    for marks, reason in NOT_READ.items():
        if head.startswith(marks):
            raise InputError(reason)
    return Format.TEXT


def zip_format(archive: ZipFile) -> Format:
    size = sum(member.file_size for member in archive.infolist())
    if "[Content_Types].xml" in archive.namelist():
        limits.WORKBOOK.check(size)
        return Format.XLSX
    limits.UNPACKED.check(size)
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("it is a zip archive, but neither npz nor xlsx. Unpack it first.")
    return Format.NPZ
