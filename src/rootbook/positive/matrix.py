"""A non-negative matrix behind one interface: dense, sparse, an operator or a Dask array."""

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
        names: How messages name its rows.
    """

    def __init__(self, A: Any) -> None:
        A, self.names = inputs.labelled("A", A)
        self.products = 0
        self.is_operator = isinstance(A, LinearOperator)
        self.is_dask = hasattr(A, "__dask_graph__") and hasattr(A, "to_delayed")
        if not (self.is_operator or self.is_dask or sparse.issparse(A)):
            A = inputs.real_array("A", A)
        self.n = inputs.square("A", A.shape)
        if np.dtype(A.dtype).kind not in "biuf":
            raise InputError(f"A must hold real numbers, not {A.dtype}.")
        if self.is_dask:
            from .blocks import Blocks  # Dask is optional

            A = Blocks(A)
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
            self._last = x.copy(), np.array(self.A @ x.copy(), dtype=float)
        return self._last[1]

    def diagonal(self) -> Vector:
        if self.is_operator:
            raise InputError("This method needs the diagonal of A, which an operator hides.")
        return self.A.diagonal()

    def _check(self) -> None:
        if self.is_operator:
            sums = self.row_sums
            inputs.require("(A @ ones)", sums, np.isfinite(sums) & (sums >= 0), "non-negative")
            return
        faults = (
            self.A.each(_bad_entry, lambda *corner: corner)
            if self.is_dask
            else [_bad_entry(self.A)]
        )
        if fault := next(filter(None, faults), None):
            i, j, value = fault
            found = (
                "NaN" if np.isnan(value) else f"negative ({value:g})" if value < 0 else "infinite"
            )
            where = self.names.entry("A", i, j)
            raise InputError(f"{where} is {found}; entries must be finite and non-negative.")


def _bad_entry(A: Any, corner: tuple[int, int] = (0, 0)) -> tuple[int, int, float] | None:
    """The first entry that is negative, NaN or infinite, found without a mask of A's size."""
    stored = A.data if sparse.issparse(A) else A
    # Read as whole numbers, the finite floats from +0 up lie below infinity, and all others
    # above. That is the quickest pass; only -0 needs the second look.
    if (
        stored.view(np.uint64).max(initial=0) < INFINITY
        or 0 <= stored.min() <= stored.max() < np.inf
    ):
        return None
    if sparse.issparse(A):
        k = np.argmin((stored >= 0) & (stored < np.inf))
        return int(np.searchsorted(A.indptr, k, "right")) - 1, A.indices[k], stored[k]
    i = int(np.argmin((A.min(axis=1) >= 0) & (A.max(axis=1) < np.inf)))
    j = int(np.argmin((A[i] >= 0) & (A[i] < np.inf)))
    return corner[0] + i, corner[1] + j, A[i, j]


def _canonical(A: Any) -> Any:
    """CSR with each entry stored once and no stored zeros, copied only if it is not so yet."""
    A = sparse.csr_array(A.astype(float, copy=False))
    if not (A.has_canonical_format and np.count_nonzero(A.data) == A.nnz):
        A = A.copy()
        A.sum_duplicates()
        A.eliminate_zeros()
    return A
