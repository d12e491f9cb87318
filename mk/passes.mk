# The proof-state compiler: replays the proofs in CORPUS, and compares the compiled state with their authors' steps.
CORPUS_TARGETS += corpus-state
.PHONY: corpus-state

corpus-state:
	CORPUS='$(call absolute,$(CORPUS))' go test -count=1 -v -timeout 3h -tags corpus -run Corpus ./compiler/internal/surface
