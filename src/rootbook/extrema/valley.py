"""Following a curved valley, which every straight line soon leaves.

One unknown is moved along it, and f is minimised over the others.
"""

from itertools import islice

import numpy as np

from ..iteration import largest
from ..result import Vector
from .descent import bfgs, fixed
from .objective import Objective, noise

FIRST_STEPS = (-0.1, -0.01, 0, 0.01, 0.1)  # of the size
MOST_STEPS = 60  # each doubles or halves the distance, so they span 18 decades
RAN_OUT = 4  # sizes of the start that an unknown must have travelled to be on an asymptote
FAR_OUT = 1e4  # beyond this many, x is believed only if the floor around it can be seen
BESIDE = 1e-5  # of the way: so near that the floor differs from x by its roughness alone
CLEARLY = 1000  # a ratio that rounding does not explain


class Valley:
    """The floor of a valley through x. Values within `slack` of each other count as level."""

    def __init__(
        self, f: Objective, x: Vector, start_size: Vector, size: Vector, fine: Vector, slack: float
    ) -> None:
        self.f, self.x, self.fx, self.slack = f, x, f(x), slack
        self.start_size, self.size, self.fine = start_size, size, fine

    def leader(self, direction: Vector) -> int:
        """The unknown that moves most along the valley."""
        return int(np.argmax(np.abs(direction / self.start_size)))

    def floor(self, z: Vector, direction: Vector, step: float) -> Vector:
        """The lowest point across the valley, after the leader has moved on from z by a step."""
        j = self.leader(direction)
        others = np.arange(len(z)) != j
        straight = z + direction * (step / direction[j])
        guess = min(straight, np.where(others, z, straight), key=self.f)

        def whole(part: Vector) -> Vector:
            return np.insert(part, j, guess[j])

        if not others.any():
            return guess

        # No one size suits the differences both in a steep valley and in a noisy one.
        part = guess[others]
        for size in (np.abs(part) + self.fine[others], self.size[others], self.fine[others]):
            steps = bfgs(lambda part: self.f(whole(part)), part, fixed(size))
            part = [part, *(point.x for point in islice(steps, 10 + 5 * len(z)))][-1]
        return whole(part)

    def profile(self, direction: Vector) -> list[Vector]:
        """Five points of the floor, with the one across from x in the middle."""
        size = self.size[self.leader(direction)]
        return [self.floor(self.x, direction, part * size) for part in FIRST_STEPS]

    def descend(self, direction: Vector) -> Vector:
        """Go down the valley in ever longer steps. Return x if it falls neither way.

        A steady fall through five points is real however slight; any other must exceed the slack.
        """
        j = self.leader(direction)
        points = self.profile(direction)
        changes = np.diff([self.f(z) for z in points])
        steady = np.all(changes > noise(self.fx)) or np.all(changes < -noise(self.fx))
        last, z = self.x, min(points, key=self.f)
        for _ in range(MOST_STEPS):
            if not self.f(z) < self.f(last) - (noise(self.fx) if steady else self.slack):
                break
            last, z = z, self.floor(z, self.onward(last, z, direction), 2 * (z - last)[j])
        return last

    def onward(self, last: Vector, z: Vector, direction: Vector) -> Vector:
        """The valley's direction from its last two points, if it keeps its leader."""
        return z - last if self.leader(z - last) == self.leader(direction) else direction

    def is_lost(self, direction: Vector, x0: Vector) -> bool:
        """Whether x is far out, on a floor that is seen to be neither a bowl nor level.

        In a bowl the outer points rise a hundred times as much as the inner; ten times will do.
        """
        if largest((self.x - x0) / self.start_size) < FAR_OUT:
            return False
        rises = np.array([self.f(z) for z in self.profile(direction)]) - self.fx
        return bool(np.any(rises[[1, -2]] > rises[[0, -1]] / 10 + 100 * self.slack))

    def is_asymptote(self, direction: Vector, x0: Vector) -> bool:
        """Whether x ran out along a floor that fell on the way, and is level from here on."""
        j = self.leader(direction)
        way = (self.x - x0)[j]
        if abs(way) < RAN_OUT * self.start_size[j]:
            return False
        beside, ahead = (self.floor(self.x, direction, part * way) for part in (BESIDE, 1 / 2))
        roughness = self.slack + abs(self.f(beside) - self.fx)
        if not self.f(ahead) - self.fx <= CLEARLY * roughness:
            return False
        roughness += abs(self.f(ahead) - self.fx)
        z = self.x
        while abs(way := way / 2) > self.start_size[j]:
            z = self.floor(z, direction, -way)
            if self.f(z) - self.fx > CLEARLY * roughness:
                return True
        return False
