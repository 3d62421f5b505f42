PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: book test lab refresh check-pages bench pins clean

book: $(READY)  ## execute every chapter and build the pages
	$(BIN)/python tools/chapters.py check
	rm -rf _build
	$(BIN)/jupyter-book build . --warningiserror --keep-going --nitpick --quiet
	@echo "Open $(CURDIR)/_build/html/index.html"

test: $(READY)  ## lint, type-check, test the library, and validate every notebook
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q
	$(BIN)/python tools/chapters.py check
	$(BIN)/pytest -q --nbval --nbval-current-env chapters/*.ipynb

lab: $(READY)  ## open the chapters in JupyterLab
	$(BIN)/jupyter lab

refresh: $(READY)  ## execute edited chapters and store their outputs; or CHAPTERS="qubit dot", or all
	$(BIN)/python tools/chapters.py refresh $(CHAPTERS)

check-pages: $(READY)  ## open every built page in Chromium
	$(BIN)/python tools/check_pages.py _build/html

bench: $(READY)  ## run the benchmarks and rewrite their results
	$(BIN)/python benchmarks/run.py

pins:  ## rewrite requirements.txt from pyproject.toml; needs uv
	uv pip compile pyproject.toml --universal --python-version 3.11 --all-extras \
		--no-annotate --custom-compile-command "make pins" --quiet --output-file requirements.txt

clean:
	rm -rf _build

# Importing pyplot builds its font cache, whose notice would otherwise land in a chapter's output.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation --editable .
	$(BIN)/python -c "import matplotlib.pyplot"
	touch $@
