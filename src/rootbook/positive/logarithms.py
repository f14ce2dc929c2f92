"""The system in logarithms: u = log x, and r(u) = log(A x / f(x))."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..iteration import largest
from ..result import Vector
from .matrix import Matrix
from .nonlinearity import Nonlinearity, Power

SAFE = 650  # exp(±SAFE) leaves room for a sum, and for full precision
BAND = 100  # components within a factor exp(BAND) of each other share a scaled product


class Point(NamedTuple):
    u: Vector
    r: Vector
    log_Ax: Vector

    @property
    def error(self) -> float:
        return largest(self.r)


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
        if not np.isfinite(u).all():
            return Point(u, u, u)
        if largest(u) < SAFE and largest((self.q or 0) * u) < SAFE:
            x = np.exp(u)
            fx = self.f(x)
            if not np.all(fx > 0):  # outside f's domain, so spare the product
                return Point(u, u * np.nan, u)
            Ax = self.A @ x
            log_Ax, r = np.log(Ax), np.log(Ax / fx)
            if largest(log_Ax) < SAFE and largest(r) < SAFE:
                return Point(u, r, log_Ax)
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
