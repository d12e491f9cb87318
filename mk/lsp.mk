# The language server, measured and soaked from the editor's side. Both need EasyCrypt.
BENCH_TARGETS += bench-lsp
.PHONY: bench-lsp soak

STEPS ?= 10000
SEED ?= 1

bench-lsp:
	ECLS_TEST_TIER=live go test -count=1 -v -timeout 1h -tags bench ./lsp -run '^TestBench'

soak:
	ECLS_TEST_TIER=live go test -count=1 -v -timeout 3h ./lsp -run '^TestSoak$$' -soak.steps=$(STEPS) -soak.seed=$(SEED)
