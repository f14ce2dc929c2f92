"""minimize: a function of several variables, with bounds and constraints."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .. import inputs
from ..iteration import Callback, Driver
from ..result import InputError, Iterate, Result, Vector
from .box import Box, limits
from .constraints import Constraints, augmented_lagrangian
from .local import METHODS, Minimizer
from .objective import found, height


def minimize(
    f: Callable,
    x0: Any,
    *,
    args: Any = (),
    jac: Callable | bool | None = None,
    method: str = "auto",
    bounds: Any = None,
    constraints: Any = (),
    seed: Any = None,
    tol: float = 1e-8,
    max_iter: int = 100_000,
    history: bool = False,
    callback: Callback | None = None,
) -> Result:
    """Find a local minimum of f.

    Success means that x meets the constraints, that a separate search around x finds no lower
    point, and that x is no pole, plateau or asymptote. That search uses f alone, and takes about
    3 n² + 200 n evaluations, or more in a narrow valley.

    Args:
        f: Maps n numbers to a number. It may return NaN outside its domain.
        x0: The start, which is moved into the bounds if it lies outside.
        args: Further arguments for f and jac.
        jac: The gradient, or True if f returns it after its value. "auto" and "steepest-descent"
            use it in place of differences.
        method: "auto" is BFGS, restarted with a simplex wherever it stalls. "simplex" is the
            notes'. "steepest-descent", "random-search" and "genetic" are named in the slides;
            the last two look all over a box of finite bounds.
        bounds: A pair (low, high) for each variable, with None for no limit, or SciPy's Bounds.
            f is never called outside them.
        constraints: SciPy's dicts ("ineq" means fun(x) >= 0), LinearConstraint or
            NonlinearConstraint. With constraints, a step is one update of the multipliers.
        seed: For the random numbers. The default is a fixed one, so that runs repeat.

    >>> circle = {"type": "eq", "fun": lambda x: x @ x - 25}
    >>> minimize(lambda x: -3 * x[0] - 4 * x[1], [1, 0], constraints=circle).x.round(5)
    array([3., 4.])
    """
    inputs.choice("method", method, METHODS)
    driver = Driver(tol, max_iter, history, callback)
    start, scalar = inputs.vector("x0", x0), np.ndim(x0) == 0
    low, high = limits(bounds, len(start), inputs.unlabel(x0)[1])
    start = np.clip(start, low, high)
    f, jac = inputs.with_derivative(f, jac)
    F = driver.function = inputs.UserFunction("f", f, (), scalar, args)
    G = None if jac is None else inputs.UserFunction("jac", jac, start.shape, scalar, args)
    try:
        rng = np.random.default_rng(0 if seed is None else seed)
    except (TypeError, ValueError):
        raise InputError(f"seed is {seed!r}, but must be a whole number from 0 up.") from None

    def iterates() -> Iterator[Iterate]:
        c = Constraints(constraints, start)
        yield Iterate(start, F(start))
        if np.array_equal(low, high) and not len(c.equal):  # nothing is left to vary
            raise found(driver.tol)
        box = Box(F, start, low, high)

        def free(y: Vector) -> float:
            return height(F(box.fold(y))) if np.isfinite(y).all() else np.inf

        def free_gradient(y: Vector) -> Vector:
            assert G
            x, slope = box.fold_with_slope(y)
            return G(x) * slope

        y0, slope = box.unfold(start), free_gradient if G else None
        solver = Minimizer(method, box, y0, driver.tol, rng)
        if len(c.equal):
            steps = augmented_lagrangian(free, c, solver, slope)
        else:
            steps = solver.checked(free, y0, jac=slope)
        for k, (y, value) in enumerate(steps):
            if k or not np.array_equal(box.fold(y), start):  # the start is on record already
                yield Iterate(box.fold(y), value)
        raise found(driver.tol)

    if scalar:
        driver.present = lambda iterate: Iterate(iterate.x.item(), float(iterate.fun))
    # Each iterate is the best so far; under constraints a lower value need not be better.
    return replace(driver.run(iterates(), lambda: F.calls, merit=lambda _: 0), kind="minimum")
