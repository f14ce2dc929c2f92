"""Krawczyk's test, and the proofs that are made of it.

Let f be continuous on a box X, let the interval matrix J hold its slopes there, let m be a point
of X and Y any matrix. The map x - Y f(x) takes X into

    K = m - Y f(m) + (I - Y J)(X - m).

So every root in X lies in K. If K lies in the interior of X, then Y and every matrix in J are
regular, and X holds exactly one root (Krawczyk 1969, Moore 1977, Rump 1983).
"""

from typing import NamedTuple

from flint import arb, arb_mat

from . import boxes
from .boxes import Box
from .dual import REGULAR, Dual
from .interval import Interval, between, point, precision
from .system import Paths, System

# Bits for a ball's midpoint: enough that f can lose all the digits of a float, and keep as many.
PRECISION = 128

# Enough to tell a root at 0 from the least float, 2**-1074.
HIGHEST_PRECISION = 2048

# A side is sharp once it is far narrower than the gap between two floats, or lies in that at 0.
SHARP = arb(2.0**-60)
BELOW_ALL_FLOATS = arb((1, -1075))

# A box is accepted only if K is at most this share of each side. One that barely passes the
# test would take thousands of steps to sharpen.
CONTRACTION = arb(0.65)

# A step of sharpening doubles the digits, except at a kink. There, at the rate above, this many
# go from the largest float to the least.
SHARPENING_STEPS = 3500

# A step that divides no width by this has stalled.
LEAST_GAIN = 1.01

# How often a box that fails the test is replaced by a wider copy of its image.
WIDENINGS = 3


class Root(NamedTuple):
    """A proved root: an estimate, a tight box, and a wider box that holds no other."""

    x: tuple[float, ...]
    enclosure: Box
    alone_in: Box


class Linearisation(NamedTuple):
    """f(x) lies in f(m) + J (X - m) for each x in X. Vectors are columns of balls."""

    m: arb_mat
    at_m: arb_mat
    J: arb_mat
    offsets: arb_mat

    def misses_zero(self) -> bool:
        return any(
            value > 0 or value < 0 for value in (self.at_m + self.J * self.offsets).entries()
        )

    def image(self) -> list[Interval] | None:
        """K, with Y near the inverse of J. None if J is unbounded, or singular in the middle."""
        identity = self.J**0
        try:
            Y = self.J.mid().solve(identity, algorithm="approx").mid()
        except ZeroDivisionError:
            return None
        K = (self.m - Y * self.at_m + (identity - Y * self.J) * self.offsets).entries()
        return [Interval(k, k) for k in K] if all(k.is_finite() for k in K) else None


def intervals(box: Box) -> list[Interval]:
    return [between(a, b) for a, b in box]


def floats(X: list[Interval]) -> Box:
    return tuple(side.floats() for side in X)


def column(entries: list[arb]) -> arb_mat:
    return arb_mat(len(entries), 1, entries)


def regular(paths: Paths | None) -> list[Dual] | None:
    """The values of f, if it is one continuous formula on the whole box."""
    if paths is None or len(paths) > 1 or any(value.state != REGULAR for value in paths[0]):
        return None
    return paths[0]


def jacobian(values: list[Dual]) -> arb_mat:
    zeros = [0] * len(values)
    return arb_mat([zeros if v.gradient is None else v.gradient.entries() for v in values])


def linearise(f: System, X: list[Interval], paths: Paths | None) -> Linearisation | None:
    """Given the paths of f over X, with gradients. None if the test does not apply."""
    if (on_box := regular(paths)) is None:
        return None
    m = [min(max(side.middle(), side.lo), side.hi) for side in X]
    if (at_m := regular(f.paths([point(c) for c in m], gradients=False))) is None:
        return None
    offsets = [(side - point(c)).ball() for side, c in zip(X, m)]
    values = [v.value.ball() for v in at_m]
    return Linearisation(column(m), column(values), jacobian(on_box), column(offsets))


def image(f: System, X: list[Interval]) -> list[Interval] | None:
    """K, which holds every root in X. For a single point, that is Newton's step."""
    linear = linearise(f, X, f.paths(X, gradients=True))
    return linear.image() if linear else None


def passes(X: list[Interval], K: list[Interval]) -> bool:
    """Whether K lies in the interior of X, and is much narrower."""
    inside = all(x.lo < k.lo and k.hi < x.hi for x, k in zip(X, K))
    return inside and all(width(k) < CONTRACTION * width(x) for x, k in zip(X, K))


def prove_near(f: System, box: Box, limits: Box) -> Root | None:
    """Look for a box that holds this one and passes the test (Rump's epsilon-inflation)."""
    trial = box
    for _ in range(WIDENINGS):
        trial = boxes.widened(trial, limits)
        X = intervals(trial)
        if (K := image(f, X)) is None:
            return None
        if passes(X, K):
            return sharpened(f, K, trial)
        trial = boxes.hull(box, floats(K))
        if not boxes.holds(limits, trial):
            return None
    return None


def sharpened(f: System, X: list[Interval], alone_in: Box) -> Root:
    """Shrink X, which holds a root, until floats can say no more of it."""
    bits = PRECISION
    for _ in range(SHARPENING_STEPS):
        blunt = [i for i, side in enumerate(X) if not is_sharp(side)]
        if not blunt:
            break
        with precision(bits):
            if (K := image(f, X)) is None:
                break
            before, X = X, [x.clipped(k) for x, k in zip(X, K)]
        gains = [width(before[i]) / width(X[i]) for i in blunt]
        if bits == HIGHEST_PRECISION and all(gain < LEAST_GAIN for gain in gains):
            break
        # Rounding holds back a side that does not halve, and a root at 0 needs all the digits.
        if all(gain < 2 or X[i].holds_zero() for i, gain in zip(blunt, gains)):
            bits = min(2 * bits, HIGHEST_PRECISION)
    x = tuple(0.0 if side.holds_zero() else float(side.middle()) for side in X)
    return Root(x, floats(X), alone_in)


def width(side: Interval) -> arb:
    return side.hi - side.lo


def is_sharp(side: Interval) -> bool:
    return width(side) <= SHARP * abs(side.lo) or width(side) <= BELOW_ALL_FLOATS
