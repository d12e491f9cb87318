package prover

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/diff"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ectest"
)

var update = flag.Bool("update", false, "ask EasyCrypt what the tapes lack, and rewrite them and the golden files")

// recordingLimit is so long that a busy machine records the same answers as an idle one.
const recordingLimit = 30 * time.Second

// A tape holds EasyCrypt's answers about one file of testdata. Every answer takes the same time, and
// a call that was cut short is a refusal, so nothing that is run on a tape depends on the machine.
// It shows none of the standard library's lemmas.
type tape struct {
	*testing.T
	file        *compiler.File
	known, used map[string]answer
	// session is nil unless the tape is being updated.
	session *ecbridge.Session
	grew    bool
}

type answer struct {
	Question string   `json:"q"`
	Error    string   `json:"error,omitempty"`
	Goals    []string `json:"goals,omitempty"`
	Messages []string `json:"messages,omitempty"`
}

func openTape(t *testing.T, path string) *tape {
	src := source.New(read(t, path))
	tp := &tape{T: t, file: compiler.NewWorkspace().File(path, src, compiler.LoadPath{}), known: map[string]answer{}, used: map[string]answer{}}
	recorded, _ := os.ReadFile(strings.TrimSuffix(path, ".ec") + ".tape") // Without one, every answer is missing.
	for line := range bytes.Lines(recorded) {
		var a answer
		if err := json.Unmarshal(line, &a); err != nil {
			t.Fatal(err)
		}
		tp.known[a.Question] = a
	}
	if *update {
		bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.Live(t), CacheDir: t.TempDir()})
		t.Cleanup(bridge.Close)
		tp.session = bridge.Session(t.TempDir()+"/Test.ec", src)
	}
	return tp
}

// expect compares what transcribe writes with the file's golden file.
func (tp *tape) expect(transcribe func() string) {
	base := strings.TrimSuffix(tp.file.Path, ".ec")
	got := transcribe()
	if !*update {
		if changes := diff.Diff(base+".golden", []byte(read(tp.T, base+".golden")), "now", []byte(got)); changes != nil {
			tp.Errorf("%s\nIf that is meant, run this test with -update.", changes)
		}
		return
	}
	// A pass that waited for the checker may have run out of time where a replay does not.
	for tp.grew {
		tp.grew, tp.used = false, map[string]answer{}
		tp.file = compiler.NewWorkspace().File(tp.file.Path, tp.file.Source, compiler.LoadPath{}) // It has forgotten what was printed.
		got = transcribe()
	}
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	encoder.SetEscapeHTML(false)
	var err error
	for _, question := range slices.Sorted(maps.Keys(tp.used)) {
		err = errors.Join(err, encoder.Encode(tp.used[question]))
	}
	if err := errors.Join(err, os.WriteFile(base+".tape", lines.Bytes(), 0o644), os.WriteFile(base+".golden", []byte(got), 0o644)); err != nil {
		tp.Fatal(err)
	}
}

func (tp *tape) answer(state, text string, ask func() (checker.Outcome, error)) answer {
	question := fmt.Sprintf("%s %.40s", digest(state+text), text)
	a, isKnown := tp.known[question]
	if !isKnown {
		if tp.session == nil {
			tp.Fatalf("the tape has no answer to %q: run this test with -update", text)
		}
		outcome, err := ask()
		if err != nil {
			tp.Fatal(err)
		}
		a = answer{Question: question, Goals: outcome.Goals, Messages: outcome.Messages}
		if !outcome.Accepted {
			a = answer{Question: question, Error: fmt.Sprintf("refused: %.120s", outcome.Error)}
		} else if isQuery(text) {
			a.Goals = nil
		}
		if strings.HasPrefix(text, "search") || strings.HasPrefix(text, "smt selected") {
			a.Messages = tp.ownOnly(a.Messages)
		}
		tp.known[question], tp.grew = a, true
	}
	tp.used[question] = a
	return a
}

var listedLemma = regexp.MustCompile(`(?m)^(?:\(\* .*\n)?(?:lemma|axiom) (?:nosmt )?([\w']+).*(?:\n .*)*`)

// ownOnly leaves the standard library's lemmas out of a list.
func (tp *tape) ownOnly(messages []string) (kept []string) {
	isForeign := func(name string) bool {
		return tp.file.Scope(len(tp.file.Source.Text)).Lookup(compiler.DeclLemma, name) == nil
	}
	text := strings.Join(messages, "\n")
	if _, names, found := strings.Cut(text, "selected lemmas:"); found {
		return []string{"selected lemmas: " + strings.Join(slices.DeleteFunc(strings.Fields(names), isForeign), " ")}
	}
	for _, found := range listedLemma.FindAllStringSubmatch(text, -1) {
		if !isForeign(found[1]) {
			kept = append(kept, found[0])
		}
	}
	return kept
}

func digest(text string) string { return fmt.Sprintf("%.5x", sha256.Sum256([]byte(text))) }

func isQuery(text string) bool {
	return strings.HasPrefix(text, "print ") || strings.HasPrefix(text, "search ")
}

// task returns the start of a lemma's proof.
func (tp *tape) task(proof *source.Proof) Task {
	s := &taped{tape: tp, id: proof.Name, lemma: proof.Name}
	s.live = sync.OnceValues(func() (checker.Prober, error) { return tp.session.At(tp.Context(), proof.Statement.End) })
	s.goals = tp.answer(s.id, "(goals)", func() (outcome checker.Outcome, err error) {
		at, err := s.live()
		if outcome.Accepted = err == nil; outcome.Accepted {
			outcome.Goals, err = at.Goals(tp.Context())
		}
		return outcome, err
	}).Goals
	return Task{File: tp.file, Offset: proof.Statement.End, At: s}
}

// taped is a state of the checker on a tape.
type taped struct {
	checker.Prober
	tape      *tape
	id, lemma string
	goals     []string
	previous  checker.Step
	live      func() (checker.Prober, error)
}

func (s *taped) ID() string                              { return s.id }
func (s *taped) Goals(context.Context) ([]string, error) { return s.goals, nil }
func (s *taped) Previous() (checker.Step, bool)          { return s.previous, s.previous.Before != nil }

func (s *taped) Try(ctx context.Context, text string) (checker.Outcome, error) {
	ask := func(limit time.Duration) (checker.Outcome, error) {
		at, err := s.live()
		if err != nil {
			return checker.Outcome{}, err
		}
		return at.Try(checker.WithLimit(s.tape.Context(), limit), text)
	}
	state, question := s.id, strings.TrimRight(text, " .")
	if isQuery(text) {
		state = s.lemma
	}
	a := s.tape.answer(state, question, func() (checker.Outcome, error) { return ask(recordingLimit) })
	if a.Error != "" {
		return checker.Outcome{Error: a.Error, Elapsed: time.Millisecond}, ctx.Err()
	}
	after := &taped{tape: s.tape, id: digest(s.id + question), lemma: s.lemma, goals: a.Goals, previous: checker.Step{Before: s, Text: text}}
	after.live = sync.OnceValues(func() (checker.Prober, error) {
		outcome, err := ask(0)
		if err == nil && !outcome.Accepted {
			err = fmt.Errorf("EasyCrypt no longer accepts %s: delete the tape", text)
		}
		return outcome.After, err
	})
	return checker.Outcome{Accepted: true, Goals: a.Goals, Messages: a.Messages, Elapsed: 200 * time.Millisecond, After: after}, ctx.Err()
}
