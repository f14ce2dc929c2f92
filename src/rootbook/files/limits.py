"""How large a file may be. Each limit is tested before the memory is taken."""

from math import prod

from ..result import InputError

ENTRIES = 100_000_000  # cells of a dense table, or stored entries of a sparse one
SPARSE_ROWS = 10_000_000
TEXT_ROWS = 2_000_000
LINE = 10_000_000  # characters
FILE_BYTES = 4_000_000_000
UNPACKED_BYTES = 2_000_000_000  # npz and MATLAB
WORKBOOK_BYTES = 500_000_000  # unpacked


def at_most(count: int, limit: int, what: str) -> None:
    if not 0 <= count <= limit:
        raise InputError(f"it is too large: {count:,} {what}, where the limit is {limit:,}.")


def check_shape(shape: tuple[int, ...], stored: int | None = None) -> None:
    """Of a dense array, or of a sparse one if the number of stored entries is given."""
    at_most(prod(map(int, shape)) if stored is None else stored, ENTRIES, "entries")
    at_most(max(shape, default=0), SPARSE_ROWS, "rows or columns")
