PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed
export PATH := $(CURDIR)/$(BIN):$(PATH)
unexport MPLBACKEND
LIBRARY_TESTS := $(addprefix tests/,input numerics dynamics verdict unitaries differential \
	test_interface.py test_models.py test_plots.py)

.PHONY: book pdf test test-oldest lab refresh check-pages bench pins clean

book: $(READY)  ## execute the chapters that changed, and build the pages
	$(BIN)/python tools/build.py

pdf: book  ## print the whole book as one PDF, check it, and link the pages to it
	$(BIN)/python tools/pdf.py _build/html

test: $(READY)  ## lint, type-check, test the library, and validate every notebook
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q -n auto
	$(BIN)/python tools/chapters.py check
	$(BIN)/pytest -q -n auto --nbval chapters

test-oldest: .venv-oldest/installed  ## test the library with the oldest versions that it allows
	.venv-oldest/bin/python -m pytest -q -n auto mpemba_lib $(LIBRARY_TESTS)

lab: $(READY)  ## open the chapters in JupyterLab
	$(BIN)/jupyter lab

refresh: $(READY)  ## execute edited chapters and store their outputs; or CHAPTERS="qubit dot", or all
	$(BIN)/python tools/chapters.py refresh $(CHAPTERS)

check-pages: $(READY)  ## open every built page, and every notebook in JupyterLab, in Chromium
	$(BIN)/python tools/check_pages.py _build/html
	$(BIN)/python tools/check_jumps.py _build/html
	$(BIN)/python tools/check_explorer.py _build/html
	$(BIN)/python tools/check_lab.py

bench: $(READY)  ## run the benchmarks and rewrite their results
	$(BIN)/python benchmarks/run.py

# To check that new pins have wheels for a version and a platform:
#   uv pip compile requirements.txt --only-binary :all: --python-version 3.14 --python-platform windows
pins:  ## rewrite requirements.txt from pyproject.toml; needs uv
	uv pip compile pyproject.toml --universal --python-version 3.11 --all-extras \
		--no-annotate --custom-compile-command "make pins" --quiet --output-file requirements.txt

clean:
	rm -rf _build

# Importing pyplot builds its font cache, whose notice would otherwise land in a chapter's output.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14) and "The pins need Python 3.11 to 3.14: make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation --editable .
	$(BIN)/python -c "import matplotlib.pyplot"
	touch $@

.venv-oldest/installed: requirements-oldest.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info[:2] > (3, 12) and "The oldest NumPy needs Python 3.11 or 3.12: make test-oldest PYTHON=python3.12")'
	$(PYTHON) -m venv .venv-oldest
	.venv-oldest/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	touch $@
