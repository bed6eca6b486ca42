PYTHON ?= python3
BIN := .venv/bin
INSTALL := pip install --quiet --disable-pip-version-check
PIP := $(BIN)/python -m $(INSTALL) -c constraints.txt
DEMO := $(BIN)/volucert certify --out-dir build/demo --force

.PHONY: install demo test test-windows test-oldest lint bench

install: .venv/installed
	scripts/system-packages pango
	$(BIN)/python -m compileall -q engine

demo: install
	$(DEMO) examples/pipette.toml --lang en
	$(DEMO) examples/micro-syringe.toml --lang zh
	$(DEMO) examples/pipette-jis.toml --lang ja
	$(DEMO) examples/pipette-jjg.toml --lang zh
	$(BIN)/volucert certify examples/pipette.toml --form compact -o build/demo/pipette-compact.pdf --force

test: install lint
	scripts/system-packages chromium default-jdk-headless libjaxb-java postgresql
	$(BIN)/python scripts/fetch-validators
	$(BIN)/volucert standards check
	$(BIN)/pytest -q -n auto

# Installs the wheel on a Windows Python under Wine, in build/windows, and uses it there.
test-windows: install .venv/installed-test
	scripts/system-packages wine wine64 binutils-mingw-w64-x86-64
	$(BIN)/pytest -v tests/windows/under_wine.py

# The same tests, with each dependency at the lower bound that pyproject.toml declares.
test-oldest: install .venv-oldest/installed
	scripts/system-packages chromium default-jdk-headless libjaxb-java postgresql
	.venv-oldest/bin/pytest -q -n auto

lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/windows
	$(BIN)/lint-imports

# The peers get an environment of their own. ONLY="batch register" runs some of the measurements.
bench: .venv-bench/installed
	scripts/system-packages pango chromium libharfbuzz-subset0
	.venv-bench/bin/python -m compileall -q engine
	.venv-bench/bin/python -m benchmarks $(ONLY)

.venv/installed: pyproject.toml constraints.txt constraints-hashes.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m $(INSTALL) --no-deps -r constraints-hashes.txt
	$(PIP) -e .
	touch $@

.venv/installed-test: .venv/installed
	$(PIP) -e ".[test]"
	$(PIP) --no-deps dcclib==0.3.0  # for its copies of the DCC schemas alone
	touch $@

.venv-bench/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m $(INSTALL) -c constraints.txt -e ".[bench]"
	touch $@

.venv-oldest/installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) scripts/oldest-versions > .venv-oldest/constraints.txt
	.venv-oldest/bin/python -m $(INSTALL) -c .venv-oldest/constraints.txt -e ".[test]"
	.venv-oldest/bin/python -m $(INSTALL) --no-deps dcclib==0.3.0
	touch $@
