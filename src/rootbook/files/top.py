"""Where a table starts and ends: past titles, comments and empty rows, and under which header."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from ..result import InputError
from .cells import Row, error_at, is_amount, is_comment, is_missing, is_number, is_value, tidy
from .dates import is_date

JUDGED = 40  # a row's nature shows in so many of its cells
MOST_TITLES = 1000  # rows; a file with more before its first number is no table
PROSE = re.compile(
    r"\b(the|of|for|by|from|with|and|is|my|matrix|data|comment|table|returns)\b|[.:]$", re.I
)


class Top:
    """What stands above the numbers, gathered while `body` passes over it.

    Attributes:
        rows: Titles, headers and units.
        comment: The last comment, which may be a header.
    """

    def __init__(self, spaced: bool) -> None:
        self.spaced = spaced
        self.rows: list[Row] = []
        self.comment: Row | None = None
        self.labels: set[str] = set()  # of the last row; one that starts with # is no comment

    def body(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows from the first that is mostly numbers."""
        pairs = pairwise(chain(filled(rows), [Row(0, [])]))
        last = self.first_of_table(pairs)
        yield last
        for row, after in pairs:
            if self.is_comment(row):
                continue
            if len(last.cells) > 1 and is_text(row) and stands_apart(last, row, after):
                raise text_below(row, (later for later, _ in pairs))
            yield row
            last = row

    def first_of_table(self, pairs: Iterator[tuple[Row, Row]]) -> Row:
        for row, after in pairs:
            if self.is_comment(row):
                self.comment = row
            elif self.starts_table(row, after):
                return row
            elif len(self.rows) < MOST_TITLES:
                self.rows.append(row)
                self.labels = set(row.cells[1:])
            else:
                raise InputError(f"it holds no numbers in its first {MOST_TITLES:,} rows.")
        if len(self.rows) > 1 and re.search(r"\d", "".join(self.rows[-1].cells)):
            raise error_at(
                self.rows[-1].number, 1,
                "the file ends here, and no row is mostly plain numbers. Save it with any labels "
                "first, commas between the cells, and no units or thousands separators.",
            )  # fmt: skip
        raise InputError("it holds no numbers.")

    def is_comment(self, row: Row) -> bool:
        return is_comment(row.cells[0]) and row.cells[0] not in self.labels

    def starts_table(self, row: Row, after: Row) -> bool:
        if mostly_numbers(row.cells, self.spaced):
            return not is_title(row, after)
        return self.is_period_without_numbers(row, after) or self.is_dated_record(row)

    def is_dated_record(self, row: Row) -> bool:
        """A row such as "2021-01-31, ticker, name, 0.013" has more labels than numbers."""
        under_header = bool(self.rows) and len(self.rows[-1].cells) == len(row.cells)
        dated = any(map(is_date, row.cells[:-1]))
        return under_header and dated and is_number(row.cells[-1]) and not self.spaced

    def is_period_without_numbers(self, row: Row, after: Row) -> bool:
        """Such a row must not pass for a title or a header."""
        label, *values = row.cells
        if all(cell.lower() == "nan" for cell in row.cells) or row.cells[:2] == ["NA", "NA"]:
            return True  # as NumPy and R write it, without a date
        if not re.search(r"\d", label):
            return False
        if values and all(map(is_value, values)):
            return True
        if len(after.cells) < 2 or not mostly_numbers(after.cells):
            return False
        under_header = bool(self.rows) and len(self.rows[-1].cells) == len(after.cells)
        if not values:
            return under_header
        return under_header and is_date(label) and len(label) == len(after.cells[0])

    def commented_header(self, width: int) -> Row | None:
        """numpy.savetxt writes its header as a comment."""
        if not self.comment:
            return None
        cells = [tidy(cell) for cell in self.comment.cells]
        cells[0] = cells[0].lstrip("#%/ ")
        if self.spaced and not cells[0]:
            del cells[0]
        if not len(set(cells)) == len(cells) == width > 1 or mostly_numbers(cells):
            return None
        if is_prose(cells) and (self.spaced or " " in cells[0]):
            return None
        return Row(self.comment.number, cells)


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """Without empty rows and empty cells at the end. Only cells that may be words are tidied."""
    for row in rows:
        cells = row.cells
        while cells and not tidy(cells[-1]):
            cells.pop()
        if cells:
            cells[:JUDGED] = map(tidy, cells[:JUDGED])
            yield row


def is_text(row: Row) -> bool:
    """Whether a row has neither a value, nor a date that lacks its values."""
    label, *others = row.cells[:JUDGED]
    if any(cell and is_value(cell) for cell in others):
        return False
    return not (is_amount(label) or is_date(label) and len(label.split()) < 4)


def stands_apart(before: Row, row: Row, after: Row) -> bool:
    """Whether a row of text is more than a label that lacks its values."""
    gap = row.number > before.number + 1
    return gap or len(row.cells) > 1 or (bool(after.cells) and is_text(after))


def text_below(row: Row, later: Iterable[Row]) -> InputError:
    shown = repr(" ".join(filter(None, row.cells))[:40])
    if any(mostly_numbers(other.cells) for other in later):
        problem = (
            f"a second table seems to begin here, with {shown}. "
            "Save the table that you mean as a file of its own."
        )
    else:
        problem = f"{shown} is text below the table. Delete it, or start it with #."
    return error_at(row.number, 1, problem)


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
    cells = [cell for cell in cells[:JUDGED] if cell]
    if not any(map(is_amount, cells)) or (spaced and is_sentence(cells)):
        return False
    if is_number(cells[0]) and len(cells) <= 2:
        return True
    tail = cells[1:] or cells
    return sum(map(is_value, tail)) >= len(tail) / 2


def is_sentence(words: list[str]) -> bool:
    """A title split at its spaces, such as "Returns 1949 to 2017" or "Top 10 funds"."""
    if len(words) > 1 and not is_value(words[-1]) and not is_number(words[0]):
        return True
    return len(words) < 6 and sum(word.isalpha() and not is_missing(word) for word in words) > 1
