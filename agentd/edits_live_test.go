package agentd

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// editing is testdata/Edits.ec with comments all over it, and the checker as the judge of each edit.
type editing struct {
	*fixture
	dice
}

func (e editing) check(text string) *ecbridge.Report {
	return must(e.bridge.Check(e.t.Context(), e.path, compiler.NewSource(text)))
}

// judge fails if an edit has lost text, or if the file checks less far than it did.
func (e editing) judge(after string) {
	e.t.Helper()
	wantNothingLost(e.t, e.text, after)
	count := func(text string) (proved, errors int) {
		report := e.check(text)
		return len(slices.DeleteFunc(slices.Clone(report.Lemmas), func(l ecbridge.Lemma) bool { return l.Status != ecbridge.Proved })),
			len(slices.DeleteFunc(slices.Clone(report.Diagnostics), func(d compiler.Diagnostic) bool { return d.Severity != compiler.SeverityError }))
	}
	proved, errors := count(e.text)
	if provedNow, errorsNow := count(after); provedNow < proved || errorsNow > errors {
		e.t.Fatalf("%d proved and %d errors became %d and %d in\n%s", proved, errors, provedNow, errorsNow, strings.ReplaceAll(after, "\r", "\n"))
	}
}

// word is the last place of a token.
func (e editing) word(text string) compiler.Span {
	tokens := slices.DeleteFunc(compiler.Lex(e.text), func(token compiler.Token) bool { return token.Text != text })
	return tokens[len(tokens)-1].Span
}

// misspell damages one word, and returns its place.
func (e editing) misspell() int {
	word := e.word(pick(e.dice, "size_rev", "revK", "cats0", "wp", "hq"))
	e.text = e.text[:word.End] + "x" + e.text[word.End:]
	return word.Start
}

func (e editing) search(req Request) string {
	result := e.prove(req)
	if result.Edit == nil {
		e.t.Fatalf("%s: %s", result.Status, result.Reason)
	}
	after := result.Edit.Apply(e.text)
	e.judge(after)
	return after
}

var liveEdits = map[string]func(editing){
	"proof":    func(e editing) { e.search(Request{Lemma: pick(e.dice, "holes", "line", "inl")}) },
	"goal":     func(e editing) { e.search(Request{Mode: ModeGoal, Offset: e.word("admit").Start}) },
	"minimise": func(e editing) { e.search(Request{Mode: ModeMinimize, Offset: e.word("catA").Start}) },
	"minimise nothing": func(e editing) {
		if result := e.prove(Request{Mode: ModeMinimize, Lemma: "twiceE"}); !strings.HasPrefix(result.Reason, "nothing changed") || result.Edit.Apply(e.text) != e.text {
			e.t.Errorf("got %+v", result)
		}
	},
	"repair": func(e editing) {
		if got := e.search(Request{Mode: ModeRepair, Offset: e.misspell()}); !isOneWordApart(e.text, got) {
			e.t.Errorf("more than one word has changed:\n%q\n%q", e.text, got)
		}
	},
	"extract": func(e editing) {
		stall := e.prove(Request{Lemma: "stuck", Budget: 5 * time.Second}).Stall
		if stall == nil || stall.Edit == nil || stall.Goals[0].Lemma == nil {
			e.t.Fatalf("there is no partial proof with a lemma: %+v", stall)
		}
		e.judge(stall.Goals[0].Lemma.Edit.Apply(stall.Edit.Apply(e.text)))
	},
	"fix": func(e editing) {
		e.misspell()
		src := compiler.NewSource(e.text)
		for _, found := range e.check(e.text).Diagnostics {
			for _, fix := range found.Fixes {
				e.judge(src.Apply(src.Revise(fix.Edits...)...).Text)
			}
		}
	},
	"rename": func(e editing) {
		src := compiler.NewSource(e.text)
		file := e.bridge.File(e.t.Context(), e.path, src)
		for range 6 {
			from := pick(e.dice, "twice", "twiceE", "sums", "M", "add", "total", "x", "y", "k", "hp", "s", "three", "hard")
			to := pick(e.dice, "Big", "fresh", "arg", "res", "size", "n", "k", "x", "hq", "total", "sizes", "List", "raise")
			if changes, err := file.Rename(e.t.Context(), e.word(from).Start, to); err == nil && len(changes) == 1 {
				e.t.Logf("%s becomes %s", from, to)
				e.judge(src.Apply(changes[0].Edits...).Text)
			}
		}
	},
}

func isOneWordApart(before, after string) bool {
	edit := compiler.NewSource(before).Narrow(compiler.Edit{Span: compiler.Span{End: len(before)}, Text: after})
	return len(strings.Fields(before[edit.Span.Start:edit.Span.End])) <= 1 && len(strings.Fields(edit.Text)) <= 1
}

func TestNoEditBreaksTheFile(t *testing.T) {
	easycrypt, text := ectest.Live(t), string(must(os.ReadFile("testdata/Edits.ec")))
	for kind, edit := range liveEdits {
		t.Run(kind, func(t *testing.T) {
			e := editing{newFixtureOn(t, easycrypt), diceFor(len(kind))}
			e.text = e.sprinkle(text)
			must(0, os.WriteFile(e.path, []byte(e.text), 0o600))
			edit(e)
		})
	}
}
