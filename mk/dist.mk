# Release archives, in dist/. Each has the executable, the editor clients, the docs and the examples.
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64

ARCHIVES = $(foreach platform,$(PLATFORMS),ecls-$(VERSION)-$(subst /,-,$(platform)).tar.gz)
SHA256SUM = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: dist

dist: vsix
	@set -e; for platform in $(PLATFORMS); do \
	  export GOOS=$${platform%/*} GOARCH=$${platform#*/} CGO_ENABLED=0; \
	  name=ecls-$(VERSION)-$$GOOS-$$GOARCH; \
	  echo "dist/$$name.tar.gz"; \
	  rm -rf dist/$$name; \
	  mkdir -p dist/$$name/editors; \
	  go build -trimpath $(BUILDFLAGS) -o dist/$$name/ecls ./cmd/ecls; \
	  sh mk/licences.sh ./cmd/ecls >dist/$$name/THIRD-PARTY-LICENSES; \
	  cp -R LICENSE README.md docs examples dist/$$name; \
	  cp -R editors/emacs editors/neovim $(VSIX) dist/$$name/editors; \
	  tar -czf dist/$$name.tar.gz -C dist $$name; \
	  rm -rf dist/$$name; \
	done
	cd dist && $(SHA256SUM) $(ARCHIVES) >SHA256SUMS
