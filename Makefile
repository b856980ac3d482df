# make editor   build the extension and open examples/tour.jeo with it
# make test     run every linter, type checker and test
# make bench    print the performance figures beside their baselines
# make docs     write docs/library.md from the library's comments
# make vsix     build dist/jeopardy.vsix
#
# Each installs what it needs inside this folder. PYTHON chooses the interpreter for a new VENV.

VENV ?= .venv
PYTHON ?= $$(scripts/find-python.sh)

BIN := $(VENV)/bin
NPM := npm --prefix vscode-extension
VSIX := dist/jeopardy.vsix

PYTHON_TOOLS := $(VENV)/.installed
NODE_TOOLS := vscode-extension/node_modules/.installed
BROWSER_VSCODE := scripts/browser-vscode/node_modules/.installed

.PHONY: editor test bench docs vsix lint test-python test-extension test-packaging test-editor
.NOTPARALLEL:

editor: vsix
ifneq ($(shell command -v code),)
	code --install-extension $(VSIX) --force
	code examples examples/tour.jeo
else
	@$(MAKE) --no-print-directory $(BROWSER_VSCODE)
	@scripts/open-editor.sh "$(CURDIR)/$(VSIX)" "$(CURDIR)/examples/tour.jeo"
endif

# The build comes first, so that the checks meet the tree as `make editor` leaves it.
test: vsix lint test-python test-extension test-packaging test-editor

bench: $(PYTHON_TOOLS)
	@# As pip does when it installs them, so that start-up is timed as users see it.
	$(BIN)/python -m compileall -q jeopardy_core server
	$(BIN)/python -m benchmarks

docs: $(PYTHON_TOOLS)
	$(BIN)/python scripts/library_reference.py

vsix: $(PYTHON_TOOLS) $(NODE_TOOLS)
	$(BIN)/python scripts/bundle_server.py
	cp LICENSE vscode-extension/
	mkdir -p dist
	$(NPM) run --silent build
	$(NPM) run --silent package

lint: $(PYTHON_TOOLS) $(NODE_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(NPM) run lint

test-python: $(PYTHON_TOOLS)
	$(BIN)/pytest --ignore tests/packaging --numprocesses logical --maxprocesses 4 --dist worksteal

test-extension: $(PYTHON_TOOLS) $(NODE_TOOLS)
	VENV="$(abspath $(VENV))" $(NPM) test

test-packaging: $(PYTHON_TOOLS)
	$(BIN)/pytest tests/packaging

test-editor: vsix $(BROWSER_VSCODE)
	$(NPM) run test:editor

$(BIN)/pip:
	python="$(PYTHON)" && "$$python" -m venv $(VENV)

$(PYTHON_TOOLS): pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

$(NODE_TOOLS): vscode-extension/package-lock.json
	@node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)' || \
	  { echo "Building the extension needs Node 20 or later, with npm: see nodejs.org." >&2; exit 1; }
	$(NPM) ci --ignore-scripts --loglevel=error --no-audit --no-fund
	touch $@

$(BROWSER_VSCODE): scripts/browser-vscode/package-lock.json scripts/browser-vscode/install.sh
	scripts/browser-vscode/install.sh
	touch $@
