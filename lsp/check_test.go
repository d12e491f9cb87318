package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ecls/lsp/internal/client"
	"ecls/lsp/internal/fake"

	"go.lsp.dev/protocol"
)

const twoLemmas = `lemma first : true /\ true.
proof.
split.
trivial.
trivial.
qed.

lemma second (b : bool) : b => b.
proof.
move=> h.
exact h.
qed.
`

// endless has an smt call that no prover ends before its timeout: 20 pigeons do not fit in 19 holes.
var endless = func() string {
	const pigeons = 20
	var names, premises []string
	for i := range pigeons {
		name := fmt.Sprintf("p%d", i)
		premises = append(premises, fmt.Sprintf("0 < %s < %d", name, pigeons))
		for _, other := range names {
			premises = append(premises, name+" <> "+other)
		}
		names = append(names, name)
	}
	return fmt.Sprintf("require import Int.\nlemma pigeons (%s : int) :\n  %s => false.\nproof.\nmove=> first_fits.\nsmt().\nqed.\n",
		strings.Join(names, " "), strings.Join(premises, " => "))
}()

var longTimeout = fake.Object{"timeout": 600}

// awaitRunning waits until the checker is at work on the text.
func (s *user) awaitRunning(b *fake.Buffer, text string) {
	s.t.Helper()
	line := b.Position(b.Find(text)).Line
	s.Await("a running "+text, func(state *fake.State) bool {
		for _, part := range state.Progress[b.URI].Processing {
			if part.Kind == "running" && part.Range.Start.Line <= line && line <= part.Range.End.Line {
				return true
			}
		}
		return false
	})
}

// rejected gives the line of each error.
func rejected(b *fake.Buffer) (lines []string) {
	for _, found := range b.Diagnostics() {
		if found.Severity == protocol.DiagnosticSeverityError {
			lines = append(lines, strings.Split(b.Text(), "\n")[found.Range.Start.Line])
		}
	}
	return lines
}

func wantRejected(t testing.TB, b *fake.Buffer, want ...string) {
	t.Helper()
	if got := rejected(b); !slices.Equal(got, want) {
		t.Fatalf("got errors on the lines %q, want %q", got, want)
	}
}

func TestAnErrorIsUnderlinedExactlyInEveryEncoding(t *testing.T) {
	for _, encoding := range []string{"utf-8", "utf-16", "utf-32"} {
		s := checked(t, fake.Config{Encoding: encoding})
		b := s.open("A.ec", "lemma l : true.\r\nproof. (* 𝔽 é ∀ *) trivial. qed.\r\n")
		wantRejected(t, b)
		b.Replace("trivial", "left")
		if got := b.Diagnostics(); len(got) != 1 || strings.TrimSuffix(b.Covered(got[0].Range), ".") != "left" {
			t.Errorf("%s: got %v", encoding, got)
		}
	}
}

func TestAnErrorInARequiredFileNamesItsPlace(t *testing.T) {
	for _, capabilities := range []string{fake.Full, fake.Eglot} {
		s := live(t, fake.Config{Capabilities: capabilities})
		s.write("Lib.ec", "\n(* 𝔽 *) op flag = missing.\n")
		found := s.open("A.ec", "require import Lib.\n").Diagnostics()[0]
		if capabilities == fake.Eglot {
			wantText(t, string(found.Message.(protocol.String)), "\nLib.ec:2: ")
		} else if at := found.RelatedInformation[0].Location; string(at.URI) != s.uri("Lib.ec") || at.Range.Start != (protocol.Position{Line: 1, Character: 19}) {
			t.Errorf("got %v", at)
		}
	}
}

func TestNothingWaitsBehindSMT(t *testing.T) {
	s := live(t, fake.Config{Options: longTimeout})
	b := s.open("A.ec", endless+twoLemmas)
	blocked := make(chan error, 1)
	go func() { blocked <- s.Try(t.Context(), "easycrypt/goals", b.At(b.After("smt().")), nil) }()
	s.awaitRunning(b, "smt()")

	for _, method := range []string{"hover", "completion", "definition", "documentSymbol", "codeLens", "codeAction", "inlayHint"} {
		for _, text := range []string{"smt()", "qed", "exact h"} {
			at := b.Position(b.Find(text))
			s.Call("textDocument/"+method, with(b.At(b.Find(text)), "range", protocol.Range{Start: at, End: at}), nil)
		}
	}
	if goals := s.goals(b.At(b.After("split."))).Goals; len(goals) != 2 {
		t.Errorf("got the goals %v", goals)
	}
	s.Await("a progress bar", func(state *fake.State) bool { return state.Heard["$/progress"] > 0 && state.Status == "checking" })

	b.Replace("exact h", "exact/h")
	if err := <-blocked; !errors.Is(err, protocol.ErrContentModified) {
		t.Errorf("the request behind smt got %v", err)
	}
}

func TestInterruptEndsSMTAndTheNextOneWorks(t *testing.T) {
	s := live(t, fake.Config{Options: longTimeout})
	b := s.open("A.ec", endless)
	s.goals(b.At(b.After("move=> first_fits.")))
	s.awaitRunning(b, "smt()")
	// Like a user, it asks again if the first interrupt came between two sentences.
	for errors.Is(s.interruptAndWait(b), context.DeadlineExceeded) {
	}
	if found := b.Diagnostics(); len(found) != 1 {
		t.Fatalf("got %v", found)
	}
	b.Edit(b.Find("0 < p1 <"), b.After("=> false"), "0 < p0 + 1")
	wantRejected(t, b)
	s.Command(client.CommandRestart, fake.Object{}, nil)
	wantRejected(t, b)
}

func (s *user) interruptAndWait(b *fake.Buffer) error {
	s.Command(client.CommandInterrupt, fake.Object{"uri": b.URI}, nil)
	ctx, cancel := context.WithTimeout(s.t.Context(), client.AnswerPatience)
	defer cancel()
	return s.Try(ctx, "textDocument/waitForDiagnostics", fake.Object{"uri": b.URI, "version": b.Version()}, nil)
}
