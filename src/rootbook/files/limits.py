"""How large a file may be, in the words of docs/files.md. Each is tested as early as it can be."""

from math import prod
from typing import NamedTuple

from ..result import InputError


class Limit(NamedTuple):
    most: int
    unit: str
    words: str
    remedy: str = "Save a smaller part of it."

    def check(self, count: int, or_more: bool = False) -> None:
        if not 0 <= count <= self.most:
            size = f"{count:,} {self.unit}{' or more' * or_more}"
            raise InputError(
                f"it is too large: {size}, where the limit is {self.words}. {self.remedy}"
            )


AS_SPARSE = "Save a smaller part of it, or a sparse matrix as npz or Matrix Market."
DENSE = "100 million cells, which is 10,000 x 10,000"

CELLS = Limit(100_000_000, "cells", DENSE, AS_SPARSE)
COLUMNS = Limit(10_000, "columns of numbers", DENSE, AS_SPARSE)
ASSETS = Limit(10_000, "assets", "10,000 assets")
STORED = Limit(100_000_000, "stored entries", "100 million")
SPARSE_ROWS = Limit(10_000_000, "rows", "10 million rows")
LINES = Limit(2_000_000, "lines", "2 million lines", "Save it as npy, npz or Matrix Market.")
MARKET_LINES = Limit(2 * STORED.most, "lines", "100 million stored entries")
LINE_LENGTH = Limit(10_000_000, "characters in a line", "10 million")
FILE = Limit(4_000_000_000, "bytes", "4 GB")
UNPACKED = Limit(2_000_000_000, "bytes unpacked", "2 GB")
WORKBOOK = Limit(500_000_000, "bytes unpacked", "500 MB for xlsx", "Save it as CSV.")
SHEET_CELLS = Limit(25_000_000, "cells", "25 million cells for xlsx", "Save it as CSV.")


def check_dense(shape: tuple[int, ...]) -> None:
    CELLS.check(prod(map(int, shape)))


def check_sparse(shape: tuple[int, ...], stored: int = 0) -> None:
    SPARSE_ROWS.check(int(max(shape, default=0)))
    STORED.check(stored)
