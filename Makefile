PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(if $(shell command -v uv),uv pip install --python $(BIN)/python --compile-bytecode,$(BIN)/python -m pip install) --quiet

.PHONY: demo test lint wheel-check lock

demo: .venv/installed
	$(BIN)/railrel demo

test: .venv/installed
	$(BIN)/python -m pytest -n auto --dist worksteal

# mypy and import-linter do not follow setuptools' package-dir mapping, so they read a copy that is
# laid out as the package is installed.
lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/lint/railrel && mkdir -p build/lint
	cp -Rp src/railrel build/lint/ && cp -Rp pipelines sql data_contracts build/lint/railrel/
	cd build/lint && ../../$(BIN)/mypy --config-file ../../pyproject.toml railrel
	cd build/lint && ../../$(BIN)/lint-imports --config ../../pyproject.toml --no-cache

wheel-check: .venv/installed
	$(BIN)/python -m pytest tests/shipping -m shipping

# Needs uv. Versions already in the lock stay; add UPGRADE=--upgrade to move them.
lock:
	uv pip compile pyproject.toml --extra test --extra lint --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock $(UPGRADE)

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "railrel needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	@echo "Installing the locked dependencies. The first time takes a few minutes."
	$(INSTALL) --no-deps --requirement requirements.lock
	$(INSTALL) --no-deps --editable .
	touch $@
