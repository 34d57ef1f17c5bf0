PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest --numprocesses 4 --dist worksteal
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: run test test-postgres lint bench translations pins

run:
	@VENV=$(VENV) $(PYTHON) start.py $(ARGS)

test: $(VENV)/.installed-dev
	$(PYTEST) $(ARGS)

# Those that depend on the database, on a PostgreSQL of their own.
test-postgres: $(VENV)/.installed-dev
	$(BIN)/python -m tests.services $(PYTEST) $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

# In an environment of its own, because it installs the libraries that it compares with.
bench: $(VENV)-bench/.installed
	$(VENV)-bench/bin/python -m benchmarks $(ARGS)

$(VENV)-bench/.installed: pyproject.toml constraints.txt benchmarks/peers.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --constraint constraints.txt --editable . playwright --requirement benchmarks/peers.txt
	$(@D)/bin/python -m pip install --quiet --no-deps pyDecision==5.1.8
	@touch $@

translations: $(VENV)/.installed-dev
	$(BIN)/fmeaweb translations $(ARGS)

# Needs uv. Add ARGS=--upgrade to move to newer versions.
pins:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate --quiet \
		--output-file constraints.txt $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "fmeaweb needs Python 3.11 or newer: make run PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.installed
