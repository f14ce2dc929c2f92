"""The ledger's rules, and the state of what is committed."""

import csv
import re
import tomllib
from collections import Counter

import numpy as np
import pytest
import yaml

from rootbook.compendium import notebook, sliders, subplots
from rootbook.compendium.display import fingerprint
from rootbook.compendium.ledger import ROOT, Check, Claim, read_ledger

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
LEDGER = read_ledger()
VERDICTS = list(csv.DictReader((ROOT / "data/verdicts.csv").read_text("utf-8").splitlines()))


def new_check(**printed):
    return Check(Claim("a.b", "source", "page 1", "It is so.", "reproduced", printed=printed))


@pytest.mark.parametrize(
    "printed, computed, verdict",
    [
        ("0.6962", 0.69617, "reproduced"),
        ("0.6962", 0.69614, "refuted"),
        ("0.9600", 0.9601, "refuted"),
        ("6.64", 6.6458, "refuted"),
        ("31", 32, "refuted"),
        ("1.0", np.nan, "refuted"),
    ],
)
def test_a_number_matches_if_it_rounds_to_the_printed_digits(printed, computed, verdict):
    check = new_check(x=printed)
    check.matches("x", computed)
    assert check.verdict == verdict


@pytest.mark.parametrize(
    "outcomes, verdict",
    [
        ({}, "inconclusive"),
        ({"corrected": True}, "inconclusive"),
        ({"holds": True, "control": False}, "inconclusive"),
        ({"holds": [True, True]}, "reproduced"),
        ({"holds": [True, False]}, "refuted"),
        ({"holds": False, "corrected": True}, "qualified"),
        ({"holds": False, "corrected": False}, "refuted"),
    ],
)
def test_the_verdict_follows_from_the_checks(outcomes, verdict):
    check = new_check()
    for role, condition in outcomes.items():
        getattr(check, role)("text", condition)
    assert check.verdict == verdict


def test_a_check_cannot_be_empty_or_skip_a_printed_number():
    check = new_check(x="1.0")
    for condition in ([], 0.5, (True for _ in ())):
        with pytest.raises(TypeError):
            check.holds("text", condition)
    check.holds("text", True)
    assert check.verdict == "inconclusive"


@pytest.mark.parametrize(
    "kind", ["plot", "semilogy", "bar", "fill", "scatter", "imshow", "contour"]
)
def test_a_changed_picture_changes_its_fingerprint(kind):
    def draw(last):
        fig, ax = subplots()
        getattr(ax, kind)([[1, 2], [3, last]]) if kind in ("imshow", "contour") else getattr(
            ax, kind
        )([1, 2, 3], [1, 2, last])
        return fingerprint(fig)

    assert draw(4) == draw(4) != draw(4.01)


def test_a_slider_does_not_swallow_an_error():
    with pytest.raises(ZeroDivisionError):
        sliders(lambda k=0: 1 / k, k=(0, 3, 1))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_stored_notebook_is_one_that_nbval_can_judge(path):
    stored = notebook.read(path)
    cells = [cell for cell in stored.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert stored == notebook.normalised(notebook.read(path)), "run make accept"
    for cell in cells:
        tags = set(cell.metadata.get("tags", []))
        assert tags <= (
            {"widget", "nbval-ignore-output"}
            if cell.source.startswith("sliders(")
            else {"parameters"}
        )
        assert "nbval" not in cell.source.lower()
        assert all(
            output.output_type in ("display_data", "execute_result") for output in cell.outputs
        )
    later = "\n".join(cell.source for cell in cells[1:])
    assert notebook.defaults(path)
    assert all(re.search(rf"\b{name}\b", later) for name in notebook.defaults(path))


def test_the_committed_results_are_those_of_the_stored_notebooks():
    claims, figures = {}, set()
    for stored in map(notebook.read, NOTEBOOKS):
        claims |= {r["id"]: r["computed"] for r, _ in notebook.records(stored, "claim")}
        figures |= {r["name"] for r, _ in notebook.records(stored, "figure")}
    assert {row["id"]: row["verdict"] for row in VERDICTS} == {
        c.id: c.expected for c in LEDGER.values()
    }
    assert {row["id"]: row["computed"] for row in VERDICTS} == claims
    assert {path.stem for path in (ROOT / "figures").iterdir()} == figures
    assert all((ROOT / row["figure"]).is_file() for row in VERDICTS if ".figure-" in row["id"])
    assert all(bool(c.correction) == (c.expected != "reproduced") for c in LEDGER.values())


def test_the_readme_counts_the_verdicts_rightly():
    readme = (ROOT / "README.md").read_text("utf-8")
    for source in ("paper", "notes", "slides", "report"):
        count = Counter(row["verdict"] for row in VERDICTS if row["id"].startswith(source))
        cells = f"| {count['reproduced']} | {count['qualified']} | {count['refuted']} |"
        assert re.search(rf"(?m)^\| The {source}.*{re.escape(cells)}$", readme)


def test_the_conda_environment_has_the_pins_that_make_uses():
    pins = {line.partition(" ;")[0] for line in (ROOT / "constraints.txt").read_text().splitlines()}
    *_, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = {entry for entry in pip["pip"] if not entry.startswith("-")}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert listed <= pins
    assert {pin.partition("==")[0] for pin in listed} >= {
        d.partition(">")[0] for d in project["dependencies"]
    }
    assert "-c constraints.txt" in pip["pip"]
