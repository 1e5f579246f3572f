PYTHON ?= python3
BIN := .venv/bin
SLOW ?= slow

.PHONY: demo test test-slow lint docs bench

demo: .venv/installed
	$(BIN)/isobase demo

test: .venv/installed-dev
	$(BIN)/pytest -n auto -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -n auto -m "$(SLOW)"

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: docs/_build/examples/ran
	$(BIN)/sphinx-build --quiet --fail-on-warning --jobs auto --doctree-dir docs/_build/doctrees docs docs/_build/html
	@echo "Open docs/_build/html/index.html"

docs/_build/examples/ran: .venv/installed-dev docs/_site/run_examples.py $(wildcard examples/*) $(shell find isobase -name '*.py')
	$(BIN)/python docs/_site/run_examples.py
	touch $@

bench: .venv/installed
	$(BIN)/python benchmarks/suite_speed.py
	$(BIN)/python benchmarks/cascade_speed.py
	$(BIN)/python benchmarks/frame_speed.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
