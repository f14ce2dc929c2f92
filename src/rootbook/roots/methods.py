"""The sources' methods for f(x) = 0 and x = g(x)."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from ..iteration import Stop
from ..result import Iterate, Status, Vector
from .differences import Function
from .line_search import LineSearch, halving, sufficient_decrease

Jacobian = Callable[[Vector, Vector], Vector]  # from x and f(x)


def newton(
    f: Function, jac: Jacobian, x: Vector, search: LineSearch = halving
) -> Iterator[Iterate]:
    """The notes' (4): solve J dx = -f(x), and go along dx."""
    fx = f(x)
    while True:
        yield Iterate(x, fx)
        x, fx = search(f, x, fx, solve(jac(x, fx), -fx))


def broyden(
    f: Function, jac: Jacobian, x: Vector, search: LineSearch = halving
) -> Iterator[Iterate]:
    """Newton's method with one Jacobian, kept up to date by the notes' (9)."""
    fx = f(x)
    yield Iterate(x, fx)
    J = jac(x, fx)
    while True:
        new = search(f, x, fx, solve(J, -fx))
        yield new
        J = broyden_update(J, new.x - x, new.fun - fx)
        x, fx = new


def sr1(
    f: Function, jac: Jacobian, x: Vector, search: LineSearch = sufficient_decrease
) -> Iterator[Iterate]:
    """The report's Section 2.3. Only the inverse H of B steers, so step (f) is not needed."""
    fx = f(x)
    yield Iterate(x, fx)
    H = solve(jac(x, fx), np.eye(len(x)))
    while True:
        new = search(f, x, fx, -H @ fx)
        yield new
        H = sr1_update(H, new.fun - fx, new.x - x)
        x, fx = new


def broyden_update(J: Vector, dx: Vector, df: Vector) -> Vector:
    """The notes' (9)."""
    return J + np.outer(df - J @ dx, dx / (dx @ dx))


def sr1_update(B: Vector, s: Vector, y: Vector) -> Vector:
    """The report's update of B. With s and y exchanged it is its update of the inverse."""
    v = y - B @ s
    return B + np.outer(v, v / (v @ s)) if v @ s else B


def jacobi(g: Function, x: Vector) -> Iterator[Iterate]:
    """Update all components at once."""
    while True:
        gx = g(x)
        yield Iterate(x, gx - x)
        x = gx


def gauss_seidel(g: Function, x: Vector) -> Iterator[Iterate]:
    """Update one component at a time, each from the newest values of the others."""
    while True:
        gx = g(x)
        yield Iterate(x, gx - x)
        x = x.copy()
        for i in range(len(x)):
            x[i] = g(x)[i] if i else gx[0]


def solve(J: Vector, rhs: Vector) -> Vector:
    with suppress(np.linalg.LinAlgError):
        if np.isfinite(d := np.linalg.solve(J, rhs)).all():
            return d
    raise Stop(
        Status.SINGULAR,
        "The Jacobian is singular or not finite. Try the default method, or another start.",
    )
