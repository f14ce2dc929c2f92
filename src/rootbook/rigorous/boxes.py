"""Boxes with floating-point corners: reading, cutting, widening and merging them."""

import math
import sys
from collections.abc import Iterator
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from .. import inputs
from ..result import InputError, Vector

Side = tuple[float, float]
Box = tuple[Side, ...]

LARGEST = sys.float_info.max

# A little off the middle, so that a cut misses round numbers, where roots and poles like to be.
CUT = 0.4921

# A side whose ends differ by more than this factor is cut by its orders of magnitude.
MANY_ORDERS = 1e4

# A box is widened by this share of its width, and by a few floats in case it has no width.
WIDENING = 0.25
SPARE_FLOATS = 4


def read(bounds: Any) -> tuple[Box, bool]:
    """The least box of floats that holds the bounds, and whether the unknown is a scalar."""
    rounded = inputs.real_array("bounds", bounds)
    if rounded.ndim not in (1, 2) or rounded.shape[-1] != 2 or not rounded.size:
        raise InputError(
            f"bounds must be (a, b), or such a pair for each unknown, not of shape {rounded.shape}."
        )
    inputs.require("bounds", rounded, np.isfinite(rounded), "finite; it may be as large as 1e308")
    box = []
    for low, high in np.asarray(bounds, dtype=object).reshape(-1, 2):
        a, b = float(low), float(high)
        if not a < b:
            raise InputError(f"bounds has the pair ({a:g}, {b:g}), but each must have a < b.")
        if a > exact(low):
            a = math.nextafter(a, -LARGEST)
        if b < exact(high):
            b = math.nextafter(b, LARGEST)
        box.append((a, b))
    return tuple(box), rounded.ndim == 1


def exact(number: Any) -> Fraction:
    """A finite number of any type that is a ratio of integers."""
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if hasattr(number, "as_integer_ratio"):
        return Fraction(*number.as_integer_ratio())
    raise InputError(f"{number!r} must be an int, a float or a Fraction.")


def corners(box: Box) -> tuple[Vector, Vector]:
    lower, upper = np.array(box).T
    return lower, upper


def holds(outer: Box, inner: Box) -> bool:
    return all(a <= c and d <= b for (a, b), (c, d) in zip(outer, inner))


def holds_strictly(outer: Box, inner: Box) -> bool:
    return all(a < c and d < b for (a, b), (c, d) in zip(outer, inner))


def intersection(first: Box, second: Box) -> Box | None:
    common = tuple((max(a, c), min(b, d)) for (a, b), (c, d) in zip(first, second))
    return common if all(a <= b for a, b in common) else None


def hull(first: Box, second: Box) -> Box:
    return tuple((min(a, c), max(b, d)) for (a, b), (c, d) in zip(first, second))


def widened(box: Box, limits: Box, share: float = WIDENING) -> Box:
    """A larger box that stays within the limits."""
    sides = []
    for (a, b), (least, most) in zip(box, limits):
        margin = share * b - share * a + SPARE_FLOATS * math.ulp(max(-a, b))
        sides.append((max(a - margin, least), min(b + margin, most)))
    return tuple(sides)


def with_side(box: Box, i: int, side: Side) -> Box:
    return (*box[:i], side, *box[i + 1 :])


def halves(box: Box, i: int) -> tuple[Box, Box]:
    a, b = box[i]
    middle = cut(a, b)
    return with_side(box, i, (a, middle)), with_side(box, i, (middle, b))


def cut(a: float, b: float) -> float:
    """Where to divide a side. One that reaches 1e300 would take 1,000 halvings to come down."""
    if -a > b:
        return -cut(-b, -a)
    near = a if a > 0 else 1.0
    if b > MANY_ORDERS * near:
        return 2 * CUT * math.sqrt(near) * math.sqrt(b)
    return (1 - CUT) * a + CUT * b


def around(outer: Box, inner: Box) -> Iterator[Box]:
    """Slabs that fill the outer box together with the inner."""
    for i, ((a, b), (c, d)) in enumerate(zip(outer, inner)):
        if a < c:
            yield with_side(outer, i, (a, c))
        if d < b:
            yield with_side(outer, i, (d, b))
        outer = with_side(outer, i, (c, d))


def merged(boxes: list[Box], limits: Box) -> list[Box]:
    """One box around each cluster, in order. Neighbours have less than their widths between."""
    clusters: list[Box] = []
    reaches = np.empty((0, len(limits), 2))
    for box in sorted(boxes):
        reach = np.array(widened(box, limits, share=0.5))
        while (near := touching(reaches, reach)).any():
            for k in reversed(np.flatnonzero(near)):
                box = hull(box, clusters.pop(k))
                reach[:, 0] = np.minimum(reach[:, 0], reaches[k, :, 0])
                reach[:, 1] = np.maximum(reach[:, 1], reaches[k, :, 1])
            reaches = reaches[~near]
        clusters.append(box)
        reaches = np.concatenate([reaches, [reach]])
    return sorted(clusters)


def touching(boxes: Vector, box: Vector) -> Any:
    """Which of the boxes, stacked in an array, have a point in common with the box."""
    return ((boxes[..., 0] <= box[:, 1]) & (box[:, 0] <= boxes[..., 1])).all(axis=1)
