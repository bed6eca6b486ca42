PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
DEMO := $(BIN)/volucert certify --out-dir build/demo --force

.PHONY: install demo test lint bench

install: .venv/installed
	scripts/system-packages pango
	$(BIN)/python -m compileall -q engine

demo: install
	$(DEMO) examples/pipette.toml --lang en
	$(DEMO) examples/micro-syringe.toml --lang zh
	$(DEMO) examples/pipette-jis.toml --lang ja

test: install lint
	scripts/system-packages chromium
	$(BIN)/volucert standards check
	$(BIN)/pytest -q -n auto

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The peers get an environment of their own. ONLY="batch register" runs some of the measurements.
bench: .venv-bench/installed
	scripts/system-packages pango libharfbuzz-subset0
	.venv-bench/bin/python -m compileall -q engine
	.venv-bench/bin/python -m benchmarks $(ONLY)

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(PIP) -e .
	touch $@

.venv/installed-test: .venv/installed
	$(PIP) -e ".[test]"
	$(PIP) --no-deps dcclib==0.3.0  # for its copies of the DCC schemas alone
	touch $@

.venv-bench/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[bench]"
	touch $@
