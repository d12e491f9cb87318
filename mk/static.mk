# The parser, the index and navigation. CORPUS may name several folders, with colons between them.
CORPUS_TARGETS += corpus-static
BENCH_TARGETS += bench-static
.PHONY: corpus-static bench-static

corpus-static:
	CORPUS='$(call absolute,$(CORPUS))' go test -count=1 -v -timeout 1h -tags corpus ./compiler/internal/corpus

bench-static:
	CORPUS='$(call absolute,$(CORPUS))' go test -count=1 -v -timeout 1h -tags bench ./compiler/internal/corpus
