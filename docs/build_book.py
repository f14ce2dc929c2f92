"""Build build/book/ from the stored notebooks, the ledger and docs/."""

import base64
import shutil
import sys
from collections import Counter
from itertools import groupby

import nbformat
from sphinx.cmd.build import build_main

from rootbook import Status
from rootbook.compendium import notebook
from rootbook.compendium.display import markdown_table
from rootbook.compendium.ledger import ROOT, VERDICTS, read_ledger

SOURCE, BOOK = ROOT / "build/book-source", ROOT / "build/book"
PARTS = {"The paper": "00", "Notes, slides and report": "06", "Beyond the sources": "10"}
MANUAL = ["solvers", "files", "reproducing", "performance", "architecture"]
REFERENCE = """# Reference

The examples assume `import numpy as np` and `from rootbook import *`.
[Choosing a solver](docs/solvers.md) explains the keywords that all solvers share.

## Solvers and results

```{eval-rst}
.. automodule:: rootbook
   :members:

.. rubric:: The members of Status

STATUS
```

## Reading files

```{eval-rst}
.. automodule:: rootbook.tables
   :members:
```
"""


def write(name, *parts):
    (SOURCE / name).write_text("\n\n".join(parts) + "\n", "utf-8")


def stage_notebook(path, claims, figures):
    """Copy a notebook with a link target at each claim and figure, and collect their records."""
    stored, cells = notebook.read(path), []
    for cell in stored.cells:
        if "widget" in cell.metadata.get("tags", []):
            text = "```{tip}\nIn JupyterLab (`make lab`) this picture has sliders.\n```"
            cells.append(nbformat.v4.new_markdown_cell(text))
            continue
        labels, part = [], nbformat.from_dict({"cells": [cell]})
        for record, data in notebook.records(part, "claim"):
            claims[record["id"]] = record | {"report": data["text/markdown"]}
            labels.append(record["id"])
        for record, data in notebook.records(part, "figure"):
            picture = f"figures/{record['name']}.png"
            (SOURCE / picture).write_bytes(base64.b64decode(data["image/png"]))
            figures.append(record | {"chapter": stored.cells[0].source.split("\n")[0][2:]})
            labels.append(f"figure-{record['name']}")
            cell.metadata["mystnb"] = {"image": {"alt": record["caption"]}}
        if labels:
            cells.append(nbformat.v4.new_markdown_cell("\n".join(f"({x})=" for x in labels)))
        cells.append(cell)
    stored.cells = cells
    nbformat.write(stored, SOURCE / "notebooks" / path.name)


def toctree(caption, pages):
    return "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"])


def front_page(ledger, claims, chapters):
    count = Counter(claims[id]["verdict"] for id in ledger)
    yield "# rootbook: a book that checks itself"
    yield (
        f"Four documents on nonlinear systems and extrema make {len(ledger)} claims. This book "
        "recomputes every one, and shows what is printed beside what it finds: "
        + ", ".join(f"**{count[verdict]} {verdict}**" for verdict in VERDICTS)
        + ". A *qualified* claim fails as printed, and holds with a small correction."
    )
    yield (
        "Read the [errata](errata.md) for the findings, [start here](notebooks/00-start.ipynb) "
        "for the mathematics, or [choose a solver](docs/solvers.md) for a problem of your own. "
        "To check it all yourself, [run `make all`](docs/reproducing.md)."
    )
    for source, group in groupby(ledger.values(), lambda claim: claim.source):
        rows = []
        for claim in group:
            verdict = claims[claim.id]["verdict"]
            shown = f"[**{verdict}**](#erratum-{claim.id})" if verdict != "reproduced" else verdict
            rows.append([f"[{claim.id}](#{claim.id})", shown, claim.statement])
        yield f"## The {claim.id.partition('.')[0]}\n\n{source}."
        yield markdown_table(["Claim", "Verdict", "In our words"], rows)
    yield toctree("Findings", ["errata", "gallery"])
    for (caption, first), end in zip(PARTS.items(), [*list(PARTS.values())[1:], "~"]):
        yield toctree(caption, [f"notebooks/{p.stem}" for p in chapters if first <= p.stem < end])
    yield toctree("Manual", [*(f"docs/{page}" for page in MANUAL), "reference"])


def errata(ledger, claims):
    yield "# Errata"
    yield "These claims do not hold as printed. Each gets the smallest correction that we found."
    for claim in ledger.values():
        record = claims[claim.id]
        if record["verdict"] != "reproduced":
            yield f"(erratum-{claim.id})=\n## {claim.id}: {record['verdict']}"
            yield f"{claim.source}; {claim.where}."
            yield f"**What is printed**, in our words. {claim.statement}"
            yield f"**What holds.** {claim.correction}"
            yield f"**The evidence**, from [the notebook](#{claim.id}):"
            yield record["report"].split("\n\n")[1]


def gallery(figures):
    yield "# Gallery\n\nEach figure links to the place that draws it."
    for chapter, group in groupby(figures, lambda figure: figure["chapter"]):
        yield f"## {chapter}"
        for figure in group:
            name, caption = figure["name"], figure["caption"]
            yield f"[![{caption}](figures/{name}.png)](#figure-{name})"
            yield f"[{caption}](#figure-{name})"


def main():
    for folder in (SOURCE, BOOK):
        shutil.rmtree(folder, ignore_errors=True)
    for folder in ("notebooks", "figures", "docs"):
        (SOURCE / folder).mkdir(parents=True)
    for page in (ROOT / "docs").glob("*.md"):
        shutil.copy(page, SOURCE / "docs")
    ledger, claims, figures = read_ledger(), {}, []
    chapters = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
    for path in chapters:
        stage_notebook(path, claims, figures)
    if missing := ledger.keys() - claims.keys():
        sys.exit(f"No stored notebook checks {', '.join(sorted(missing))}. Run make accept.")
    write("index.md", *front_page(ledger, claims, chapters))
    write("errata.md", *errata(ledger, claims))
    write("gallery.md", *gallery(figures))
    members = "\n".join(f"- ``{status.name}``: {status.value}." for status in Status)
    write("reference.md", REFERENCE.replace("STATUS", members))
    options = ["-q", "-W", "-c", ROOT / "docs", "-d", SOURCE / ".doctrees", SOURCE, BOOK]
    if code := build_main(list(map(str, options))):
        sys.exit(code)
    print("Open build/book/index.html")


if __name__ == "__main__":
    main()
