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
	"ecls/lsp/internal/feature"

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

func TestEveryBrokenProofIsReportedUntilItIsMended(t *testing.T) {
	s := checked(t, fake.Config{})
	b := s.open("A.ec", twoLemmas)
	wantRejected(t, b)
	if state := s.goals(b.At(b.After("split."))); state.Lemma != "first" || len(state.Goals) != 2 || state.Version != 1 {
		t.Errorf("got %+v, want two goals of first", state)
	}
	b.Replace("split", "left")
	wantRejected(t, b, "left.")
	b.Replace("exact h", "split")
	wantRejected(t, b, "left.", "split.")
	if state := s.goals(b.At(b.After("trivial."))); len(state.Goals) != 1 || state.Failure == nil || state.Version != 3 {
		t.Errorf("got %+v, want the goal before the failing step, and that step", state)
	}
	b.Edit(0, len(b.Text()), twoLemmas)
	wantRejected(t, b)
	s.Await("rest", func(state *fake.State) bool {
		progress := state.Progress[b.URI]
		return state.Status == "idle" && progress.TextDocument.Version == 4 && len(progress.Processing) == 0
	})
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

func TestSavingARequiredFileChecksItsUsersAgain(t *testing.T) {
	s := checked(t, fake.Config{Capabilities: fake.Eglot})
	s.write("Lib.ec", "op flag = true.\n")
	b := s.open("A.ec", "require import Lib.\nlemma l : flag.\nproof. by rewrite /flag. qed.\n")
	wantRejected(t, b)
	s.write("Lib.ec", "op flag = false.\n")
	s.Notify("workspace/didChangeWatchedFiles", fake.Object{"changes": []any{fake.Object{"uri": s.uri("Lib.ec"), "type": 2}}})
	wantRejected(t, b, "proof. by rewrite /flag. qed.")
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

func TestQueriesAndTriesLeaveTheBufferAlone(t *testing.T) {
	s := checked(t, fake.Config{})
	b := s.open("A.ec", twoLemmas)
	wantRejected(t, b)
	query := func(kind, text string) (result feature.QueryResult) {
		s.Call("easycrypt/query", with(with(b.At(b.After("move=> h.")), "kind", kind), "text", text), &result)
		return result
	}
	wantText(t, query("print", "first.").Output, `true /\ true`)
	wantText(t, query("locate", "first").Output, "- first")
	if result := query("search", "("); result.Accepted || result.Output == "" {
		t.Errorf("got %+v", result)
	}
	state := s.goals(with(b.At(b.After("proof.")), "try", "split"))
	if len(state.Goals) != 1 || !state.Preview.Accepted || len(state.Preview.Goals) != 2 {
		t.Errorf("got %+v", state)
	}

	s.Command(client.CommandShow, with(b.Place(b.After("move=> h.")), "kind", "goals"), nil)
	var shown string
	s.Await("a document", func(state *fake.State) bool {
		if len(state.Shown) > 0 {
			shown = state.Shown[0]
		}
		return shown != ""
	})
	wantText(t, readURI(t, shown), "h: b")
	if b.Version() != 1 {
		t.Errorf("the buffer is now:\n%s", b.Text())
	}
}

func TestInsertPutsATacticWhereTheStateHolds(t *testing.T) {
	s := static(t, fake.Config{})
	b := s.open("A.ec", "lemma l : true /\\ true.\nproof.\n  split.\nqed.\n")
	insertion := with(b.Place(b.After("split.")), "text", "trivial.")
	s.Command(client.CommandInsert, with(insertion, "version", 1), nil)
	s.Await("the edit", func(state *fake.State) bool { return state.Heard["workspace/applyEdit"] == 1 })
	wantText(t, b.Text(), "  split.\n  trivial.\nqed.")
	s.wantError("workspace/executeCommand", commandCall(client.CommandInsert, insertion), protocol.CodeContentModified, "")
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

func TestManualModeChecksOnlyAsFarAsAsked(t *testing.T) {
	s := checked(t, fake.Config{Options: fake.Object{"checkMode": "manual"}})
	b := s.open("A.ec", strings.Replace(twoLemmas, "exact h", "right", 1))
	wantChecked := func(last string, errors ...string) {
		t.Helper()
		wantRejected(t, b, errors...)
		var progress fake.FileProgress
		s.Inspect(func(state *fake.State) { progress = state.Progress[b.URI] })
		if got := b.Covered(*progress.Checked); !strings.HasSuffix(got, last) || last == "" && got != "" {
			t.Fatalf("the checked part is %q, want it to end in %q", got, last)
		}
	}
	step := func(name string) { s.Command(name, fake.Object{"uri": b.URI}, nil) }
	wantChecked("")
	step(client.CommandBack)
	step(client.CommandNext)
	wantChecked("true.")
	s.Command(client.CommandToCursor, b.Place(b.After("trivial.\ntri")), nil)
	wantChecked("split.\ntrivial.")
	step(client.CommandBack)
	wantChecked("split.")
	if state := s.goals(b.At(len(b.Text()))); len(state.Goals) != 2 || b.Offset(state.Position) != b.After("split.") {
		t.Errorf("got %+v, want the goals at the end of the checked part", state)
	}
	step(client.CommandToEnd)
	wantChecked("move=> h.", "right.")
	b.Replace("right", "exact h")
	wantChecked("move=> h.")
	b.Replace("split", "left")
	wantChecked("proof.")

	step(client.CommandSetMode)
	wantRejected(t, b, "left.")
	s.Await("continuous mode", func(state *fake.State) bool { return state.Progress[b.URI].Mode == "continuous" })
}
