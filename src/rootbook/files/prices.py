"""Prices: how they differ from returns, and how they become returns.

A price is best foretold by the price before it. A return is best foretold by "no change", which is
0, or 1 for a gross return. So the test compares the two errors, as von Neumann's ratio does.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ..result import InputError, Vector
from . import dates
from .block import Block

FIELD = re.compile(r"(?:\S+[._ ])??(open|high|low|close|volume)(?:[._]\S+)?", re.IGNORECASE)
VOLUME = re.compile(r"(?<![a-z])(volumen?|vol\.|turnover)(?![a-z])", re.IGNORECASE)

GROSS = (0.5, 2)  # a usual value in this range is taken to lie about 1
GROSS_PER_CENT = (90, 120)
# Usual values, as distances from "no change":
TINY = 0.05  # below this they are a safe asset's returns, unless they plainly wander
MODEST = 10  # below this they may well be per cents that happen to be positive
HIGH = 100  # above this they are no returns, even in per cent,
HIGH_BESIDE_LOSSES = 1000  # unless the table's losses show that it is one of wild returns
BESIDE = 3  # a safe asset returns at most so many times what the risky ones gain or lose
STEADY = 0.15  # a price usually changes by less than this part of itself, and a volume by more
WALK = 60  # over n periods, a random walk's ratio exceeds WALK / n once in a thousand times
MANY_SHARES = 100_000


def price_columns(values: Vector) -> list[int]:
    """The columns that look like prices or other levels, the highest first."""
    usual = np.median(values, axis=0)
    risky = (values < 0).any(axis=0) & are_jumpy(values)  # one stray minus leaves a price a price
    risk = np.sqrt(np.mean(values[:, risky] ** 2, axis=0)).max(initial=0)
    suspects = np.flatnonzero(~risky & (usual > BESIDE * risk))
    x, usual = values[:, suspects], usual[suspects]
    if not len(suspects) or are_gross_per_cents(x, usual):
        return []
    if usual.max() > (HIGH_BESIDE_LOSSES if risky.any() else HIGH) or are_levels(x, usual):
        return suspects[np.argsort(-usual)].tolist()
    return []


def are_jumpy(x: Vector) -> np.ndarray:
    return np.median(np.abs(np.diff(x, axis=0)), axis=0) > STEADY * np.median(x, axis=0)


def step_ratio(x: Vector, centre: Any) -> float:
    """The error of foretelling each value by the one before, over that of foretelling `centre`.

    About the mean, it is near 2 for independent values, and near 6 / n for a random walk.
    All columns count together, so that those which move most decide, and not a safe asset.
    """
    return float(np.mean(np.diff(x, axis=0) ** 2) / np.mean((x - centre) ** 2))


def are_levels(x: Vector, usual: Vector) -> bool:
    n = len(x)
    no_change = np.where(within(usual, GROSS), 1, 0)
    distance = np.abs(usual - no_change).max()
    about_mean, about_no_change = step_ratio(x, x.mean(axis=0)), step_ratio(x, no_change)
    if not np.ptp(x, axis=0).any() or about_mean > max(1, WALK / n):
        return False  # constant, or surely independent
    if (x[0] == 1).all():  # wealth that starts at 1, unless a long run shows gross returns
        return n <= dates.LONG_RUN or about_no_change < 1
    if distance < TINY and (about_mean > 1 or n < dates.LONG_RUN):
        return False
    if distance < MODEST and about_mean > 1:  # they do not wander, so they must hardly move
        return about_no_change < STEADY**2
    return about_no_change < small_ratio(n)


def small_ratio(n: int) -> float:
    """A ratio that returns seldom fall below. The fewer they are, the more alike they can be."""
    return float(np.clip((n - 2) / 20, STEADY**2, 0.6))


def are_gross_per_cents(x: Vector, usual: Vector) -> bool:
    """Such as 101.3. Bonds and indices have such prices, so the values must plainly scatter."""
    if len(x) < dates.LONG_RUN or (x[0] == 100).all() or not within(usual, GROSS_PER_CENT).all():
        return False
    return step_ratio(x, 100) > 1


def within(x: Vector, bounds: tuple[float, float]) -> np.ndarray:
    return (bounds[0] < x) & (x < bounds[1])


def are_cumulative(values: Vector) -> bool:
    """Returns that were summed up start at 0 and wander."""
    if values[0].any() or len(values) < dates.LONG_RUN:
        return False
    return step_ratio(values, 0) < small_ratio(len(values))


def quote_fields(block: Block) -> str | None:
    """Why a download of quotes will not do: it has several columns for each asset."""
    for header in block.headers:
        fields = [match[1].lower() if (match := FIELD.fullmatch(c)) else "" for c in header]
        others = [j for j, name in enumerate(fields) if name and name != "close"]
        if "close" in fields and others:
            volumes = "volume" in fields
            j = fields.index("volume") if volumes else others[0]
            what = "prices and volumes" if volumes else "several prices for each asset"
            return (
                f"{block.column(j)}: these are {what}. "
                "Keep only each asset's closing prices, and add --prices."
            )
    return None


def volumes(block: Block) -> str | None:
    for j, x in enumerate(block.values.T):
        named = any(VOLUME.search(header[j]) for header in block.headers)
        if (named and x.min() >= 0) or are_volumes(x):
            return (
                f"{block.column(j)}: these look like volumes. "
                "Keep only a column of prices for each asset, and add --prices."
            )
    return None


def are_volumes(x: Vector) -> bool:
    if not dates.are_whole(x) or np.median(x) < MANY_SHARES:
        return False
    return bool(are_jumpy(x)) and step_ratio(x, x.mean()) > 1


def to_returns(block: Block) -> Block:
    """Each price over the one before it in time, less 1."""
    if len(faults := np.argwhere(block.values <= 0)):
        i, j = faults[0]
        raise InputError(
            f"{block.row(i)}, {block.column(j)}: a price must be positive, not "
            f"{block.values[i, j]:g}. Fill it in if it is missing; for returns, leave out --prices."
        )
    direction, how = order_of(block)
    prices = block.values[::direction]
    note = f"returns from {len(prices)} rows of prices, {how}"
    return replace(block, values=prices[1:] / prices[:-1] - 1, notes=[*block.notes, note])


def order_of(block: Block) -> tuple[int, str]:
    directions = dates.directions(block.periods) if block.periods else None
    if directions is None:
        return 1, "taken to be oldest first"
    if len(directions) != 1:
        fault = "can be read as running either way" if directions else "are not in order"
        raise InputError(
            f"column {block.offset}: the dates {fault}, so the prices cannot be turned into "
            "returns. Write the dates as 2021-01-31, and sort the rows by them."
        )
    return (1, "oldest first") if 1 in directions else (-1, "newest first")
