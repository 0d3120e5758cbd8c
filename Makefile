PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: install demo test lint clean

# Python may be set to store no bytecode, and would then compile srecli anew on every run.
install: $(INSTALLED)
	@$(BIN)/python -m compileall -q srecli

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev,report]"
	touch $@

# Exit codes 1 (HOLD) and 3 (INCONCLUSIVE) are verdicts, not errors.
demo: install
	@$(BIN)/srecli decide sample:sys1 --rc 1 --tm 8h; code=$$?; \
	[ $$code -le 1 ] || [ $$code -eq 3 ]

test: install
	$(BIN)/python -m pytest -q

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf .venv .hypothesis .mypy_cache .pytest_cache .ruff_cache dist
