// Package mend finds the slip of the pen behind a refused sentence: a parse error, a missing require,
// a forgotten keyword.
//
// Rules propose small edits, each with the reason that holds if it works, and EasyCrypt runs the changed
// text. So a reason is given only once its edit is confirmed, or if it was read from the message.
// An edit that leads on to another error is followed by the edits for that one.
package mend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/imports"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// The code that only this package reports.
const codeSection = "section"

const (
	maxTries   = 200
	maxFixes   = 3
	maxGuesses = 3                       // of different kinds in one fix
	stepLimit  = 1500 * time.Millisecond // of the checker's time for one tactic
)

// rule proposes remedies for a fault, the likeliest first.
type rule func(*fault) []remedy

// Every rule is asked, in this order, until a remedy works.
func rules() []rule {
	return []rule{
		removedSyntax, illegalCharacter, bullets, binders, modulePath, arrows, lateVariable, earlyReturn, lineEnds,
		foreignIdioms, slips, keywords, punctuation,
		locality, unrealized, unsignedRestriction, missingRestriction, missingProcedure,
		nestedCall, unappliedFunctor, unboundMemory, missingSide, greaterThan, conversions, unsampled,
		missingRequire, misspelling, undeclaredVariable, unqualified, unboundVariable,
	}
}

// remedy is a change that may mend a fault.
type remedy struct {
	code, reason, title string
	edits               []source.Edit
	// cause is where the slip is, if EasyCrypt can only notice it further on. Place is set where EasyCrypt's own would mislead.
	cause, place source.Span
	// certain says that the reason was read from the message or the text, and holds with no edit.
	certain bool
	// guess says that the edit is worth nothing unless the whole sentence then passes.
	guess bool
	// indexed says that the index vouches for the edit, so that it is offered unchecked if time runs out.
	indexed bool
	// rival says that it is offered beside the remedy before it, since only the author can choose.
	rival bool
}

// InFile explains a sentence of a file, if it can. Analyse indexes a version of that file.
// The message is the reason alone. Without a checker that can rerun the file, there are no fixes.
func InFile(ctx context.Context, src *source.Source, r *checker.Rejection, analyse func(*source.Source) imports.Finder) (diag.Diagnostic, bool) {
	if reply.IsExternal(r.Message) { // its words are about another file
		return diag.Diagnostic{}, false
	}
	s := &search{analyse: analyse}
	if rerunner, ok := r.Before.(checker.Rerunner); ok {
		s.rerun = rerunner.Rerun
	}
	return s.explain(ctx, src, r)
}

// Tried is InFile for a tactic that is in no file. The spans are those of its text.
func Tried(ctx context.Context, text string, r *checker.Rejection) (diag.Diagnostic, bool) {
	s := &search{}
	if r.Before != nil {
		s.rerun = func(ctx context.Context, src *source.Source, _ int, _ source.Span) ([]*checker.Rejection, error) {
			outcome, err := r.Before.Try(ctx, src.Text)
			if err != nil || outcome.Accepted {
				return nil, err
			}
			sentence, _ := src.SentenceAt(outcome.ErrorSpan.Start)
			return []*checker.Rejection{{Sentence: sentence, Span: outcome.ErrorSpan, Message: outcome.Error}}, nil
		}
	}
	return s.explain(ctx, source.New(text), r)
}

type search struct {
	// analyse is nil for a tried text, and rerun without a checker.
	analyse func(*source.Source) imports.Finder
	rerun   func(ctx context.Context, src *source.Source, from int, span source.Span) ([]*checker.Rejection, error)

	first *fault
	tried map[string]bool
	// certain is the first reason that needs no edit, and partial the last version in which only an unrelated error is left.
	certain *remedy
	partial *fault
}

func (s *search) explain(ctx context.Context, src *source.Source, r *checker.Rejection) (diag.Diagnostic, bool) {
	s.first, s.tried = s.newFault(src, r), map[string]bool{src.Text: true}
	if s.first.target = s.first.subject().Span; reply.UnrealizedIn(r.Message) != nil {
		s.first.target = s.first.afterRealized()
	}
	mended := s.solve(checker.WithLimit(ctx, stepLimit), s.first)
	if len(mended) == 0 && s.partial != nil {
		mended = []*fault{s.partial}
	}
	lead := s.certain
	if len(mended) > 0 {
		lead = &mended[0].applied[0]
	} else if lead == nil {
		return diag.Diagnostic{}, false
	}
	found := diag.Diagnostic{Span: cmp.Or(lead.place, r.Span), Severity: diag.Error, Code: lead.code, Message: lead.reason}
	if lead.code == "" || s.first.unreadable {
		found.Code = diag.CodeSyntax
	}
	if lead.cause.End > 0 && s.analyse != nil && !source.Overlap(lead.cause, found.Span) {
		found.Related = []diag.Related{{Span: lead.cause, Message: lead.reason}}
	}
	for _, version := range mended {
		found.Fixes = append(found.Fixes, diag.Fix{Title: version.title(), Edits: version.edits, Checked: version.Rejection == nil})
	}
	return found, true
}

// solve returns the versions that EasyCrypt accepts.
func (s *search) solve(ctx context.Context, f *fault) (mended []*fault) {
	for _, propose := range rules() {
		for _, r := range propose(f) {
			if r.certain && s.certain == nil && f == s.first {
				s.certain = &r
			}
			if len(mended) > 0 && (!r.rival || f != s.first || len(mended) == maxFixes) {
				break
			}
			switch next, err := s.try(ctx, f, r); {
			case err != nil:
				if r.indexed && !r.guess && f == s.first && s.partial == nil && ctx.Err() != nil {
					s.partial = &fault{Rejection: f.Rejection, edits: r.edits, applied: []remedy{r}}
				}
			case next.Rejection == nil:
				mended = append(mended, next)
			case next.advances(f, r):
				if next.isElsewhere(f) && !r.guess && (f == s.first && s.partial == nil || f == s.partial) {
					s.partial = next
				}
				mended = append(mended, s.solve(ctx, next)...)
			}
		}
		if len(mended) > 0 || s.rerun != nil && ctx.Err() != nil {
			break
		}
	}
	return mended
}

var errUseless = errors.New("the remedy cannot be tried, or does harm")

// try runs a remedy, and returns the version of the text that it makes.
func (s *search) try(ctx context.Context, f *fault, r remedy) (*fault, error) {
	edits, ok := compose(f.edits, r.edits)
	if s.rerun == nil || !ok || len(r.edits) == 0 || len(s.tried) > maxTries || ctx.Err() != nil {
		return nil, errUseless
	}
	src := f.src.Apply(r.edits...)
	if s.tried[src.Text] {
		return nil, errUseless
	}
	s.tried[src.Text] = true
	from, target := edits[0].Span.Start, stretched(f.target, r.edits)
	refused, err := s.rerun(ctx, src, min(from, target.Start), target)
	if err != nil {
		return nil, err
	}
	above, last := split(refused, target)
	if above > 0 {
		before, err := s.rerun(ctx, s.first.src, from, s.first.target)
		if were, _ := split(before, s.first.target); err != nil || above > were {
			return nil, errUseless
		}
	}
	if last == nil && r.indexed && s.breaksProof(ctx, f.src, src, source.Span{Start: from, End: target.Start}) {
		return nil, errUseless
	}
	next := s.newFault(src, last)
	next.target, next.edits, next.left = target, edits, moved(f.Span, r.edits)
	next.applied = append(slices.Clip(f.applied), r)
	if len(edits) == len(f.edits) && r.edits[0].Span.Start < r.edits[0].Span.End { // it overwrites the edit before
		next.applied = slices.Delete(next.applied, len(f.applied)-1, len(f.applied))
	}
	return next, nil
}

// breaksProof reports whether a proof inside a span of the edited text fails, and passed before: a new
// theory brings hints and facts. Proofs can take minutes, so it looks only as far as a share of the time allows.
func (s *search) breaksProof(ctx context.Context, old, edited *source.Source, within source.Span) bool {
	const share = 3
	ctx = checker.WithLimit(ctx, 0) // A step that is only slow has not failed.
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/share)
		defer cancel()
	}
	for i, proof := range edited.Proofs[:min(len(edited.Proofs), len(old.Proofs))] {
		if proof.Start < within.Start || proof.End > within.End || ctx.Err() != nil {
			continue
		}
		if refused, _ := s.rerun(ctx, edited, proof.Start, proof.Span); len(refused) > 0 {
			if before, err := s.rerun(ctx, old, old.Proofs[i].Start, old.Proofs[i].Span); err == nil && len(before) == 0 {
				return true
			}
		}
	}
	return false
}

// split counts the refusals above the target, and returns the one after them.
func split(refused []*checker.Rejection, target source.Span) (above int, last *checker.Rejection) {
	if n := len(refused); n > 0 && refused[n-1].Sentence.End > target.Start {
		return n - 1, refused[n-1]
	}
	return len(refused), nil
}

// advances reports whether a remedy has led from one fault to another that is worth working on.
func (f *fault) advances(before *fault, r remedy) bool {
	switch {
	case r.guess && f.guesses() > maxGuesses:
		return false
	case before.unreadable && f.unreadable:
		return f.at > f.tokenAt(f.left.End)
	case f.unreadable:
		return false
	case before.unreadable: // A new dot may stop the checker short of the text that it could not read.
		return f.Sentence.End >= f.left.Start || len(f.src.Tokens(source.Span{Start: f.Sentence.End, End: f.left.Start})) == 0
	case r.guess:
		return !source.Overlap(f.Span, f.left) && !f.isIn(r)
	}
	return f.Message != before.Message || !source.Overlap(f.Span, f.left)
}

func (f *fault) guesses() int {
	kinds := map[string]bool{}
	for _, r := range f.applied {
		if r.guess {
			kinds[r.title] = true
		}
	}
	return len(kinds)
}

// isElsewhere reports whether the fault before is gone, and what is left has another cause.
func (f *fault) isElsewhere(before *fault) bool {
	name, _ := reply.Unresolved(f.Message)
	return !f.unreadable && (before.unreadable || !source.Overlap(f.Span, f.left) || name == "" && f.Span != f.left)
}

// title names the edits of a version, each kind once.
func (f *fault) title() string {
	var titles []string
	counts := map[string]int{}
	for _, r := range f.applied {
		if counts[r.title]++; counts[r.title] == 1 {
			titles = append(titles, r.title)
		}
	}
	for i, title := range titles {
		if count := counts[title]; count > 1 {
			titles[i] += fmt.Sprintf(" (%d times)", count)
		}
		if i > 0 {
			titles[i] = prose.LowerFirst(titles[i])
		}
	}
	return strings.Join(titles, ", and ")
}

// isIn reports whether a fault starts in the text that a remedy has just written.
func (f *fault) isIn(r remedy) bool {
	shift := 0
	for _, edit := range slices.SortedFunc(slices.Values(r.edits), func(a, b source.Edit) int { return a.Span.Start - b.Span.Start }) {
		if at := f.Span.Start - edit.Span.Start - shift; 0 <= at && at < len(edit.Text) {
			return true
		}
		shift += len(edit.Text) - (edit.Span.End - edit.Span.Start)
	}
	return false
}
