"""Whether x is a root, judged by f alone, whatever the units of each equation and unknown.

Each equation must be small at x. A pole, a jump, an underflow and a run towards infinity can
pass that test too, so each has a test of its own.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..iteration import Stop, largest
from ..result import Iterate, Status, Vector
from .differences import Function
from .valley import SPARE, Valley, is_clear_of_valleys

DISCONTINUITY = (
    "f changes abruptly without passing through 0: that is a pole, a jump or noise, and "
    "no root. Try another start, or raise tol if f is noisy."
)
FLAT = (
    "f is 0 to rounding over a whole stretch here, so it has probably underflowed or rounded off "
    "on its way to an asymptote. Try another start, or rewrite f."
)
APART = (
    "Each equation nearly holds here, but they do not hold together: their solutions run side "
    "by side without meeting. There may be no root; otherwise try another start."
)

FURTHER = 1000  # growth is measured this many times further out than tol
GROWTH = 8  # over that stretch even a cube root grows tenfold
WIDEST = 0.1  # no test of growth moves an unknown by more than this part of its size
FAR = 100  # an unknown has run far if it has grown to this many times its size at the start
FADED = 1e-5  # what is left of f, beside its value at the start, where noise may pass for it
NEAREST = 1e-9  # nor by less than this, lest rounding hide the growth
REMEMBERED = 50  # iterates, in which to see how the run arrived

# The moves, as parts of the size, on which an exact 0 is examined; the likeliest come first.
LADDER = (1e-7, 1e-6, 1e-10, 1e-13, 1e-5, 1e-4, 1e-3, 1e-2)
AT_ONCE = 1e-6


class RootCheck:
    """The tests, and what they remember of a run.

    An unknown is judged on the scale of its own value. Where that is too near 0 to serve, its
    size takes over, which adds the unknown's start (up to 1).
    """

    def __init__(self, f: Function, x0: Vector, tol: float, polish: bool = False) -> None:
        """With `polish`, an iterate is tested only once it has some digits to spare."""
        self.function, self.x0, self.tol = f, x0, tol
        self.aim = tol * SPARE if polish else tol * 10
        self.widest_floor = min(1, largest(x0)) or 1
        self.floor = np.where(x0 == 0, self.widest_floor, np.minimum(np.abs(x0), 1))
        self.further = np.clip(FURTHER * tol, NEAREST, WIDEST)
        self.directions = three_directions(len(x0))
        self.f0: Vector = np.zeros(len(x0))
        self.ever_nonzero = np.zeros(len(x0), bool)
        self.path: deque[Iterate] = deque(maxlen=REMEMBERED)
        self.probes: dict[bytes, Vector] = {}
        self.passed: Iterate | None = None
        self.objection: Stop | None = None  # why a point that looked like a root was none

    def f(self, x: Vector) -> Vector:
        """The tests of one point share their evaluations."""
        if (key := x.tobytes()) not in self.probes:
            self.probes[key] = self.function(x)
        return self.probes[key]

    def size(self, x: Vector) -> Vector:
        return np.abs(x) + self.floor

    def widest_size(self, x: Vector) -> Vector:
        """For an unknown whose tiny start may only stand for 0."""
        return np.abs(x) + self.widest_floor

    def __call__(self, iterate: Iterate) -> bool:
        """Test an iterate, if the last step suggests that it is worth the evaluations."""
        previous = self.path[-1] if self.path else None
        self.path.append(iterate)
        self.ever_nonzero |= iterate.fun != 0
        if previous is None:
            self.f0 = iterate.fun
        if iterate is self.passed:
            return True
        if not iterate.fun.any():
            return self.is_root(iterate)
        if previous is None:
            return False
        return self.has_settled(previous, iterate) and self.is_root(iterate)

    def has_settled(self, previous: Iterate, iterate: Iterate) -> bool:
        """Whether the secant puts the root close, or x and f have both stopped moving."""
        x, dx = iterate.x, iterate.x - previous.x
        residual = largest(iterate.fun)
        if largest(dx / self.size(x)) <= self.tol and residual > 0.9 * largest(previous.fun):
            return True
        close = self.aim * np.abs(x) + SPARE * self.tol * self.floor
        return residual * largest(dx / close) <= largest(iterate.fun - previous.fun)

    def is_root(self, iterate: Iterate) -> bool:
        self.probes.clear()
        for point in self.with_zeros(iterate):
            if self.all_hold(*point):
                break
        else:
            return False
        if objection := self.object_to_one(*iterate) or self.object_to_all(iterate, point):
            self.objection = objection
            return False
        self.passed = iterate
        return True

    def object_to_one(self, x: Vector, fx: Vector) -> Stop | None:
        """Why some equation has no root here, although it is small."""
        if self.is_pole_or_jump(x, fx):
            return Stop(Status.DISCONTINUITY, DISCONTINUITY)
        if self.is_flat(x, fx) or (self.ran_far(x) and self.is_noise(x)):
            return Stop(Status.FLAT, FLAT)
        return None

    def object_to_all(self, iterate: Iterate, rounded: Iterate) -> Stop | None:
        """Why the equations have no root in common here, although each has one."""
        x, size = iterate.x, self.size(iterate.x)
        if len(x) == 1:
            return None
        if not self.ran_far(x):
            rises = self.both_sides(x, self.further * self.directions[0] * size)
            if is_clear_of_valleys(iterate, self.path, size, rises[0] / self.further, self.tol):
                return None
        valley = Valley(self.function, rounded.x, rounded.fun, size, self.tol)
        if valley.keeps_equations_apart():
            return Stop(Status.STALLED, APART)
        if valley.is_asymptote(self.x0, self.f0, self.ran_far(x)):
            return Stop(Status.FLAT, FLAT)
        return None

    def ran_far(self, x: Vector) -> bool:
        return largest(x / self.size(self.x0)) > FAR

    def with_zeros(self, iterate: Iterate) -> Iterator[Iterate]:
        """The point with its negligible unknowns set to 0, and then as it is.

        No relative test can pass on the way to a root at 0, but it can at 0 itself. The second
        limit tells an unknown that tends to 0 from one that is merely tiny.
        """
        x = tried = iterate.x
        for limit in (self.tol, self.tol**2):
            rounded = np.where(np.abs(x) <= limit * self.floor, 0, x)
            if (rounded != x).any() and (rounded != tried).any():
                yield Iterate(tried := rounded, self.f(rounded))
        yield iterate

    def all_hold(self, x: Vector, fx: Vector) -> bool:
        """Each |f_i| is at most its change as each unknown moves by tol of its own size."""
        holds = fx == 0
        for direction in self.directions:
            if holds.all():
                return True
            change = np.abs(self.nudged(x, direction) - fx)
            holds |= (np.abs(fx) <= change) & (change < np.inf)
        return self.are_rounding(x, fx, ~holds)

    def are_rounding(self, x: Vector, fx: Vector, which: Any) -> bool:
        """Whether these f_i are too coarse to come closer to 0, as sin(x + pi) is near x = 0.

        Such an f_i crosses 0 in a straight line when seen from afar, and is a staircase close up.
        """
        if not which.any():
            return True
        move = self.tol * self.directions[0] * self.widest_size(x)

        def slope(t: float) -> Vector:
            return (self.f(x + t * move) - fx)[which] / t

        line = slope(1)
        if not np.all(np.abs(fx[which]) <= np.abs(line)) or not agree(slope(-10), line).all():
            return False
        for i, t in enumerate(fx[which] / line / 100):  # this should change f_i by a hundredth
            if agree(slope(t), line)[i] or agree(slope(-t), line)[i]:
                return False
        return True

    def is_pole_or_jump(self, x: Vector, fx: Vector) -> bool:
        """Around a root |f_i| grows on both sides. Around a pole or a jump it does not."""
        grows = fx == 0
        for size in (self.size(x), np.abs(x)):
            for direction in self.directions:
                if grows.all():
                    return False
                sides = self.both_sides(x, self.further * direction * size)
                grows |= np.fmin(*sides) > GROWTH * np.abs(fx)
        return not self.are_rounding(x, fx, ~grows)

    def is_flat(self, x: Vector, fx: Vector) -> bool:
        """Whether an f_i that is exactly 0 stays so nearby, or only flickers in its last digit.

        One that has read 0 all along may be idle, unless all have.
        """
        rises = (fx != 0) | (~self.ever_nonzero & self.ever_nonzero.any())
        for size in (self.size(x), self.widest_size(x)):
            for direction in self.directions:
                if not rises.all():
                    rises |= self.rise_from_zero(x, direction, size, ~rises)
        return not rises.all()

    def rise_from_zero(self, x: Vector, direction: Vector, size: Vector, which: Any) -> Any:
        """Which f_i rise clear of their least value other than 0, the unit of their rounding.

        They must do so on both sides, or at once on one side, which is the edge of a dead zone.
        """
        move, rise = direction * size, np.zeros(len(x))
        least = np.abs(self.nudged(x, direction))
        least = np.where(least > 0, least, np.inf)
        for part in LADDER:
            sides = self.both_sides(x, part * move)
            least = np.minimum(least, np.where(sides > 0, sides, np.inf).min(axis=0))
            if part <= AT_ONCE:
                rise = np.fmax(rise, np.fmax(*sides))
            elif np.any(which & (np.fmin(*sides) > GROWTH * least)):
                # Noise can grow too, but keeps falling back to 0.
                beyond = np.vstack([self.both_sides(x, k * part * move) for k in range(1, 6)])
                rise = np.fmax(rise, np.fmin.reduce(beyond))
            if np.all((rise > GROWTH * least)[which]):
                break
        return rise > GROWTH * least

    def is_noise(self, x: Vector) -> bool:
        """Whether an f_i has faded on the way out, until only the noise of rounding crosses 0."""
        near, far = (self.both_sides(x, part * self.directions[0] * x) for part in (1e-6, 1e-2))
        near, far = np.fmax(*near), np.fmax(*far)
        return bool(np.any((far < GROWTH**2 * near) & (near < FADED * np.abs(self.f0))))

    def nudged(self, x: Vector, direction: Vector) -> Vector:
        """f after a move of tol, in which no unknown's start counts for more than its value."""
        return self.f(x + self.tol * direction * np.minimum(self.size(x), 2 * np.abs(x)))

    def both_sides(self, x: Vector, move: Vector) -> Vector:
        return np.abs([self.f(x + move), self.f(x - move)])


def three_directions(n: int) -> Vector:
    """Seeded, so that runs repeat. The second opposes the first, which may leave f's domain."""
    rng = np.random.default_rng(0)
    signs = rng.choice([-1, 1], (3, n))
    signs[1] = -signs[0]
    return signs * rng.uniform(0.5, 1, (3, n))


def agree(slopes: Vector, reference: Vector) -> Any:
    """Whether slopes are the same, to a tenth."""
    return np.abs(slopes - reference) < np.abs(reference) / 10
