# The model SDKs are over half of the lines compiled, and nearly all of that is generated types that
# wait on a network. They are compiled without optimisation. For a debugger, use a plain `go build`.
SDKS = github.com/anthropics/anthropic-sdk-go/v2 github.com/openai/openai-go/v3
GCFLAGS = -gcflags=all=-dwarf=false \
  $(foreach sdk,$(SDKS),'-gcflags=$(sdk)/...=-dwarf=false -N -l' -gcflags=$(sdk)/internal/...=-dwarf=false)
# Exported, so that the executable, the tests and the linter share one build.
export GOFLAGS := $(GOFLAGS) $(GCFLAGS)
BUILDFLAGS = -ldflags '-s -w -X main.release=$(VERSION)'

BENCH_TARGETS += bench-build
.PHONY: build bench-build

build:
	go build $(BUILDFLAGS) -o bin/ecls ./cmd/ecls

# A first build beside a plain `go build`, each with an empty cache. It needs GNU time.
bench-build:
	@scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && figures='%U s user, %S s system, %M kB at the peak' && \
	GOFLAGS= GOCACHE=$$scratch/plain env time -f "go build:   $$figures" go build -o $$scratch/ecls ./cmd/ecls && \
	GOCACHE=$$scratch/light env time -f "make build: $$figures" $(MAKE) -s build && \
	wc -c $$scratch/ecls bin/ecls
