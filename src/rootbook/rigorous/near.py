"""From a guess to a proof: Newton's method, then Krawczyk's test."""

from collections.abc import Callable

import numpy as np

from ..result import Vector
from . import krawczyk
from .boxes import LARGEST
from .interval import point, precision
from .krawczyk import PRECISION, Root
from .system import System

# From two good digits a simple root needs about four. Close neighbours cost one for each bit.
NEWTON_STEPS = 50

# The test is tried once Newton's step is this small beside x.
SMALL_STEP = 1e-6


def root_near(function: Callable, guess: Vector, scalar: bool) -> Root | str:
    """The root that Newton's method finds from the guess, or why there is no proof."""
    f = System(function, len(guess), scalar)
    everywhere = ((-LARGEST, LARGEST),) * f.n
    x = guess
    with precision(PRECISION):
        for _ in range(NEWTON_STEPS):
            if (K := krawczyk.image(f, [point(c) for c in x])) is None:
                where = "x" if x is guess else "a point to which Newton's method led"
                return f"at {where}, f is undefined or not smooth, or its Jacobian is singular"
            before, x = x, np.array([float(k.middle()) for k in K])
            if not np.isfinite(x).all():
                break
            if largest(x - before) <= SMALL_STEP * max(largest(x), largest(guess)):
                if root := krawczyk.prove_near(f, krawczyk.floats(K), everywhere):
                    if largest(root.x - guess) > max(1, largest(guess)):
                        return "Newton's method led to a root far from x"
                    return root
                if np.array_equal(x, before):
                    break
    return "no box near x passed the test. There may be no root, or a multiple one"


def largest(x: Vector) -> float:
    return float(np.abs(x).max())
