"""An xlsx workbook as numbered rows of cells."""

from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from typing import Any, BinaryIO

import openpyxl

from ..result import InputError
from . import limits
from .cells import Row, is_number


def rows_of(file: BinaryIO) -> tuple[str, Iterator[Row]]:
    """The name and the rows of the one visible sheet that holds numbers."""
    book = openpyxl.load_workbook(file, read_only=True)
    names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if len(names) > 1:
        names = [name for name in names if _has_numbers(book[name])]
    if len(names) != 1:
        raise InputError(
            f"it has {len(names)} sheets with numbers ({', '.join(names)}). "
            "Save the one that you mean as a file of its own."
        )
    return names[0], _rows(file, book[names[0]])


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
        limits.at_most(number, limits.TEXT_ROWS, "or more rows")
        limits.at_most(cells, limits.ENTRIES // 4, "or more cells")
        if results is None and any(
            isinstance(v, str) and v[:1] == "=" or hasattr(v, "ref") for v in row
        ):
            computed = openpyxl.load_workbook(file, read_only=True, data_only=True)
            results = islice(_values(computed[sheet.title]), number - 1, None)
        if results is not None:  # a formula that was never computed stays text, and is no number
            row = tuple(old if new is None else new for old, new in zip(row, next(results)))
        yield Row(number, [_text(value) for value in row])


def _text(value: Any) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value)
