"""Zexi Fan, "Computer Project: Nonlinear System Solving". H stands for its inverse of B."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from . import Function, Matrix, Number, Vector, norm

# Section 1: the three systems


class System(NamedTuple):
    f: Function
    x0: Vector
    root: Vector


def powell(n: int) -> System:
    """n is a multiple of 4."""

    def f(x: Vector) -> Vector:
        x1, x2, x3, x4 = x.reshape(n // 4, 4).T
        f1 = x1 + 10 * x2
        f2 = 5**0.5 * (x3 - x4)
        f3 = (x2 - 2 * x3) ** 2
        f4 = 10**0.5 * (x1 - x4) ** 2
        return np.column_stack([f1, f2, f3, f4]).ravel()

    return System(f, np.tile([3.0, -1.0, 0.0, 1.0], n // 4), np.zeros(n))


def trigonometric(n: int) -> System:
    """The sum over j takes in all three terms, so those without j count n times."""

    def f(x: Vector) -> Vector:
        i = np.arange(1, n + 1)
        return n - np.sum(np.cos(x)) - n * (i * (1 - np.cos(x)) - np.sin(x))

    return System(f, np.full(n, 1 / n), np.zeros(n))


def wood() -> System:
    def f(x: Vector) -> Vector:
        x1, x2, x3, x4 = x
        f1 = (x1 - 1) ** 2
        f2 = 100 * (x1 - x2) ** 2
        f3 = 90 * (x3 - x4) ** 2 + (x3 - 1) ** 2
        f4 = 10.1 * ((1 - x2) ** 2 + (1 - x4) ** 2) + 19.8 * (1 - x2) * (1 - x4)
        return np.array([f1, f2, f3, f4])

    return System(f, np.array([-3.0, -1.0, -3.0, -1.0]), np.ones(4))


# Section 2: the algorithm

RHO, C = 0.5, 1e-4  # the values that Section 2.4 suggests


def update(B: Matrix, s: Vector, y: Vector) -> Matrix:
    """Step (f)."""
    v = y - B @ s
    return B + np.outer(v, v) / (v @ s)


def inverse_update(H: Matrix, s: Vector, y: Vector) -> Matrix:
    """Step (g)."""
    w = s - H @ y
    return H + np.outer(w, w) / (w @ y)


def allowed(old_norm: Number, alpha: Number, c: Number = C) -> Number:
    """The greatest norm of f that a step of length alpha may leave."""
    return (1 - c * alpha) * old_norm


def line_search(f: Function, x: Vector, d: Vector, rho: Number = RHO, c: Number = C) -> Number:
    """Section 2.4. The loop has no other exit."""
    alpha, old_norm = 1, norm(f(x))
    while norm(f(x + alpha * d)) > allowed(old_norm, alpha, c):
        alpha = rho * alpha
    return alpha


def quasi_newton(
    f: Function, x: Vector, B: Matrix, H: Matrix, search: Callable[..., Number] = line_search
) -> Iterator[tuple[Vector, Matrix, Matrix]]:
    """Section 2.3, from the Jacobian B at x and its inverse H."""
    while True:
        yield x, B, H
        d = -H @ f(x)
        x_new = x + search(f, x, d) * d
        s, y = x_new - x, f(x_new) - f(x)
        x, B, H = x_new, update(B, s, y), inverse_update(H, s, y)
