"""Which cells of a grid are labels. Words are; numbers only if the layout leaves no doubt."""

import re
from typing import Any, NamedTuple

import numpy as np

from ..result import InputError
from .cells import error_at, is_number, is_value
from .grid import LEAD, Grid

TIME = re.compile(
    r"|unnamed: 0|index|date\w*|datum|year|jahr|month|monat|mois"
    r"|quarter|week|day|time\w*|period|yyyy\w*",
    re.IGNORECASE,
)
DECIMAL_COMMA = re.compile(r"-?\d{1,3},\d+([eE]-?\d+)?%?")
SUMMARY = re.compile(r"(grand )?totals?|sum|summe|mean|average|avg|std", re.IGNORECASE)


class Labelled(NamedTuple):
    values: Any
    rows: list[str] | None = None
    columns: list[str] | None = None


def counts_from(start: int, cells: list[str] | None) -> bool:
    return bool(cells) and cells == [str(k + start) for k in range(len(cells or []))]


def is_count(cells: list[str] | None) -> bool:
    return counts_from(0, cells) or counts_from(1, cells)


def integers(cells: list[str]) -> bool:
    return all(re.fullmatch(r"-?\d{1,30}", cell.strip()) for cell in cells)


def monotone(cells: list[str]) -> bool:
    steps = np.diff([float(cell.replace(",", ".").replace("−", "-")) for cell in cells])
    return len(cells) > 2 and bool(np.all(steps > 0) or np.all(steps < 0))


def square(grid: Grid) -> Labelled:
    """A square matrix, whose shape helps to tell labels from numbers."""
    grid.settle_first(grid.may_lack_header and first_is_square_header(grid))
    n = len(grid.lead)
    labels = grid.width - n
    grid.discard_short_header(n, may_be_ragged=labels >= 0)  # too many rows is another fault
    header = grid.header.cells if grid.header else None
    if 0 < labels < LEAD:
        last = grid.column(labels - 1)
        named = header and (
            len(header) == n or header[-n:] == last or TIME.fullmatch(header[labels - 1])
        )
        if not (named or counts_from(0, last) or not all(map(is_value, last))):
            labels = -1
    if not text_columns(grid) <= labels < LEAD:
        width = grid.values(text_columns(grid)).shape[1]  # a faulty cell is the likelier cause
        raise error_at(
            grid.lead[-1].number, grid.indent + grid.width,
            f"the numbers end here, {n} rows by {width} columns, but the matrix must be square.",
        )  # fmt: skip
    table = finish(grid, labels)
    if table.rows and table.columns and not (is_count(table.rows) and is_count(table.columns)):
        place = {label: k for k, label in enumerate(table.columns)}
        for k, label in enumerate(table.rows):
            if label != table.columns[k] and label in place:
                raise error_at(
                    grid.lead[k].number, grid.indent + labels,
                    f"{label!r} is label {k + 1} of the rows, but {place[label] + 1} of the "
                    "columns. Put both in the same order.",
                )  # fmt: skip
    return table


def first_is_square_header(grid: Grid) -> bool:
    first, n = [cell.strip() for cell in grid.first.cells], len(grid.lead)
    side = grid.column(0)
    if n == grid.width:  # pandas without an index
        return counts_from(0, first)
    if n != grid.width - 1 or not n:
        return False
    corner, top = ("", first) if len(first) == n else (first[0], first[1:])  # R has no corner
    if not all(map(is_value, side)):
        return top == side or (is_count(top) and (not corner or counts_from(0, top)))
    if top != side or (corner and is_value(corner)) or not integers(top) or len(set(top)) < n:
        return False
    # The one other reading is a symmetric matrix with a fault in its first cell.
    steps = np.diff([float(cell) for cell in top])
    in_order = n > 2 and steps.min() > 0 and (n > 7 or steps.min() == steps.max())
    fractions = not integers([cell for row in grid.lead for cell in row.cells[1:]])
    return is_count(top) or in_order or fractions or bool(re.search(r"[^\W\d]{2}", corner))


def series(grid: Grid) -> Labelled:
    """Columns of numbers, such as returns or budgets, perhaps behind dates or names."""
    grid.settle_first(grid.may_lack_header and first_is_series_header(grid))
    lines = (",".join(row.cells) for row in grid.lead)
    unheaded_pairs = grid.delimiter == "," and grid.width == 2 and grid.may_lack_header
    if unheaded_pairs and len(grid.lead) > 1 and all(map(DECIMAL_COMMA.fullmatch, lines)):
        raise error_at(
            grid.lead[0].number,
            1,
            "this is ambiguous: two columns, or one with decimal commas. "
            "Add a header of two names, or write decimal points.",
        )
    labels = text_columns(grid)
    while labels < min(LEAD, grid.width - 1) and is_time(grid, labels):
        labels += 1
    grid.discard_short_header(grid.width - labels)
    table = finish(grid, labels)
    for row, label in zip(grid.lead, table.rows or []):
        if SUMMARY.fullmatch(label):
            raise error_at(row.number, grid.indent + 1, f"{label!r} is a summary. Delete that row.")
    return table


def first_is_series_header(grid: Grid) -> bool:
    first = [cell.strip() for cell in grid.first.cells]
    if not grid.lead or len(first) not in (grid.width, grid.width - 1):
        return False
    if counts_from(0, first) or (not first[0] and is_count(first[1:])):  # pandas' own labels
        return True
    # Assets known by number: under a corner that heads the dates, or unlike any value below.
    names = [cell for cell in first[1:] if is_number(cell)]
    if not (integers(names) and len(set(first)) == len(first)):
        return False
    dated = all(re.search(r"\d", cell) for cell in grid.column(0))
    if TIME.fullmatch(first[0]) or (
        dated and len(first) > 2 and re.fullmatch(r"\D{2,}", first[0]) and not is_value(first[0])
    ):
        return True
    codes = integers(first) and (is_count(first) or min(map(int, first)) >= 1000) and len(first) > 1
    return codes and not any(integers(row.cells[-1:]) and row.cells[-1] != "0" for row in grid.lead)


def text_columns(grid: Grid) -> int:
    """How many leading columns there are up to the last that is mostly words or dates."""
    wordy = [
        k + 1
        for k in range(min(LEAD, grid.width - 1))
        if sum(not is_value(cell) for cell in grid.column(k)) >= max(len(grid.lead) / 2, 1)
    ]
    if not wordy:
        return 0
    for k in range(wordy[-1] - 1):
        if k + 1 not in wordy and not (integers(grid.column(k)) or is_time(grid, k)):
            return wordy[0] if wordy[0] <= k else 0  # numbers come first, so the words are faults
    return wordy[-1]


def is_time(grid: Grid, k: int) -> bool:
    """Whether a column that looks like numbers counts rows or gives dates."""
    cells = grid.column(k)
    if grid.header:
        header = grid.header.cells
        at = k - (grid.width - len(header))
        if integers(cells) and (at < 0 or TIME.fullmatch(header[at])):
            return True
    if not all(map(is_number, cells)) or any("%" in cell for cell in cells):
        return False
    year = r"(1[89]|20)\d\d"
    if all(
        re.fullmatch(rf"\d\d?[.,]?{year}|\d{{3,4}}{year}|{year}[.,]\d+", cell) for cell in cells
    ):
        return len(cells) > 2
    years = all(re.fullmatch(year, cell) for cell in cells) and len(cells) > 2
    if not (integers(cells) and (monotone(cells) or years or counts_from(0, cells))):
        return False
    if k + 1 < LEAD and integers(grid.column(k + 1)) and min(map(int, cells)) < 1800:
        if monotone(grid.column(k + 1)) and min(map(int, grid.column(k + 1))) >= 1800:
            return True  # an index, and then dates
        raise error_at(
            grid.lead[0].number, grid.indent + k + 1,
            "this column is ambiguous: it may count the rows, or hold values. "
            "Head it 'index' if it counts; otherwise write its numbers with a decimal point.",
        )  # fmt: skip
    return True


def finish(grid: Grid, labels: int) -> Labelled:
    if not grid.lead:
        raise InputError("it holds no numbers below its header.")
    values = grid.values(labels)
    rows = columns = None
    if labels:
        # Beside names, a column that merely counts the rows adds nothing.
        skip = labels > 1 and is_count(grid.column(0))
        rows = [" ".join(row.cells[skip:labels]).strip() for row in grid.lead]
        if "" in rows:
            raise error_at(
                grid.lead[rows.index("")].number, grid.indent + labels, "the label is empty."
            )
    if grid.header:
        number, cells = grid.header
        columns = cells[-values.shape[1] :]
        if "" in columns:
            at = grid.indent + len(cells) - len(columns) + columns.index("") + 1
            raise error_at(number, at, "the label is empty.")
        strays = [k for k, cell in enumerate(columns) if is_number(cell) and not integers([cell])]
        if strays and columns != rows:
            at = next(k for k, cell in enumerate(columns) if not is_number(cell) or k == strays[-1])
            raise error_at(
                number, grid.indent + labels + at + 1, "this row mixes words and numbers."
            )
        grid.notes.append(f"column labels from row {number}")
    if rows:
        grid.notes.append(f"row labels from column {grid.indent + labels}")
    return Labelled(values, rows, columns)
