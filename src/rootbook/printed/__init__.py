"""What the four sources print, a file for each, in their letters and with their equation numbers.

There is no guard, fallback or improvement here. What a source leaves open is an argument. Claims
are judged on this code, which runs on floats, fractions, balls and symbols alike.
"""

from collections.abc import Callable
from typing import Any

Number = Any
Vector = Any
Matrix = Any
Function = Callable[[Any], Any]


def norm(v: Vector) -> Number:
    """The Euclidean length, which the sources write with double bars."""
    return (v @ v) ** 0.5
