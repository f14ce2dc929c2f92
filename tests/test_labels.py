"""pandas objects are matched by label, and messages use the labels."""

import numpy as np
import pandas as pd
import pytest

from rootbook import (
    InputError,
    Power,
    balance,
    certify,
    maximize_product,
    risk_parity,
    solve_positive,
)

NAMES = ["bond", "stock"]
IDENTITY = pd.DataFrame(np.eye(2), NAMES, NAMES)
A = pd.DataFrame([[2.0, 1], [4, 3]], NAMES, NAMES)


def test_budgets_are_matched_by_label():
    x = risk_parity(IDENTITY, pd.Series({"stock": 0.9, "bond": 0.1})).x
    assert type(x) is np.ndarray
    assert x == pytest.approx([0.25, 0.75])


def test_columns_weights_and_starts_follow_the_rows():
    x = pd.Series({"bond": 2.0, "stock": 5.0})
    f, shuffled = Power(2, (A @ x / x**2)[::-1]), A[NAMES[::-1]]
    result = solve_positive(shuffled, f, x[::-1], history=True)
    assert result.history[0].x.tolist() == [2, 5]
    assert result.x == pytest.approx([2, 5])
    assert certify(shuffled, f, x[::-1]).upper == pytest.approx([2, 5])


def test_exponents_are_matched_by_label():
    p = pd.Series({"stock": 16, "bond": 9})
    assert maximize_product(IDENTITY, p).x == pytest.approx([0.6, 0.8])


def test_an_axis_without_labels_is_read_by_position():
    for frame in (IDENTITY, IDENTITY.reset_index(drop=True), pd.DataFrame(np.eye(2))):
        assert risk_parity(frame, pd.Series([1, 9])).x == pytest.approx([0.25, 0.75])
    numbered = pd.DataFrame(np.diag([1, 9])[:, ::-1], [7, 8], ["8", "7"])
    assert risk_parity(numbered).x == pytest.approx([0.75, 0.25])


@pytest.mark.parametrize(
    "covariance, budgets, words",
    [
        (IDENTITY, pd.Series({"bond": 1, "gold": 1}), "missing: stock; unknown: gold"),
        (IDENTITY, pd.Series([1, 1], ["bond", "bond"]), "repeated: bond"),
        (IDENTITY.rename(columns={"stock": "gold"}), None, "columns of covariance"),
        (IDENTITY, pd.Series({"stock": -1, "bond": 1}), "budgets at row stock"),
        (IDENTITY.astype("Float64").mask(A == 4), None, "row stock, column bond is NaN"),
    ],
)
def test_a_refusal_names_the_labels(covariance, budgets, words):
    with pytest.raises(InputError, match=words):
        risk_parity(covariance, budgets)


def test_a_failure_names_the_labels():
    assert "row stock" in balance(pd.DataFrame([[1, 1], [1, 0]], NAMES, NAMES)).message
