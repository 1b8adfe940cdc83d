PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
export DVC_NO_ANALYTICS := 1
BIN := .venv/bin
READY := .venv/.ready

.PHONY: figures test lint lab setup data notebooks

figures: $(READY)  ## recompute every study whose inputs have changed
	$(BIN)/dvc repro

test: data
	TQDM_DISABLE=1 $(BIN)/pytest -q

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: data
	$(BIN)/jupyter lab notebooks

setup: $(READY)

data: $(READY)
	$(BIN)/python -m vrp_core.study.datasets

notebooks: data  ## refresh the outputs that nbval compares against
	TQDM_DISABLE=1 $(BIN)/jupyter nbconvert --execute --inplace \
		--ExecutePreprocessor.record_timing=False \
		--ExecutePreprocessor.store_widget_state=False \
		--ClearMetadataPreprocessor.enabled=True \
		--ClearMetadataPreprocessor.preserve_cell_metadata_mask tags \
		--ClearMetadataPreprocessor.preserve_nb_metadata_mask kernelspec \
		$(or $(ONLY),notebooks/*.ipynb)

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	@# On all cores, where pip would use one. Some packages ship templates that cannot compile.
	$(BIN)/python -W ignore -m compileall -qq -j 0 -x /tests/ .venv/lib vrp_core || true
	touch $@
