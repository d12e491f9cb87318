BENCH_TARGETS += bench-cluster

.PHONY: bench-cluster
bench-cluster:
	go test -tags bench -count=1 -v -run '^TestBenchDispatch$$' ./agentd/internal/cluster/queue
