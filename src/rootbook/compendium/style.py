"""One look for all figures, with Okabe and Ito's colours, which suit colour-blind readers."""

from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

BLUE, ORANGE, GREEN, RED, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
SKY, GREY, BLACK = "#56B4E9", "#777777", "#000000"

# A method keeps its colour throughout. Two share one only if they never meet in a figure.
COLOUR = {
    "auto": BLACK,
    "newton": RED,
    "quasi-newton": BLUE,
    "box-map": GREEN,
    "broyden": ORANGE,
    "sr1": PURPLE,
    "jacobi": BLUE,
    "gauss-seidel": GREEN,
    "golden": ORANGE,
    "parabolic": BLUE,
    "simplex": BLUE,
    "steepest-descent": RED,
    "random-search": GREEN,
    "genetic": PURPLE,
    "scipy": SKY,
}


def subplots(columns: int = 1, *, size: tuple[float, float] | None = None, **options: Any) -> Any:
    """A figure and its row of axes. It is not registered with pyplot, so nothing shows it twice."""
    mpl.rcdefaults()
    mpl.rcParams.update({
        "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY]),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": "medium",
        "legend.fontsize": "small",
        "legend.frameon": False,
        "lines.markersize": 4,
    })  # fmt: skip
    fig = Figure(
        figsize=size or ((6.4, 3.8) if columns == 1 else (9, 3.6)), dpi=100, layout="constrained"
    )
    return fig, fig.subplots(1, columns, **options)
