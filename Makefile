PYTHON ?= python3
PY := .venv/bin/python
INSTALL := $(PY) -m pip install --quiet --disable-pip-version-check -c constraints.txt
READY := .venv/installed

# Use this folder's code even if the folder has been moved or copied since set-up.
export PYTHONPATH := $(CURDIR)/src

# The matrices are small, and BLAS threads would only compete with each other.
all test: export OPENBLAS_NUM_THREADS = 1

.PHONY: all test accept lab book bench lint clean help
.NOTPARALLEL:

all: $(READY) ## recompute every claim; rewrite figures/ and data/verdicts.csv
	@$(PY) -m rootbook reproduce --out .

test: $(READY) ## run the unit tests and the docs' examples, and compare the notebooks' outputs
	$(PY) -m pytest -q -n 2 --dist loadfile

accept: all ## store the new outputs in notebooks/
	@for notebook in notebooks/[0-9]*.ipynb; do cp "build/$${notebook#*/}" "$$notebook"; done

lab: $(READY) ## open the notebooks in JupyterLab
	$(PY) -m jupyterlab notebooks

book: $(READY) ## build build/book/index.html
	$(PY) docs/build_book.py

bench: .venv/peers ## measure the solvers beside their peers
	$(PY) benchmarks/run.py

lint: $(READY) ## run ruff on all code, and mypy on src/
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

clean: ## remove build/ and the caches; .venv and the results stay
	rm -rf build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find src tests docs benchmarks -name __pycache__ -prune -exec rm -rf {} +

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-7s %s\n", $$1, $$2}' Makefile

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Needs Python 3.11 or newer: make PYTHON=python3.12")'
	@echo "Installing the pinned packages into .venv. This happens once, and takes a minute or two."
	@test -x $(PY) && $(PY) -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv --clear .venv
	@$(INSTALL) -e '.[dask,lab,book,test]'
	@touch $@

.venv/peers: $(READY) benchmarks/requirements.txt
	$(INSTALL) -r benchmarks/requirements.txt
	@touch $@
