"""Run one method to a checked local minimum, in the free variables of a Box."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np

from ..iteration import Stop, largest
from ..result import Iterate, Status, Vector
from .box import Box
from .check import lower_point, noise
from .descent import bfgs, steepest_descent
from .objective import Objective, Progress, unbounded
from .simplex import downhill_simplex
from .stochastic import genetic, random_search

METHODS = ("auto", "simplex", "steepest-descent", "random-search", "genetic")
RESTARTS = 100


@dataclass
class Minimizer:
    method: str
    box: Box
    y0: Vector
    tol: float
    rng: np.random.Generator

    def checked(self, f: Objective, y: Vector, reach: float = 1) -> Iterator[Iterate]:
        """Iterates that end at a local minimum, or else in Stop.

        The sources' two methods get one run. Ours go on from any lower point that the check finds.
        """
        for k in range(RESTARTS):
            y = yield from self.settle(self.method, f, y, reach)
            if k and self.method == "auto":  # not smooth, it seems
                y = yield from self.settle("simplex", f, y, reach)
            lower = lower_point(f, y, self.y0, self.box.size(y), self.tol, self.rng)
            if self.method == "auto":
                yield Iterate(lower.x, lower.fun)
            if lower.spread == 0:
                return
            if self.method in ("simplex", "steepest-descent"):
                break
            y, reach = lower.x, np.clip(100 * lower.spread, 1e-3, 0.5)
        raise Stop(
            Status.STALLED,
            "The method stalled, although a lower point lies nearby. Start again from x, "
            "or try another method.",
        )

    def settle(
        self, method: str, f: Objective, y: Vector, reach: float
    ) -> Generator[Iterate, None, Vector]:
        """Follow a method until its points agree, or its value has long stood still."""
        mark, idle = np.inf, 0
        for y, value, spread in self.steps(method, f, y, reach):  # noqa: B020
            yield Iterate(y, value)
            if largest(y) > 1e30 * (1 + largest(self.y0)):
                raise unbounded()
            mark, idle = (value, 0) if value < mark - noise(value) else (mark, idle + 1)
            if np.all(spread <= self.tol * self.box.size(y) / 10) or idle > 100 + 20 * len(y):
                break
        return y

    def steps(self, method: str, f: Objective, y: Vector, reach: float) -> Iterator[Progress]:
        box, n = self.box, len(y)
        if method == "simplex":
            moves = downhill_simplex(f, np.vstack([y, y + np.diag(0.1 * reach * box.size(y))]))
            return (Progress(s.points[0], s.values[0], np.ptp(s.points, axis=0)) for s in moves)
        if method == "random-search":
            return random_search(
                f, box.sample(y, reach, 500 * n if reach >= 1 else 10, self.rng), self.rng
            )
        if method == "genetic":
            return genetic(f, box.sample(y, reach, 30 + 10 * n, self.rng), self.rng)
        return (bfgs if method == "auto" else steepest_descent)(f, y, box.size)
