package ecbridge_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// buffer is an open document.
type buffer struct {
	*ecbridge.Document
	t       *testing.T
	src     *compiler.Source
	version int
	changed chan struct{}
}

func (p *project) open(text string) *buffer {
	b := &buffer{t: p.t, src: compiler.NewSource(text), changed: make(chan struct{}, 1)}
	b.Document = p.Open(p.path("Main.ec"), b.src, 0, func() {
		select {
		case b.changed <- struct{}{}:
		default:
		}
	})
	return b
}

func (b *buffer) replace(old, text string) {
	at := strings.Index(b.src.Text, old)
	b.src, b.version = b.src.Edit(compiler.Span{Start: at, End: at + len(old)}, text), b.version+1
	b.Update(b.src, b.version)
}

func (b *buffer) final() *ecbridge.Report {
	report, err := b.Wait(b.t.Context())
	must(b.t, err)
	return report
}

func (b *buffer) await(condition func(*ecbridge.Report) bool) {
	for !condition(b.Report()) {
		<-b.changed
	}
}

func (b *buffer) after(text string) (compiler.Prober, error) {
	return b.At(b.t.Context(), b.src, strings.Index(b.src.Text, text)+len(text))
}

const pair = `op p : bool.
lemma a : p => p /\ p. proof. move=> h. split. exact h. assumption. qed.
lemma b : true. proof. trivial. qed.
`

func TestAnEditRechecksItsBlockFromThereOn(t *testing.T) {
	t.Parallel()
	program, log := wrapped(t, "")
	b := newProjectWith(t, ecbridge.Options{EasyCrypt: program}).open(pair)
	expect(t, b.final(), "a:proved b:proved")
	b.replace("assumption", "by assumption")
	expect(t, b.final(), "a:proved b:proved")
	if countIn(log, "started") != 1 || countIn(log, "op p") != 1 || countIn(log, "trivial") != 1 {
		t.Error("work was done again")
	}
	b.replace("op p : bool", "op p : bool = true")
	if expect(t, b.final(), "a:proved b:proved"); countIn(log, "trivial") != 2 {
		t.Error("an edit to a declaration did not recheck what follows")
	}
}

func TestAChangeOnDiskRechecksWhatRequiresIt(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("Deep.ec", "op x = true.")
	p.write("Lib.ec", "require export Deep.")
	b := p.open("require import Lib.\nlemma a : x by done.")
	expect(t, b.final(), "a:proved")
	p.write("Deep.ec", "op x = false.")
	p.FileChanged(p.path("Deep.ec"))
	expect(t, b.final(), "a:failed", "error 2 by done.")

	p.write("Deep.ec", "op x = true.") // This time nobody tells ecls.
	b.await(func(r *ecbridge.Report) bool { return statuses(r) == "a:proved" })
}

func TestALimitChecksOnlyAsFarAsAsked(t *testing.T) {
	t.Parallel()
	b := newProject(t).open(strings.Replace(pair, "exact h", "split", 1))
	b.final()
	b.Limit(strings.Index(pair, "exact"))
	expect(t, b.final(), "a:unchecked b:unchecked[a]")
	b.Limit(-1)
	expect(t, b.final(), "a:failed b:proved[a]", "error 2 split.")
}

func TestStatesAreValues(t *testing.T) {
	t.Parallel()
	b, ctx := newProject(t).open(pair), t.Context()
	defer b.final()
	start, err := b.after("move=> h.")
	must(t, err)
	split, err := start.Try(ctx, "split")
	must(t, err)
	if len(split.Goals) != 2 || !strings.Contains(split.Goals[0], "h: p") || !strings.HasSuffix(split.Goals[1], "-\np") {
		t.Fatalf("got %q", split.Goals)
	}
	closed, err := split.After.Try(ctx, "exact h. print p. exact h.")
	if err != nil || !closed.Accepted || len(closed.Goals) != 0 || !strings.Contains(closed.Messages[0], "op p : bool") {
		t.Errorf("got %+v, %v", closed, err)
	}
	if step, ok := split.After.Previous(); !ok || step.Before.ID() != start.ID() {
		t.Errorf("got %+v", step)
	}
	for text, blamed := range map[string]string{"idtac. pose x := (* é *) g.": "g", "qed.": "qed", "pragma Proofs:weak.": "pragma", `why3 "f".`: "why3"} {
		if refused, err := start.Try(ctx, text); err != nil || refused.Accepted || text[refused.ErrorSpan.Start:refused.ErrorSpan.End] != blamed {
			t.Errorf("%s: got %+v, %v", text, refused, err)
		}
	}
	if goals, err := start.Goals(ctx); err != nil || len(goals) != 1 {
		t.Errorf("trying changed the state: %q, %v", goals, err)
	}

	broken := compiler.NewSource(strings.Replace(pair, "split", "left", 1))
	_, err = start.In(ctx, broken, strings.Index(broken.Text, "assumption"))
	if rejection, ok := errors.AsType[*compiler.Rejection](err); !ok || broken.Slice(rejection.Sentence.Span) != "left." || rejection.Before.ID() != start.ID() {
		t.Errorf("got %v", err)
	}
}

func TestAnyEditsEndAsAFreshOpenDoes(t *testing.T) {
	t.Parallel()
	checker := ectest.Live(t)
	edited := newProjectWith(t, ecbridge.Options{EasyCrypt: checker, Jobs: 2, NoCache: true})
	pieces := rapid.SampledFrom([]string{
		"", "", " ", "\n", ".", "(*", "*)", " split. ", " admit. ", " qed. ", " abort. ", "op q = true. ", "lemma c : p. ", " hint exact : b. ", "x", "é", "(* c *)",
	})
	edit := rapid.Custom(func(t *rapid.T) compiler.Edit {
		start := rapid.IntRange(0, 3*len(pair)).Draw(t, "start")
		return compiler.Edit{Span: compiler.Span{Start: start, End: start + rapid.IntRange(0, 9).Draw(t, "length")}, Text: pieces.Draw(t, "text")}
	})
	for seed := range 12 {
		b := edited.open(pair + strings.NewReplacer("op p : bool.", "", "lemma ", "lemma x").Replace(pair))
		for i, change := range rapid.SliceOfN(edit, 3, 12).Example(seed) {
			start := change.Span.Start % len(b.src.Text)
			end := min(start+change.Span.End-change.Span.Start, len(b.src.Text))
			b.src = b.src.Edit(compiler.Span{Start: start, End: end}, change.Text)
			if b.Update(b.src, i+1); (i+seed)%3 == 0 {
				b.final()
			}
		}
		got := b.final()
		b.Close()
		fresh := newProjectWith(t, ecbridge.Options{EasyCrypt: checker, NoCache: true})
		fresh.dir, fresh.options.CacheDir = edited.dir, edited.options.CacheDir
		fresh.reopen()
		want := fresh.check(b.src.Text)
		fresh.Close()
		if diff := cmp.Diff(want.Diagnostics, got.Diagnostics) + cmp.Diff(statuses(want), statuses(got)); diff != "" {
			t.Errorf("seed %d, text %q:\n%s", seed, b.src.Text, diff)
		}
	}
}

func TestARestartEndsIdleCheckers(t *testing.T) {
	t.Parallel()
	program, log := wrapped(t, "")
	b := newProjectWith(t, ecbridge.Options{EasyCrypt: program}).open(pair)
	expect(t, b.final(), "a:proved b:proved")
	group := checkerGroups(t, log)[0]
	b.Restart()
	eventually(func() bool { return groupIsGone(t, group) })
	b.replace("assumption", "by assumption")
	expect(t, b.final(), "a:proved b:proved")
}
