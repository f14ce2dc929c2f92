"""From rows of cells to a rectangle: past titles, comments and empty rows, and no further."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

import numpy as np

from ..inputs import listing
from ..result import InputError, Vector
from . import limits
from .cells import Numbers, Row, error_at, is_comment, is_number, is_value, tidy

LEAD = 4  # so many leading columns may turn out to be labels, and are kept as text until then
PROSE = re.compile(
    r"\b(the|of|for|by|from|with|and|is|my|matrix|data|comment|table|returns)\b|[.:]$", re.I
)


class Grid:
    """The rows of a table, of one width.

    Attributes:
        header: The row of words above the numbers, if there is one.
        first: The first row with numbers, still as text, since it may be a header of numbers.
        lead: The leading cells of the other rows, as text.
    """

    def __init__(self, rows: Iterable[Row], delimiter: str, lines: int = 0) -> None:
        self.numbers, self.spaced = Numbers(delimiter), delimiter == " "
        self.delimiter = delimiter
        self.notes: list[str] = []
        self.header: Row | None = None
        self.above: list[Row] = []
        self.comment: Row | None = None
        body = self.body(rows)
        sample = list(islice(body, 30))
        if not sample:
            raise InputError("it holds no numbers.")
        # A table need not start in the first column.
        self.indent = min(next(k for k, cell in enumerate(row.cells) if cell) for row in sample)
        widths = Counter(len(row.cells) - self.indent for row in sample)
        self.width = max(widths, key=lambda width: (widths[width], width))
        limits.at_most(
            lines * self.width, limits.ENTRIES + LEAD * lines + 100 * self.width, "cells"
        )
        self.find_header()
        self.first = self.dedent(sample[0])
        self.lead: list[Row] = []
        self.rest = array("d")
        for row in chain(sample[1:], body):
            self.lead.append(self.read(self.dedent(row), self.rest))
            limits.at_most(len(self.rest), limits.ENTRIES, "or more cells")

    def body(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows from the first that is mostly numbers. Those above are set aside."""
        started, labels = False, set()
        for row, after in pairwise(chain(filled(rows), [Row(0, [])])):
            if is_comment(row.cells[0]) and row.cells[0] not in labels:
                self.comment = self.comment if started else row
            elif started or self.starts_table(row, after):
                started = True
                yield row
            else:
                self.above.append(row)
                labels = set(row.cells[1:])
                limits.at_most(len(self.above), 1000, "or more rows without numbers at the top")

    def starts_table(self, row: Row, after: Row) -> bool:
        if mostly_numbers(row.cells, self.spaced):
            return not is_title(row, after)
        # A date with all its values missing is a row with holes, not a title or a header.
        date, *values = row.cells
        under_header = bool(self.above) and len(self.above[-1].cells) == len(after.cells) > 1
        placed = bool(values) or (under_header and mostly_numbers(after.cells))
        return placed and bool(re.search(r"\d", date)) and all(map(is_value, values))

    def find_header(self) -> None:
        """Of the rows above the numbers, the last that has their width and is no row of units."""
        for number, cells in reversed(self.above):
            cells = [tidy(cell) for cell in cells[self.indent :]]
            if sum(map(bool, cells)) < min(2, self.width - 1) or not cells or "sep=" in cells[0]:
                continue
            full = len(cells) == self.width > 2 and not self.spaced
            if self.header and full and any(map(is_number, cells[1:])):
                self.numbers(number, self.indent + 2, cells[1:])  # a damaged row, not a title
            fits = self.width - (LEAD if self.spaced else 1) <= len(cells) <= self.width
            if fits and not (self.spaced and is_prose(cells)):
                if not self.header or are_units(self.header.cells[1:]):
                    self.header = Row(number, cells)
            elif len(cells) > 2 and not (self.spaced or self.header or is_prose(cells)):
                raise self.ragged(Row(number, cells))
        used = self.header.number if self.header else 0
        if skipped := [row.number for row in self.above if row.number != used]:
            self.notes.append(f"text in row {listing(skipped, 5)} skipped")
        if self.comment and not self.header:
            self.header = self.commented_header(self.comment)

    def commented_header(self, comment: Row) -> Row | None:
        """numpy.savetxt writes its header as a comment."""
        cells = [tidy(cell) for cell in comment.cells]
        cells[0] = cells[0].lstrip("#%/ ")
        if self.spaced and not cells[0]:
            del cells[0]
        if not len(set(cells)) == len(cells) == self.width > 1 or mostly_numbers(cells):
            return None
        return (
            None
            if is_prose(cells) and (self.spaced or " " in cells[0])
            else Row(comment.number, cells)
        )

    def dedent(self, row: Row) -> Row:
        if any(row.cells[: self.indent]):
            raise error_at(row.number, 1, "this row starts further left than those above.")
        return Row(row.number, row.cells[self.indent :])

    def read(self, row: Row, values: array) -> Row:
        """Add the row's numbers to the values, and return its leading cells."""
        if len(row.cells) != self.width:
            raise self.ragged(row)
        if self.width > LEAD:
            values.frombytes(
                self.numbers(row.number, self.indent + LEAD + 1, row.cells[LEAD:]).tobytes()
            )
        return Row(row.number, row.cells[:LEAD])

    def ragged(self, row: Row) -> InputError:
        return error_at(
            row.number,
            self.indent + min(len(row.cells), self.width) + 1,
            f"a cell is {'missing' if len(row.cells) < self.width else 'extra'}: "
            f"this row has {len(row.cells)}, and the others have {self.width}.",
        )

    @property
    def may_lack_header(self) -> bool:
        """A single cell of words may be a title, with a header of numbers still to come."""
        return not self.header or len(self.header.cells) == 1

    def settle_first(self, is_header: bool) -> None:
        if is_header:
            self.header = Row(self.first.number, [tidy(cell) for cell in self.first.cells])
        else:
            values = array("d")
            self.lead.insert(0, self.read(self.first, values))
            self.rest[:0] = values

    def discard_short_header(self, columns: int, may_be_ragged: bool = True) -> None:
        """Too few cells for the columns are a title if they can be one, and otherwise a fault."""
        if self.header and len(self.header.cells) < columns:
            if may_be_ragged and not (self.spaced or len(self.header.cells) == 1):
                raise self.ragged(self.header)
            self.notes.append("title skipped")
            self.header = None

    def column(self, k: int) -> list[str]:
        return [row.cells[k] for row in self.lead]

    def values(self, labels: int) -> Vector:
        """The numbers, given how many leading columns are labels."""
        left = [self.numbers(n, self.indent + labels + 1, cells[labels:]) for n, cells in self.lead]
        right = np.frombuffer(self.rest).reshape(len(left), max(0, self.width - LEAD))
        self.notes += self.numbers.finish()
        return np.hstack([left, right])


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """Without empty rows and empty cells at the end. Only cells that may be words are tidied."""
    for number, cells in rows:
        while cells and not tidy(cells[-1]):
            cells.pop()
        if cells:
            yield Row(number, [tidy(cell) for cell in cells[:40]] + cells[40:])


def is_prose(cells: list[str]) -> bool:
    return bool(PROSE.search(" ".join(cells)))


def is_title(row: Row, after: Row) -> bool:
    """A line such as "Table 1" holds a number, but is narrower than what follows."""
    if len(row.cells) >= len(after.cells) or is_comment(after.cells[0]):
        return False
    return is_prose(row.cells[:1]) or not mostly_numbers(after.cells)


def are_units(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells) or "".join(cells).startswith(("(", "["))


def mostly_numbers(cells: list[str], spaced: bool = False) -> bool:
    """Whether a row is one of numbers, perhaps with labels in front or a fault somewhere."""
    cells = [cell for cell in cells[:40] if cell]
    if spaced and len(cells) > 1 and not is_value(cells[-1]) and not is_number(cells[0]):
        return False
    tail = cells[1:] or cells
    enough = sum(map(is_value, tail)) >= len(tail) / 2 or (is_number(cells[0]) and len(cells) < 3)
    words = spaced and sum(cell.isalpha() and not is_value(cell) for cell in cells) > 1
    return bool(cells) and enough and any(map(is_number, cells)) and not (words and len(cells) < 6)
