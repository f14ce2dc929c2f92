"""Whether a point is a local minimum: look around it, in several ways, for a lower one."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations, islice

import numpy as np
from scipy.optimize import nnls

from ..inputs import EPS
from ..iteration import largest
from ..result import Vector
from .objective import Objective, Progress, flat, unbounded
from .simplex import downhill_simplex

NEAR = 100  # a lower point within NEAR * tol is the same minimum


def noise(fx: float) -> float:
    return 16 * EPS * abs(fx) + 1e-300


def walk(rise: Callable[[float], float], fx: float, h: float, limit: float) -> tuple[float, float]:
    """Lengthen a step h until f changes by more than rounding. Return h and the change, or 0."""
    while abs(change := rise(h)) <= noise(fx):
        if abs(h) >= limit:
            return h, 0.0
        h = np.sign(h) * min(4 * abs(h), limit)
    return h, change


def is_pole(rise: Callable[[float], float], fx: float, size: float, tol: float) -> bool:
    """Near a minimum f levels off. Near a pole much of its fall comes in the last millionth."""
    near = min(NEAR * tol, 1e-6) * size
    sides = [(rise(s * near), rise(s * 1e4 * near)) for s in (1, -1)]
    steep = [close > 0.1 * far + noise(fx) > 2 * noise(fx) for close, far in sides if far < np.inf]
    return bool(steep) and all(steep)


def along(f: Objective, x: Vector, fx: float, d: Vector) -> Callable[[float], float]:
    return lambda t: f(x + t * d) - fx


def lower_point(
    f: Objective, x: Vector, x0: Vector, size: Vector, tol: float, rng: np.random.Generator
) -> Progress:
    """Return a lower point, or else x slightly polished with a spread of 0.

    Raises Stop on a plateau and at a pole.
    """
    fx, axes = f(x), np.diag(size)
    steps, level = [], []
    for i, axis in enumerate(axes):
        limit = 1e3 * max(1, 1 / size[i])
        sides = [walk(along(f, x, fx, axis), fx, s * NEAR * tol, limit) for s in (1, -1)]
        for h, change in sides:
            if change < 0:
                return Progress(x + h * axis, fx + change, abs(h))
        steps.append(min(abs(h) for h, _ in sides))
        level.append(sum(change == 0 for _, change in sides))
    # f may ignore some variables, but not all, and not only from one side or only from here.
    idle = np.equal(level, 2)
    if idle.all() or 1 in level or abs(f(np.where(idle, x0, x)) - fx) > noise(fx):
        raise flat()

    def slack(distance: float) -> float:
        rises = [f(x + distance * axis) - fx for axis in (*axes, *-axes)]
        return noise(fx) + max([0.0] + [rise for rise in rises if rise < np.inf])

    h = np.clip(10 * np.array(steps), 1e-4, 1e-2) * size
    polished, trials, valley = model_points(f, x, fx, h, NEAR * tol * size)
    best = min((fx, x), (f(polished), polished), key=lambda pair: pair[0])
    for points, bar in (
        (trials, best[0] - slack(1e-5 * tol)),
        (ridge_points(f, x, size, tol, rng), fx - slack(10 * tol)),
    ):
        value, point = min(((f(z), z) for z in points), key=lambda pair: pair[0], default=best)
        if value < bar and largest((point - x) / size) > NEAR * tol:
            return Progress(point, value, largest((point - x) / size))
    # The same test for an asymptote as along the axes, now along the flattest direction.
    valley = valley * largest((x - x0) / size) / largest(valley / size)
    (_, ahead), (behind, _) = sorted(
        (f(x + d) - fx, f(x + 100 * d) - fx) for d in (valley, -valley)
    )
    if abs(ahead) <= slack(tol) < 1e-6 * behind < np.inf:
        raise flat()
    for i, unit in enumerate(np.eye(len(x))):
        if all(is_pole(along(f, x, fx, unit), fx, s, tol) for s in (size[i], abs(x[i]) + 1)):
            raise unbounded()
    return Progress(best[1], best[0], 0)


def model_points(
    f: Objective, x: Vector, fx: float, h: Vector, near: Vector
) -> tuple[Vector, list[Vector], Vector]:
    """From a quadratic model: x with its negligible corrections made, long shots, and the
    direction of least curvature. The shots are Newton's step, and the way down from a saddle.
    """
    axes = np.diag(h)
    up, down, up2, down2 = (np.array([f(x + k * a) - fx for a in axes]) for k in (1, -1, 2, -2))
    g, H = (8 * (up - down) - (up2 - down2)) / 12, np.diag(up + down)
    for i, j in combinations(range(len(x)), 2):
        both = (f(x + axes[i] + axes[j]) - fx) + (f(x - axes[i] - axes[j]) - fx)
        H[i, j] = H[j, i] = (both - H[i, i] - H[j, j]) / 2
    if not (np.isfinite(H).all() and np.isfinite(g).all() and H.any()):
        return x, [], h
    curvatures, V = np.linalg.eigh(H)
    lengths = -(g @ V) / np.maximum(np.abs(curvatures), EPS * largest(curvatures))
    moves = np.clip(lengths, -1e3, 1e3)[:, None] * V.T * h
    small = (np.abs(moves) <= near).all(axis=1)
    x = x + moves[small].sum(axis=0)
    newton, valley = moves[~small].sum(axis=0), h * V[:, 0]
    shots = [x + t * d for t in 4.0 ** -np.arange(6) for d in (newton, 100 * valley, -100 * valley)]
    return x, shots, valley


def ridge_points(
    f: Objective, x: Vector, size: Vector, tol: float, rng: np.random.Generator
) -> Iterator[Vector]:
    """For creases and walls, where no quadratic fits: sampled gradients, and a fresh simplex."""
    n, axes = len(x), np.diag(size)
    samples = x + 10 * NEAR * tol * size * rng.normal(size=(2 * n + 8, n))
    G = np.array([[f(z + tol * a) for a in axes] for z in samples]) - [[f(z)] for z in samples]
    G = G[np.isfinite(G).all(axis=1)]
    if G.any():
        with suppress(RuntimeError):  # the shortest vector in the gradients' convex hull
            mix = nnls(np.vstack([G.T / largest(G), np.ones(len(G))]), np.r_[np.zeros(n), 1])[0]
            if (d := -mix @ G).any():
                yield from (x + t * size * d / largest(d) for t in 4.0 ** -np.arange(2, 10))
    turned = np.linalg.qr(rng.normal(size=(n, n)))[0]
    for simplex in islice(downhill_simplex(f, np.vstack([x, x + 1e-3 * turned * size])), 100 * n):
        if np.all(np.ptp(simplex.points, axis=0) <= tol * size):
            break
    yield simplex.points[0]
