# ecls beside plain EasyCrypt. BENCH_OPEN, BENCH_CHECK and BENCH_PROJECT are files, with colons between them.
CORPUS_TARGETS += corpus-verdicts corpus-causes
BENCH_TARGETS += bench-check
.PHONY: corpus-verdicts corpus-causes bench-check

corpus-verdicts: build
	CORPUS='$(call absolute,$(CORPUS))' go test -count=1 -v -timeout 3h -tags corpus -run TestVerdicts ./ecbridge/internal/measure

corpus-causes:
	CORPUS='$(call absolute,$(CORPUS))' go test -count=1 -v -timeout 3h -tags corpus -run TestOneCause ./ecbridge/internal/measure

bench-check: build
	BENCH_OPEN='$(call absolute,$(BENCH_OPEN))' BENCH_CHECK='$(call absolute,$(BENCH_CHECK))' \
	  BENCH_PROJECT='$(call absolute,$(BENCH_PROJECT))' \
	  go test -count=1 -v -timeout 3h -tags bench ./ecbridge/internal/measure
