"""Files as people save them."""

import io
import pickle
import struct
import tracemalloc
import zipfile
import zlib

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from rootbook import InputError
from rootbook.tables import read_budgets, read_matrix, read_returns

A = np.array([[2.5, 0.1, 1 / 3], [0.1, 3, 0], [1 / 3, 0, 1e-7]])
NAMES = ["Zürich", "b c", "-d"]
FRAME = pd.DataFrame(A, NAMES, NAMES)
COUNT = ["0", "1", "2"]
BODY = pd.DataFrame(A).to_csv(header=False, index=False, lineterminator="\n")
R_ROWS = [" ".join(map(repr, row)) for row in A.tolist()]


def saved(write, *args, **options):
    file = io.BytesIO()
    write(file, *args, **options)
    return file.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for k, rows in enumerate(sheets):
        sheet = book.create_sheet() if k else book.active
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def r_table(top, side):
    return "\n".join(
        [" ".join(f'"{t}"' for t in top), *(f'"{s}" {r}' for s, r in zip(side, R_ROWS))]
    )


FORMS = {
    "plain.csv": (BODY, None),
    "labelled.CSV": (FRAME.to_csv(), NAMES),
    "corner.csv": (FRAME.to_csv(index_label="bin"), NAMES),
    "top only.csv": (FRAME.to_csv(index=False), NAMES),
    "side only.csv": (FRAME.to_csv(header=False), NAMES),
    "index and names.csv": (FRAME.reset_index(drop=True).to_csv(), NAMES),
    "pandas.csv": (pd.DataFrame(A).to_csv(), COUNT),
    "pandas top.csv": (pd.DataFrame(A).to_csv(index=False), COUNT),
    "pandas side.csv": (pd.DataFrame(A).to_csv(header=False), COUNT),
    "pandas spaces.txt": (pd.DataFrame(A).to_csv(sep=" "), COUNT),
    "bins.tsv": (pd.DataFrame(A, [10, 30, 70], [10, 30, 70]).to_csv(sep="\t"), ["10", "30", "70"]),
    "tabs.txt": (FRAME.to_csv(sep="\t"), NAMES),
    "spaces.txt": (FRAME.to_csv(sep=" "), NAMES),
    "german.csv": ("sep=;\n" + FRAME.to_csv(sep=";", decimal=","), NAMES),
    "german plain.csv": (BODY.replace(",", ";").replace(".", ","), None),
    "r.txt": (r_table(NAMES, NAMES), NAMES),
    "r default.txt": (r_table(["V1", "V2", "V3"], "123"), ["V1", "V2", "V3"]),
    "r numbers.txt": (r_table("123", "123"), ["1", "2", "3"]),
    "savetxt.txt": (saved(np.savetxt, A, header="made by hand"), None),
    "savetxt names.txt": (saved(np.savetxt, A, header="a b c"), ["a", "b", "c"]),
    "savetxt names.csv": (saved(np.savetxt, A, delimiter=",", header="a,b,c"), ["a", "b", "c"]),
    "title.csv": ('My matrix\n\n# a "comment\n' + FRAME.to_csv() + "\n\n,,,\n# end", NAMES),
    "padded title.csv": ("Contacts,,\n,,\n" + BODY, None),
    "numbered title.txt": ("Table 1\n" + "\n\n".join(R_ROWS), None),
    "two-word title.txt": ("Yeast contacts\n" + "\n".join(R_ROWS), None),
    "trailing commas.csv": (BODY.replace("\n", ",\n"), None),
    "mac.csv": (BODY.replace("\n", "\r"), None),
    "windows.csv": (BODY.replace("\n", "\r\n"), None),
    **{
        f"{e}.csv": (FRAME.to_csv().encode(e), NAMES)
        for e in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "pandas.XLSX": (saved(FRAME.to_excel, engine="openpyxl"), NAMES),
    "default.xlsx": (saved(pd.DataFrame(A).to_excel, engine="openpyxl"), COUNT),
    "offset.xlsx": (
        workbook([["Title"], [], *([None, *row] for row in A.tolist())], [["notes"]]),
        None,
    ),
    "a.npy": (saved(np.save, A), None),
    "a.npz": (saved(np.savez_compressed, A=A, n=3), None),
    **{
        f"{f}.npz": (saved(sparse.save_npz, sparse.coo_array(A).asformat(f)), None)
        for f in ("csr", "csc", "coo", "dia")
    },
    "dense.mtx": (saved(scipy.io.mmwrite, A, precision=17), None),
    "general.mtx": (saved(scipy.io.mmwrite, A, precision=17, symmetry="general"), None),
    "sparse.mtx": (saved(scipy.io.mmwrite, sparse.coo_array(A), precision=17), None),
    "a.mat": (saved(scipy.io.savemat, {"A": A, "note": "text"}), None),
    "zipped.mat": (saved(scipy.io.savemat, {"A": sparse.csc_array(A)}, do_compression=True), None),
    "old.mat": (saved(scipy.io.savemat, {"A": A}, format="4"), None),
}


@pytest.fixture(scope="module")
def put(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def put(content, name="table.csv"):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return put


def dense(table):
    return table.values.toarray() if sparse.issparse(table.values) else table.values


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_matrix(put, name):
    content, labels = FORMS[name]
    table = read_matrix(put(content, name))
    assert np.array_equal(dense(table), A)
    assert table.labels == labels
    assert "3 x 3" in table.summary


@pytest.mark.parametrize("name", ["a.npy", "a.mtx", "s.mtx", "a.mat", "a.csv"])
def test_an_unsymmetric_matrix_is_not_transposed(put, name):
    B = np.arange(1.0, 37).reshape(6, 6)
    content = {
        "a.npy": saved(np.save, np.asfortranarray(B)),
        "a.mtx": saved(scipy.io.mmwrite, B),
        "s.mtx": saved(scipy.io.mmwrite, sparse.coo_array(B)),
        "a.mat": saved(scipy.io.savemat, {"B": B}),
        "a.csv": pd.DataFrame(B).to_csv(),
    }[name]
    assert np.array_equal(dense(read_matrix(put(content, name))), B)


RETURNS = np.array([[0.0125, -0.02], [0.03, 0.001], [-0.015, 0.04], [0.002, 0.0]])
DATES = [
    "%Y-%m",
    "%Y%m",
    "%Y%m%d",
    "%d.%m.%Y",
    "%m/%d/%y",
    "%b %Y",
    "%b-%y",
    "%m.%Y",
    "%Y.%m",
    "%d%m%Y",
    "%Y-%m-%d %H:%M",
    "%B %d, %Y",
]


@pytest.mark.parametrize("spelling", DATES)
@pytest.mark.parametrize(
    "options",
    [{}, {"index_label": "when"}, {"header": False}, {"sep": ";", "decimal": ","}, {"sep": " "}],
)
def test_dates_in_any_spelling(put, spelling, options):
    dates = pd.date_range("1999-11-30", periods=4, freq="ME").strftime(spelling)
    table = read_returns(put(pd.DataFrame(RETURNS, dates, ["a", "b"]).to_csv(**options)))
    assert np.array_equal(table.values, RETURNS)
    assert table.labels == (["a", "b"] if options.get("header", True) else None)


def test_other_layouts_of_returns(put):
    frame = pd.DataFrame(RETURNS, pd.date_range("2020", periods=4, name="date"), ["a", "b"])
    for content in [
        frame.reset_index().to_csv(),
        frame.to_csv(index=False),
        frame.set_axis([43831, 43862, 43891, 43922]).to_csv(index_label="t"),
        frame.set_axis([10107, 14593], axis=1).to_csv(),
        pd.DataFrame(RETURNS).to_csv(),
        pd.DataFrame(RETURNS).to_csv(index=False),
        frame.map("{:.2%}".format).to_csv(),
        frame.map(lambda v: f"{100 * v:.2f}\xa0%".replace(".", ",").replace("-", "−")).to_csv(
            sep=";"
        ),
        saved(frame.to_excel, engine="openpyxl"),
        saved(np.savetxt, RETURNS),
    ]:
        assert np.array_equal(read_returns(put(content)).values, RETURNS), content


@pytest.mark.parametrize(
    "content",
    [
        "1\n3",
        "1,3",
        "b,3\na,1",
        "asset,budget\nb,3\na,1",
        "b,a\n3,1",
        ",0\nb,3\na,1",
        ",0\n0,1\n1,3",
        "budget\n1\n3",
        "b;300%\na;1,0",
    ],
)
def test_budgets_match_by_label_or_else_by_position(put, content):
    assets = read_matrix(put("a,b\n1,0\n0,1"))
    assert read_budgets(put(content), assets).values.tolist() == [1, 3]


@pytest.mark.parametrize(
    "content, words",
    [
        ("a,1\nc,3", "no budget for b"),
        ("1\n2\n3", "3 budgets"),
        ("a,1\nb,0", "positive"),
        ("a,1\na,2\nb,1", "two budgets"),
    ],
)
def test_budgets_that_do_not_fit(put, content, words):
    assets = read_matrix(put("a,b\n1,0\n0,1"))
    with pytest.raises(InputError, match=words):
        read_budgets(put(content), assets)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def declaring(size, members):
    """A zip file whose directory gives the last member this size."""
    data = zipped(members)
    at = data.rindex(b"PK\x01\x02") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


HUGE = saved(
    np.lib.format.write_array_header_1_0,
    {"descr": "<f8", "fortran_order": False, "shape": (10**5, 10**5)},
)
BANNER = "%%MatrixMarket matrix coordinate real general\n"
SWOLLEN = zlib.compress(struct.pack("<II", 14, 4 * 10**9))
REFUSED = {
    "hole.csv": ("1,2,3\n4,,6\n7,8,9", "row 2, column 2"),
    "corner hole.csv": (",0.5,3\n0.5,1,2\n3,2,1", "row 1, column 1"),
    "first row.csv": ("1,x,3\n4,5,6\n7,8,9", "row 1, column 2"),
    "short.csv": ("1,2,3\n4,5\n7,8,9", "row 2, column 3"),
    "long.csv": ("# note\n1,2,3\n4,5,6,7\n7,8,9", "row 3, column 4"),
    "short header.csv": (",a,b\nx,1,2,3\ny,4,5,6\nz,7,8,NA", "row 4, column 4"),
    "tall.csv": ("1,2\n3,4\n5,6", "square"),
    "wide.csv": ("1,2,3\n2,5,6", "square"),
    "underscore.csv": ("1,2\n3,1_0", "row 2, column 2"),
    "infinite.csv": ("1,2\n3,1e999", "row 2, column 2"),
    "thousands.tsv": ("1,234\t5\n5\t2,000", "ambiguous"),
    "points.csv": ("1.234;5\n5;2.000", "ambiguous"),
    "two marks.csv": ("1,5;2\n2;0.25", "row 2, column 2"),
    "order.csv": (",a,b\nb,1,2\na,2,1", "same order"),
    "empty.csv": ("", "no numbers"),
    "two.npz": (saved(np.savez, a=A, b=A), "2 arrays"),
    "two.xlsx": (workbook(A.tolist(), A.tolist()), "2 sheets"),
    "formula.xlsx": (workbook([[1, 2], [2, "=1+1"]]), "row 2, column 2"),
    "nan.npy": (saved(np.save, np.array([[1, 2], [np.nan, 1]])), "row 2, column 1"),
    "cube.npy": (saved(np.save, np.ones((2, 2, 2))), "shape"),
    "objects.npy": (saved(np.save, A.astype(object)), "pickle"),
    "objects.npz": (saved(np.savez, A.astype(object)), "pickle"),
    "a.pkl": (pickle.dumps(A), "pickle"),
    "index.npz": (
        saved(np.savez, format="csr", shape=[2, 2], data=[1.0], indices=[9], indptr=[0, 1, 1]),
        "damaged",
    ),
    "comma.mtx": (BANNER + "1 1 1\n1 1 2,5\n", "row 3, column 3"),
    "twice.mtx": (BANNER + "1 1 2\n1 1 2\n1 1 2\n", "twice"),
    "cut.mtx": (BANNER + "2 2 2\n1 1 2\n", "declared"),
    "huge.npy": (HUGE, "limit"),
    "huge.npz": (zipped({"a.npy": HUGE}), "limit"),
    "bomb.npz": (declaring(4 * 10**9, {"a.npy": ""}), "limit"),
    "bomb.xlsx": (declaring(10**9, {"[Content_Types].xml": ""}), "limit"),
    "bomb.mat": (FORMS["a.mat"][0][:128] + struct.pack("<II", 15, len(SWOLLEN)) + SWOLLEN, "limit"),
    "many.mtx": (BANNER + "9 9 99999999999\n", "limit"),
    "rows.mtx": (BANNER + "2000000000 2000000000 1\n1 1 1\n", "limit"),
    "rows.npz": (saved(sparse.save_npz, sparse.coo_array((10**9, 10**9))), "limit"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_file_and_the_cause_and_takes_no_memory(put, name):
    content, words = REFUSED[name]
    path = put(content, name)
    tracemalloc.start()
    with pytest.raises(InputError, match=f"{name}: .*{words}"):
        read_matrix(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


@settings(max_examples=400)
@given(st.integers(0, 2**32))
def test_a_damaged_table_is_read_rightly_or_refused(put, seed):
    rng = np.random.default_rng(seed)
    n, sep = rng.integers(2, 8), rng.choice(list(",;\t "))
    B = rng.integers(0, 30, (n, n)) if rng.random() < 0.3 else rng.normal(size=(n, n))
    B = B + B.T
    names = [f"n{k}" for k in range(n)] if rng.random() < 0.5 else None
    header, index = rng.random(2) < 0.5
    text = pd.DataFrame(B, names, names).to_csv(sep=sep, header=bool(header), index=bool(index))
    assert np.array_equal(read_matrix(put(text)).values, B)
    rows = [line.split(sep) for line in text.splitlines()]
    i, j = rng.integers(int(header), len(rows)), rng.integers(int(index), len(rows[0]))
    faults = [[], [""], ["NA"], ["x"], [rows[i][j] + "q"], [rows[i][j], "7"]]
    rows[i][j : j + 1] = faults[rng.integers(len(faults))]
    try:
        table = read_matrix(put("\n".join(map(sep.join, rows))))
    except InputError:
        return
    assert np.array_equal(table.values, B)


@settings(max_examples=600)
@given(
    st.sampled_from([name for name in FORMS if isinstance(FORMS[name][0], bytes)]),
    st.integers(0, 2**32),
)
def test_damaged_bytes_are_read_rightly_or_refused(put, name, seed):
    rng, data = np.random.default_rng(seed), bytearray(FORMS[name][0])
    at, cut = rng.integers(len(data) - 30), rng.random() < 0.3
    data[at:] = b"" if cut else bytes([rng.integers(256)]) + data[at + 1 :]
    try:
        table = read_matrix(put(bytes(data), name))
    except InputError:
        return
    # Without a checksum, nothing can tell a changed digit from a true one.
    if name.lower().endswith((".npz", ".xlsx", "zipped.mat")):
        assert np.array_equal(dense(table), A)
    else:
        assert np.isfinite(dense(table)).all()


@pytest.mark.parametrize("batch", [1, 2, 5, 6])
def test_matrix_market_in_batches(put, monkeypatch, batch):
    monkeypatch.setattr("rootbook.files.arrays.BATCH", batch)
    content = FORMS["sparse.mtx"][0]
    assert np.array_equal(dense(read_matrix(put(content))), A)
    with pytest.raises(InputError, match="declared"):
        read_matrix(put(content + b"3 2 1\n"))


def test_an_asset_is_not_taken_for_a_date_nor_a_code_for_a_return(put):
    assert read_returns(put("Timeshare,b\n1.5,2.5\n-1e-05,1.5\n3.5,0")).labels == ["Timeshare", "b"]
    for text in [
        "10107,14593\n0.1,0.2\n0.3,0",
        "permno,10107,14593\n2020-01,0.1,0.2\n2020-02,0.3,0",
    ]:
        table = read_returns(put(text))
        assert (table.labels, table.values.shape) == (["10107", "14593"], (2, 2))


@pytest.mark.parametrize("first", ["2020-01,,", "2020-01,NA,NA", "2020-01,nan,0.1"])
def test_a_first_period_without_returns_is_a_hole(put, first):
    with pytest.raises(InputError, match="row 2, column 2"):
        read_returns(put(f"date,a,b\n{first}\n2020-02,0.1,0.2\n2020-03,0.3,0.1"))


def test_a_title_above_two_columns_and_a_lone_column_of_decimal_commas(put):
    table = read_returns(put("Returns 1949 to 2017\n" + pd.DataFrame(RETURNS).to_csv(index=False)))
    assert np.array_equal(table.values, RETURNS)
    assert read_returns(put("Returns 1949 to 2017\nFund 1\n0.1\n0.2\n0.4")).labels == ["Fund 1"]
    with pytest.raises(InputError, match="ambiguous"):
        read_returns(put("fund\n0,25\n-1,5\n0,75"))
