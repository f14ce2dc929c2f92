"""find_root and minimize beside SciPy on MINPACK's cases."""

import numpy as np
from measure import report
from scipy import optimize

from rootbook import find_root, minimize
from rootbook.problems import least_squares
from rootbook.problems.minpack import cases


def roots():
    rows = []
    for multiples in [(1, 10, 100), (0.5, 5, 50), (2, 20, 200), (3, 30, 300), (-1, -10, -100)]:
        with np.errstate(all="ignore"):
            runs = [
                [
                    find_root(f, x0),
                    optimize.root(f, x0, options={"diag": np.ones(len(x0))}),
                    optimize.root(f, x0),
                ]
                for _, f, x0 in cases(multiples)
            ]
        solved = np.array([[np.abs(r.fun).max() < 1e-7 for r in run] for run in runs])
        false = sum(run[0].success and not ok for run, ok in zip(runs, solved[:, 0]))
        ratios = [run[0].nfev / run[1].nfev for run, ok in zip(runs, solved) if ok[0] and ok[1]]
        rows.append(
            [
                ", ".join(map(str, multiples)),
                *solved.sum(axis=0),
                false,
                f"{np.exp(np.mean(np.log(ratios))):.2f}",
            ]
        )
    header = [
        "Multiples of the starts",
        "Solved: ours",
        "hybrd1",
        "SciPy's default",
        "Our false successes",
        "Evaluations over hybrd1's",
    ]
    report("MINPACK's 55 cases", header, rows)


def is_minimum(case, result):
    """Whether f has a value that the paper lists, or one that Gauss-Newton cannot lower."""
    if np.isclose(result.fun, case.minima, rtol=1e-5, atol=1e-10).any():
        return True
    peer = optimize.least_squares(case.residuals, result.x, x_scale="jac", gtol=None, xtol=1e-14)
    return np.isclose(2 * peer.cost, result.fun, rtol=1e-7, atol=0)


def minima():
    rows, problems = [], list(least_squares.cases())
    for name, solver in [("minimize", minimize), ("SciPy's BFGS", optimize.minimize)]:
        with np.errstate(all="ignore"):
            runs = [(case, solver(case.f, case.x0)) for case in problems]
            right = [is_minimum(case, result) for case, result in runs if result.success]
        evaluations = np.median([result.nfev for _, result in runs])
        failures = len(runs) - len(right)
        rows.append([name, sum(right), len(right) - sum(right), failures, f"{evaluations:.0f}"])
    header = [
        "Solver",
        "Success at a minimum",
        "Success elsewhere",
        "Failure",
        "Median evaluations",
    ]
    report("MINPACK's 18 minimisations, from three starts each", header, rows)


def main():
    roots()
    minima()
