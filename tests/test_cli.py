import csv
import io
import os

import numpy as np
import pytest

from rootbook import Power, solve_positive
from rootbook.compendium import DATA


@pytest.fixture
def matrix(tmp_path):
    path = tmp_path / "my matrix.csv"
    path.write_text(",=a,@b\n=a,2,1\n@b,1,3\n")
    return path


def rows(text):
    return list(csv.reader(io.StringIO(text)))


def test_solve_keeps_full_precision_and_labels_as_text(command, matrix):
    code, out, err = command("solve", matrix, "--q", "-1e1", "--certify")
    header, *body = rows(out)
    x, lower, upper = np.array([row[1:] for row in body], dtype=float).T
    assert (code, header) == (0, ["label", "x", "lower", "upper"])
    assert [row[0] for row in body] == ["'=a", "'@b"]
    assert np.array_equal(x, solve_positive([[2, 1], [1, 3]], Power(-10)).x)
    assert np.all((lower < x) & (x < upper))
    assert "2 x 2" in err


def test_rows_are_counted_from_1(command):
    code, out, err = command("balance", DATA / "yeast_contacts.mtx")
    assert (code, out) == (1, "")
    assert "row 140" in err and "--drop" in err
    code, out, err = command("balance", DATA / "yeast_contacts.mtx", "--drop")
    assert (code, rows(out)[140]) == (0, ["140", "nan"])


@pytest.mark.parametrize(
    "text, words", [("1,2\n-2,1", "row 2, column 1"), (",p,q\np,1,2\nq,3,1", "row p, column q")]
)
def test_a_bad_entry_is_named_as_the_file_names_it(command, matrix, text, words):
    matrix.write_text(text)
    code, _, err = command("balance", matrix)
    assert code == 2
    assert words in err and "my matrix.csv" in err


def test_risk_parity_from_returns_and_from_a_covariance(command, matrix, tmp_path):
    code, out, _ = command("risk-parity", DATA / "factor_returns.csv")
    x = np.array([row[1] for row in rows(out)[1:]], dtype=float)
    C = np.cov(
        np.loadtxt(DATA / "factor_returns.csv", delimiter=",", skiprows=1, usecols=range(1, 5)).T
    )
    assert x * (C @ x) / (x @ C @ x) == pytest.approx(0.25, rel=1e-8)
    matrix.write_text("a,b\n1,0\n0,1")
    (tmp_path / "budgets").write_text("b,9\na,1")
    _, out, _ = command("risk-parity", matrix, "--covariance", "--budgets", tmp_path / "budgets")
    assert float(rows(out)[1][1]) == pytest.approx(0.25)
    code, _, err = command("risk-parity", matrix)
    assert code == 2 and "--covariance" in err


def test_a_constant_return_is_no_risk(command, matrix):
    matrix.write_text("cash,stock\n0.1,0.3\n0.1,-0.2\n0.1,0.05")
    code, _, err = command("risk-parity", matrix)
    assert code == 1 and "cash" in err


def test_the_output_never_replaces_the_input(command, matrix, tmp_path):
    before = matrix.read_bytes()
    (tmp_path / "soft").symlink_to(matrix)
    os.link(matrix, tmp_path / "hard")
    for target in (
        matrix,
        tmp_path / "soft",
        tmp_path / "hard",
        tmp_path,
        tmp_path / "no" / "such",
    ):
        assert command("balance", matrix, "-o", target)[0] == 2
    assert matrix.read_bytes() == before


def test_the_output_is_whole_or_untouched(command, matrix, tmp_path, monkeypatch):
    target = tmp_path / "out.csv"
    assert command("balance", matrix, "-o", target)[:2] == (0, "")
    good = target.read_bytes()
    assert command("solve", matrix, "--q", 1.0001, "-o", target)[0] == 1
    assert command("solve", matrix, "--q", 0.5, "-o", target)[0] == 2

    def disk_full(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(type(target), "write_bytes", disk_full)
    assert command("solve", matrix, "--q", 2, "-o", target)[0] == 2
    assert target.read_bytes() == good
    assert set(tmp_path.iterdir()) == {matrix, target}


@pytest.mark.parametrize(
    "words, listed",
    [(["nowhere"], "01-existence"), (["-p", "sead", "1"], "seed"), (["-p", "seed", "x"], "int")],
)
def test_reproduce_lists_what_it_knows(command, tmp_path, words, listed):
    code, _, err = command("reproduce", *words, "--out", tmp_path)
    assert code == 2 and listed in err
    assert not any(tmp_path.iterdir())
