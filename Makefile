PREFIX ?= $(HOME)/.local
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
TESTFLAGS ?=

# The test tier: live against the real EasyCrypt where there is one, and else replay.
EASYCRYPT := $(shell command -v "$${ECLS_EASYCRYPT:-easycrypt}")
TIER ?= $(if $(EASYCRYPT),live,replay)

TIER_live = live against $(EASYCRYPT)
TIER_record = live against $(EASYCRYPT), recorded
TIER_replay = replay of testdata/recordings. The live tier needs EasyCrypt

LINT_VERSION = v2.15.0
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ecls-tools
GOLANGCI_LINT = $(TOOLS)/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: install demo test record lint lint-go corpus bench clean

.DEFAULT_GOAL = build

# Makes each path in a list with colons absolute.
absolute = $(subst $() ,:,$(abspath $(subst :, ,$(1))))

# Each part adds its own rules, and its entries to CORPUS_TARGETS and BENCH_TARGETS.
include $(wildcard mk/*.mk)

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install bin/ecls '$(DESTDIR)$(PREFIX)/bin/ecls'

demo: build
	@sh examples/demo.sh

test:
	@cache=$$(mktemp -d) && trap 'rm -rf "$$cache"' EXIT && \
	ECLS_CACHE_DIR="$$cache" ECLS_TEST_TIER=$(TIER) go test -count=1 -timeout 20m $(TESTFLAGS) ./...
	@echo "Tiers that ran: unit, and $(TIER_$(TIER))."

# `make record-editors` rewrites the editors' recording.
record:
	find testdata/recordings -name '*.txt' ! -name editors.txt -delete
	$(MAKE) test TIER=record
	go run ./ecbridge/internal/standin -tidy testdata/recordings/*.txt

lint: lint-go

lint-go: $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run

$(GOLANGCI_LINT):
	GOFLAGS= GOBIN='$(@D)' go install -gcflags=all=-dwarf=false -ldflags=-w github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# Both need CORPUS, a folder of EasyCrypt files. They run one part at a time, so that none disturbs another.
corpus: $(CORPUS_TARGETS)
bench: $(BENCH_TARGETS)
.NOTPARALLEL:

clean:
	rm -rf bin dist
