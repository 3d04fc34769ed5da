# Every target sets up what it needs. PYTHON picks the interpreter for a new .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo docs test lint mutants bench clean

install: .venv/installed

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip
	$(BIN)/python -m pip install --quiet --editable '.[distortion,dev]'
	$(BIN)/python -m compileall -q plurality_veto_cli
	touch $@

demo: install
	mkdir -p build
	$(BIN)/plurality-veto tabulate sample_ballots/paper.csv --certificate build/demo.json
	$(BIN)/plurality-veto verify build/demo.json sample_ballots/paper.csv

# docs/reference/commands.md is made from the declarations of the commands.
docs: install
	$(BIN)/python -m tests.support.commands_page

test: install
	$(BIN)/python -m pytest --quiet --numprocesses auto

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# MUTANTS picks some by name, as in MUTANTS='*.checker.core.rounds.*'.
mutants: install
	$(BIN)/python -m pip install --quiet --editable '.[mutants]'
	$(BIN)/python -m tests.support.without_each_check
	$(BIN)/mutmut run $(if $(MUTANTS),'$(MUTANTS)')
	$(BIN)/mutmut results

# The benchmark installs the product and its peers into an environment of its own.
bench:
	$(PYTHON) -m benchmarks $(BENCH)

clean:
	rm -rf .venv build mutants
