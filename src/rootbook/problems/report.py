"""The three systems of Zexi Fan's report, with their starts, roots and exact Jacobians."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..result import Vector
from . import minpack


class System(NamedTuple):
    f: Callable[[Vector], Vector]
    x0: Vector
    root: Vector

    def jac(self, x: Vector, _fx: Vector | None = None) -> Vector:
        """By a complex step, which is exact to rounding for these analytic functions."""
        return np.column_stack([self.f(x + 1e-100j * e).imag * 1e100 for e in np.eye(len(x))])


def powell(n: int = 4) -> System:
    return System(minpack.powell_singular, np.tile([3.0, -1, 0, 1], n // 4), np.zeros(n))


def trigonometric(n: int, as_printed: bool = True) -> System:
    """As printed, the sum takes in all three terms; in the classic formula, only the first."""

    def printed(x: Vector) -> Vector:
        i = np.arange(1, n + 1)
        return n - np.cos(x).sum() - n * (i * (1 - np.cos(x)) - np.sin(x))

    return System(printed if as_printed else minpack.trigonometric, np.full(n, 1 / n), np.zeros(n))


def wood() -> System:
    """The report's own system of this name, which is not MINPACK's."""

    def f(x: Vector) -> Vector:
        x1, x2, x3, x4 = x
        f4 = 10.1 * ((1 - x2) ** 2 + (1 - x4) ** 2) + 19.8 * (1 - x2) * (1 - x4)
        return np.array(
            [(x1 - 1) ** 2, 100 * (x1 - x2) ** 2, 90 * (x3 - x4) ** 2 + (x3 - 1) ** 2, f4]
        )

    return System(f, np.array([-3.0, -1, -3, -1]), np.ones(4))
