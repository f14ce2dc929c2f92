"""rootbook reproduce: run the notebooks, judge the verdicts, and only then write the results."""

import base64
import csv
import io
import platform
import re
import sys
import tempfile
from collections import Counter
from importlib.metadata import distributions
from pathlib import Path
from time import perf_counter
from typing import Any

import nbformat

from ..files.writing import write_whole
from ..result import InputError
from . import notebook
from .ledger import ROOT, VERDICTS, Claim, read_ledger

COLUMNS = ["id", "verdict", "notebook", "figure", "printed", "computed"]


def reproduce(
    names: list[str],
    out: Path,
    given: dict[str, str],
    jobs: int | None = None,
    timeout: float = 600,
) -> int:
    """Return the exit code: 1 on a failed notebook or an unexpected verdict."""
    known = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
    paths = sorted({find(name, known) for name in names}) or known
    parameters = convert(given, {path: notebook.defaults(path) for path in paths})
    ledger = load_ledger()
    verdicts = out / "data" / "verdicts.csv"
    kept = [] if paths == known else earlier_rows(verdicts, paths)
    for folder in ("build", "data", "figures"):
        (out / folder).mkdir(parents=True, exist_ok=True)

    files: dict[Path, bytes] = {}
    rows, faults = [], []
    for k, path in enumerate(paths, 1):
        print(f"[{k:2}/{len(paths)}] {path.stem:<28}", end=" ", flush=True)
        start = perf_counter()
        try:
            executed = run(path, out, parameters[path])
        except notebook.NotebookFailed as failure:
            print("failed", flush=True)
            return give_up([str(failure)])
        figures = {
            f"figures/{r['name']}.png": data for r, data in notebook.records(executed, "figure")
        }
        files |= {out / name: base64.b64decode(data["image/png"]) for name, data in figures.items()}
        files[out / "build" / path.name] = (nbformat.writes(executed) + "\n").encode()
        found = [row(record, path, figures) for record, _ in notebook.records(executed, "claim")]
        print(
            f"{len(found):2} claims {len(figures):2} figures {perf_counter() - start:5.1f} s",
            flush=True,
        )
        rows += found
        faults += unexpected(found, ledger)

    stored = (r["id"] for path in paths for r, _ in notebook.records(notebook.read(path), "claim"))
    checked = Counter(row["id"] for row in rows)
    faults += [
        f"{id} was not checked" for id in (ledger if paths == known else stored) if not checked[id]
    ]
    faults += [f"{id} was checked {count} times" for id, count in checked.items() if count > 1]
    if faults:
        return give_up(faults)

    files[verdicts] = as_csv(kept + rows, ledger)
    files[out / "build" / "versions.txt"] = versions()
    write_whole(files)
    count = Counter(row["verdict"] for row in rows)
    print(
        f"{len(rows)} claims: "
        + ", ".join(f"{count[v]} {v}" for v in VERDICTS)
        + f". See {verdicts}."
    )
    return 0


def run(path: Path, out: Path, parameters: dict[str, Any]) -> Any:
    """A notebook that fails is left in build/failed/, and the last good run stays as it was."""
    failed = out / "build" / "failed" / path.name
    with tempfile.TemporaryDirectory() as scratch:
        target = Path(scratch, path.name)
        try:
            executed = notebook.execute(path, target, parameters)
        except notebook.NotebookFailed as failure:
            if not target.exists():
                raise
            failed.parent.mkdir(exist_ok=True)
            write_whole({failed: target.read_bytes()})
            raise notebook.NotebookFailed(f"{failure}\n  The partial run is in {failed}.") from None
    return executed


def give_up(faults: list[str]) -> int:
    lines = [f"FAILED {fault}" for fault in faults]
    print(*lines, "The earlier figures and verdicts are unchanged.", sep="\n", file=sys.stderr)
    return 1


def find(name: str, known: list[Path]) -> Path:
    stem = Path(name).name.removesuffix(".ipynb")
    for path in known:
        number, _, topic = path.stem.partition("-")
        if stem in (path.stem, topic) or stem.zfill(2) == number:
            return path
    raise InputError(
        f"Unknown notebook {name!r}. The known ones are: {', '.join(p.stem for p in known)}."
    )


def convert(
    given: dict[str, str], defaults: dict[Path, dict[str, Any]]
) -> dict[Path, dict[str, Any]]:
    """Each notebook's share of the parameters, in the types of its defaults."""
    known = sorted({name for values in defaults.values() for name in values})
    parameters: dict[Path, dict[str, Any]] = {path: {} for path in defaults}
    for name, text in given.items():
        if name not in known:
            raise InputError(f"Unknown parameter {name!r}. The known ones are: {', '.join(known)}.")
        for path, values in defaults.items():
            if name in values:
                kind = type(values[name])
                try:
                    parameters[path][name] = kind(text)
                except ValueError:
                    raise InputError(
                        f"The parameter {name} takes {kind.__name__}, not {text!r}."
                    ) from None
    return parameters


def load_ledger() -> dict[str, Claim]:
    try:
        return read_ledger()
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"A file in data/claims is malformed: {error}") from None


def row(record: dict[str, str], path: Path, figures: dict[str, Any]) -> dict[str, str]:
    """A claim's figure is the one that is named after it."""
    own = re.compile(rf"figures/{record['id'].replace('.', '-')}(-timing)?\.png")
    return record | {"notebook": path.name, "figure": next(filter(own.fullmatch, figures), "")}


def unexpected(rows: list[dict[str, str]], ledger: dict[str, Claim]) -> list[str]:
    return [
        f"{row['id']} is {row['verdict']} in {row['notebook']}, but the ledger expects "
        f"{ledger[row['id']].expected}.\n"
        f"  printed:  {row['printed']}\n  computed: {row['computed']}"
        for row in rows
        if row["verdict"] != ledger[row["id"]].expected
    ]


def earlier_rows(verdicts: Path, rerun: list[Path]) -> list[dict[str, str]]:
    if not verdicts.exists():
        return []
    reader = csv.DictReader(io.StringIO(verdicts.read_text("utf-8-sig", errors="replace")))
    if reader.fieldnames != COLUMNS:
        raise InputError(f"{verdicts} is not a table of verdicts. Move it, or run all notebooks.")
    return [row for row in reader if row["notebook"] not in [path.name for path in rerun]]


def as_csv(rows: list[dict[str, str]], ledger: dict[str, Claim]) -> bytes:
    text, by_id = io.StringIO(), {row["id"]: row for row in rows}
    writer = csv.DictWriter(text, COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(by_id[id] for id in ledger if id in by_id)
    return text.getvalue().encode()


def versions() -> bytes:
    packages = sorted({f"{d.name}=={d.version}" for d in distributions()}, key=str.lower)
    machine = f"# Python {platform.python_version()}, {platform.system()} {platform.machine()}"
    return "\n".join([machine, *packages, ""]).encode()
