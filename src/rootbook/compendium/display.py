"""A notebook's outputs. They write no file: the runner takes what it needs from their metadata."""

import base64
import inspect
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from IPython.display import display


def say(text: str, **record: Any) -> None:
    """Show prose that holds computed numbers."""
    display({"text/markdown": text}, metadata={"rootbook": record} if record else {}, raw=True)


def markdown_table(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> str:
    lines = [header, [":--"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    say(markdown_table(header, rows))


def png(fig: Any) -> bytes:
    buffer = io.BytesIO()
    fig.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()


def fingerprint(fig: Any) -> str:
    """A few digits that depend on all the numbers plotted, since nbval compares no pictures."""
    digits = []
    for ax in fig.axes:
        places = [line.get_xydata() for line in ax.lines]
        places += [[bar.get_height(), bar.get_width()] for bars in ax.containers for bar in bars]
        places += [patch.get_xy() for patch in ax.patches if hasattr(patch, "get_closed")]
        for drawn in ax.collections:
            is_contour = hasattr(drawn, "levels")
            places += (
                [p.vertices for p in drawn.get_paths()] if is_contour else [drawn.get_offsets()]
            )
        values = _magnitudes(places)
        if "log" in (ax.get_xscale(), ax.get_yscale()):
            values = np.abs(np.log10(values[values > 0]))
        shades = _magnitudes([drawn.get_array() for drawn in (*ax.images, *ax.collections)])
        if len(values := np.r_[values, shades]):
            digits.append(f"{np.arcsinh(values) @ np.linspace(1, 2, len(values)):.5g}")
    return " ".join(digits)


def _magnitudes(arrays: list[Any]) -> Any:
    values = np.concatenate([[], *(np.ma.compressed(a) for a in arrays if a is not None)])
    return np.abs(values[np.isfinite(values)])


def figure(fig: Any, name: str, caption: str, steady: bool = True) -> None:
    """Show a figure with its caption. The runner saves it as figures/NAME.png.

    A figure is steady if its numbers are the same on every machine.
    """
    data = {
        "image/png": base64.b64encode(png(fig)).decode(),
        "text/plain": f"<figure {name}: {fingerprint(fig) if steady else 'varies by machine'}>",
    }
    display(data, metadata={"rootbook": {"figure": {"name": name, "caption": caption}}}, raw=True)
    say(f"*{caption}*")


def sliders(draw: Callable[..., Any], **ranges: tuple) -> None:
    """Redraw a figure as its arguments move. Each range is (low, high, step).

    The sliders start at draw's defaults. Unlike `interact`, this lets a failed first drawing fail
    the cell.
    """
    import ipywidgets as widgets

    controls = {
        name: (widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider)(
            inspect.signature(draw).parameters[name].default,
            min=low, max=high, step=step, description=name, continuous_update=False,
        )
        for name, (low, high, step) in ranges.items()
    }  # fmt: skip
    picture = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})

    def redraw(_change: Any = None) -> None:
        picture.value = png(draw(**{name: control.value for name, control in controls.items()}))

    redraw()
    for control in controls.values():
        control.observe(redraw, "value")
    display(widgets.VBox([*controls.values(), picture]))
