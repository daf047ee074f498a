PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: example install develop demo test lint benchmark peers

example: install
	$(BIN)/happygraph complete examples/savedrecs.txt --output example.txt --force

install: .venv/installed

develop: .venv/developing

# Python compiles the few modules that are used when they are first imported, which is quicker than all of them now.
.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo Installing happygraph into .venv
	@$(PIP) --no-compile --editable .
	@touch $@

.venv/developing: pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP) --editable '.[dev]'
	@touch $@ .venv/installed

$(BIN)/pip:
	$(PYTHON) -m venv .venv

demo: install
	$(BIN)/happygraph demo

test: develop
	$(BIN)/pytest --numprocesses 2 --dist loadgroup $(ARGS)

# mypy and import-linter cannot see through an editable install, so they get a real one.
lint: develop
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build
	$(BIN)/pip install --quiet --no-deps --no-compile --target build/site .
	cd build/site && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p happygraph
	cd build/site && ../../$(BIN)/lint-imports --no-cache ../../pyproject.toml

benchmark: develop
	$(PIP) --editable '.[benchmarks]'
	$(BIN)/python benchmarks/run.py $(ARGS)

# Annif needs other versions of NumPy and SciPy than the pinned ones, so the large peers get an environment of their own.
peers:
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/pip install --quiet '.[peers]'
