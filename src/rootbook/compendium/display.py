"""A notebook's outputs. They write no file: the runner takes what it needs from their metadata."""

import base64
import inspect
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from IPython.display import display

from .pictures import fingerprint, pdf, png

VECTOR_FIGURES = "ROOTBOOK_VECTOR_FIGURES"  # the runner sets this variable in its kernels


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


def numbers(values: Any, places: int = 4) -> str:
    """A number, or a vector in round brackets, for a table or a sentence."""
    shown = ", ".join(f"{float(v):z.{places}f}".replace("-", "−") for v in np.ravel(values))
    return f"({shown})" if np.ndim(values) else shown


def listing(*functions: Callable) -> None:
    """Show the very code that is judged."""
    code = "\n\n".join(map(inspect.getsource, functions))
    say(f"```python\n{code}```")


def figure(fig: Any, name: str, caption: str, steady: bool = True) -> None:
    """Show a figure with its caption, which is its alt text too. The runner saves it as NAME.

    A figure is steady if its numbers are the same on every machine.
    """
    data = {
        "image/png": base64.b64encode(png(fig)).decode(),
        "text/plain": f"<figure {name}: {fingerprint(fig) if steady else 'varies by machine'}>",
    }
    if VECTOR_FIGURES in os.environ:
        fig.set_layout_engine("none")  # the PNG has settled the layout
        data["application/pdf"] = base64.b64encode(pdf(fig)).decode()
    metadata = {
        "image/png": {"width": round(fig.bbox.width), "alt": caption},
        "rootbook": {"figure": {"name": name, "caption": caption}},
    }
    display(data, metadata=metadata, raw=True)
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
        fig = draw(**{name: control.value for name, control in controls.items()})
        picture.width = round(fig.bbox.width)
        if VECTOR_FIGURES not in os.environ:  # under the runner nobody sees the widget
            picture.value = png(fig)

    redraw()
    for control in controls.values():
        control.observe(redraw, "value")
    display(widgets.VBox([*controls.values(), picture]))
