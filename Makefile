PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/python -m pytest --numprocesses logical --dist loadfile
ESLINT := .ci/eslint
GRAPHOLOGY := .ci/graphology
SOURCES := pyproject.toml requirements.txt

.PHONY: run test quick lint lint-js benchmark browser graphology

run: .venv/installed
	$(BIN)/netexplorer app $(ARGS)

test: .venv/installed-dev browser
	$(PYTEST) $(ARGS)

quick: .venv/installed-dev
	$(PYTEST) -m "not browser and not slow" $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lint-js: $(ESLINT)/node_modules
	$(ESLINT)/node_modules/.bin/eslint --config $(ESLINT)/config.mjs --max-warnings 0 netexplorer

benchmark: .venv/installed-dev browser
	$(BIN)/python -m benchmarks $(ARGS)

browser: .venv/installed-dev
	@sh .ci/install-browser $(BIN)/python

graphology: $(GRAPHOLOGY)/node_modules

%/node_modules: %/package-lock.json
	npm ci --prefix $* --ignore-scripts --no-audit --no-fund
	@touch $@

# pip comes last into a new environment, so one that was cut short is made again.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "netexplorer needs Python 3.11 or newer. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: $(SOURCES) | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check --editable .
	@touch $@

.venv/installed-dev: $(SOURCES) | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/installed
