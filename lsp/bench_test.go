//go:build bench

package lsp

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"ecls/internal/ectest"
	"ecls/lsp/internal/fake"

	"go.lsp.dev/protocol"
)

// These measure the real program over pipes, as an editor sees it. They assert no times.

var (
	benchRounds = flag.Int("bench.rounds", 100, "the number of timed edits of each kind")
	benchEdits  = flag.Int("bench.edits", 10000, "the number of edits over which memory is watched")
)

// A program is `ecls serve` in a process of its own.
type program struct {
	*user
	process *exec.Cmd
}

func startProgram(t *testing.T, options fake.Object, flags ...string) *program {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "ecls")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", binary, "ecls/cmd/ecls").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	process := exec.Command(binary, append([]string{"serve"}, flags...)...)
	process.Env, process.Stderr = append(os.Environ(), "ECLS_CACHE_DIR="+t.TempDir()), os.Stderr
	serve := func(_ context.Context, in io.ReadCloser, out io.Writer) error {
		process.Stdin, process.Stdout = in, out
		return process.Run()
	}
	dir := t.TempDir()
	return &program{&user{fake.Start(t, serve, fake.Config{Root: dir, Options: options}), t, dir}, process}
}

// resident is the program's own memory in MB, without its checkers.
func (p *program) resident() int {
	output, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(p.process.Process.Pid)).Output()
	kilobytes, bad := strconv.Atoi(strings.TrimSpace(string(output)))
	if err := errors.Join(err, bad); err != nil {
		p.t.Fatal(err)
	}
	return kilobytes >> 10
}

// generated returns about so many lines of operators and small proofs.
func generated(prefix string, lines int) string {
	const block = `(* The step from %[2]d, and that it is injective. *)
op %[1]s%[2]d (x : int) = x + %[2]d.

lemma %[1]s%[2]d_eq (x y : int) :
  x = y => %[1]s%[2]d x = %[1]s%[2]d y /\ y = x.
proof.
move=> h.
split.
+ rewrite /%[1]s%[2]d.
  rewrite h.
  trivial.
rewrite h.
trivial.
qed.

`
	var text strings.Builder
	for i := range lines / strings.Count(block, "\n") {
		fmt.Fprintf(&text, block, prefix, i)
	}
	return text.String()
}

const (
	benchHeader = "require import Int.\n"
	benchLemma  = "lemma edited (x : int) : x = x.\nproof.\n"
)

func goodTactic(round int) string {
	return fmt.Sprintf("have h : x + %d = x + %[1]d by trivial.", round)
}
func badTactic(round int) string { return fmt.Sprintf("have h : x + %d = x by done.", round) }

// TestBenchEdit times an edit to a tactic until its goal and its diagnostics have
// arrived, while other checkers run smt in the background. No two edits are alike.
func TestBenchEdit(t *testing.T) {
	for _, lines := range []int{450, 4500, 45000} {
		t.Run(strconv.Itoa(lines), func(t *testing.T) {
			checker := ectest.Live(t)
			p := startProgram(t, longTimeout, "--easycrypt", checker)
			half := generated("a", lines/2)
			b := p.open("Big.ec", endless+half+benchLemma+goodTactic(0)+"\ntrivial.\nqed.\n"+generated("b", lines/2))
			start, tactic := b.Find(goodTactic(0)), goodTactic(0)
			p.goals(b.At(start + len(tactic)))
			p.awaitRunning(b, "smt()")
			raw := startRaw(t, checker, benchHeader+benchLemma)

			var ownGood, ownBad, toGoal, toCleared, toError []time.Duration
			edit := func(next string) time.Time {
				b.Edit(start, start+len(tactic), next)
				tactic = next
				return b.LastEdit()
			}
			for round := 1; round <= *benchRounds; round++ {
				sent := edit(badTactic(round))
				p.awaitError(b, start, true)
				toError = append(toError, time.Since(sent))
				p.awaitProof(b, start)

				sent = edit(goodTactic(round))
				p.goals(b.At(start + len(tactic)))
				toGoal = append(toGoal, time.Since(sent))
				p.awaitError(b, start, false)
				p.awaitProof(b, start)
				toCleared = append(toCleared, time.Since(sent))
				ownGood, ownBad = append(ownGood, raw.time(goodTactic(round))), append(ownBad, raw.time(badTactic(round)))
			}
			compare(t, "edit to goal", toGoal, ownGood)
			compare(t, "edit to error", toError, ownBad)
			compare(t, "edit to goal and proof checked", toCleared, ownGood)
		})
	}
}

// awaitError waits for the current version's diagnostics to have an error on the line of an offset, or none.
func (s *user) awaitError(b *fake.Buffer, offset int, wanted bool) {
	line, version := b.Position(offset).Line, b.Version()
	s.Await("diagnostics", func(state *fake.State) bool {
		published := state.Diagnostics[b.URI]
		return published.Version == version && wanted == slices.ContainsFunc(published.Diagnostics, func(d protocol.Diagnostic) bool {
			return d.Severity == protocol.DiagnosticSeverityError && d.Range.Start.Line == line
		})
	})
}

// awaitProof waits until the checker has finished with the proof at an offset.
func (s *user) awaitProof(b *fake.Buffer, offset int) {
	line, version := b.Position(offset).Line, b.Version()
	s.Await("the proof to be checked", func(state *fake.State) bool {
		progress := state.Progress[b.URI]
		for _, part := range progress.Processing {
			if part.Range.Start.Line <= line && line <= part.Range.End.Line {
				return false
			}
		}
		return progress.TextDocument.Version == version
	})
}

func percentile(times []time.Duration, percent int) float64 {
	return float64(slices.Sorted(slices.Values(times))[(len(times)-1)*percent/100]) / float64(time.Millisecond)
}

func compare(t *testing.T, name string, ecls, checker []time.Duration) {
	ours, theirs := percentile(ecls, 50), percentile(checker, 50)
	t.Logf("%-31s median %6.1f ms (95%%: %6.1f), checker alone %.1f ms, ecls adds %6.1f ms", name, ours, percentile(ecls, 95), theirs, ours-theirs)
}

// A rawChecker is EasyCrypt with nothing in between: the baseline.
type rawChecker struct {
	t     *testing.T
	in    io.Writer
	out   *bufio.Reader
	state string
}

func startRaw(t *testing.T, checker, prelude string) *rawChecker {
	process := exec.Command(checker, "cli", "-emacs")
	process.Dir = t.TempDir()
	in, inErr := process.StdinPipe()
	out, outErr := process.StdoutPipe()
	if err := errors.Join(inErr, outErr, process.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = in.Close(), process.Wait() })
	raw := &rawChecker{t: t, in: in, out: bufio.NewReader(out)}
	raw.prompt()
	for sentence := range strings.Lines(prelude) {
		raw.state = raw.send(strings.TrimSpace(sentence))
	}
	return raw
}

func (r *rawChecker) send(sentence string) (state string) {
	if _, err := fmt.Fprintln(r.in, sentence); err != nil {
		r.t.Fatal(err)
	}
	return r.prompt()
}

func (r *rawChecker) prompt() (state string) {
	for {
		text, err := r.out.ReadString('>')
		if err != nil {
			r.t.Fatal(err)
		}
		if text, ok := strings.CutSuffix(text, "|check]>"); ok {
			return text[strings.LastIndexByte(text, '[')+1:]
		}
	}
}

// time does not count the undo, though any editor needs one.
func (r *rawChecker) time(tactic string) time.Duration {
	start := time.Now()
	r.send(tactic)
	elapsed := time.Since(start)
	r.send("undo " + r.state + ".")
	return elapsed
}

// TestBenchNavigation times the static features from an edit, in a file of 45,000 lines.
func TestBenchNavigation(t *testing.T) {
	p := startProgram(t, nil, "--static")
	b := p.open("Big.ec", generated("a", 45000)+benchLemma+"rewrite (a100_eq 0).\nqed.\n")
	b.Diagnostics()
	name, argument := b.After("rewrite (a10"), b.After("rewrite (a100_eq ")
	for _, method := range []string{"hover", "definition", "completion", "codeLens", "semanticTokens/full"} {
		var times []time.Duration
		for round := range max(*benchRounds/5, 1) {
			b.Edit(argument, argument+1, strconv.Itoa(1+round%2))
			p.Call("textDocument/"+method, b.At(name), nil)
			times = append(times, time.Since(b.LastEdit()))
		}
		t.Logf("edit to %-20s median %6.1f ms (95%%: %6.1f)", method, percentile(times, 50), percentile(times, 95))
	}
}

// TestBenchMemory measures ecls itself with files of 1,000 lines open and checked,
// and then over edits that the checker answers one by one.
func TestBenchMemory(t *testing.T) {
	files, edits := 20, max(*benchEdits, 10)
	p := startProgram(t, nil, "--easycrypt", ectest.Live(t))
	buffers := p.openMany(files)
	t.Logf("%d files open and checked: %d MB", files, p.resident())
	var sizes []int
	for round := 1; round <= edits; round++ {
		b := buffers[(round-1)*files/edits]
		start := b.After(benchLemma)
		b.Edit(start, start+strings.IndexByte(b.Text()[start:], '\n'), goodTactic(round))
		p.goals(b.At(b.Find("\ntrivial.\nqed.\n(* end")))
		if round%(edits/10) == 0 {
			sizes = append(sizes, p.resident())
		}
	}
	t.Logf("after each %d edits: %v MB", edits/10, sizes)
}

// TestBenchManyBuffers opens ten times as many files without a checker, to show how the server's own share grows.
func TestBenchManyBuffers(t *testing.T) {
	for _, files := range []int{20, 200} {
		p := startProgram(t, nil, "--static")
		start := time.Now()
		p.openMany(files)
		t.Logf("%3d files open: %d MB, %.2f s", files, p.resident(), time.Since(start).Seconds())
	}
}

func (p *program) openMany(files int) (buffers []*fake.Buffer) {
	for i := range files {
		text := benchHeader + generated(fmt.Sprintf("f%d_", i), 1000) + benchLemma + goodTactic(0) + "\ntrivial.\nqed.\n(* end *)\n"
		b := p.open(fmt.Sprintf("F%d.ec", i), text)
		wantFindings(p.t, b)
		p.Call("textDocument/semanticTokens/full", b.Whole(), nil)
		buffers = append(buffers, b)
	}
	return buffers
}
