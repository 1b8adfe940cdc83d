PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
export DVC_NO_ANALYTICS := 1
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --no-compile --constraint requirements.lock

# Each target installs only the extras that it needs, at the versions of requirements.lock.
with = $(addprefix .venv/.has-,$(1))
EXTRAS := figures study planner cluster peers dev
CLUSTER := $(if $(shell grep -E '^scheduler: *null' params.yaml),,cluster)

.PHONY: figures test lint lab setup data notebooks
.NOTPARALLEL:

figures: $(call with,figures $(CLUSTER))  ## recompute every study whose inputs have changed
	$(BIN)/dvc repro

test: data $(call with,figures planner cluster dev)
	TQDM_DISABLE=1 $(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(call with,figures planner dev)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

lab: data $(call with,study planner)
	$(BIN)/jupyter lab notebooks

setup: .venv/.ready  ## every extra, with the peer solvers, and every method compiled
	$(BIN)/vrp compile

data: $(call with,core)
	$(BIN)/python -m vrp_core.study.datasets

notebooks: data $(call with,study planner)  ## refresh the outputs that nbval compares against
	TQDM_DISABLE=1 $(BIN)/jupyter nbconvert --execute --inplace \
		--ExecutePreprocessor.record_timing=False \
		--ExecutePreprocessor.store_widget_state=False \
		--ClearMetadataPreprocessor.enabled=True \
		--ClearMetadataPreprocessor.preserve_cell_metadata_mask tags \
		--ClearMetadataPreprocessor.preserve_nb_metadata_mask kernelspec \
		$(or $(ONLY),notebooks/*.ipynb)

# On all cores, where pip would use one. Some packages ship templates that cannot compile.
COMPILE := $(BIN)/python -W ignore -m compileall -qq -j 0 -x /tests/ .venv/lib vrp_core || true

.venv/.has-core: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) setuptools
	$(PIP) --no-build-isolation --editable .
	$(COMPILE)
	touch $@

$(call with,$(EXTRAS)): .venv/.has-%: .venv/.has-core
	$(PIP) --no-build-isolation --editable '.[$*]'
	$(COMPILE)
	touch $@

.venv/.ready: .venv/.has-core
	$(PIP) --requirement requirements.lock
	$(COMPILE)
	touch $@ $(call with,$(EXTRAS))
