"""The system in logarithms: u = log x, and r(u) = log(A x / f(x))."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..iteration import largest
from ..result import Vector
from .matrix import Matrix
from .nonlinearity import Nonlinearity, Power

SAFE = 650  # exp(±SAFE) leaves room for a sum, and for full precision
BAND = 100  # components within a factor exp(BAND) of each other share a scaled product


class Point:
    def __init__(self, u: Vector, r: Vector, log_Ax: Vector) -> None:
        self.u, self.r, self.log_Ax, self.error = u, r, log_Ax, largest(r)


class LogSystem:
    """Evaluates r and its Jacobian P - diag(elasticity), also where x or A x would overflow."""

    def __init__(self, A: Matrix, f: Nonlinearity) -> None:
        self.A, self.f = A, f
        self.q = f.q if isinstance(f, Power) else None
        self.log_weights = np.log(f.weights) if isinstance(f, Power) else 0.0
        sums = np.log(np.minimum(A.row_sums, 1e308))
        self.offset = np.clip((sums.min() + sums.max()) / 2, -500, 500)

    def log_f(self, u: Vector) -> Vector:
        return np.log(self.f(np.exp(u))) if self.q is None else self.log_weights + self.q * u

    def elasticity(self, u: Vector) -> Any:
        """d log f / d log x, which is q for a power."""
        if self.q is not None:
            return self.q
        x = np.exp(u)
        return x * (self.f.derivative(x) / self.f(x))

    def at(self, u: Vector) -> Point:
        if (size := largest(u)) == np.inf:
            return Point(u, u, u)
        if size * max(1, abs(self.q or 1)) < SAFE:
            x = np.exp(u)
            fx = self.f(x)
            if not np.all(fx > 0):  # outside f's domain, so spare the product
                return Point(u, u * np.nan, u)
            Ax = self.A @ x
            point = Point(u, np.log(Ax / fx), np.log(Ax))
            if max(point.error, largest(point.log_Ax)) < SAFE:
                return point
        log_Ax = np.full_like(u, -np.inf)
        for shift, product in self._banded(u, 1.0):
            log_Ax = np.logaddexp(log_Ax, shift + np.log(np.maximum(product, 0)))
        return Point(u, log_Ax - self.log_f(u), log_Ax)

    def P(self, point: Point, v: Vector) -> Vector:
        """The product with P = diag(A x)⁻¹ A diag(x), whose rows sum to 1."""
        if largest(point.u) < SAFE / 2 and largest(point.log_Ax) < SAFE / 2:
            return self.A @ (np.exp(point.u) * v) * np.exp(-point.log_Ax)
        total = np.zeros_like(v)
        for shift, product in self._banded(point.u, v):
            total += product * np.exp(np.minimum(shift - point.log_Ax, 700))
        return total

    def _banded(self, u: Vector, v: Any) -> Iterator[tuple[float, Vector]]:
        """Pairs (shift, product) such that A (x v) is the sum of exp(shift) * product."""
        band = (u - u.min()) // BAND
        for k in np.unique(band):
            shift = u.min() + (k + 0.5) * BAND + self.offset
            yield shift, self.A @ np.where(band == k, np.exp(u - shift) * v, 0)
