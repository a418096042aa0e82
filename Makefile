PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint

# Pass flags as in: make run ARGS="--offline --port 8060"
run: .venv/installed
	$(BIN)/sohp serve $(ARGS)

# The kernels are compiled first, or each worker and server would compile them for itself.
test: .venv/installed-dev
	$(BIN)/python -c "from sohp.filters import warm_up; warm_up()"
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

# Only this target needs Node.
lint: .venv/installed-dev node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -r requirements.txt -e .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/python -m pip install -r requirements-dev.txt
	touch $@

node_modules/installed: package.json
	npm install --no-audit --no-fund
	touch $@
