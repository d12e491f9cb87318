//go:build bench

package corpus

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
)

func median(runs int, measure func(run int) time.Duration) time.Duration {
	times := make([]time.Duration, runs)
	for run := range times {
		times[run] = measure(run)
	}
	slices.Sort(times)
	return times[runs/2].Round(10 * time.Microsecond)
}

func timed(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}

func heapMB() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}

// TestBenchLibrary compares indexing the whole standard library, from the disk, with the checker loading AllCore.
func TestBenchLibrary(t *testing.T) {
	loadPath := newBridge(t).LoadPath(t.Context(), t.TempDir()+"/A.ec")
	theories := loadPath.Theories()
	checker := median(5, func(int) time.Duration {
		command := exec.CommandContext(t.Context(), "easycrypt", "cli", "-emacs")
		command.Dir, command.Stdin = t.TempDir(), strings.NewReader("require import AllCore.\n")
		return timed(func() {
			if err := command.Run(); err != nil {
				t.Fatal(err)
			}
		})
	})
	indexing := median(5, func(int) time.Duration {
		workspace := index.NewWorkspace()
		return timed(func() {
			for _, theory := range theories {
				workspace.Load(theory.File, loadPath.Inside(theory))
			}
		})
	})
	t.Logf("indexing %d theories: %v; the checker loading AllCore: %v; ratio %.2f (target: under 1)",
		len(theories), indexing, checker, indexing.Seconds()/checker.Seconds())
}

// TestBenchMemory measures the heap that the index of the corpus keeps, texts and required files included.
func TestBenchMemory(t *testing.T) {
	bridge, files := newBridge(t), corpusFiles(t)
	before, workspace, lines := heapMB(), index.NewWorkspace(), 0
	elapsed := timed(func() {
		for _, path := range files {
			lines += strings.Count(workspace.Load(path, bridge.LoadPath(t.Context(), path)).Source.Text, "\n")
		}
	})
	t.Logf("%d files, %d lines: indexed in %v, %.0f MB (target: under 200 MB for 225,000 lines)",
		len(files), lines, elapsed.Round(time.Millisecond), heapMB()-before)
	runtime.KeepAlive(workspace)
}

const largeLines = 45_000

// TestBenchEdits times an edit and the first answer after it, in the longest file of the corpus,
// and in files of proofs of 4,500 and 45,000 lines.
func TestBenchEdits(t *testing.T) {
	bridge := newBridge(t)
	size := func(path string) int64 {
		info, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		return info.Size()
	}
	longest := slices.MaxFunc(corpusFiles(t), func(a, b string) int { return cmp.Compare(size(a), size(b)) })
	timeEdits(t, longest, read(t, longest), bridge.LoadPath(t.Context(), longest))
	path := t.TempDir() + "/Proofs.ec"
	for _, lines := range []int{largeLines / 10, largeLines} {
		timeEdits(t, path, source.New(manyProofs(lines)), bridge.LoadPath(t.Context(), path))
	}
}

func manyProofs(lines int) string {
	const lemma = "lemma size_# (s t : int list) :\n  size (s ++ t) + # = size t + size s + #.\nproof.\nrewrite size_cat.\n" +
		"have h : 0 <= size s by exact size_ge0.\nelim: s h => [|x s ih] //= h.\nby smt(size_ge0).\nqed.\n\n"
	var text strings.Builder
	text.WriteString("require import AllCore List Distr StdBigop StdOrder.\n")
	for i := range lines / strings.Count(lemma, "\n") {
		text.WriteString(strings.ReplaceAll(lemma, "#", strconv.Itoa(i)))
	}
	return text.String()
}

// nameNear returns the end of the first name after the middle of a file that has a definition.
func nameNear(t *testing.T, file *compiler.File) int {
	middle := len(file.Source.Text) / 2
	if proof := file.Source.ProofAt(middle); proof != nil {
		middle = proof.Statement.End
	}
	for _, token := range file.SemanticTokens(compiler.Span{Start: middle, End: middle + 10_000}) {
		if !token.Declares && token.Category < compiler.CategoryKeyword && token.Span.End-token.Span.Start > 3 && len(file.Definition(token.Span.End)) > 0 {
			return token.Span.End
		}
	}
	t.Fatal("no name resolves")
	return 0
}

func timeEdits(t *testing.T, path string, src *source.Source, loadPath compiler.LoadPath) {
	workspace := compiler.NewWorkspace()
	offset := nameNear(t, workspace.File(path, src, loadPath))
	queries := []struct {
		name string
		ask  func(*compiler.File) bool
	}{
		{"edit alone", func(*compiler.File) bool { return true }},
		{"hover", func(f *compiler.File) bool { _, ok := f.Describe(offset); return ok }},
		{"definition", func(f *compiler.File) bool { return len(f.Definition(offset)) > 0 }},
		{"completion", func(f *compiler.File) bool { return len(f.Complete(offset).Items) > 0 }},
		{"diagnostics", func(f *compiler.File) bool { f.Diagnostics(); return true }},
	}
	report := ""
	for _, query := range queries {
		report += fmt.Sprintf(", %s %v", query.name, median(9, func(int) time.Duration {
			return timed(func() {
				src = src.Edit(source.Span{Start: offset, End: offset}, " ")
				if !query.ask(workspace.File(path, src, loadPath)) {
					t.Errorf("%s has no answer", query.name)
				}
			})
		}))
	}
	t.Logf("%s, %d lines%s (target: 50 ms for hover, definition and completion)", filepath.Base(path), src.Lines().Count(), report)
}

// TestBenchLeak edits a different lemma each time, and fails if the heap grows with the edits.
func TestBenchLeak(t *testing.T) {
	const slackMB = 2
	var first float64
	path := t.TempDir() + "/Proofs.ec"
	loadPath, workspace, src := newBridge(t).LoadPath(t.Context(), path), compiler.NewWorkspace(), source.New(manyProofs(2000))
	for edits := 1; edits <= 10_000; edits++ {
		at := src.Proofs[edits/2%len(src.Proofs)].NameSpan.End
		if edits%2 == 0 {
			src = src.Edit(source.Span{Start: at, End: at}, "x")
		} else {
			src = src.Edit(source.Span{Start: at - 1, End: at}, "y")
		}
		workspace.SetBuffer(path, src)
		workspace.File(path, src, loadPath).Describe(at)
		if edits == 100 || edits == 1000 || edits == 10_000 {
			heap := heapMB()
			t.Logf("after %d edits: %.1f MB", edits, heap)
			if first = cmp.Or(first, heap); heap > first+slackMB {
				t.Errorf("the heap grew from %.1f MB", first)
			}
		}
	}
	runtime.KeepAlive(workspace)
}
