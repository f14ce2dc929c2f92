"""Proofs about the roots of any function, in interval arithmetic on python-flint's balls.

`solve` has the two public functions, and imports the rest on first use. Below it, each file
rests on those after it: `search` and `near`, `cutting`, `krawczyk`, `agreement`, `system`,
`elementary`, `dual`, `arrays`, `interval`, `boxes`.

To draw a search, iterate over ``rootbook.rigorous.search.settle(f, bounds)``.
"""
