PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test lint benchmark peers

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

demo: install
	$(BIN)/happygraph demo

test: install
	$(BIN)/pytest --numprocesses 2 --dist loadgroup $(ARGS)

# mypy and import-linter cannot see through an editable install, so they get a real one.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build
	$(BIN)/pip install --quiet --no-deps --no-compile --target build/site .
	cd build/site && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p happygraph
	cd build/site && ../../$(BIN)/lint-imports --no-cache ../../pyproject.toml

benchmark: install
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[benchmarks]'
	$(BIN)/python benchmarks/run.py $(ARGS)

# Annif needs other versions of NumPy and SciPy than the pinned ones, so the large peers get an environment of their own.
peers:
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/pip install --quiet '.[peers]'
