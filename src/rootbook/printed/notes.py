"""The lecture notes "Nonlinear equations" and "Optimization"."""

from collections.abc import Callable

import numpy as np

from . import Function, Matrix, Number, Vector, norm


def newton_step(J: Matrix, fx: Vector) -> Vector:
    """Delta x, from (4)."""
    return np.linalg.solve(J, -fx)


def rule_6(new_norm: Number, old_norm: Number, lam: Number) -> bool:
    return new_norm < (1 - lam / 2) * old_norm


def backtrack(f: Function, x: Vector, dx: Vector, too_small: Number) -> Number:
    """The step length lambda. The notes do not say how small is too small."""
    lam = 1.0
    while not rule_6(norm(f(x + lam * dx)), norm(f(x)), lam) and lam > too_small:
        lam = lam / 2
    return lam


def finite_difference(f: Function, x: Vector, k: int, dx: Number) -> Vector:
    """Column k of the Jacobian (5), as in the footnote."""
    moved = x.copy()
    moved[k] = x[k] + dx
    return (f(moved) - f(x)) / dx


def broyden_correction(J: Matrix, dx: Vector, df: Vector) -> Matrix:
    """delta J, from (9)."""
    return np.outer(df - J @ dx, dx / (dx @ dx))


def centroid(p: Matrix, hi: int) -> Vector:
    """Of all vertices but the highest. A simplex has one in each row."""
    n = len(p) - 1
    return np.delete(p, hi, axis=0).sum(axis=0) / n


def reflection(p_hi: Vector, p_ce: Vector) -> Vector:
    return p_ce + (p_ce - p_hi)


def expansion(p_hi: Vector, p_ce: Vector) -> Vector:
    return p_ce + 2 * (p_ce - p_hi)


def contraction(p_hi: Vector, p_ce: Vector) -> Vector:
    return p_ce + (p_hi - p_ce) / 2


def reduction(p: Matrix, p_lo: Vector) -> Matrix:
    return (p + p_lo) / 2


def simplex_step(f: Function, p: Matrix, choose: Callable[..., str]) -> tuple[str, Matrix]:
    """One move, and the new simplex. The listing that chooses the move is lost."""
    values = [f(vertex) for vertex in p]
    hi, lo = int(np.argmax(values)), int(np.argmin(values))
    moves = reflection, expansion, contraction
    trials = {move.__name__: move(p[hi], centroid(p, hi)) for move in moves}
    name = choose(sorted(values), **{name: f(point) for name, point in trials.items()})
    if name == "reduction":
        return name, reduction(p, p[lo])
    moved = p.copy()
    moved[hi] = trials[name]
    return name, moved
