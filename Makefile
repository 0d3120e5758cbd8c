PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: install demo test test-gitea test-redmine matrix lint generated man bench bench-pull clean

# Python may be set to store no bytecode, and would then compile srecli anew on every run.
install: $(INSTALLED)
	@$(BIN)/python -m compileall -q srecli

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev,report]"
	touch $@

# Exit codes 1 (HOLD) and 3 (INCONCLUSIVE) are verdicts, not errors.
demo: install
	@$(BIN)/srecli decide sample:tracker --where "Issue Type=Bug" --workdays mon-fri \
		--end 2025-05-16 --rc 10 --life 1y --tm 2d --max-open Highest=0 --deadline 2025-09-30; \
	code=$$?; \
	[ $$code -le 1 ] || [ $$code -eq 3 ]

test: install
	$(BIN)/python -m pytest -q --numprocesses auto

# These need micromamba and npm, or Debian and its root user. Both servers listen on loopback alone.
test-gitea: install
	.ci/with-trackers $(BIN)/python -m pytest -q tests/pull \
		-k "(newcomer and not redmine) or actionlint or (GitHub and (each_day or second_pull))"

test-redmine: install /usr/share/redmine
	REDMINE=/usr/share/redmine $(BIN)/python -m pytest -q tests/pull -k "newcomer and redmine"

/usr/share/redmine:
	apt-get update
	DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
		redmine-sqlite redmine ruby-webrick

# uv can ask for the lowest version of each library that pyproject.toml allows.
OLDEST ?= python3.11
NEWEST ?= python3.14

matrix: install
	$(call tested,oldest,$(OLDEST),lowest-direct)
	$(call tested,newest,$(NEWEST),highest)

tested = $(2) -m venv --clear .venv-$(1) \
	&& $(BIN)/uv pip install --quiet --python .venv-$(1) --resolution $(3) --editable ".[report]" \
	&& $(BIN)/uv pip install --quiet --python .venv-$(1) --editable ".[dev]" \
	&& .venv-$(1)/bin/python -m pytest -q --numprocesses auto

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# All that follows from the declared options: the library's signatures, and the man pages.
generated: man
	$(BIN)/python -m srecli.api.signatures

man: install
	$(BIN)/python -m srecli.cli.man_pages man

# The peers live in an environment of their own: they are no dependencies of srecli.
.venv-bench/.installed:
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --disable-pip-version-check pysrat surpyval
	touch $@

bench-pull: install
	.ci/with-trackers $(BIN)/python benchmarks/pull.py

bench: install .venv-bench/.installed bench-pull
	$(BIN)/python benchmarks/speed.py .venv-bench/bin/python

clean:
	rm -rf .venv .venv-* .hypothesis .mypy_cache .pytest_cache .ruff_cache dist
