"""The meaning of a block: is each row a period, each column an asset, and each cell a return?

Each question is a function that gives the place, the cause and the remedy, or None if all is well.
"""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np

from ..result import InputError, Vector
from . import dates, prices
from .block import Block
from .cells import FILL_IN
from .dates import is_date, is_year, mostly

Question = Callable[[Block], str | None]

SUMMARY = (
    r"(grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|count"
    r"|std|st(d|andard)?\.? ?dev\w*|variance|volatility|sharpe|min(imum)?|max(imum)?"
)
SUMMARY_WORD = re.compile(rf"\b({SUMMARY})\b", re.IGNORECASE)
STATISTICS: dict[str, Callable[[Vector], Vector]] = {
    "sum": lambda x: x.sum(axis=0),
    "mean": lambda x: x.mean(axis=0),
    "standard deviation": lambda x: x.std(axis=0, ddof=1),
    "population's standard deviation": lambda x: x.std(axis=0),
}
SUMMARY_ROWS = 3  # so many of the last rows are compared with those above
ROUNDING = 0.01  # of the values' spread, within which two numbers count as the same

# Data vendors' codes for a missing value. The first kind counts if it is the lowest value of all.
# The second is also a common return, and counts only if it is far from every other value.
LOWEST_CODES = [
    -0.9999,
    -99,
    -99.9,
    -99.99,
    -999,
    -999.9,
    -999.99,
    -9999,
    -9999.99,
    -99999,
    -999999,
]
FAR_CODES = [-9, -9.99, -44, -55, -66, -77, -88, 99, 99.99, 999, 999.99, 9999, 99999, 999999]
FAR = 5


def as_returns(block: Block, overrule: bool) -> Block:
    """The block, if it is returns. A doubt that is overruled is still told."""
    if len(block.values) < 2:
        raise InputError("returns need two rows or more, one for each period.")
    if fault := repeated_missing_code(block):
        raise InputError(fault)
    questions = [covariance, *ABOUT_ANY_SERIES, cumulative, levels, summary_column]
    if doubt := first_doubt(block, questions):
        if not overrule:
            raise InputError(f"{doubt} If all are returns as they stand, add --returns.")
        block.notes.append(f"taken as returns despite a doubt ({doubt.partition('. ')[0]})")
    elif block.values.min() > 0:
        block.notes.append("taken as returns and not as prices, though all are positive")
    return block


def from_prices(block: Block) -> Block:
    if len(block.values) < 3:
        raise InputError("prices need three rows or more, to give two periods of returns.")
    if doubt := first_doubt(block, [*ABOUT_ANY_SERIES, prices.volumes, summary_column]):
        raise InputError(doubt)
    return prices.to_returns(block)


def first_doubt(block: Block, questions: list[Question]) -> str | None:
    return next(filter(None, (question(block) for question in questions)), None)


# The table as a whole


def covariance(block: Block) -> str | None:
    A = block.values
    if A.shape[0] != A.shape[1] or A.diagonal().min() < 0 or not A.any():
        return None
    same_labels = block.rows == block.columns != [] and not block.rows[0].isdecimal()
    symmetric = np.abs(A - A.T).max() <= ROUNDING * np.ptp(A)
    if same_labels or (symmetric and not mostly(is_date, block.periods)):
        how = "is square and symmetric" if symmetric else "has the same labels on both sides"
        return f"it {how}, like a covariance matrix. If it is one, add --covariance."
    return None


def transposed(block: Block) -> str | None:
    if block.periods or not block.columns:
        return None
    years = all(map(is_year, block.columns)) and dates.are_dates(np.array(block.columns, float))
    if years or all(map(is_date, block.columns)):
        return (
            f"{block.column(0)}: the dates run along the top. "
            "Transpose the table, so that it has a row for each period and a column for each asset."
        )
    return None


# Row by row


def repeated_dates(block: Block) -> str | None:
    """Years alone may repeat, as over monthly rows; but not beside a name and a single value."""
    named_values = len(block.side) > 1 and block.values.shape[1] == 1
    if mostly(is_date, block.periods) or named_values:
        return repetition(block, block.periods)
    return None


def repetition(block: Block, periods: list[str]) -> str | None:
    seen: dict[str, int] = {}
    for i, period in enumerate(periods):
        if seen.setdefault(period, i) != i:
            return (
                f"{block.row(i)}: the dates repeat, as {period} is also in "
                f"{block.row(seen[period])}. Give each period one row, and each asset a column."
            )
    return None


def summary_label(block: Block) -> str | None:
    if not block.rows:
        return None
    is_stray = stray_test(block.periods or block.rows)
    for i, (label, period) in enumerate(zip(block.rows, block.periods or block.rows)):
        if is_stray(period) or SUMMARY_WORD.fullmatch(label):
            return (
                f"{block.row(i)}: {label!r} looks like a summary, and not a period like the "
                "others. Delete that row, and any other that is not a period of this table."
            )
    return None


def stray_test(labels: list[str]) -> Callable[[str], object]:
    """A test for a label that does not belong among these."""
    if mostly(is_date, labels):
        usual = Counter(map(pattern, labels[:100])).most_common(1)[0][0]
        return lambda c: SUMMARY_WORD.search(c) or not (is_date(c) or pattern(c) == usual)
    if mostly(is_year, labels):
        return lambda c: SUMMARY_WORD.search(c) or len(re.findall(dates.YEAR, c)) != 1
    if mostly(re.compile(r"\d").search, labels[:-1]):
        return lambda c: SUMMARY_WORD.search(c) or not re.search(r"\d", c)
    return lambda c: False


def pattern(label: str) -> str:
    """The form of a label, which "Jan 2021" shares with "März 2021", but not with "2021"."""
    parts = re.findall(r"\d+|[^\W\d]+", label)
    return " ".join(part_kind(part) for part in parts)


def part_kind(part: str) -> str:
    if not part.isdigit():
        return "word"
    return "short" if len(part) < 4 else "year" if len(part) == 4 else "long"


def summary_values(block: Block) -> str | None:
    """Where no date vouches for the last rows, see whether they sum up those above."""
    values = block.values
    if values.shape[1] < 2 or mostly(is_date, block.periods) or mostly(is_year, block.periods):
        return None
    for i in range(max(dates.LONG_RUN, len(values) - SUMMARY_ROWS), len(values)):
        above = values[:i]
        for name, statistic in STATISTICS.items():
            close = np.abs(values[i] - statistic(above)) < ROUNDING * above.std(axis=0)
            if close.all() and values[i].any():
                return f"{block.row(i)}: this is the {name} of the rows above. Delete that row."
    return None


# Column by column


def date_column(block: Block) -> str | None:
    for j, x in enumerate(block.values.T):
        name = block.columns[j] if block.columns else ""
        named = dates.TIME_HEADING.fullmatch(name) and dates.are_whole(x) and x.min() >= 0
        if not (named or dates.are_dates(x) or dates.are_counter(x)):
            continue
        if x.min() > 100_000 and (fault := repetition(block, [f"{date:.0f}" for date in x])):
            return fault
        return (
            f"{block.column(j)}: these look like dates or a count of the rows, and not like an "
            "asset. Delete that column, or make it the first and head it 'date'."
        )
    return None


def levels(block: Block) -> str | None:
    if not (columns := prices.price_columns(block.values)):
        return None
    if doubt := prices.volumes(block):
        return doubt
    if len(columns) == block.values.shape[1]:
        return f"{block.column(0)}: these look like prices, and not returns. If so, add --prices."
    return (
        f"{block.column(columns[0])}: these look like prices, codes or sizes, unlike the other "
        "columns. Delete that column; or, if all hold prices, add --prices."
    )


def cumulative(block: Block) -> str | None:
    if not prices.are_cumulative(block.values):
        return None
    return (
        f"{block.row(0)}: the values start at 0 and build up, like cumulative returns. "
        "Give each period's own return; or add 1 (or 100 to per cents), and add --prices."
    )


def summary_column(block: Block) -> str | None:
    """An asset may be called Total, so the values must bear the name out."""
    if len(block.columns) < 3 or len(block.values) < 3:
        return None
    for j, name in enumerate(block.columns):
        if SUMMARY_WORD.search(name):
            x, others = block.values[:, j], np.delete(block.values, j, axis=1).T
            for what, statistic in STATISTICS.items():
                if np.abs(x - statistic(others)).max() < ROUNDING * np.ptp(x):
                    return f"{block.column(j)}: this is the {what} of the others. Delete it."
    return None


# Cell by cell


def missing_codes(values: Vector) -> np.ndarray:
    """Where a code for a missing value stands."""
    lowest, far = np.isin(values, LOWEST_CODES), np.isin(values, FAR_CODES)
    if not (lowest.any() or far.any()):
        return lowest
    others = values[~(lowest | far)]
    lowest &= values < others.min(initial=0)
    far &= np.abs(values) > FAR * np.abs(others).max(initial=0)
    return lowest | far


def missing_code(block: Block) -> str | None:
    if not len(places := np.argwhere(missing_codes(block.values))):
        return None
    i, j = places[0]
    code = f"{block.values[i, j]:g}"
    return f"{block.row(i)}, {block.column(j)}: {code} marks a missing value. {FILL_IN}"


def repeated_missing_code(block: Block) -> str | None:
    """An asset may lose 99.99% once. Twice is past doubt."""
    gravest = missing_codes(block.values) & (block.values <= -99.99)
    repeats = gravest.sum(axis=0).max() > 1
    return missing_code(block) if repeats else None


ABOUT_ANY_SERIES: list[Question] = [
    transposed,
    prices.quote_fields,
    summary_label,
    repeated_dates,
    date_column,
    missing_code,
    summary_values,
]
