# Needs only Python 3.11 or later. Everything is installed into .venv.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST_ARGS ?= -n auto

.PHONY: run install test lint docs format clean

# Each night gets a folder of its own in out/.
run: export STORMROUTE_EFFORT ?= 0.3
run: $(VENV)/.installed
	@mkdir -p out
	@night=$$(mktemp -d out/night-XXXX) && cp examples/storm.toml $$night && \
		echo "A storm crosses the invented town of examples/town.geojson." && echo && \
		$(BIN)/stormroute import examples/town.geojson --service examples/storm-service.toml \
			--out $$night/forecast.json > $$night/import.txt && \
		$(BIN)/stormroute run $$night/storm.toml --out $$night && \
		echo && echo "Open the report and the drivers' cards in a browser:" && \
		$(BIN)/stormroute report $$night && \
		$(BIN)/stormroute export $$night --format cards --out $$night/cards.html

install: $(VENV)/.installed

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest $(PYTEST_ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.installed-dev
	$(BIN)/mkdocs build --strict
	@echo "Open build/manual/index.html in a browser."

format: $(VENV)/.installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

clean:
	rm -rf .venv build dist .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

# pip is the target, because a failed `venv` leaves a python behind.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "stormroute needs Python 3.11 or later. Name one: make PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[maps]'
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[all,dev]'
	@touch $@ $(VENV)/.installed
