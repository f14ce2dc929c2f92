"""One notebook: its parameters, its stored form, and what its outputs record."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat

WIDGET = "application/vnd.jupyter.widget-view+json"

# What a cell's tag folds in JupyterLab. The book reads the tags themselves.
FOLDS = {
    "hide-input": {"source_hidden": True},
    "solution": {"source_hidden": True, "outputs_hidden": True},
}


def read(path: Path) -> Any:
    return nbformat.read(path, as_version=4)


def defaults(path: Path) -> dict[str, Any]:
    """The assignments in the parameters cell."""
    return {
        ast.unparse(line.targets[0]): ast.literal_eval(line.value)
        for cell in read(path).cells
        if "parameters" in cell.metadata.get("tags", [])
        for line in ast.parse(cell.source).body
        if isinstance(line, ast.Assign)
    }


def normalised(notebook: Any) -> Any:
    """Without the ids, times and widget state that differ from run to run."""
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    language = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata = nbformat.from_dict({"kernelspec": kernel, "language_info": language})
    for number, cell in enumerate(notebook.cells, 1):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        for tag in FOLDS.keys() & set(tags or []):
            cell.metadata["jupyter"] = nbformat.from_dict(FOLDS[tag])
            if "outputs_hidden" in FOLDS[tag]:
                cell.metadata["collapsed"] = True  # the older name, which JupyterLab keeps in step
        for output in cell.get("outputs", []):
            if WIDGET in output.get("data", {}):
                output.data = {"text/plain": "Run this cell in JupyterLab to get the sliders."}
    return notebook


def records(notebook: Any, kind: str) -> Iterator[tuple[dict[str, Any], Any]]:
    """Each "claim" or "figure" that the outputs record, with the output's data."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if record := output.get("metadata", {}).get("rootbook", {}).get(kind):
                yield record, output.data
