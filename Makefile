PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: book test lint test-site refresh clean

# Always from scratch: Sphinx cannot tell that a change to survlib outdates a page.
book: $(INSTALLED) clean
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going --nitpick

test: $(INSTALLED)
	$(BIN)/pytest
	$(BIN)/pytest --nbval --nbval-current-env chapters

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-site: $(INSTALLED)
	$(BIN)/pytest -m site tests/test_site.py

refresh: $(INSTALLED)
	$(BIN)/python -m survlib.book.refresh $(NOTEBOOKS)

clean:
	rm -rf _build

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[book,test]"
	touch $@
