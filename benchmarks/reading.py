"""The reader beside the formats' own bare readers, at two sizes."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io
from measure import report, seconds
from scipy import sparse

from rootbook.tables import read_matrix


def main():
    rng, rows = np.random.default_rng(0), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.csv")
        for n in (500, 1581):
            np.savetxt(path, rng.random((n, n)), delimiter=",")
            rows.append(row("CSV", n * n, path, partial(np.loadtxt, delimiter=",")))
        path = Path(folder, "matrix.mtx")
        for n in (50_000, 500_000):
            A = sparse.diags_array(list(rng.random((10, n))), offsets=range(10), shape=(n, n))
            scipy.io.mmwrite(path, A)
            rows.append(row("Matrix Market", A.nnz, path, scipy.io.mmread))
    report("Reading files", ["Format", "Entries", "Seconds", "Over loadtxt's or mmread's"], rows)


def row(name, entries, path, peer):
    ours, theirs = seconds(partial(read_matrix, path), partial(peer, path))
    return [name, f"{entries:,}", f"{ours:.2f}", f"{ours / theirs:.1f}"]
