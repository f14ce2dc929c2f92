"""What a solver hands back, and what it raises."""

from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.floating[Any]]


class InputError(ValueError):
    """An argument or a file is not what the solver needs. The message names it."""


class Status(Enum):
    """How a run ended. Only ``CONVERGED`` is a success."""

    CONVERGED = "the answer passed its check"
    MAX_ITER = "the limit of steps was reached"
    STOPPED = "the callback raised StopIteration"
    STALLED = "the method stopped making progress"
    NOT_FINITE = "a NaN or an infinity appeared"
    SINGULAR = "a Jacobian or a second derivative was singular"
    LINE_SEARCH_FAILED = "no step length gave the decrease asked for"
    LEFT_DOMAIN = "an iterate left the positive orthant or the interval"
    NO_SOLUTION = "the problem has no solution"
    OUT_OF_RANGE = "the solution is outside the floating-point range"
    DISCONTINUITY = "the method closed in on a pole or a jump"
    FLAT = "the function is constant around the answer"
    UNBOUNDED = "the objective improves without limit"
    WRONG_KIND = "the stationary point is not the kind of extremum asked for"
    INFEASIBLE = "the constraints could not be met"


class Iterate(NamedTuple):
    """One point of a run: an entry of ``Result.history``, and a callback's argument."""

    x: Any
    fun: Any


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The outcome of any solver, with SciPy's field names.

    Attributes:
        x: The answer, or the best point of a failed run. A float for a scalar problem.
        fun: The objective at x; for a system, the residual that success tests.
        status: How the run ended.
        message: The same in words. After a failure it says what to try.
        nit: The number of steps.
        nfev: The number of evaluations of f, or of products with A, checks included.
        history: Every iterate from the start on, if ``history=True``; otherwise None.
        kind: "minimum" or "maximum" for an extremum; otherwise None.
        dropped: The rows that ``balance`` left out, counted from 0.
    """

    x: Any
    fun: Any
    status: Status
    message: str
    nit: int = 0
    nfev: int = 0
    history: list[Iterate] | None = None
    kind: str | None = None
    dropped: list[int] = field(default_factory=list)

    @property
    def success(self) -> bool:
        """Whether x passed the solver's check."""
        return self.status is Status.CONVERGED

    def __repr__(self) -> str:
        def brief(value: Any) -> str:
            return np.array2string(np.asarray(value), precision=6, threshold=12, prefix=" " * 9)

        # A converged residual is rounding noise, which the message bounds.
        rows = {"success": self.success, "message": self.message, "x": brief(self.x)}
        if self.kind:
            rows[self.kind] = brief(self.fun)
        elif not self.success:
            rows["fun"] = brief(self.fun)
        if self.dropped:
            rows["dropped"] = brief(self.dropped)
        rows["work"] = f"{self.nit} steps, {self.nfev} evaluations"
        return "\n".join(f"{name:>7}: {value}" for name, value in rows.items())


@dataclass(frozen=True, eq=False, kw_only=True)
class Certificate:
    """What ``certify`` could prove.

    Attributes:
        verified: Whether a unique positive solution exists and lies between the bounds.
        lower: A lower bound on each component; 0 if not verified.
        upper: An upper bound on each component; infinity if not verified.
        message: What was proved, or why nothing was.
    """

    verified: bool
    lower: Vector
    upper: Vector
    message: str
