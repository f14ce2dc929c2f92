"""An xlsx workbook as numbered rows of cells."""

from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import Any, BinaryIO
from zipfile import ZipFile

import openpyxl

from ..result import InputError
from . import limits
from .cells import Row, is_number
from .source import CHUNK

# A sheet that is formatted to its edge declares that as its size, whatever it holds.
LAST_ROWS = (65_536, 1_048_576)
LAST_COLUMNS = (1024, 16_384)


def rows_of(file: BinaryIO) -> tuple[str, Iterator[Row]]:
    """The name and the rows of the one visible sheet that holds numbers."""
    _count_cells(ZipFile(file))
    book = openpyxl.load_workbook(file, read_only=True)
    declared = {sheet.title: _declared_cells(sheet) for sheet in book.worksheets}
    names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if len(names) > 1:
        names = [name for name in names if _has_numbers(book[name])]
    if len(names) != 1:
        raise InputError(
            f"it has {len(names)} sheets with numbers ({', '.join(names)}). "
            "Save the one that you mean as a file of its own."
        )
    limits.SHEET_CELLS.check(declared[names[0]])
    return names[0], _rows(file, book[names[0]])


def _count_cells(archive: ZipFile) -> None:
    """A sheet need not declare its size. Counting takes a second, where parsing takes minutes."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/"):
            with archive.open(name) as sheet:
                cells = 0
                while chunk := sheet.read(CHUNK):
                    cells += chunk.count(b"</c>")
                    limits.SHEET_CELLS.check(cells, or_more=True)


def _declared_cells(sheet: Any) -> int:
    if not sheet.max_row or not sheet.max_column:
        return 0
    if sheet.max_row in LAST_ROWS or sheet.max_column in LAST_COLUMNS:
        return 0
    return (sheet.max_row - sheet.min_row + 1) * (sheet.max_column - sheet.min_column + 1)


def _values(sheet: Any) -> Iterator[tuple]:
    sheet.reset_dimensions()  # the declared size is often wrong
    return sheet.iter_rows(values_only=True)


def _has_numbers(sheet: Any) -> bool:
    return any(is_number(_text(value)) for row in islice(_values(sheet), 100) for value in row)


def _rows(file: BinaryIO, sheet: Any) -> Iterator[Row]:
    results: Iterator[tuple] | None = None
    cells = 0
    for number, row in enumerate(_values(sheet), 1):
        cells += len(row)
        limits.LINES.check(number, or_more=True)
        limits.SHEET_CELLS.check(cells, or_more=True)
        if results is None and any(map(_is_formula, row)):
            computed = openpyxl.load_workbook(file, read_only=True, data_only=True)
            results = islice(_values(computed[sheet.title]), number - 1, None)
        if results is not None:  # a formula that was never computed stays text, and is no number
            row = tuple(old if new is None else new for old, new in zip(row, next(results)))
        yield Row(number, [_text(value) for value in row])


def _is_formula(value: Any) -> bool:
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _text(value: Any) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)
