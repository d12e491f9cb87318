# The editor clients. Editors and other large tools are installed on first use, outside the checkout.
export ECLS_EDITOR_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ecls-editor-tools

# The editors to test, as in `make test-editors EDITORS=neovim`.
EDITORS ?= neovim emacs vscode

VSIX := dist/ecls.vsix
NODE_TOOLS := editors/node_modules/.package-lock.json

$(NODE_TOOLS): editors/package-lock.json
	cd editors && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

.PHONY: vsix lint-editors test-editors

vsix: $(NODE_TOOLS) ## Build the VS Code extension, dist/ecls.vsix
	mkdir -p dist
	cd editors/vscode && node build.mjs && \
	  npx vsce package --no-dependencies --allow-missing-repository --skip-license --out $(CURDIR)/$(VSIX) >/dev/null

lint-editors: $(NODE_TOOLS) ## Run tsc, eslint, luacheck, the Emacs byte compiler and checkdoc
	editors/test/install.sh lint
	cd editors && npx tsc && npx eslint --max-warnings 0 .
	cd editors/neovim && luacheck --quiet --no-color .
	cd editors && emacs --batch -L emacs -l test/lint-emacs.el emacs/*.el
