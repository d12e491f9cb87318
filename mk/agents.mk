BENCH_TARGETS += bench-intents

.PHONY: bench-intents
bench-intents:
	go test -tags bench -count=1 -v -run '^TestBenchIntents$$' ./agentd
