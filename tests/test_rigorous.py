"""certify_root and find_all_roots on problems whose roots are known."""

from fractions import Fraction

import numpy as np
import pytest

from rootbook import find_all_roots

A = np.array([[Fraction(1), Fraction(10)], [Fraction(10), Fraction(1)]])


def himmelblau_gradient(v):
    x, y = v
    first, second = x**2 + y - 11, x + y**2 - 7
    return [4 * x * first + 2 * second, 2 * first + 4 * y * second]


def eighty(v):
    x, y = v
    return [(x + 3) * (y**3 - 7) + 18, np.sin(y * np.exp(x) - 1)]


def three_surfaces(v):
    x, y, z = v
    return [v @ v - 1, x**2 + z**2 - 0.25, x**2 + y**2 - 4 * z]


@pytest.mark.parametrize(
    "f, bounds, count",
    [
        (lambda x: np.sin(x) - 0.1 * x**2 + 1, (-10, 10), 4),
        (himmelblau_gradient, [(-5, 5)] * 2, 9),
        (eighty, [(-5, 5)] * 2, 80),
        (three_surfaces, [(-5, 5)] * 3, 4),
        (lambda x: A @ x - x ** Fraction(-1, 2), [(0.001, 100)] * 2, 3),
        (lambda x: x**2 + 1e-12, (-1, 1), 0),
    ],
)
def test_known_counts(f, bounds, count):
    found = find_all_roots(f, bounds)
    assert (len(found.roots), found.complete, found.undecided) == (count, True, [])
    points = [np.ravel(root.x).tolist() for root in found.roots]
    assert points == sorted(points)
    for root in found.roots:
        assert root.verified
        assert np.all(root.upper - root.lower <= 2 * np.spacing(np.abs(root.x)))
        assert np.abs(np.array(f(root.x), dtype=float)).max() < 1e-11
