"""Extrema of a function of one variable, on an interval."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .. import inputs
from ..iteration import Callback, Driver, Stop
from ..result import InputError, Iterate, Result, Status
from .check import NEAR, is_pole, noise, walk
from .interval import golden_section, newton, parabolic, turning_points
from .objective import Objective, Progress, flat, found, height, unbounded

METHODS = ("auto", "golden", "parabolic", "newton")


def minimize_scalar(
    f: Callable,
    interval: Any,
    *,
    method: str = "auto",
    tol: float = 1e-8,
    max_iter: int = 2000,
    history: bool = False,
    callback: Callback | None = None,
) -> Result:
    """Find a local minimum of f on an interval, which may be at an end.

    Success means that f rises on both sides of x, and that x is no pole or plateau.

    Args:
        f: Maps a number to a number. It is called only strictly inside the interval.
        interval: The ends (a, b).
        method: "auto" samples the interval, and refines the best sample by parabolas.
            "golden", "parabolic" and "newton" are the slides'; Newton starts at the best sample.

    >>> round(minimize_scalar(np.cos, (0, 6)).x, 6)
    3.141593
    """
    return extremum("minimum", f, interval, method, Driver(tol, max_iter, history, callback))


def maximize_scalar(
    f: Callable,
    interval: Any,
    *,
    method: str = "auto",
    tol: float = 1e-8,
    max_iter: int = 2000,
    history: bool = False,
    callback: Callback | None = None,
) -> Result:
    """Find a local maximum, as `minimize_scalar` finds a minimum. ``fun`` is f's own value.

    >>> round(maximize_scalar(lambda x: x * (4 - x), (0, 3)).fun, 6)
    4.0
    """
    return extremum("maximum", f, interval, method, Driver(tol, max_iter, history, callback))


def scan_extrema(
    f: Callable,
    interval: Any,
    step: float,
    *,
    tol: float = 1e-8,
    max_iter: int = 2000,
    history: bool = False,
    callback: Callback | None = None,
) -> list[Result]:
    """Find the extrema inside an interval that a grid reveals, from left to right.

    Each turn of f on the grid is refined to a `Result`, whose ``kind`` is "maximum" or "minimum".
    Poles are left out. Extrema less than two steps apart can be missed. The first result's
    ``nfev`` includes the grid.

    >>> [(r.kind, round(r.x, 4)) for r in scan_extrema(np.sin, (0, 6), 0.5)]
    [('maximum', 1.5708), ('minimum', 4.7124)]
    """
    Driver(tol, max_iter, history, callback)  # checks the keywords even if nothing is found
    a, b = ends(interval)
    step = inputs.number("step", step, positive=True)
    if (b - a) / step > 1e7:
        raise InputError(f"step is {step:g}, which makes over ten million points.")
    F = inputs.UserFunction("f", f, (), scalar=True)
    # Two points close to each end give the slope there, so a turn in an outer cell is seen too.
    inset = min(step, b - a) * np.array([1e-6, 1e-3])
    grid = np.r_[a + inset, np.arange(a + step, b - 2 * inset[1], step), b - inset[::-1]]
    with np.errstate(all="ignore"):
        turns = list(turning_points([F(t) for t in grid]))
    results: list[Result] = []
    for i, j, kind in turns:
        driver = Driver(tol, max_iter, history, callback)
        result = extremum(kind, f, (grid[i], grid[j]), "auto", driver)
        if result.status is not Status.UNBOUNDED:
            results.append(replace(result, nfev=result.nfev + (0 if results else len(grid))))
        if result.status is Status.STOPPED:
            break
    return results


def ends(interval: Any) -> tuple[float, float]:
    values = inputs.vector("interval", interval)
    if len(values) != 2 or not 0 < float(values[1]) - float(values[0]) < np.inf:
        raise InputError(f"interval must be (a, b) with a < b, not {interval!r}.")
    return values[0], values[1]


def extremum(kind: str, f: Callable, span: Any, method: str, driver: Driver) -> Result:
    inputs.choice("method", method, METHODS)
    a, b = ends(span)
    F = inputs.UserFunction("f", f, (), scalar=True)
    sign = 1 if kind == "minimum" else -1

    def g(x: float) -> float:
        return height(sign * F(x)) if a < x < b else np.inf

    def iterates() -> Iterator[Iterate]:
        resolution = driver.tol * min(1, b - a)
        for x, fx, spread in search(g, a, b, method, resolution):
            yield Iterate(x, fx)
            if spread <= max(resolution, 8 * np.spacing(abs(x))):
                break
        # Rounding can hide a minimum at the finer scale, and a neighbour at the coarser one.
        for size in (min(abs(x) + 1, b - a), min(1, b - a)):
            verdict = judge(g, x, fx, a, b, max(size, 1e-8 * abs(x)), driver.tol)
            if verdict.status is Status.CONVERGED:
                break
        raise verdict

    driver.present = lambda iterate: Iterate(float(iterate.x), float(sign * iterate.fun))
    return replace(driver.run(iterates(), lambda: F.calls, merit=lambda _: 0), kind=kind)


def search(f: Objective, a: float, b: float, method: str, resolution: float) -> Iterator[Progress]:
    if method == "golden":
        return (Progress(row.best, row.fun, row.xu - row.xl) for row in golden_section(f, a, b))
    if method == "parabolic":
        return parabolic(f, a, b, resolution)
    x, cell = best_sample(f, a, b)
    if method == "newton":
        return newton(f, x, a, b)
    return parabolic(f, max(a, x - cell), min(b, x + cell), resolution, x)


def best_sample(f: Objective, a: float, b: float) -> tuple[float, float]:
    """The best midpoint of 16 cells, or of more if it ties with others, and the cells' width."""
    for cells in (16, 256, 4096):
        grid = a + (b - a) * ((np.arange(cells) + 0.5) / cells)
        values = np.array([f(t) for t in grid])
        ties = np.flatnonzero(values <= values.min() + noise(values.min()))
        if len(ties) <= 2:
            break
    return grid[ties[len(ties) // 2]], (b - a) / cells


def judge(f: Objective, x: float, fx: float, a: float, b: float, size: float, tol: float) -> Stop:
    def rise(h: float) -> float:
        return f(x + h) - fx

    near = NEAR * tol * size
    left, right = (
        walk(rise, fx, s * near, 0.999 * room) if room > 2 * near else (0, np.inf)
        for s, room in ((-1, x - a), (1, b - x))
    )
    if left[1] < 0 and right[1] < 0:
        return Stop(
            Status.WRONG_KIND,
            "This stationary point is the opposite kind of extremum. Try the default method.",
        )
    if left[1] < 0 or right[1] < 0:
        return Stop(Status.STALLED, "A better point lies nearby. Try the default method.")
    level = [change for h, change in (left, right) if abs(h) > max(0.02 * (b - a), near)]
    if level and (0 in level or f(best_sample(f, a, b)[0]) < fx - noise(fx)):
        return flat()
    return unbounded() if is_pole(rise, fx, size, tol) else found(tol)
