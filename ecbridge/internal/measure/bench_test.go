//go:build bench

package measure

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// A measurement is repeated, unless its first round takes longer than longRound.
const (
	repeats   = 5
	longRound = 30 * time.Second
)

func files(t *testing.T, variable string) []string {
	paths := filepath.SplitList(os.Getenv(variable))
	if len(paths) == 0 {
		t.Skipf("set %s to EasyCrypt files", variable)
	}
	t.Setenv("ECLS_CACHE_DIR", t.TempDir())
	return paths
}

func report(t *testing.T, work string, own time.Duration, baseline string, theirs time.Duration) {
	t.Logf("%-58s %7.2f s   %-20s %7.2f s   ratio %.2f", work, own.Seconds(), baseline, theirs.Seconds(), own.Seconds()/theirs.Seconds())
}

// medians runs the two in turn, so that a change in the machine's speed meets both.
func medians(own, theirs func(round int) time.Duration) (time.Duration, time.Duration) {
	var owns, others []time.Duration
	for round := range repeats {
		owns, others = append(owns, own(round)), append(others, theirs(round))
		if owns[0]+others[0] > longRound {
			break
		}
	}
	slices.Sort(owns)
	slices.Sort(others)
	return owns[len(owns)/2], others[len(others)/2]
}

// feed times a bare checker on the text up to end, with every proof before upTo admitted.
func (s *subject) feed(t *testing.T, upTo *compiler.Proof, end int) time.Duration {
	var edits []compiler.Edit
	for _, proof := range s.src.Proofs {
		if proof.Start < upTo.Start && proof.Ending == compiler.EndQed {
			edit := compiler.Edit{Span: proof.Body(), Text: " admitted."}
			if proof.Inline {
				edit.Text = ". admitted."
			}
			edits = append(edits, edit)
		}
	}
	spine := compiler.NewSource(s.src.Text[:end]).Apply(edits...).Text
	fed := run(t, "pragma silent.\n"+spine+"\n", append([]string{ectest.Live(t), "cli", "-emacs", "-timeout", proverTimeout}, s.flags...)...)
	if _, message, failed := strings.Cut(fed.output, "[error-"); failed {
		t.Fatalf("the baseline fails: %.300s", message)
	}
	return fed.elapsed
}

// TestColdStart opens each file of $BENCH_OPEN as an editor does, and asks for the goal of its last lemma.
func TestColdStart(t *testing.T) {
	for _, file := range files(t, "BENCH_OPEN") {
		s := copyOf(t, file)
		last := &s.src.Proofs[len(s.src.Proofs)-1]
		own, theirs := medians(
			func(int) time.Duration { return s.openToGoal(t, last.Statement.End) },
			func(int) time.Duration { return s.feed(t, last, last.Statement.End) })
		report(t, s.name+": open to the last goal", own, "the spine alone", theirs)
	}
}

func (s *subject) openToGoal(t *testing.T, offset int) time.Duration {
	started := time.Now()
	timeout, _ := strconv.Atoi(proverTimeout)
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.Live(t), IncludeDirs: s.flags[1:2], Provers: provers(), Timeout: timeout, Interactive: true, NoCache: true})
	defer bridge.Close()
	src := compiler.NewSource(s.src.Text)
	document := bridge.Open(s.path, src, 1, nil)
	document.Focus(offset)
	state, err := document.At(t.Context(), src, offset)
	if err != nil {
		t.Fatal(err)
	}
	if goals, err := state.Goals(t.Context()); len(goals) != 1 {
		t.Fatalf("%d goals, %v", len(goals), err)
	}
	return time.Since(started)
}

// TestCheck runs `ecls check` on each file of $BENCH_CHECK: cold, unchanged, and after an edit to its last proof block.
func TestCheck(t *testing.T) {
	for _, file := range files(t, "BENCH_CHECK") {
		s := copyOf(t, file)
		cold, batch := medians(func(int) time.Duration { return s.checkCold(t) }, func(int) time.Duration { return s.passing(t, s.compile(t)) })
		report(t, s.name+": check, cold", cold, "easycrypt compile", batch)
		unchanged, _ := medians(func(int) time.Duration { return s.check(t).elapsed }, func(int) time.Duration { return 0 })
		report(t, s.name+": check, nothing changed", unchanged, "easycrypt compile", batch)

		index := len(s.src.Proofs) - 1
		for s.src.Proofs[index].Inline || s.src.Proofs[index].Ending != compiler.EndQed {
			index--
		}
		own, theirs := medians(func(int) time.Duration {
			at := s.src.Proofs[index].Tactics()[0].Start
			s.save(t, s.src.Edit(compiler.Span{Start: at, End: at}, "idtac. "))
			return s.check(t).elapsed
		}, func(int) time.Duration { return s.feed(t, &s.src.Proofs[index], s.src.Proofs[index].End) })
		report(t, s.name+": check, one proof edited", own, "spine and that proof", theirs)
	}
}

// TestTwoCores shows the most that a second checker can gain on this machine, with the first file of $BENCH_PROJECT.
func TestTwoCores(t *testing.T) {
	s := copyOf(t, files(t, "BENCH_PROJECT")[0])
	together, inTurn := medians(func(int) time.Duration {
		started := time.Now()
		var both sync.WaitGroup
		both.Go(func() { s.compile(t) })
		both.Go(func() { s.compile(t) })
		both.Wait()
		return time.Since(started)
	}, func(int) time.Duration { return s.compile(t).elapsed + s.compile(t).elapsed })
	report(t, s.name+": easycrypt compile, twice at once", together, "twice in turn", inTurn)
}

// TestProject checks the files of $BENCH_PROJECT cold, in one folder.
func TestProject(t *testing.T) {
	folder := &subject{name: "the folder", path: t.TempDir()}
	var members []*subject
	for _, file := range files(t, "BENCH_PROJECT") {
		s := copyOf(t, file)
		s.path, folder.flags = filepath.Join(folder.path, s.name), s.flags
		s.save(t, s.src)
		members = append(members, s)
	}
	own, theirs := medians(func(int) time.Duration { return folder.checkCold(t) }, func(int) (sum time.Duration) {
		for _, s := range members {
			sum += s.passing(t, s.compile(t))
		}
		return sum
	})
	report(t, fmt.Sprint(len(members), " files: check, cold"), own, "easycrypt compile", theirs)
}

// checkCold checks with no verdict stored.
func (s *subject) checkCold(t *testing.T) time.Duration {
	if err := os.RemoveAll(filepath.Join(ecbridge.CacheDir(), "verdicts")); err != nil {
		t.Fatal(err)
	}
	return s.passing(t, s.check(t))
}

func (s *subject) passing(t *testing.T, o outcome) time.Duration {
	if o.status != 0 {
		t.Fatalf("%s does not pass here, so its times cannot be compared:\n%s", s.name, o.output[max(len(o.output)-500, 0):])
	}
	return o.elapsed
}

// TestScale checks generated files of one size and of ten times that.
func TestScale(t *testing.T) {
	t.Setenv("ECLS_CACHE_DIR", t.TempDir())
	for _, sizes := range [][2][2]int{{{1, 300}, {1, 3000}}, {{10, 20}, {100, 20}}} {
		var cold, warm [2]outcome
		for i, size := range sizes {
			s := generated(t, size[0], size[1])
			if cold[i], warm[i] = s.check(t), s.check(t); cold[i].status != 0 {
				t.Fatal(cold[i].output)
			}
		}
		t.Logf("%v to %v [files, lemmas in each]: cold %.2f to %.2f s (x%.1f), unchanged %.2f to %.2f s (x%.1f) in %d to %d MB",
			sizes[0], sizes[1], cold[0].elapsed.Seconds(), cold[1].elapsed.Seconds(), cold[1].elapsed.Seconds()/cold[0].elapsed.Seconds(),
			warm[0].elapsed.Seconds(), warm[1].elapsed.Seconds(), warm[1].elapsed.Seconds()/warm[0].elapsed.Seconds(), warm[0].peak>>20, warm[1].peak>>20)
	}
}

func generated(t *testing.T, files, lemmas int) *subject {
	dir := t.TempDir()
	for file := range files {
		var text strings.Builder
		for lemma := range lemmas {
			fmt.Fprintf(&text, "lemma l%d_%d (p q : bool) : p => q => p /\\ q.\nproof.\nmove=> hp hq.\nsplit.\n+ exact hp.\nexact hq.\nqed.\n\n", file, lemma)
		}
		(&subject{path: filepath.Join(dir, fmt.Sprintf("F%d.ec", file))}).save(t, compiler.NewSource(text.String()))
	}
	return &subject{path: dir}
}
