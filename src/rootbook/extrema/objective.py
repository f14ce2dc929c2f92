"""What every search for an extremum shares: the objective, and a record of progress."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..iteration import Stop
from ..result import Status

Objective = Callable[[Any], float]


class Progress(NamedTuple):
    """A method's best point, and how far apart the points that it still weighs lie."""

    x: Any
    fun: float
    spread: Any


def height(value: float) -> float:
    """A value as the methods compare it: NaN, which marks the domain's end, is the worst."""
    if value < -1e300:
        raise unbounded()
    return np.inf if value != value else value


def unbounded() -> Stop:
    return Stop(
        Status.UNBOUNDED,
        "The objective is unbounded, or improves for ever as x runs off or nears a pole. "
        "Check its sign, or add bounds.",
    )


def flat() -> Stop:
    return Stop(
        Status.FLAT,
        "The function is flat here, to rounding, so this may be a plateau and no extremum. "
        "Try another start or a narrower interval.",
    )


def found(tol: float) -> Stop:
    return Stop(Status.CONVERGED, f"Found to tol = {tol:g}, and no point nearby is better.")
