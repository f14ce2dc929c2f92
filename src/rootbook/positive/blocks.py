"""A Dask array as a matrix whose blocks stay where they are."""

import sys
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from typing import Any

import dask
import numpy as np

from ..result import InputError, Vector


class Blocks:
    """Sends work to the blocks, since the scheduler might send a block to an idle worker."""

    def __init__(self, A: Any) -> None:
        if not isinstance(A._meta, np.ndarray):
            raise InputError("A Dask array must be made of NumPy blocks.")
        self.n, self.client = A.shape[0], None
        if distributed := sys.modules.get("distributed"):
            with suppress(ValueError):  # no client is running
                self.client = distributed.get_client()
        edges = (np.cumsum((0, *sizes))[:-1].tolist() for sizes in A.chunks)
        self.corners = list(product(*edges))
        self.width = max(A.chunks[1])
        self.blocks = list(A.astype(float).to_delayed().flat)
        if self.client:
            self.blocks = self.client.compute(self.blocks)

    def each(self, work: Callable, argument: Callable[[int, int], Any]) -> list[Any]:
        """work(block, argument(top, left)) for every block."""
        jobs = [(block, argument(*corner)) for block, corner in zip(self.blocks, self.corners)]
        if not self.client:
            return list(dask.compute(*(dask.delayed(work)(*job) for job in jobs)))
        from distributed import wait

        while True:
            wait(self.blocks)
            homes = self.client.who_has(self.blocks)
            futures = [
                self.client.submit(
                    work, block, value, workers=homes.get(block.key) or None, pure=False
                )
                for block, value in jobs
            ]
            while set().union(*homes.values()) <= self.client.nthreads().keys():
                with suppress(TimeoutError):
                    wait(futures, timeout=5)
                    return self.client.gather(futures)
            # A worker has left, and its jobs with it. Dask rebuilds its blocks elsewhere.

    def __matmul__(self, x: Vector) -> Vector:
        y = np.zeros(self.n)
        parts = self.each(_product, lambda _, left: x[left : left + self.width])
        for (top, _), part in zip(self.corners, parts):
            y[top : top + len(part)] += part
        return y

    def diagonal(self) -> Vector:
        return np.concatenate(self.each(_diagonal, lambda top, left: top - left))


def _product(block: Vector, x: Vector) -> Vector:
    with np.errstate(all="ignore"):
        return block @ x[: block.shape[1]]


def _diagonal(block: Vector, offset: int) -> Vector:
    return block.diagonal(offset).copy()
