"""The search for all roots: exclude a box, prove its root, shrink it, or cut it in two.

``settle(f, bounds)`` yields each box with its fate, so that a notebook can draw the search.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from flint import arb

from ..result import Vector
from . import boxes, krawczyk
from .boxes import Box, Side
from .dual import UNDEFINED, Dual
from .interval import ZERO, precision
from .krawczyk import PRECISION, Root
from .system import System

# By default, this many boxes divided by the number of unknowns: some seconds for a short f.
WORK = 60_000

# A side is not cut below this many floats, which leaves room for a box to be widened.
FEWEST_FLOATS = 64

# Floats crowd around 0. A side that holds 0 is not cut below this, times the size of its
# unknown's bounds if that is below 1.
NARROWEST_AT_ZERO = 1e-30

# A box that Krawczyk's step brings below this share of each width is closing in on a root.
GOOD_SHRINKAGE = 0.5


class Settled(NamedTuple):
    """A box and its fate: "excluded", "proved" or "undecided".

    A proved box holds no root but `root`. If that lies on a cut, both boxes name it.
    """

    box: Box
    fate: str
    root: Root | None = None

    @property
    def lower(self) -> Vector:
        return boxes.corners(self.box)[0]

    @property
    def upper(self) -> Vector:
        return boxes.corners(self.box)[1]


def settle(f: Callable, bounds: Any, max_boxes: int | None = None) -> Iterator[Settled]:
    """The boxes of a search as they are settled. Together they tile the bounds."""
    search = Search(f, bounds, max_boxes)
    while search.can_go_on():
        yield from search.step()
    yield from search.leftovers()


class Search:
    """Boxes wait their turn, widest first, so that one hard spot cannot take all the work."""

    def __init__(self, f: Callable, bounds: Any, max_boxes: int | None) -> None:
        self.limits, scalar = boxes.read(bounds)
        self.f = System(f, len(self.limits), scalar)
        self.max_boxes = max_boxes or WORK // self.f.n
        self.examined = 0
        self.waiting = deque([self.limits])

    def can_go_on(self) -> bool:
        return bool(self.waiting) and self.examined < self.max_boxes

    def leftovers(self) -> list[Settled]:
        return [Settled(box, "undecided") for box in self.waiting]

    def step(self) -> list[Settled]:
        self.examined += 1
        with precision(PRECISION):
            return self.examine(self.waiting.popleft())

    def examine(self, box: Box) -> list[Settled]:
        X = krawczyk.intervals(box)
        paths = self.f.paths(X, gradients=True)
        if paths and all(misses_zero(values) for values in paths):
            return [Settled(box, "excluded")]

        linear = krawczyk.linearise(self.f, X, paths)
        if linear and linear.misses_zero():
            return [Settled(box, "excluded")]
        K = linear.image() if linear else None
        if K is None:
            return self.divide(box, paths)
        if krawczyk.passes(X, K):
            return [Settled(box, "proved", krawczyk.sharpened(self.f, K, box))]

        image = krawczyk.floats(K)
        if (rest := boxes.intersection(box, image)) is None:
            return [Settled(box, "excluded")]
        # The margin keeps a root off the faces of the slabs that are given up.
        rest = boxes.widened(rest, box, share=0)
        settled = [Settled(slab, "excluded") for slab in boxes.around(box, rest)]
        closing_in = all(is_much_narrower(new, old) for new, old in zip(image, box))
        # The root may be on a face, where only a wider box can show it.
        if closing_in and (root := krawczyk.prove_near(self.f, rest, self.limits)):
            if boxes.intersection(root.enclosure, rest):
                return [Settled(box, "proved", root)]
            return [Settled(box, "excluded")]
        return settled + self.divide(rest, paths)

    def divide(self, box: Box, paths: list[list[Dual]] | None) -> list[Settled]:
        """Cut the side that matters most, or give the box up if none can be cut."""
        sides = [i for i in range(self.f.n) if can_be_cut(box[i], self.limits[i])]
        if not sides:
            if root := krawczyk.prove_near(self.f, box, self.limits):
                return [Settled(box, "proved", root)]
            return [Settled(box, "undecided")]
        if paths and len(paths) == 1 and len(sides) > 1:
            scores = influences(box, paths[0])
        else:
            scores = [0.0] * self.f.n
        shares = [half_width(side) / half_width(limit) for side, limit in zip(box, self.limits)]
        i = max(sides, key=lambda i: (scores[i], shares[i]))
        self.waiting.extend(boxes.halves(box, i))
        return []


def misses_zero(values: list[Dual]) -> bool:
    return any(v.state == UNDEFINED or not v.value.holds_zero() for v in values)


def half_width(side: Side) -> float:
    """Unlike the width, it cannot overflow."""
    return side[1] / 2 - side[0] / 2


def is_tiny(side: Side) -> bool:
    a, b = side
    return b - a <= FEWEST_FLOATS * math.ulp(max(-a, b))


def is_much_narrower(new: Side, old: Side) -> bool:
    return half_width(new) <= GOOD_SHRINKAGE * half_width(old) or is_tiny(new)


def can_be_cut(side: Side, limit: Side) -> bool:
    a, b = side
    if a <= 0 <= b and b - a <= NARROWEST_AT_ZERO * min(1, max(-limit[0], limit[1])):
        return False
    return not is_tiny(side)


def influences(box: Box, values: list[Dual]) -> list[float]:
    """Each side's share in the spread of each equation, summed. Units do not matter to it."""
    scores = [0.0] * len(box)
    widths = [arb(half_width(side)) for side in box]
    for value in values:
        if value.gradient is None:
            continue
        spreads = [g.abs_upper() * w for g, w in zip(value.gradient.entries(), widths)]
        if not all(spread.is_finite() for spread in spreads):
            spreads = [arb(int(not spread.is_finite())) for spread in spreads]
        whole = sum(spreads, ZERO)
        if whole > ZERO:
            scores = [score + float(spread / whole) for score, spread in zip(scores, spreads)]
    return scores
