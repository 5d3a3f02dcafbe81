PYTHON ?= python3
BIN := .venv/bin
FLOORS := .venv/floors
PYTEST := pytest -n auto --maxprocesses 4 --dist worksteal
QUICK_FOLDERS := tests/simulation tests/analysis tests/inputs tests/published
# Tests and benchmarks start many processes, which should not each compile the libraries again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: site test test-quick test-floors lint bench

site: .venv/installed
	$(BIN)/reportgen build

test: .venv/installed-dev
	$(BIN)/python -m tests.browser.launch
	$(BIN)/$(PYTEST) $(ARGS)

test-quick: .venv/installed-dev
	$(BIN)/$(PYTEST) -m "not slow" $(QUICK_FOLDERS) $(ARGS)

# The oldest releases have no wheels for the newest Pythons, so run this with the oldest Python allowed.
test-floors: $(FLOORS)/installed
	$(FLOORS)/bin/python -m tests.browser.launch
	$(FLOORS)/bin/$(PYTEST) $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ .venv/installed

$(FLOORS)/installed: pyproject.toml
	$(PYTHON) -m venv $(FLOORS)
	$(FLOORS)/bin/python -m tests.floors > $(FLOORS)/constraints.txt
	$(FLOORS)/bin/python -m pip install --quiet --no-compile --constraint $(FLOORS)/constraints.txt --editable '.[dev]'
	touch $@
