package lemma

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/syntax"
)

func TestWrittenAndPrintedNames(t *testing.T) {
	statement, err := syntax.ParseFormula("forall (x : int), 0 < x => let y = x + 1 in forall (x : bool), p x y")
	if err != nil {
		t.Fatal(err)
	}
	labels := func(s *Signature) (text string) {
		for _, p := range s.Parameters {
			text += fmt.Sprintf("%s %q, ", p.Kind, p.Label())
		}
		return text + s.Conclusion.String()
	}
	if got, want := labels(Written(nil, statement)), `value "x", premise "", let y = x + 1 in forall (x : bool), p x y`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := labels(Printed("l", statement)), `value "x", premise "premise 1", value "x'", p x' (x + 1)`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// fixed gives one answer to every question.
type fixed struct {
	checker.Prober
	text string
	err  error
}

func (fixed) ID() string                     { return "" }
func (fixed) Previous() (checker.Step, bool) { return checker.Step{}, false }

func (f fixed) Try(context.Context, string) (checker.Outcome, error) {
	return checker.Outcome{Messages: []string{f.text}}, f.err
}

func TestAFailedQuestionIsReportedAndAskedAgain(t *testing.T) {
	var cache Cache
	if l := Open(t.Context(), &cache, fixed{err: errors.New("down")}, nil); l.Lemma("same") != nil || len(l.Search("f")) > 0 || l.Err() == nil {
		t.Error("the failure is hidden")
	}
	l := Open(t.Context(), &cache, fixed{text: "(* Far.same *)\nlemma same: f 1.\nlemma near:\n  f 2.\nop f : int -> bool."}, nil)
	if got := l.Lemma("same"); got == nil || got.Statement.String() != "f 1" {
		t.Errorf("got %+v", got)
	}
	if got := l.Search("f"); len(got) != 2 || got[0].Name != "near" || got[1].Name != "Far.same" {
		t.Errorf("got %+v", got)
	}
}
