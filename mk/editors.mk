# The editor clients. Editors and other large tools are installed on first use, outside the checkout.
export ECLS_EDITOR_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ecls-editor-tools

# The editors to test, as in `make test-editors EDITORS=neovim`.
EDITORS ?= neovim emacs vscode

VSIX := dist/ecls.vsix
NODE_TOOLS := editors/node_modules/.package-lock.json

$(NODE_TOOLS): editors/package-lock.json
	cd editors && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

.PHONY: vsix install-editors lint-editors test-editors record-editors

lint: lint-editors

install-editors: $(NODE_TOOLS)
	editors/test/install.sh lint $(EDITORS)

vsix: $(NODE_TOOLS)
	mkdir -p dist
	cd editors/vscode && node build.mjs && \
	  npx vsce package --no-dependencies --allow-missing-repository --skip-license --out $(CURDIR)/$(VSIX) >/dev/null

lint-editors: $(NODE_TOOLS)
	editors/test/install.sh lint
	cd editors && npx tsc && npx eslint --max-warnings 0 .
	cd editors/neovim && luacheck --quiet --no-color .
	cd editors && emacs --batch -L emacs -l test/lint-emacs.el emacs/*.el

# The checker is that of the test tier.
test-editors: build $(NODE_TOOLS) $(if $(filter vscode,$(EDITORS)),vsix)
	editors/test/install.sh $(EDITORS)
	cd editors && npx esbuild test/editors.test.ts test/agent.ts --bundle --platform=node --packages=external --outdir=test/out --log-level=warning
	@scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	export ECLS_TEST_TIER=$(TIER) && checker=$$(go run ./internal/ectest/where "$$scratch" editors) && \
	cd editors && PATH="$(CURDIR)/bin:$(ECLS_EDITOR_TOOLS)/bin:$$PATH" ECLS_EASYCRYPT="$$checker" ECLS_VSIX="$(CURDIR)/$(VSIX)" \
	  node --test-reporter=spec $(foreach editor,$(EDITORS),--test-name-pattern=^$(editor):) test/out/editors.test.js || \
	  { [ ! -s "$$scratch/missing" ] || { echo "The recording has no answer to these:"; sort -u "$$scratch/missing"; }; exit 1; }
	$(if $(filter record,$(TIER)),go run ./ecbridge/internal/standin -tidy testdata/recordings/editors.txt)
	@echo "Editors that ran: $(EDITORS), in the $(TIER) tier."

# Rewrites the recording, and then replays it. VS Code asks the checker nothing that the other two do not.
record-editors:
	rm -f testdata/recordings/editors.txt
	$(MAKE) test-editors TIER=record EDITORS='neovim emacs'
	$(MAKE) test-editors TIER=replay EDITORS='neovim emacs'
