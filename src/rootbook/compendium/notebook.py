"""One notebook: its parameters, its run under papermill, and what its outputs record."""

import ast
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

WIDGET = "application/vnd.jupyter.widget-view+json"


class NotebookFailed(Exception):
    """Names the notebook and the cell."""


class OwnKernel(AsyncKernelManager):
    """This interpreter, whatever else the user has installed under the name python3."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)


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


def execute(path: Path, target: Path, parameters: dict[str, Any]) -> Any:
    """Run the notebook in the current folder, so that a file's name means what the user meant."""
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    numbers = {cell.id: number for number, cell in enumerate(read(path).cells, 1)}
    place = f"{path.name}, before its first cell"

    def note(cell: Any, **_: Any) -> None:
        nonlocal place
        if cell.id in numbers:
            opening = cell.source.partition("\n")[0][:60]
            place = f"{path.name}, cell {numbers[cell.id]} ({opening})"

    try:
        executed = papermill.execute_notebook(
            path, target, parameters, kernel_name="python3", progress_bar=False, cwd=Path.cwd(),
            kernel_manager_class=OwnKernel, on_cell_start=note, shutdown_kernel="immediate",
            extra_arguments=["--log-level=CRITICAL"],
        )  # fmt: skip
    except papermill.PapermillExecutionError as error:
        raise NotebookFailed(f"{place}: {error.ename}: {error.evalue}") from None
    except KeyboardInterrupt:
        raise NotebookFailed(f"{place}: the run was interrupted") from None
    except Exception as error:  # the kernel died, or never started
        raise NotebookFailed(f"{place}: {type(error).__name__}: {error}") from None
    if any(o.output_type == "error" for cell in executed.cells for o in cell.get("outputs", [])):
        raise NotebookFailed(f"{place}: the cell exits early")  # which papermill lets pass
    return normalised(executed)


def normalised(notebook: Any) -> Any:
    """Without the ids, times and widget state that differ from run to run."""
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    language = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata = nbformat.from_dict({"kernelspec": kernel, "language_info": language})
    for number, cell in enumerate(notebook.cells, 1):
        cell.id = f"cell-{number}"
        tags = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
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
