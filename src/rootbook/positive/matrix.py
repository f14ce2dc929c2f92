"""A non-negative matrix behind one interface: dense, sparse, an operator or a Dask array."""

import sys
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from .. import inputs
from ..result import InputError, Vector

INFINITY = np.float64(np.inf).view(np.uint64)


class Matrix:
    """Checks A once, and counts the products with it. It never changes A.

    Attributes:
        entries: A as a float array, dense or CSR; None if its entries are not in this process.
    """

    def __init__(self, A: Any) -> None:
        self.products = 0
        self.is_operator = isinstance(A, LinearOperator)
        self.is_dask = hasattr(A, "__dask_graph__")
        if not (self.is_operator or self.is_dask or sparse.issparse(A)):
            A = inputs.real_array("A", A)
        self.n = inputs.square("A", A.shape)
        if np.dtype(A.dtype).kind not in "biuf":
            raise InputError(f"A must hold real numbers, not {A.dtype}.")
        if self.is_dask:
            A = _persist(A.astype(float))
        elif sparse.issparse(A):
            A = _canonical(A)
        self.A = A
        self.entries: Any = None if self.is_operator or self.is_dask else A
        self._last: tuple[Vector, Vector] = (np.empty(0), np.empty(0))
        with np.errstate(all="ignore"):
            self.row_sums = self @ np.ones(self.n)
            self._check()

    def __matmul__(self, x: Vector) -> Vector:
        # A method and the driver's check both want A x at each iterate, and share one product.
        if not np.array_equal(x, self._last[0]):
            self.products += 1
            y = self.A @ x.copy()
            self._last = x.copy(), np.array(y.compute() if self.is_dask else y, dtype=float)
        return self._last[1]

    def diagonal(self) -> Vector:
        if self.is_operator:
            raise InputError("This method needs the diagonal of A, which an operator hides.")
        return self._diagonal

    @cached_property
    def _diagonal(self) -> Vector:
        if self.is_dask:
            import dask.array

            return dask.array.diagonal(self.A).compute()
        return self.A.diagonal()

    def _check(self) -> None:
        """Refuse a negative entry, a NaN or an infinity, in one pass and without a mask."""
        sums = self.row_sums
        if self.is_operator:
            inputs.require("(A @ ones)", sums, np.isfinite(sums) & (sums >= 0), "non-negative")
            return
        stored = self.A.data if sparse.issparse(self.A) else self.A
        # Read as whole numbers, the finite floats from +0 up lie below infinity, and all others
        # above. That is the quickest pass; only -0 needs the second look.
        if self.entries is not None and stored.view(np.uint64).max(initial=0) < INFINITY:
            return
        if not (stored.min() >= 0 and stored.max() < np.inf):
            i, j, value = self._first_bad_entry()
            found = (
                "NaN" if np.isnan(value) else f"negative ({value:g})" if value < 0 else "infinite"
            )
            where = inputs.entry("A", i, j)
            raise InputError(f"{where} is {found}; entries must be finite and non-negative.")

    def _first_bad_entry(self) -> tuple[int, int, float]:
        A = self.A
        if sparse.issparse(A):
            k = np.argmin((A.data >= 0) & (A.data < np.inf))
            return int(np.searchsorted(A.indptr, k, "right")) - 1, A.indices[k], A.data[k]
        i = int(np.argmin(np.asarray((A.min(axis=1) >= 0) & (A.max(axis=1) < np.inf))))
        row = np.asarray(A[i])
        j = int(np.argmin((row >= 0) & (row < np.inf)))
        return i, j, row[j]


def _canonical(A: Any) -> Any:
    """CSR with each entry stored once and no stored zeros, copied only if it is not so yet."""
    A = sparse.csr_array(A.astype(float, copy=False))
    if not (A.has_canonical_format and np.count_nonzero(A.data) == A.nnz):
        A = A.copy()
        A.sum_duplicates()
        A.eliminate_zeros()
    return A


def _persist(A: Any) -> Any:
    """Keep the blocks on a cluster's workers, or each product would build or send them again."""
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):  # no client is running
            return distributed.default_client().persist(A)
    return A
