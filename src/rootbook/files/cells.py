"""Cells of a text table or a worksheet, and the numbers in them."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..result import InputError, Vector

NUMBER = re.compile(r"[+\-−]?(\d+([.,]\d*)?|[.,]\d+)([eE][+\-−]?\d{1,4})?\s?%?", re.ASCII)
MISSING = re.compile(r"|[+-]?(nan|inf)|n/?a|null|none|[-.?]|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
GROUPED = re.compile(r"[+\-−]?[1-9]\d{0,2}[.,]\d{3}")


class Row(NamedTuple):
    number: int  # as a spreadsheet or an editor counts
    cells: list[str]


def tidy(cell: str) -> str:
    return cell.replace("\xa0", " ").replace("\u202f", " ").strip()


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(tidy(cell)))


def is_value(cell: str) -> bool:
    """A number, or a sign that one is missing."""
    return is_number(cell) or bool(MISSING.fullmatch(cell.strip()))


def is_comment(text: str) -> bool:
    return text.startswith(("#", "% ", "%%", "//")) and not re.match(r"#N/A|#[A-Z/0]+[!?]", text)


def error_at(row: int, column: int, problem: str) -> InputError:
    return InputError(f"row {row}, column {column}: {problem}")


class Numbers:
    """Converts cells, and sees to it that the file keeps to one unambiguous decimal mark."""

    def __init__(self, delimiter: str) -> None:
        # The marks that might group thousands instead: "1,234", and "1.234" beside semicolons.
        self.doubtful = {"." if delimiter == ";" else ","}
        self.first: dict[str, tuple[int, int, str]] = {}
        self.per_cent = False

    def __call__(self, row: int, column: int, cells: list[str]) -> Vector:
        """The values of cells that start in this column, counted from 1."""
        joined = "\0".join(cells)
        for mark in ".,":
            if mark in joined and mark not in self.first:
                k = next(k for k, cell in enumerate(cells) if mark in cell)
                self.first[mark] = row, column + k, cells[k]
        for mark in [mark for mark in self.doubtful if mark in joined]:
            if any(mark in cell and not GROUPED.fullmatch(tidy(cell)) for cell in cells):
                self.doubtful.remove(mark)
        if "_" not in joined and joined.isascii():  # the quick way; Python would accept 1_000
            with suppress(ValueError):
                plain = joined.replace(",", ".").split("\0") if "," in joined else cells
                if np.isfinite(values := np.array(plain, dtype=float)).all():
                    return values
        return np.array([self.one(row, column + k, tidy(cell)) for k, cell in enumerate(cells)])

    def one(self, row: int, column: int, cell: str) -> float:
        if not is_number(cell):
            what = f"{cell[:40]!r} is not a number" if cell else "the cell is empty"
            grouped = re.fullmatch(r"[-+]?\d{1,3}([ ,.']\d{3})+([.,]\d+)?", cell)
            cure = "Save it without thousands separators." if grouped else "Labels go in front."
            raise error_at(row, column, f"{what}. {cure if cell else 'Fill it in.'}")
        exact = Decimal(cell.replace(",", ".").replace("−", "-").rstrip("% "))
        self.per_cent |= cell.endswith("%")
        if not np.isfinite(value := float(exact.scaleb(-2) if cell.endswith("%") else exact)):
            raise error_at(row, column, f"{cell[:40]} is outside the floating-point range.")
        return value

    def finish(self) -> list[str]:
        """Refuse what only the whole file shows to be unclear; return notes for the summary."""
        if len(self.first) == 2:
            (_, _, earlier), (row, column, cell) = sorted(self.first.values())
            raise error_at(row, column, f"{cell!r} has another decimal mark than {earlier!r}.")
        for mark in self.doubtful & self.first.keys():
            row, column, cell = self.first[mark]
            raise error_at(
                row, column,
                f"{cell!r} is ambiguous: {mark!r} may mark decimals or thousands. "
                "Save it with commas between the cells, and decimal points.",
            )  # fmt: skip
        return ["decimal commas"] * ("," in self.first) + ["per cent as hundredths"] * self.per_cent
