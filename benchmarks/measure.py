"""Timing, memory and tables for the benchmarks."""

import tracemalloc
from time import perf_counter

import numpy as np

from rootbook.compendium.display import markdown_table

TURNS = 15


def seconds(*calls, budget=1.0):
    """Median times of calls that take turns, so that all meet the same machine.

    A turn is three calls, of which the first only warms up. A slow call gets one turn of one.
    """
    times = [[] for _ in calls]
    for _ in range(TURNS):
        for call, mine in zip(calls, times):
            if sum(mine) < budget:
                turn = [once(call)]
                mine += turn if turn[0] > budget else [once(call), once(call)]
    return [float(np.median(mine)) for mine in times]


def once(call):
    start = perf_counter()
    call()
    return perf_counter() - start


def peak_bytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def ms(time):
    return f"{1000 * time:,.{2 if time < 0.01 else 1 if time < 0.1 else 0}f}"


def report(title, header, rows):
    print(f"\n### {title}\n\n{markdown_table(header, rows)}", flush=True)
