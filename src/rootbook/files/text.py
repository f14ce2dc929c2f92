"""A text file as numbered rows of cells: its encoding and its delimiter."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TextIO

from ..result import InputError
from . import limits
from .cells import Row, is_comment, is_value

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def encoding_of(path: Path) -> tuple[str, int]:
    """The first likely encoding that decodes the whole file, and the number of lines."""
    with path.open("rb") as file:
        head = file.read(4096)
    likely = [name for mark, name in MARKS.items() if head.startswith(mark)][:1]
    if not likely and head.count(0) > len(head) / 4:
        likely = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in likely or ["utf-8", "cp1252"]:
        lines = 1
        try:
            with path.open(encoding=encoding) as text:
                for chunk in iter(partial(text.read, 1 << 22), ""):
                    if "\0" in chunk:
                        raise InputError("it is neither text nor a format that rootbook knows.")
                    lines += chunk.count("\n")
            return encoding, lines
        except UnicodeError:
            continue
    raise InputError("it is not valid text in UTF-8, UTF-16 or Windows-1252.")


def lines_of(text: TextIO) -> Iterator[str]:
    for line in iter(partial(text.readline, limits.LINE + 1), ""):
        limits.at_most(len(line), limits.LINE, "or more characters in a line")
        if is_comment(line.lstrip()):
            yield line.replace('"', "")  # a stray quote would swallow the next lines
        else:
            yield re.sub(r"(?<=\d)\s+#\s.*", "", line) if "#" in line else line


def split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {number}: {error}. Is a quotation mark left open?") from None


def rows_of(text: TextIO) -> tuple[str, Iterator[Row]]:
    """Split by the first delimiter that turns about as many cells into numbers as any does."""
    lines = lines_of(text)
    head: list[str] = []
    sample: list[str] = []
    for line in lines:
        head.append(line)
        if line.strip(" \t\n;,") and not is_comment(line.lstrip()):
            sample.append(line[:2000])
        if len(sample) == 40:
            break

    def score(delimiter: str) -> float:
        total = 0.0
        for k, line in enumerate(sample):
            if delimiter == " " and k < len(sample) // 2 and line[0].isalpha():
                continue  # it may be a title, which has spaces whatever the delimiter
            cells = [cell for cell in next(split([line], delimiter)).cells if cell.strip()]
            several_numbers = len(words := "".join(cells[:1]).split()) > 1 and all(
                map(is_value, words)
            )
            if len(cells) > 1 and not several_numbers:
                total += sum(map(is_value, cells[1:])) / len(cells[1:])
        return total

    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS}
    delimiter = next(d for d in scores if scores[d] >= 0.6 * max(scores.values()))
    return delimiter, split(chain(head, lines), delimiter)
