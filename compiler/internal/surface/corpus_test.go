//go:build corpus

package surface_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/ecbridge"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
	"ecls/internal/ectest"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
	"ecls/internal/sourcefile"
)

// TestCorpusState replays every proof of the corpus, and compares what the passes say with what its author did next.
// With TALLY=FILE and FOR=DURATION it starts no proof after that long, and the next run with that file goes on from there.
func TestCorpusState(t *testing.T) {
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.Live(t), Provers: corpusProvers(), CacheDir: t.TempDir(), NoCache: true})
	defer bridge.Close()
	allowed, err := time.ParseDuration(cmp.Or(os.Getenv("FOR"), "1000h"))
	if err != nil {
		t.Fatalf("FOR: %v", err)
	}
	f, stop := resume(t, os.Getenv("TALLY")), time.Now().Add(allowed)
	for _, path := range corpusFiles(t) {
		saved, err := sourcefile.Read(path)
		if err != nil {
			t.Log(err)
			continue
		}
		src := source.New(saved.Text)
		if f.Done[path] == len(src.Proofs) {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			session := bridge.Session(path, src)
			defer session.Close()
			r := replay{T: t, figures: f, file: bridge.File(t.Context(), path, src), bridge: bridge, session: session}
			r.run(stop)
			t.Logf("so far: parsed %v, live %v, accepted %v, restored %v", f.Parsed, f.LiveAny, f.Accepted, f.Restored)
		})
		if time.Now().After(stop) {
			t.Skip("the time is up: run again with the same TALLY to go on")
		}
	}
	f.report(t)
}

func corpusProvers() []string { return strings.Fields(cmp.Or(os.Getenv("PROVERS"), "Z3 CVC5")) }

func corpusFiles(t *testing.T) (paths []string) {
	for _, root := range filepath.SplitList(os.Getenv("CORPUS")) {
		if info, err := os.Stat(root); err == nil && !info.IsDir() {
			paths = append(paths, root)
		} else if err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
			if matched, _ := filepath.Match(".ec*", filepath.Ext(name)); matched && !strings.HasSuffix(name, ".eco") {
				paths = append(paths, filepath.Join(root, name))
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	if len(paths) == 0 {
		t.Skip("set CORPUS to a folder of EasyCrypt files")
	}
	return paths
}

type replay struct {
	*testing.T
	*figures
	file    *compiler.File
	bridge  *ecbridge.Bridge
	session *ecbridge.Session
}

func (r replay) where(offset int) string {
	return fmt.Sprintf("%s:%d", r.file.Path, r.file.Source.Lines().Line(offset)+1)
}

func (r replay) run(stop time.Time) {
	warnings, path, proofs := r.file.BindingWarnings(), r.file.Path, r.file.Source.Proofs
	if r.Done[path] == 0 {
		clear(r.Seen)
	}
	for r.Done[path] < len(proofs) && time.Now().Before(stop) {
		proof := &proofs[r.Done[path]]
		r.Done[path]++
		if testing.Short() && !r.namesFact(proof) {
			continue
		}
		reached, err := r.proof(proof)
		if _, rejected := errors.AsType[*compiler.Rejection](err); err != nil && !rejected {
			r.Done[path] = len(proofs)
			r.Skipf("%s: %v", r.where(proof.Start), err)
		}
		r.Replayed.count(err == nil)
		for _, w := range warnings {
			if proof.Start <= w.Span.Start && w.Span.End <= reached {
				r.FalseWarnings++
				r.Errorf("%s: false warning: %s", r.where(w.Span.Start), w.Message)
			}
		}
	}
}

// namesFact reports whether a proof names a lemma about programs or probabilities. With -short, only those are replayed.
func (r replay) namesFact(proof *compiler.Proof) bool {
	scope := r.file.Scope(proof.Statement.End)
	return slices.ContainsFunc(r.file.Source.Tokens(proof.Body()), func(token source.Token) bool {
		d := scope.Lookup(compiler.DeclLemma, token.Text)
		return d != nil && scope.Signature(d) != nil && len(scope.Signature(d).Procedures()) > 0
	})
}

// proof visits the state before each sentence, and returns how far EasyCrypt accepted the proof.
func (r replay) proof(proof *compiler.Proof) (reached int, err error) {
	ctx := r.Context()
	for _, sentence := range proof.Tactics() {
		at, err := r.session.At(ctx, sentence.Start)
		if err != nil {
			return reached, err
		}
		if !testing.Short() {
			r.view(at, sentence.Start)
		}
		if _, outcome, err := tactic.Try(ctx, at, r.file.Source.Command(sentence)); err != nil {
			return reached, err
		} else if !outcome.Accepted {
			return reached, &compiler.Rejection{Message: outcome.Error}
		}
		reached = sentence.End
		parsed := chain.In(r.file.Source, sentence)
		for _, use := range parsed.Uses() {
			r.use(proof, at, parsed, use)
		}
	}
	return reached, nil
}

func (r replay) view(at compiler.Prober, offset int) {
	start := time.Now()
	state, err := compiler.Compile(r.Context(), r.file, offset, at, compiler.CompileOptions{Resources: true})
	elapsed := time.Since(start)
	if err != nil || len(state.Goals) == 0 {
		return
	}
	if elapsed > time.Second {
		r.Logf("%s: the view took %v", r.where(offset), elapsed)
	}
	r.Times = append(r.Times, elapsed)
	r.Sizes = append(r.Sizes, len([]rune(state.Text()))-len([]rune(goal.Trim(state.Goals[0].Text))))
	r.LongestList = max(r.LongestList, len(state.Resources))
	for _, g := range state.Goals {
		if !r.Seen[g.Text] {
			r.Seen[g.Text] = true
			if r.Parsed.count(g.Parsed); !g.Parsed {
				r.Logf("%s: not parsed: %v", r.where(offset), goal.Parse(g.Text).Err)
			}
		}
	}
}

// use measures one fact that a step names, if its conclusion is a judgement or holds a Pr term.
// A fact that only proves a premise of another is no use of its own.
func (r replay) use(proof *compiler.Proof, before compiler.Prober, sentence chain.Sentence, use chain.Use) {
	ctx := r.Context()
	if use.Nested && use.Term == use.Name && !slices.Contains(use.Step.Tactic.Kids, use.Term) {
		return
	}
	relevant, live, status := false, false, "not listed"
	for at := range projection.Inputs(ctx, before, sentence, use.Step) {
		if at, _ = projection.Run(ctx, at, earlierArguments(sentence, use)); at == nil {
			continue
		}
		goals, _ := at.Goals(ctx)
		if len(goals) == 0 {
			continue
		}
		fact := lemma.Open(ctx, &lemma.Cache{}, at, func(string) []string { return nil }).Under(goal.Parse(goals[0])).Lemma(use.Name.Text)
		if fact == nil || !proofir.IsAboutPrograms(fact) {
			continue
		}
		relevant = true
		state, _ := compiler.Compile(ctx, r.file, proof.Statement.End, at, compiler.CompileOptions{Resources: true})
		for _, resource := range state.Resources {
			if r.isSame(resource.Name, use.Name.Text, proof) {
				live, status = resource.Status == compiler.ResourceLive, resource.Reason
			}
		}
		if live {
			break
		}
	}
	if !relevant {
		return
	}
	if r.LiveAny.count(live); sentence.Before(use.Step.Start)+earlierArguments(sentence, use) == "" {
		r.LiveFirst.count(live)
	}
	if !live {
		r.Logf("%s: %s is not live at %q: %s", r.where(use.Name.Start), use.Name.Text, prose.Abridge(sentence.Text(use.Step.Span), 100), status)
	}
	if len(use.Arguments()) > 0 {
		r.deleteArguments(proof, before, sentence, use)
	}
}

func (r replay) isSame(listed, written string, proof *compiler.Proof) bool {
	scope := r.file.Scope(proof.Statement.End)
	d := scope.Lookup(compiler.DeclLemma, listed)
	return listed == written || d != nil && d == scope.Lookup(compiler.DeclLemma, written)
}

// deleteArguments breaks a step, and applies the first fix. A step that needs no arguments is not counted.
func (r replay) deleteArguments(proof *compiler.Proof, before compiler.Prober, sentence chain.Sentence, use chain.Use) {
	ctx := r.Context()
	broken := r.file.Source.Apply(use.Replace(use.Name.Text))
	brokenSentence, _ := chain.At(broken, sentence.Start)
	_, err := before.In(ctx, broken, brokenSentence.End-map[bool]int{true: 1}[proof.Inline])
	rejection, rejected := errors.AsType[*compiler.Rejection](err)
	if !rejected {
		return
	}
	limited, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	found := compiler.Diagnose(limited, r.bridge.File(ctx, r.file.Path, broken), rejection)
	accepted, identical, restored, text := false, false, false, "no fix"
	if len(found.Fixes) > 0 {
		mended := broken.Apply(found.Fixes[0].Edits...)
		mendedSentence, _ := chain.At(mended, sentence.Start)
		step, _ := mendedSentence.StepAt(use.Step.Start)
		text = mendedSentence.Text(step.Span)
		accepted = r.goalsAfter(before, mendedSentence.With()) != nil
		// A step that calls the provers leaves no goals of its own to compare.
		callsProvers := slices.ContainsFunc(source.Lex(text), chain.IsProverMark)
		identical = accepted && !callsProvers && slices.Equal(r.goalsAfter(before, mendedSentence.Through(step)), r.goalsAfter(before, sentence.Through(use.Step)))
		restored = identical || accepted && r.provesAsMuch(before, mended, proof)
	}
	r.Accepted.count(accepted)
	r.Identical.count(identical)
	if r.Restored.count(restored); !restored {
		r.Logf("%s: not restored: %q became %q: %s", r.where(use.Name.Start),
			prose.Abridge(sentence.Text(use.Step.Span), 140), prose.Abridge(text, 140), prose.Abridge(found.Message, 200))
	}
}

// goalsAfter is nil if EasyCrypt refuses the text.
func (r replay) goalsAfter(at compiler.Prober, text string) []string {
	_, outcome, _ := tactic.Try(r.Context(), at, text)
	if !outcome.Accepted {
		return nil
	}
	return append([]string{}, outcome.Goals...)
}

// provesAsMuch runs the mended proof. It must reach its end with no goal left,
// or break off no earlier than the author's does with these provers.
func (r replay) provesAsMuch(at compiler.Prober, mended *compiler.Source, proof *compiler.Proof) bool {
	left := func(src *compiler.Source) int {
		p := src.ProofAt(proof.Statement.End - 1)
		end, err := at.In(r.Context(), src, p.Steps[len(p.Steps)-1].End)
		if rejection, ok := errors.AsType[*compiler.Rejection](err); ok {
			return 1 + len(src.Text) - rejection.Sentence.End
		} else if err != nil {
			return len(src.Text)
		}
		goals, _ := end.Goals(r.Context())
		return min(len(goals), 1)
	}
	unproved := left(mended)
	fixedAt := r.file.Source.Sentences[r.file.Source.CountBefore(firstDifference(mended.Text, r.file.Source.Text))]
	return unproved == 0 || unproved <= left(r.file.Source) && unproved <= len(r.file.Source.Text)-fixedAt.End
}

func firstDifference(a, b string) int {
	i := 0
	for i < min(len(a), len(b)) && a[i] == b[i] {
		i++
	}
	return i
}

// earlierArguments returns the part of a rewrite before a use, as a tactic. It is "" for its first argument.
func earlierArguments(sentence chain.Sentence, use chain.Use) string {
	for _, part := range sentence.Parts(use.Step) {
		if part.Kind == chain.Argument && use.Name.Start < part.End {
			return part.Earlier
		}
	}
	return ""
}
