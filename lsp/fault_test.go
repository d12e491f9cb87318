package lsp

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/feature"
	"ecls/lsp/internal/rpc"
)

// liveHeap is in MB. The second collection empties what sync.Pool keeps.
func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

// heapOnceBelow gives the server time to let go of what was closed, which no message announces.
func heapOnceBelow(expected float64) float64 {
	heap, ticks := liveHeap(), time.Tick(50*time.Millisecond)
	for deadline := time.Now().Add(time.Minute); heap > expected && time.Now().Before(deadline); heap = liveHeap() {
		<-ticks
	}
	return heap
}

func TestMemoryDoesNotGrowWithEachOpenedFile(t *testing.T) {
	s := static(t, fake.Config{})
	const files, size = 40, 256 << 10
	visit := func(i int) {
		b := s.Open(fmt.Sprint("untitled:", i), fmt.Sprintf("(* %s *)\nop n%d = 1.\nlemma l : n%[2]d = 1 by done.\n", strings.Repeat("x", size), i))
		b.Diagnostics()
		s.Call("textDocument/hover", b.At(b.Find("lemma")), nil)
		b.Close()
	}
	visit(0)
	allowed := liveHeap() + files*size/(1<<20)/4
	for i := range files {
		visit(i + 1)
	}
	if heap := heapOnceBelow(allowed); heap > allowed {
		t.Errorf("the heap is %.1f MB, where %.1f are allowed", heap, allowed)
	}
}

func TestALargePrintIsCut(t *testing.T) {
	s := live(t, fake.Config{})
	var theory strings.Builder
	for i := range 300 {
		fmt.Fprintf(&theory, "op %s%d : bool.\n", strings.Repeat("x", 2000), i)
	}
	b := s.open("A.ec", "theory T.\n"+theory.String()+"end T.\n")
	var result feature.QueryResult
	s.Call("easycrypt/query", with(with(b.At(len(b.Text())), "kind", "print"), "text", "T"), &result)
	if !result.Accepted || !result.Truncated || len(result.Output) > theory.Len()/2 {
		t.Errorf("got %d bytes of %d, accepted: %v", len(result.Output), theory.Len(), result.Accepted)
	}
}

func TestABufferPastALimitIsRefusedByName(t *testing.T) {
	s := static(t, fake.Config{})
	long := strings.Repeat("x. ", 250_001)
	opened := s.Open(s.uri("Opened.ec"), long)
	s.awaitMessage("does not check Opened.ec, because it has more than the limit of 250000 sentences")
	s.wantError("textDocument/documentSymbol", opened.Whole(), rpc.RequestFailed, "Opened.ec")

	pasted := s.open("Pasted.ec", "op n = 1.\n")
	pasted.Edit(0, 0, long)
	s.awaitMessage("does not check Pasted.ec")
	wantFindings(t, s.open("Next.ec", "lemma l : true by admit.\n"), "admitted: admit")
}
