"""The inputs of the paper's examples, and seeded systems of its kind."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator

from ..positive.nonlinearity import Nonlinearity
from ..result import Vector

EXAMPLE_6_START = np.array([0.00004, 0.0001, 0.0001, 0.0002, 0.0005, 0.0001])
EXAMPLE_7_START = np.array([61.27, 30.08, 79.81, 79.56, 78.10])
EXAMPLE_7_F = Nonlinearity(lambda x: x * np.expm1(x), lambda x: np.expm1(x) + x * np.exp(x))
EXAMPLE_7_A = np.array([
    [225.90, 147.09, 82.88, 142.50, 191.99],
    [147.09, 200.99, 105.75, 79.87, 119.30],
    [82.88, 105.75, 98.93, 47.69, 40.64],
    [142.50, 79.87, 47.69, 152.40, 139.01],
    [191.99, 119.30, 40.64, 139.01, 191.86],
])  # fmt: skip
EXAMPLE_8_C = np.array([[1, 2, 3], [6, 4, 2], [4, 9, 1]])
EXAMPLE_8_P = np.array([4, 2, 3])


def random_matrix(rng: Generator, n: int, symmetric: bool = False) -> Vector:
    """Entries drawn evenly from 0.01 to 1."""
    A = rng.uniform(0.01, 1, (n, n))
    return np.triu(A) + np.triu(A, 1).T if symmetric else A


def random_matrices(rng: Generator, count: int, symmetric: bool = False) -> Iterator[Vector]:
    """Of sizes from 2 to 8."""
    for _ in range(count):
        yield random_matrix(rng, int(rng.integers(2, 9)), symmetric)


def membrane(alpha: Sequence[Any]) -> Any:
    """Example 4's matrix from n + 1 weights: a weighted second difference."""
    D = np.diff(np.eye(len(alpha), dtype=int), axis=0)
    return D * np.array(alpha) @ D.T


def beam(beta: Sequence[Any]) -> Any:
    """Example 5's matrix from n + 2 weights: a weighted fourth difference."""
    D = np.diff(np.eye(len(beta), dtype=int), 2, axis=0)
    return D * np.array(beta) @ D.T


def exact_inverse(A: Any) -> tuple[Any, Fraction]:
    """The inverse and the determinant of a positive definite matrix, in fractions."""
    n, determinant = len(A), Fraction(1)
    rows = np.array(
        [[Fraction(v) for v in row] for row in np.hstack([A, np.eye(n, dtype=int)]).tolist()]
    )
    for k in range(n):
        determinant *= rows[k, k]
        pivot = rows[k] / rows[k, k]
        rows -= np.outer(rows[:, k], pivot)
        rows[k] = pivot
    return rows[:, n:], determinant
