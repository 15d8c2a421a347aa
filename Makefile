# Every target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: paper generate test test-slow lint bench dist clean

paper: $(VENV)/.run  ## The paper's 23 table rows, with their times
	@$(BIN)/python -m benchmarks.paper

generate: $(VENV)/.generate  ## RANK=4, or ALGEBRAS="B3 D4"; by default, all that is shipped
	$(BIN)/kostant-generate --output generated $(ALGEBRAS) $(if $(RANK),--rank $(RANK)) \
		$(if $(ALGEBRAS)$(RANK),,--shipped) $(if $(FORCE),--force)

test: $(VENV)/.dev
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --timeout 240

test-slow: $(VENV)/.dev $(VENV)/.peers $(VENV)/.oldest  ## Minutes of tests, with B6, Sage and an old Numba
	PEER_PYTHON=$(VENV)/peers/bin/python OLDEST_PYTHON=$(VENV)/oldest/bin/python \
		$(BIN)/python -m pytest -m slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.dev  ## ONLY="paper kernel" for some of it; needs Debian's lie and normaliz
	$(BIN)/python -m benchmarks $(ONLY)

dist: $(VENV)/.dev  ## A wheel and an sdist in dist/
	$(BIN)/python -m build

clean:
	rm -rf build dist *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.generate $(VENV)/.dev: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	@touch $@

# These have an environment of their own, so that their pins do not touch ours.
$(VENV)/.peers: | $(BIN)/python
	$(PYTHON) -m venv $(VENV)/peers
	$(VENV)/peers/bin/python -m pip install --quiet Mathics3 lrcalc platformdirs python-flint \
		$(foreach part,modules combinat groups graphs symbolics,passagemath-$(part)==10.8.13)
	@touch $@

# This one has the oldest Numba that pyproject.toml allows.
$(VENV)/.oldest: pyproject.toml | $(BIN)/python
	$(PYTHON) -m venv $(VENV)/oldest
	$(VENV)/oldest/bin/python -m pip install --quiet --editable . \
		"numba==$$(sed -n 's/.*"numba>=\([0-9.]*\)".*/\1/p' pyproject.toml).0"
	@touch $@
