PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# As pip does for an ordinary install; it halves start-up where Python may not write bytecode itself.
COMPILE := $(BIN)/python -m compileall -q ruletrail
DEMO := $(BIN)/ruletrail --library demo/ruletrail.db

.PHONY: demo test lint benchmark

demo: .venv/product
	rm -rf demo
	mkdir demo
	$(DEMO) ingest filings/*.pdf
	$(DEMO) ingest --rulebook filings/rulebook/*.pdf
	$(DEMO) history 1203
	$(DEMO) diff --chapter 12 --from 2025-03-17 --to 2026-10-01 -o demo/redline.html
	$(DEMO) book --as-of 2026-10-15 -o demo/rulebook.html
	$(DEMO) review 26-09 -o demo/review.html
	@echo
	@echo "Open these in a browser:"
	@echo "  demo/redline.html    Chapter 12, from its listing to October 2026"
	@echo "  demo/rulebook.html   the rulebook on one day"
	@echo "  demo/review.html     the memo on a filing that hides a change"
	@echo
	@echo "For all of it in the review app, run:"
	@echo "  $(DEMO) serve"

test: .venv/test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/benchmark
	$(BIN)/python benchmarks/accuracy.py
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/depth.py
	$(BIN)/python benchmarks/scale.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	$(COMPILE)
	touch $@

.venv/test .venv/benchmark: .venv/%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	$(COMPILE)
	touch $@
