"""Checks on arguments, shared by the solvers. Each failure names the argument and the entry."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from .result import InputError, Vector

EPS = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)


@dataclass(frozen=True)
class Names:
    """How messages name rows: by their labels, or without labels by counting from 0."""

    labels: Sequence[Any] = ()

    def of(self, indices: Any) -> "Names":
        """The names that some of the rows keep when the others are left out."""
        return Names([self.labels[i] for i in indices] if self.labels else indices.tolist())

    def rows(self, indices: Any) -> str:
        shown = [self.labels[i] for i in indices] if self.labels else indices
        return f"row{'s' * (len(indices) > 1)} {listing(shown)}"

    def entry(self, name: str, *index: Any) -> str:
        if not index:
            return name
        if self.labels:
            return f"{name} at row " + ", column ".join(str(self.labels[i]) for i in index)
        return f"{name}[{', '.join(map(str, index))}]"


NUMBERED = Names()


@dataclass(frozen=True)
class Labelled:
    """A square matrix with the names of its rows, which any solver takes in place of a matrix."""

    values: Any
    names: Names


def labelled(A: Any) -> tuple[Any, Names]:
    """A matrix argument's values, and the names of its rows."""
    return (A.values, A.names) if isinstance(A, Labelled) else (A, NUMBERED)


def real_array(name: str, value: Any) -> Vector:
    """View the value as floats, copying only if its type differs."""
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries; fill them or leave them out.")
    try:
        array = np.asarray(value)
        if value is None or array.dtype.kind not in "biufO":
            raise TypeError(f"found {'None' if value is None else array.dtype.name}")
        return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold real numbers in rows of one length: {error}") from None


def require(name: str, values: Vector, good: Any, wanted: str, names: Names = NUMBERED) -> None:
    """Refuse the first entry at which `good` is false."""
    if not np.all(good):
        index = np.unravel_index(np.argmin(good), values.shape)
        shown = f"{values[index]:g}".replace("nan", "NaN")
        raise InputError(f"{names.entry(name, *index)} is {shown}, but must be {wanted}.")


def vector(
    name: str, value: Any, n: int | None = None, *, positive: bool = False, names: Names = NUMBERED
) -> Vector:
    """A fresh finite vector. Given a length n, a scalar stands for n equal entries."""
    x = real_array(name, value)
    if x.ndim > 1 or x.size == 0:
        raise InputError(f"{name} must be a number or a list of numbers, not of shape {x.shape}.")
    if n is not None and x.ndim == 1 and len(x) != n:
        raise InputError(f"{name} has length {len(x)}, but must have length {n}.")
    require(name, x, np.isfinite(x), "finite", names)
    if positive:
        require(name, x, x > 0, "positive", names)
    return np.full(n or x.size, x)


def number(name: str, value: Any, *, positive: bool = False) -> float:
    if not isinstance(value, Real) and real_array(name, value).ndim:
        raise InputError(f"{name} must be a single number, not {value!r}.")
    return float(vector(name, value, positive=positive)[0])


def square(name: str, shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1] or not shape[0] > 0:
        raise InputError(f"{name} must be a square matrix with a row or more, not shape {shape}.")
    return int(shape[0])


def choice(name: str, value: Any, known: Collection[str]) -> None:
    if not isinstance(value, str) or value not in known:
        raise InputError(f"Unknown {name} {value!r}. The known ones are: {', '.join(known)}.")


def function(name: str, value: Any) -> None:
    if not callable(value):
        raise InputError(f"{name} must be a function, not {type(value).__name__}.")


def listing(items: Any, most: int = 12) -> str:
    """Name the items, or the first of many."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


class UserFunction:
    """A user's function, counted, and held to one shape of result.

    It gets a copy of x and its value is copied, so it may change the one and reuse the other.
    A complex value means that x is outside its domain, and becomes NaN.
    """

    def __init__(
        self, name: str, f: Callable, shape: tuple[int, ...] | None, scalar: bool = False
    ) -> None:
        function(name, f)
        self.name, self.f, self.shape, self.scalar = name, f, shape, scalar
        self.calls = 0

    def __call__(self, x: Any) -> Any:
        self.calls += 1
        value = self.f(np.float64(np.ravel(x)[0]) if self.scalar else x.copy())
        if isinstance(value, float) and self.shape == ():
            return np.float64(value)
        array = self.real(value)
        if self.shape is None:  # any length, but always the same
            self.shape = (array.size,)
        if (
            array.shape != self.shape
            and array.squeeze().shape != np.empty(self.shape).squeeze().shape
        ):
            wanted = f"shape {self.shape}" if self.shape else "one number"
            raise InputError(
                f"{self.name} returned the wrong length: shape {array.shape}, not {wanted}."
            )
        return array.reshape(self.shape).copy()[()]

    def real(self, value: Any) -> Vector:
        if hasattr(value, "toarray"):
            value = value.toarray()
        try:
            if np.iscomplexobj(value):
                value = np.where(np.imag(value) == 0, np.real(value), np.nan)
        except ValueError:
            pass  # ragged, which the next line reports
        return real_array(
            f"The value of {self.name}", np.ma.filled(value, np.nan) if np.ma.isMA(value) else value
        )
