"""A file past a limit is refused before it is read, and one at the limit is read."""

import gzip
import struct

import numpy as np
import openpyxl
import pytest
import scipy.io

from rootbook import InputError
from rootbook.files import limits
from rootbook.tables import read_matrix, read_returns


@pytest.fixture
def lower(monkeypatch):
    def lower(name, most):
        monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=most))

    return lower


@pytest.mark.parametrize("reader, words", [(read_matrix, "10,000 x"), (read_returns, "10,000 ass")])
@pytest.mark.parametrize("label", ["", "name,"])
def test_too_many_columns_are_refused_before_a_later_fault_is_met(put, label, reader, words):
    line = label + ",".join(["1"] * 10_001) + "\n"
    with pytest.raises(InputError, match=f"10,001 .* the limit is .*{words}"):
        reader(put(40 * line + "1,x\n"))


@pytest.mark.parametrize("label", ["{}", "n{}", "chr1,{}0,{}9"])
def test_labels_do_not_count_towards_the_limit(put, lower, label):
    lower("COLUMNS", 5)
    lower("CELLS", 25)
    content = "".join(label.format(k, k) + ",1,1,1,1,1\n" for k in range(5))
    assert read_matrix(put(content)).values.shape == (5, 5)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("end", ["", "\n"])
def test_two_million_lines_and_no_more(put, end, pack):
    def content(lines):
        return pack(("2,1\n" + "\n" * (lines - 2) + "1,2" + end).encode())

    assert read_matrix(put(content(2_000_000))).values.shape == (2, 2)
    with pytest.raises(InputError, match="2 million lines"):
        read_matrix(put(content(2_000_001)))


def test_gzip_is_held_to_the_limits_once_unpacked(put, lower, tmp_path):
    with pytest.raises(InputError, match="characters in a line"):
        read_matrix(put(gzip.compress(b"1," * 6_000_000)))
    lower("FILE", 1000)
    with pytest.raises(InputError, match="4 GB"):
        read_matrix(put(gzip.compress(b"1,1\n" * 1000)))
    lower("UNPACKED", 1000)
    np.save(tmp_path / "a.npy", np.ones((2, 2)))
    with pytest.raises(InputError, match="2 GB"):
        read_matrix(put(gzip.compress((tmp_path / "a.npy").read_bytes() + bytes(2000))))


@pytest.mark.parametrize("in_struct", [False, True])
def test_a_logical_matlab_matrix_is_dense(put, tmp_path, in_struct):
    variables = {"B": np.ones((3, 3), bool)}
    scipy.io.savemat(tmp_path / "a.mat", {"s": variables} if in_struct else variables)
    small, large = struct.pack("ii", 3, 3), struct.pack("ii", 10_001, 10_001)
    with pytest.raises(InputError, match="10,000 x 10,000"):
        read_matrix(put((tmp_path / "a.mat").read_bytes().replace(small, large)))


def workbook(path, declared):
    book = openpyxl.Workbook()
    book.active.append([2, 1])
    book.active.append([1, 2])
    book.active.calculate_dimension = lambda: declared
    book.save(path)
    return path


def test_a_workbook_that_declares_or_holds_too_much(tmp_path, lower):
    path = tmp_path / "a.xlsx"
    with pytest.raises(InputError, match="26,010,000 cells, .*25 million"):
        read_matrix(workbook(path, "A1:GND5100"))
    assert read_matrix(workbook(path, "A1:XFD1048576")).values.shape == (2, 2)
    lower("SHEET_CELLS", 3)
    with pytest.raises(InputError, match="4 cells or more"):
        read_matrix(workbook(path, "A1:A1"))
