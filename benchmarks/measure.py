"""Timing, memory and tables for the benchmarks."""

import tracemalloc
from time import perf_counter, sleep

import numpy as np

from rootbook.compendium.display import markdown_table


def seconds(call, budget=0.4):
    """The median time of a call, after one to warm up; a slow call is timed just once."""
    sleep(0.15)  # NumPy's and SciPy's BLAS threads spin for a while, and would slow each other
    times = []
    while not times or (sum(times) < 10 * budget and (len(times) < 6 or sum(times) < budget)):
        start = perf_counter()
        call()
        times.append(perf_counter() - start)
    return float(np.median(times[1:] or times))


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
