package lsp

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/text"

	"github.com/google/go-cmp/cmp"
	"github.com/sourcegraph/conc"
	"go.lsp.dev/protocol"
	"go.uber.org/goleak"
)

var (
	soakSteps = flag.Int("soak.steps", 150, "the number of random actions in the soak test")
	soakSeed  = flag.Uint64("soak.seed", 1, "the seed of the soak test")
)

var soakFiles = []struct{ name, text string }{
	{"Lib.ec", "op flag = true.\n\nlemma flag_holds : flag.\nproof.\nby rewrite /flag.\nqed.\n"},
	{"User.ec", "require import Lib.\n\nlemma both : flag /\\ true.\nproof.\nsplit.\nexact flag_holds.\ntrivial.\nqed.\n\n" + toProve},
	{"Plain.ec", twoLemmas + "\n(* 𝔽 é *)\nlemma middle (b : bool) : b \\/ !b.\nproof.\nsmt().\nqed.\n"},
}

var soakInsertions = []string{
	"trivial.\n", "split.\n", "smt().\n", "admit.\n", "move=> x.\n", "qed.\n", "abort.\n", "proof.\n", "op q = false.\n",
	"lemma extra : true.\nproof. trivial. qed.\n", "print flag.\n", "(*", "*)", "(* 𝔽 *)", ".", ";", " ", "\n", "\"", "é", "x",
}

// A soak is a user who does everything at random, and never waits.
type soak struct {
	*user
	random  *rand.Rand
	buffers []*fake.Buffer
	// pick is never edited. Its verdict follows the disk alone.
	pick   *fake.Buffer
	pids   string
	asking conc.WaitGroup
	done   map[string]int
}

// TestSoak checks that no sequence of edits, changes on disk, cancellations, searches and crashes
// leaves a trace: `make soak` runs it at length. Without EasyCrypt it runs on the toy.
func TestSoak(t *testing.T) {
	pids, program := filepath.Join(t.TempDir(), "pids"), filepath.Join(t.TempDir(), "easycrypt")
	script := fmt.Sprintf("#!/bin/sh\n[ \"$1\" = cli ] && echo $$ >>'%s'\nexec %s \"$@\"\n", pids, soakChecker(t))
	if err := ectest.WriteProgram(program, script); err != nil {
		t.Fatal(err)
	}
	goroutines := goleak.IgnoreCurrent()
	s := &soak{
		user:   start(t, ecbridge.Options{EasyCrypt: program, CacheDir: t.TempDir()}, fake.Config{}),
		random: rand.New(rand.NewPCG(*soakSeed, 0)), pids: pids, done: map[string]int{},
	}
	for _, file := range soakFiles {
		s.buffers = append(s.buffers, s.open(file.name, file.text))
	}
	s.layOutChoices()
	// The search for a missing name indexes the library files that spell it, which then stay. Nearly all spell this one.
	lost := s.open("Lost.ec", "op a = re.\n")
	lost.Diagnostics()
	lost.Close()
	const stages = 5
	var heaps []float64
	var rested float64
	for stage := range stages {
		for range *soakSteps / stages {
			s.act()
		}
		s.settle()
		s.judge(0)
		if heaps = append(heaps, liveHeap()); *soakSteps >= 1000 || stage == stages-1 {
			s.compareWithAFreshServer(program)
		}
		if stage == 0 {
			rested = s.rest(math.Inf(1))
		}
	}
	final := s.rest(rested + restingSlack)
	t.Logf("seed %d: %v; live heap in MB after each fifth: %.1f; at rest %.1f after the first and %.1f after the last",
		*soakSeed, s.done, heaps, rested, final)
	if slices.Max(heaps) > heaps[0]+workingSlack || final > rested+restingSlack {
		t.Error("the heap grew")
	}

	s.Call("shutdown", nil, nil)
	if left := s.checkers(); len(left) > 0 {
		t.Errorf("the checkers %v outlive the shutdown", left)
	}
	s.Notify("exit", nil)
	if err := s.Exited(); err != nil {
		t.Error(err)
	}
	goleak.VerifyNone(t, goroutines)
}

// The heap's growth, in MB, however many steps there are. At work, the caches fill up to their bounds.
const (
	workingSlack = 32
	restingSlack = 3
)

func soakChecker(t *testing.T) (command string) {
	if ectest.Tier() == ectest.TierLive {
		return "'" + ectest.Live(t) + "'"
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return "env " + toyVariable + "=1 '" + self + "'"
}

// rest returns the live heap with every file closed and every cache emptied, and opens the files again.
func (s *soak) rest(expected float64) float64 {
	s.Command(client.CommandRestart, nil, nil)
	for _, b := range s.buffers {
		b.Diagnostics()
		b.Close()
	}
	s.pick.Close()
	heap := heapOnceBelow(expected)
	for file, b := range s.buffers {
		s.buffers[file] = s.Open(b.URI, b.Text())
	}
	s.pick = s.Open(s.pick.URI, pickText)
	return heap
}

func (s *soak) act() {
	actions := []struct {
		name   string
		weight int
		do     func(file int)
	}{
		{"changes on disk", 12, s.changeDisk},
		{"judgements", 4, s.judge},
		{"edits", 40, s.edit},
		{"restorations", 10, func(file int) { s.buffers[file].Rewrite(func(string) string { return soakFiles[file].text }) }},
		{"requests", 18, s.ask},
		{"waits", 8, func(file int) { s.buffers[file].Diagnostics() }},
		{"searches", 2, s.prove},
		{"cancellations", 1, func(int) { s.Command(client.CommandCancel, nil, nil) }},
		{"saves", 2, s.save},
		{"reopenings", 1, s.reopen},
		{"kills", 2, s.kill},
	}
	roll := s.random.IntN(100)
	for _, action := range actions {
		if roll -= action.weight; roll < 0 {
			s.done[action.name]++
			action.do(s.random.IntN(len(s.buffers)))
			return
		}
	}
}

func (s *soak) edit(file int) {
	s.buffers[file].Rewrite(func(text string) string {
		separator := []string{"\n", "\n", ""}[s.random.IntN(3)]
		parts := strings.SplitAfter(text+"\n", separator)
		at := s.random.IntN(len(parts))
		if s.random.IntN(2) == 0 {
			parts[at] = ""
		} else {
			parts[at] += soakInsertions[s.random.IntN(len(soakInsertions))]
		}
		return strings.TrimSuffix(strings.Join(parts, ""), "\n")
	})
}

func (s *soak) somewhere(file int) protocol.Position {
	return protocol.Position{Line: s.random.Uint32N(uint32(strings.Count(s.buffers[file].Text(), "\n") + 1)), Character: s.random.Uint32N(12)}
}

// ask sends a request, and cancels it if the answer takes longer than a moment.
func (s *soak) ask(file int) {
	method := []string{
		"easycrypt/goals", "easycrypt/goals", "textDocument/hover", "textDocument/completion", "textDocument/codeAction",
		"textDocument/inlayHint", "textDocument/codeLens", "textDocument/references", "textDocument/semanticTokens/full",
	}[s.random.IntN(9)]
	params := fake.Object{"uri": s.buffers[file].URI, "position": s.somewhere(file), "resources": true, "try": "smt()"}
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Duration(s.random.IntN(300))*time.Millisecond)
	s.asking.Go(func() {
		defer cancel()
		_ = s.Try(ctx, method, params, nil) // Being cancelled or outdated is no fault, and a panic is logged.
	})
}

func (s *soak) prove(file int) {
	name := []string{client.CommandProve, client.CommandProveGoal, client.CommandRepair}[s.random.IntN(3)]
	argument := fake.Object{"uri": s.buffers[file].URI, "position": s.somewhere(file), "budget": 1}
	_ = s.Try(s.t.Context(), "workspace/executeCommand", commandCall(name, argument), nil) // There may be no lemma there.
}

func (s *soak) save(file int) {
	s.write(soakFiles[file].name, s.buffers[file].Text())
	s.Notify("textDocument/didSave", s.buffers[file].Whole())
}

func (s *soak) reopen(file int) {
	s.buffers[file].Close()
	s.buffers[file] = s.Open(s.buffers[file].URI, s.buffers[file].Text())
}

// kill then waits: a sentence during which two checkers die in a row is rightly blamed for that.
func (s *soak) kill(int) {
	if checkers := s.checkers(); len(checkers) > 0 {
		_ = syscall.Kill(checkers[s.random.IntN(len(checkers))], syscall.SIGKILL) // It may have just ended.
	}
	for _, b := range append(slices.Clone(s.buffers), s.pick) {
		b.Diagnostics()
	}
}

// checkers lists the checkers that this test started and that still run, as its own children.
func (s *soak) checkers() (alive []int) {
	started, _ := os.ReadFile(s.pids)
	listing, err := exec.CommandContext(s.t.Context(), "ps", "-A", "-o", "pid=", "-o", "ppid=").Output()
	if err != nil {
		s.t.Fatal(err)
	}
	for pair := range slices.Chunk(strings.Fields(string(listing)), 2) {
		if pid, _ := strconv.Atoi(pair[0]); pair[1] == strconv.Itoa(os.Getpid()) && slices.Contains(strings.Fields(string(started)), pair[0]) {
			alive = append(alive, pid)
		}
	}
	return alive
}

// settle waits until nothing is left that could change a buffer or its diagnostics.
func (s *soak) settle() {
	s.asking.Wait()
	s.Command(client.CommandCancel, nil, nil)
	var runs []struct {
		Run string `json:"run"`
	}
	s.Call("easycrypt/runs", nil, &runs)
	for _, run := range runs {
		s.Await("the end of a run", func(state *fake.State) bool { return state.Runs[run.Run].Report != "" })
	}
	for file, b := range s.buffers {
		s.save(file)
		b.Diagnostics()
	}
}

func (s *soak) compareWithAFreshServer(program string) {
	fresh := start(s.t, ecbridge.Options{EasyCrypt: program, NoCache: true}, fake.Config{Root: s.dir})
	describe := func(d protocol.Diagnostic) string {
		if words := toyError.FindString(fmt.Sprint(d.Message)); words != "" {
			return words // The explanation around them has a time limit, which a busy machine can miss.
		}
		return fmt.Sprint(d.Range, d.Severity, d.Code, d.Message)
	}
	for _, b := range s.buffers {
		want := text.Each(fresh.Open(b.URI, b.Text()).Diagnostics(), describe)
		if diff := cmp.Diff(want, text.Each(b.Diagnostics(), describe)); diff != "" {
			s.t.Errorf("seed %d: the diagnostics differ from those of a fresh open (-fresh +soaked):\n%s\nin:\n%s", *soakSeed, diff, b.Text())
		}
	}
	fresh.Call("shutdown", nil, nil)
	fresh.Notify("exit", nil)
	if err := fresh.Exited(); err != nil {
		s.t.Error(err)
	}
}
