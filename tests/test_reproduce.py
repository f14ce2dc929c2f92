"""Whole runs in a copy of the project, with errors planted in it."""

import csv
import os
import shutil
import signal
import subprocess
import sys
import time

import nbformat
import pytest

from rootbook.compendium import notebook
from rootbook.compendium.ledger import ROOT, read_ledger

REPRODUCE = ["rootbook", "reproduce", "--out", "."]
OTHER_PARAMETERS = {
    "seed": 7, "instances": 40, "size": 3, "q": -1.5, "largest": 150, "shrink": 50, "start": 1.2,
    "n": 24, "step": 0.3, "condition": 25, "stretch": 3, "digits": 6, "levels": 8,
    "matrix_file": "map.csv", "returns_file": "data/factor_returns.csv",
    "budgets_file": "budgets.txt", "q_picture": -0.5,
}  # fmt: skip


@pytest.fixture
def copy(tmp_path):
    root = tmp_path / "a copy"
    for folder in ("src", "notebooks", "data", "figures"):
        shutil.copytree(ROOT / folder, root / folder)
    return root


def start(root, *words):
    return subprocess.Popen(
        [sys.executable, "-m", *words],
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(root / "src")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def run(root, *words):
    process = start(root, *words)
    return process.communicate()[0], process.returncode


def results(root):
    return {
        path: path.read_bytes() for path in [root / "data/verdicts.csv", *root.glob("figures/*")]
    }


def plant(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def append_cell(path, source):
    stored = notebook.read(path)
    stored.cells.append(nbformat.v4.new_code_cell(source))
    nbformat.write(stored, path)
    return len(stored.cells)


def test_a_changed_printed_number_fails_and_names_its_claim(copy):
    plant(copy / "data/claims/paper.toml", "0.6962", "0.6963")
    (copy / "figures/worked-examples.png").write_text("earlier")
    before = results(copy)
    output, code = run(copy, *REPRODUCE, "05")
    assert code == 1 and "paper.example-6.solution is refuted" in output
    assert results(copy) == before


def test_a_changed_stored_output_fails_nbval_and_is_shown(copy):
    plant(copy / "notebooks/05-examples.ipynb", "0.6962", "0.6963")
    before = results(copy)
    output, code = run(
        copy, "pytest", "--nbval", "--nbval-current-env", "notebooks/05-examples.ipynb"
    )
    assert code == 1 and "0.6963" in output and "1 failed" in output
    assert results(copy) == before


def test_a_claim_that_no_notebook_checks_fails(copy):
    for path in sorted(copy.glob("notebooks/*.ipynb"))[1:]:
        path.unlink()
    output, code = run(copy, *REPRODUCE)
    assert code == 1 and "paper.theorem-1 was not checked" in output


@pytest.mark.parametrize("source", ["1 / 0", "import os; os._exit(1)", "raise SystemExit"])
def test_a_failed_cell_is_named(copy, source):
    number = append_cell(copy / "notebooks/00-start.ipynb", source)
    before = results(copy)
    output, code = run(copy, *REPRODUCE, "start")
    assert code == 1 and f"00-start.ipynb, cell {number} " in output
    assert results(copy) == before


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_cell_is_named(copy, interruption):
    source = "import pathlib, time; pathlib.Path('asleep').touch(); time.sleep(60)"
    number = append_cell(copy / "notebooks/00-start.ipynb", source)
    before, process = results(copy), start(copy, *REPRODUCE, "start")
    while process.poll() is None and not (copy / "asleep").exists():
        time.sleep(0.05)
    os.killpg(process.pid, interruption)
    output = process.communicate(timeout=50)[0]
    assert process.returncode != 0 and f"00-start.ipynb, cell {number} " in output
    assert "Traceback" not in output
    assert results(copy) == before


def test_a_partial_run_repeats_its_bytes_and_leaves_the_rest(copy):
    verdicts = (copy / "data/verdicts.csv").read_bytes()
    runs = []
    for _ in range(2):
        (copy / "figures/scan.png").unlink()
        assert run(copy, *REPRODUCE, "one-variable")[1] == 0
        runs.append([results(copy), (copy / "build/08-one-variable.ipynb").read_bytes()])
    assert runs[0] == runs[1]
    assert (copy / "data/verdicts.csv").read_bytes() == verdicts


def test_other_parameters_change_no_verdict(copy):
    known = {name for path in copy.glob("notebooks/*.ipynb") for name in notebook.defaults(path)}
    assert known == set(OTHER_PARAMETERS)
    (copy / "map.csv").write_text("1,2,0\n2,0,5\n0,5,1")
    (copy / "budgets.txt").write_text("1\n2\n3\n4")
    options = [str(word) for pair in OTHER_PARAMETERS.items() for word in ("-p", *pair)]
    output, code = run(copy, *REPRODUCE, *options)
    assert code == 0, output
    rows = list(csv.DictReader((copy / "data/verdicts.csv").read_text("utf-8").splitlines()))
    assert [row["verdict"] for row in rows] == [claim.expected for claim in read_ledger().values()]
    assert "40 of 40" in rows[0]["computed"]
