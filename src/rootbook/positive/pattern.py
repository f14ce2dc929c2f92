"""When the zeros of a symmetric A allow x (A x) = 1, and which rows to leave out if not.

A solution exists exactly when A has total support: every non-zero entry lies on a permutation of
non-zero entries. A maximum matching gives one permutation, and an entry lies on another exactly
when it stays within a strong component of the matched graph.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from .. import inputs
from ..result import InputError

Rows = NDArray[np.intp]


def obstacles(A: Any, rows: Rows) -> Rows:
    """Those of the (non-empty) rows that have too few partners; none if A has total support."""
    if evidently_supported(A, rows):
        return rows[:0]
    return np.sort(rows[np.concatenate([rows[:0], *crowds(_pattern(A, rows))])])


def evidently_supported(A: Any, rows: Rows) -> bool:
    """A sufficient condition that needs no graph, only the rows with a zero on the diagonal.

    An obstacle is k such rows, none a partner of another, with at most k partners among them.
    """
    bare = rows[A.diagonal()[rows] == 0]
    if sparse.issparse(A):
        partners = np.sort(np.diff(A.indptr)[bare])
    else:
        partners = np.sort([np.count_nonzero(A[i]) for i in bare])
    k = np.arange(1, len(bare) + 1)
    return not np.any((partners <= k) & (k + partners <= len(rows)))


def _pattern(A: Any, rows: Rows) -> Any:
    return sparse.csr_array(A != 0)[rows][:, rows]


def _matched_graph(G: Any) -> tuple[Rows, Any]:
    """The unmatched rows, and the graph that leads from a row to the owners of its columns."""
    owner = csgraph.maximum_bipartite_matching(G, perm_type="row")
    i, j = G.nonzero()
    i, j = i[owner[j] >= 0], j[owner[j] >= 0]
    graph = sparse.csr_array((np.ones(len(i), bool), (i, owner[j])), shape=G.shape)
    return np.setdiff1d(np.arange(G.shape[0]), owner), graph


def crowds(G: Any) -> list[Rows]:
    """Sets of rows that outnumber their partners, or use up partners that others need too."""
    unmatched, graph = _matched_graph(G)
    if len(unmatched):
        steps = csgraph.dijkstra(graph, indices=unmatched, unweighted=True, min_only=True)
        return [np.flatnonzero(steps < np.inf)]
    count, label = csgraph.connected_components(graph, connection="strong")
    source, target = (label[ends] for ends in graph.nonzero())
    dead_ends = np.setdiff1d(target[source != target], source[source != target])
    order = np.argsort(label, kind="stable")
    edges = np.searchsorted(label[order], np.arange(count + 1))
    return [order[edges[k] : edges[k + 1]] for k in dead_ends]


def supported_rows(A: Any, rows: Rows) -> Rows:
    """A large subset of the rows on which A has total support. Greedy, so not always largest."""
    G = _pattern(A, rows)
    keep = np.ones(len(rows), bool)
    budget = int(np.clip(2e7 // G.nnz, 10, 300))  # how many matchings we can afford
    rounds = 0
    while keep.any() and len(out := _to_drop(G[keep][:, keep], hurry=rounds > budget)):
        keep[np.flatnonzero(keep)[out]] = False
        rounds += 1
    # A later choice may have cleared an earlier row, so offer each its place back.
    dropped = np.flatnonzero(~keep)
    partners = (G @ keep.astype(int) + G.diagonal())[dropped]
    for row in dropped[np.argsort(-partners, kind="stable")][: min(budget, (partners > 0).sum())]:
        keep[row] = True
        keep[row] = not crowds(G[keep][:, keep])
    return rows[keep]


def _to_drop(G: Any, hurry: bool) -> Rows:
    unmatched, graph = _matched_graph(G)
    if len(unmatched):  # by symmetry, the other rows can be matched among themselves
        return unmatched
    degree = np.diff(G.indptr)
    if hurry:  # one end of every entry that lies on no permutation
        label = csgraph.connected_components(graph, connection="strong")[1]
        column_label = label[csgraph.maximum_bipartite_matching(G, perm_type="row")]
        i, j = G.nonzero()
        poorer = (degree[i] < degree[j]) | ((degree[i] == degree[j]) & (i >= j))
        return np.unique(i[(label[i] != column_label[j]) & poorer])
    out = []
    for crowd in crowds(G):
        rivals = np.setdiff1d(G[np.unique(G[crowd].indices)].indices, crowd)
        # One rival's going frees the whole crowd; otherwise its loneliest member goes.
        lone_rival = len(rivals) == 1 and not G[rivals[0], rivals[0]] and degree[rivals[0]] <= 2
        out.append(rivals[0] if lone_rival else crowd[np.argmin(degree[crowd])])
    return np.array(out, dtype=np.intp)


def require_symmetric(name: str, A: Any, rtol: float = 1e-12) -> None:
    if (at := asymmetry(A, rtol)) is None:
        return
    i, j = at
    rows, columns = A.nonzero()
    if (rows <= columns).all() or (rows >= columns).all():
        cause, cure = "triangular, not symmetric", "Add its mirror image, less the diagonal."
    else:
        cause, cure = "not symmetric", "If the difference is rounding, average it with its mirror."
    raise InputError(
        f"{name} is {cause}: {inputs.entry(name, i, j)} is {A[i, j]:.15g}, "
        f"but {inputs.entry(name, j, i)} is {A[j, i]:.15g}. {cure}"
    )


def asymmetry(A: Any, rtol: float = 1e-12) -> tuple[int, int] | None:
    """An entry that differs from its mirror by more than rounding, if there is one."""
    if sparse.issparse(A):
        B = sparse.csr_array(A.T)
        if all(map(np.array_equal, (A.indptr, A.indices, A.data), (B.indptr, B.indices, B.data))):
            return None
        i, j = (abs(A - B) > rtol * abs(A)).nonzero()
        return (int(i[0]), int(j[0])) if len(i) else None
    for top in range(0, len(A), 128):  # in strips, which stay in the cache
        upper, lower = A[top : top + 128, top:], A[top:, top : top + 128].T
        if (upper != lower).any() and (bad := abs(upper - lower) > rtol * abs(upper)).any():
            i, j = np.unravel_index(bad.argmax(), bad.shape)
            return top + int(i), top + int(j)
    return None
