package diagnosis

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/projection"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// Limits on the work for fixes.
const (
	maxFixes     = 3
	maxProposals = 16
	maxLookAhead = 12                      // sentences
	stepLimit    = 1500 * time.Millisecond // of the checker's time for one sentence
)

// proposal is a change to the refused sentence that has not been run yet. Its edits are in order.
type proposal struct {
	title string
	edits []source.Edit
}

// trial is a proposal that EasyCrypt has accepted.
type trial struct {
	proposal
	// after is the state as far as the proof has been followed, and nil where it broke off.
	after checker.Prober
	// reach is 0 if only the failing step now passes, 1 if its sentence does, and more with each later sentence.
	reach int
	// undecided says that there is no verdict on the rest of its sentence, which then does not count against it.
	undecided bool
	goals     string
}

// offer runs proposals and keeps those that EasyCrypt accepts. The one that lets the proof go on furthest comes first.
func (q *inquiry) offer(proposals ...proposal) {
	if q.SkipFixes || q.Before == nil {
		return
	}
	var trials []*trial
	for _, p := range proposals[:min(len(proposals), maxProposals)] {
		t := q.run(p)
		if t != nil && !slices.ContainsFunc(trials, func(other *trial) bool { return other.goals == t.goals && other.reach >= t.reach }) {
			trials = append(trials, t)
		}
	}
	q.follow(trials)
	slices.SortStableFunc(trials, func(a, b *trial) int { return b.reach - a.reach })
	for _, t := range trials {
		// Beside a better fix, one that breaks the proof sooner, or that makes its values up, is only noise.
		if t == trials[0] || t.reach == trials[0].reach && !strings.Contains(t.title, "witness") {
			q.keep(diag.Fix{Title: t.title, Edits: t.edits})
		}
	}
}

// keep adds a fix that EasyCrypt has accepted.
func (q *inquiry) keep(fix diag.Fix) {
	fix.Checked = true
	if len(q.found.Fixes) < maxFixes && !slices.ContainsFunc(q.found.Fixes, func(f diag.Fix) bool { return slices.Equal(f.Edits, fix.Edits) }) {
		q.found.Fixes = append(q.found.Fixes, fix)
	}
}

// run tries one proposal. If a later step of the chain then fails for a reason of its own, the proposal still counts.
// The provers run only as far as the mended step: beyond it they would make its rank a matter of timing.
func (q *inquiry) run(p proposal) *trial {
	ctx := q.limited(stepLimit)
	text := q.Sentence.With(p.edits...)
	if text == q.Sentence.With() {
		return nil
	}
	var whole checker.Outcome
	dry, decided := chain.Parse(text, 0).WithoutProvers()
	if decided {
		var err error
		whole, err = q.Before.Try(ctx, dry)
		decided = err == nil && !whole.TimedOut
	}
	step := whole
	if !whole.Accepted || dry != text {
		if shorter := q.through(p); shorter != strings.TrimSpace(dry) {
			step, _ = q.Before.Try(ctx, shorter)
		}
	}
	if !step.Accepted {
		return nil
	}
	t := &trial{proposal: p, after: cmp.Or(whole.After, step.After), reach: 1, goals: strings.Join(step.Goals, "\n")}
	if ended := strings.TrimSpace(text) == q.through(p); !whole.Accepted && !ended {
		t.after = nil
		if t.undecided = !decided; decided {
			t.reach = 0
		}
	}
	return t
}

// through returns the changed sentence, cut short after the step that failed.
func (q *inquiry) through(p proposal) string {
	text := q.Sentence.With(p.edits...)
	changed := chain.Parse(text, q.Sentence.Start)
	end := q.step.End + changed.End - q.Sentence.End
	steps := slices.DeleteFunc(changed.Steps(), func(s chain.Step) bool { return s.End > end })
	if q.step.Tree == nil || len(steps) == 0 || steps[len(steps)-1].End < end-1 { // a prelude may add a parenthesis
		return strings.TrimSpace(text)
	}
	return changed.Through(steps[len(steps)-1])
}

// follow runs the rest of the proof after each trial, without the provers, for as long as that can tell them apart.
func (q *inquiry) follow(trials []*trial) {
	proof := q.Place.Source.ProofAt(q.Sentence.Start)
	if !q.InFile || proof == nil || slices.ContainsFunc(trials, func(t *trial) bool { return t.undecided }) {
		return
	}
	later := slices.DeleteFunc(slices.Clone(proof.Tactics()), func(s source.Sentence) bool { return s.Start < q.Sentence.End })
	for _, sentence := range later[:min(len(later), maxLookAhead)] {
		trials = slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.after == nil })
		if len(trials) < 2 || !q.advance(trials, chain.In(q.Place.Source, sentence)) {
			return
		}
	}
	for _, t := range trials {
		if t.after == nil {
			continue
		}
		if goals, err := t.after.Goals(q.ctx); err == nil && len(goals) == 0 {
			t.reach++
		}
	}
}

// advance runs a sentence after each trial. If one gets no verdict, it moves none, so that a slow answer costs no rank.
func (q *inquiry) advance(trials []*trial, sentence chain.Sentence) bool {
	text, ok := sentence.WithoutProvers()
	if !ok {
		return false
	}
	ctx := q.limited(stepLimit)
	next := make([]checker.Prober, len(trials))
	for i, t := range trials {
		_, outcome, err := projection.Try(ctx, t.after, text)
		if err != nil || outcome.TimedOut {
			return false
		}
		next[i] = outcome.After
	}
	for i, t := range trials {
		if t.after = next[i]; t.after != nil {
			t.reach++
		}
	}
	return true
}

// replacing proposes other text for a span.
func (q *inquiry) replacing(span source.Span, text string) proposal {
	return proposal{"Replace with " + quote(text), []source.Edit{{Span: span, Text: text}}}
}

// preparing proposes some tactics before the failing step: as a sentence of their own if it starts one, and else in its chain.
func (q *inquiry) preparing(preludes ...string) []proposal {
	var proposals []proposal
	start, end := source.Span{Start: q.step.Start, End: q.step.Start}, source.Span{Start: q.step.End, End: q.step.End}
	for _, prelude := range preludes {
		p := proposal{title: "Run " + quote(prelude) + " first"}
		switch {
		case q.step.Start == q.Sentence.Start && q.InFile:
			src := q.Place.Source
			p.edits = []source.Edit{{Span: start, Text: prelude + "." + src.NewlineAt(start.Start) + src.IndentAt(start.Start)}}
		case q.Sentence.Before(q.step.Start) == "":
			p.edits = []source.Edit{{Span: start, Text: prelude + "; "}}
		default:
			p.edits = []source.Edit{{Span: start, Text: "(" + prelude + "; "}, {Span: end, Text: ")"}}
		}
		proposals = append(proposals, p)
	}
	return proposals
}

// offerElsewhere checks a fix that EasyCrypt can only judge in another version of the file.
func (q *inquiry) offerElsewhere(fix diag.Fix) {
	if q.SkipFixes || q.Before == nil || !q.InFile || len(q.found.Fixes) == maxFixes {
		return
	}
	end := q.Sentence.End
	for _, edit := range fix.Edits {
		if edit.Span.End <= q.Sentence.End {
			end += len(edit.Text) - (edit.Span.End - edit.Span.Start)
		}
	}
	changed := q.Place.Source.Apply(fix.Edits...)
	if proof := changed.ProofAt(end - 1); proof == nil || end >= proof.End && proof.Ending != source.Unfinished {
		return // once the proof is over, the checker's refusal would go unseen
	}
	if _, err := q.Before.In(q.ctx, changed, end); err == nil {
		q.keep(fix)
	}
}
