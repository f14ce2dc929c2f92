"""Whether x is a root, judged by f alone and whatever its units."""

import numpy as np

from ..iteration import Stop, largest
from ..result import Iterate, Status, Vector
from .differences import Function

DISCONTINUITY = (
    "f changes abruptly without passing through 0: that is a pole, a jump or noise, and "
    "no root. Try another start, or raise tol if f is noisy."
)
FLAT = (
    "f is exactly 0 over a whole stretch here, so it has probably underflowed or rounded off "
    "on its way to an asymptote. Try another start, or rewrite f."
)


class RootCheck:
    """x is a root if each |f_i(x)| is at most its change over a move of tol times the size of x.

    A pole, a jump and an underflow pass that too. Around a root, |f_i| also grows on both sides.
    """

    def __init__(self, f: Function, x0: Vector, tol: float) -> None:
        self.f, self.tol = f, tol
        self.floor = min(1, largest(x0)) or 1
        rng = np.random.default_rng(0)
        self.moves = rng.choice([-1, 1], (3, len(x0))) * rng.uniform(0.5, 1, (3, len(x0)))
        self.moves[1] = -np.sign(self.moves[0]) * np.abs(
            self.moves[1]
        )  # one of them may leave f's domain
        self.previous: Iterate | None = None
        self.passed: Iterate | None = None
        self.ever_nonzero = np.zeros(len(x0), bool)
        self.objection: Stop | None = None  # why a point that looked like a root was none

    def size(self, x: Vector) -> Vector:
        return np.abs(x) + self.floor

    def __call__(self, iterate: Iterate) -> bool:
        """Test an iterate, if the last step suggests that it is worth the evaluations."""
        fx, previous, self.previous = iterate.fun, self.previous, iterate
        self.ever_nonzero |= fx != 0
        if iterate is self.passed:
            return True
        if not fx.any():
            return self.is_root(iterate)
        return (
            previous is not None and self.has_settled(previous, iterate) and self.is_root(iterate)
        )

    def has_settled(self, previous: Iterate, iterate: Iterate) -> bool:
        """Whether the secant puts the root close, or x and f have both stopped moving.

        Close is meant more strictly than the test needs, so that a root near 0 gets its digits too.
        """
        (x, fx), dx = iterate, iterate.x - previous.x
        step, change = largest(dx / (np.abs(x) + 1e-4 * self.floor)), largest(fx - previous.fun)
        stuck = largest(dx / self.size(x)) <= self.tol and largest(fx) > 0.9 * largest(previous.fun)
        return stuck or largest(fx) * step <= 10 * self.tol * change

    def is_root(self, iterate: Iterate) -> bool:
        x, fx = iterate
        moves, f = self.moves * self.size(x), self.f
        small = fx == 0
        for move in moves:
            if not small.all():
                change = np.abs(f(x + self.tol * move) - fx)
                small |= (np.abs(fx) <= change) & (change < np.inf)
        if not small.all():
            return False

        # An equation that has read 0 all along may be idle, unless all of them have.
        grows = (fx == 0) & ~self.ever_nonzero & self.ever_nonzero.any()
        far = min(1000 * self.tol, 0.1) if self.tol > 1e-12 else 1e-9
        for move in moves:
            if not grows.all():
                grows |= self.least(x, far * move) > 8 * np.abs(fx)
        if (~grows & (fx != 0)).any():
            self.objection = Stop(Status.DISCONTINUITY, DISCONTINUITY)
            return False
        # An exact zero may also be a multiple root lost in rounding, or the edge of a dead zone.
        for move in (*moves, *-moves):
            if not grows.all():
                grows |= (self.least(x, 1e-3 * move) > 0) | (np.abs(f(x + far * move)) > 0)
        if not grows.all():
            self.objection = Stop(Status.FLAT, FLAT)
            return False
        self.passed = iterate
        return True

    def least(self, x: Vector, move: Vector) -> Vector:
        """The smaller |f_i| of the two sides, where f is defined."""
        return np.fmin(np.abs(self.f(x + move)), np.abs(self.f(x - move)))
