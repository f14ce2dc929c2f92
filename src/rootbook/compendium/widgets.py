"""Sliders: live ones in JupyterLab, and a frame for each of their positions in the book."""

import base64
import inspect
import math
import os
from collections.abc import Callable
from itertools import product
from typing import Any

from IPython.display import display

from .display import VECTOR_FIGURES
from .pictures import png

SLIDER_FRAMES = "ROOTBOOK_SLIDER_FRAMES"  # the book's build sets this variable in its kernels
PLACES = 10  # decimals kept of a position, so that 0.3 + 7 * 0.1 is 1


def sliders(draw: Callable[..., Any], **ranges: tuple) -> None:
    """Redraw a figure as its arguments move. Each range is (low, high, step).

    The sliders start at draw's defaults. Unlike `interact`, this lets a failed first drawing fail
    the cell.
    """
    start = {name: inspect.signature(draw).parameters[name].default for name in ranges}
    show = show_frames if SLIDER_FRAMES in os.environ else show_widget
    show(draw, ranges, start)


def show_widget(draw: Callable[..., Any], ranges: dict[str, tuple], start: dict[str, Any]) -> None:
    import ipywidgets as widgets

    controls = {
        name: (widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider)(
            start[name], min=low, max=high, step=step, description=name, continuous_update=False
        )
        for name, (low, high, step) in ranges.items()
    }
    picture = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})

    def redraw(_change: Any = None) -> None:
        fig = draw(**{name: control.value for name, control in controls.items()})
        picture.width = round(fig.bbox.width)
        if VECTOR_FIGURES not in os.environ:  # under the runner nobody sees the widget
            picture.value = png(fig)

    redraw()
    for control in controls.values():
        control.observe(redraw, "value")
    display(widgets.VBox([*controls.values(), picture]))


def show_frames(draw: Callable[..., Any], ranges: dict[str, tuple], start: dict[str, Any]) -> None:
    """One output for each setting of the sliders, with the last slider moving fastest."""
    stops = {name: positions(ranges[name], start[name]) for name in ranges}
    record = {"slider": {"stops": list(stops.items()), "start": start}}
    display({"text/plain": "<slider>"}, metadata={"rootbook": record}, raw=True)
    for values in product(*stops.values()):
        setting = dict(zip(stops, values))
        data = {"image/png": base64.b64encode(png(draw(**setting))).decode()}
        display(data, metadata={"rootbook": {"frame": setting}}, raw=True)


def positions(grid: tuple, start: float) -> list[float]:
    """The range's grid, and the start, which may lie off it."""
    low, high, step = grid
    steps = math.floor(round((high - low) / step, PLACES))
    return sorted({start, *(round(low + k * step, PLACES) for k in range(steps + 1))})
