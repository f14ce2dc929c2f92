"""Which side of a box to cut, and where. No proof depends on it, only how soon one is found."""

import math

from flint import arb

from .boxes import Box, Side, with_side
from .dual import Dual
from .interval import ZERO

# A little off the middle, so that a cut misses round numbers, where roots and poles like to be.
CUT = 0.4921

# A side whose ends differ by more than this factor is cut by its orders of magnitude.
MANY_ORDERS = 1e4

# A side is not cut below this many floats, which leaves room for a box to be widened.
FEWEST_FLOATS = 64

# Floats crowd around 0. A side that holds 0 is not cut below this, times the size of its
# unknown's bounds if that is below 1.
NARROWEST_AT_ZERO = 1e-100

# Cutting is in vain if a side has less than this influence, and this share of its first width:
# the rest of the spread of f comes from rounding, or from sides that cannot be cut.
LEAST_INFLUENCE = 0.1
SMALL_SHARE = 1e-6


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


def half_width(side: Side) -> float:
    """Unlike the width, it cannot overflow."""
    return side[1] / 2 - side[0] / 2


def is_tiny(side: Side) -> bool:
    a, b = side
    return b - a <= FEWEST_FLOATS * math.ulp(max(-a, b)) < math.inf


def can_be_cut(side: Side, limit: Side) -> bool:
    a, b = side
    size = min(1, max(-limit[0], limit[1]))
    return not is_tiny(side) and not (a <= 0 <= b and b - a <= NARROWEST_AT_ZERO * size)


def side_to_cut(box: Box, limits: Box, values: list[Dual] | None, noise: list[arb]) -> int | None:
    """The side with the most influence on f, or None if no cut would help.

    Args:
        values: Those of f on the box, or None if it branches there.
        noise: The rounding error of each equation.
    """
    shares = {
        i: half_width(side) / half_width(limit)
        for i, (side, limit) in enumerate(zip(box, limits))
        if can_be_cut(side, limit)
    }
    if values is None:
        return max(shares, key=shares.__getitem__, default=None)
    influence = influences(box, values, noise, shares)
    useful = [
        i
        for i, share in shares.items()
        if influence[i] >= LEAST_INFLUENCE or (influence[i] > 0 and share > SMALL_SHARE)
    ]
    return max(useful, key=lambda i: (influence[i], shares[i]), default=None)


def influences(
    box: Box, values: list[Dual], noise: list[arb], shares: dict[int, float]
) -> list[float]:
    """Each side's part in the spread of an equation, summed over them. Units do not matter."""
    influence = [0.0] * len(box)
    widths = [arb(half_width(side)) for side in box]
    for value, error in zip(values, noise):
        if value.gradient is None:
            continue
        spreads = [g.abs_upper() * width for g, width in zip(value.gradient.entries(), widths)]
        whole = sum(spreads, error)
        if not whole.is_finite():  # the slopes say only which unknowns the equation has
            spreads = [ZERO if s == ZERO else arb(shares.get(i, 0)) for i, s in enumerate(spreads)]
            whole = sum(spreads, ZERO)
        if whole > ZERO:
            influence = [sofar + float(s / whole) for sofar, s in zip(influence, spreads)]
    return influence
