package diagnosis

import (
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
	"ecls/internal/prose"
)

// Limits on the work for fixes.
const (
	maxFixes     = 3
	maxProposals = 16                      // of one rule
	maxTries     = 600                     // questions to the checker for one diagnosis
	maxFaults    = 4                       // that one fix mends in a sentence
	maxLookAhead = 12                      // sentences
	stepLimit    = 1500 * time.Millisecond // of the checker's time for one sentence
)

// demand is what EasyCrypt must confirm before a proposal counts as a fix. The wilder the guess, the more.
type demand int

const (
	partPasses     demand = iota // the part that failed
	sentencePasses               // the whole sentence, with its calls to the provers
	proofAdvances                // it also closes its goal, or takes the proof further than leaving it out would
	goalCloses
)

// trial is a proposal with which the failing part passes.
type trial struct {
	proposal
	demand demand
	// after is the state after its sentence. It is nil if a later part is refused, or gets no verdict.
	after checker.Prober
	// reach is 0 if a later part is refused, 1 if none is, and more with each later sentence that passes.
	reach int
	goals string
	// pursued says that its later faults have been looked into.
	pursued bool
}

func (t *trial) isFix() bool { return t.reach > 0 || t.demand == partPasses }

// mended reports whether there is a fix to offer.
func (q *inquiry) mended() bool { return slices.ContainsFunc(q.trials, (*trial).isFix) }

// try asks the checker, within the limits. An outcome that is neither accepted nor has an error is no verdict.
func (q *inquiry) try(at checker.Prober, text string) checker.Outcome {
	if *q.tries++; *q.tries > maxTries {
		return checker.Outcome{}
	}
	least := stepLimit
	if q.isSlow() || strings.Contains(text, "smt") {
		least = smtLimit
	}
	_, outcome, _ := tactic.Try(q.limited(least), at, text)
	if outcome.TimedOut {
		outcome.Error = ""
	}
	return outcome
}

// offer runs proposals that follow from what is known of the failure, and reports whether one is a fix.
func (q *inquiry) offer(proposals ...proposal) bool {
	return q.guess(partPasses, proposals[:min(len(proposals), maxProposals)]...)
}

// guess runs proposals, the likeliest first, and reports whether one meets the demand.
func (q *inquiry) guess(demand demand, proposals ...proposal) bool {
	found := 0
	for _, p := range proposals {
		if q.SkipFixes || q.Before == nil || demand > partPasses && found > maxFixes {
			break
		}
		t := q.run(p, demand)
		if t == nil {
			continue
		}
		if t.isFix() {
			found++
		}
		isSame := func(other *trial) bool {
			return other.goals == t.goals && other.reach >= t.reach && (other.isFix() || !t.isFix())
		}
		if !slices.ContainsFunc(q.trials, isSame) {
			q.trials = append(q.trials, t)
		}
	}
	return found > 0 || demand > partPasses && q.complete()
}

// first runs proposals until the sentence passes with one, and reports whether it did.
func (q *inquiry) first(proposals []proposal) bool {
	return slices.ContainsFunc(proposals, func(p proposal) bool { return q.guess(sentencePasses, p) })
}

// run tries one proposal. Beyond the mended part, only a guess has to get past the provers: a rank would be a matter of timing.
func (q *inquiry) run(p proposal, demand demand) *trial {
	text := q.Sentence.With(p.edits...)
	if text == q.Sentence.With() {
		return nil
	}
	through := q.through(p)
	part, _ := q.tryDry(q.Before, through)
	if part.Error != "" {
		return nil
	}
	if part = q.try(q.Before, through); !part.Accepted {
		return nil
	}
	t := &trial{proposal: p, demand: demand, reach: 1, goals: strings.Join(part.Goals, "\n")}
	whole, decided := q.tryDry(q.Before, text)
	if decided && !whole.Accepted {
		// Under `do`, the part passes on its own as it was written.
		if t.reach = 0; demand == goalCloses || q.Sentence.Around(q.step, "do") != nil {
			return nil
		}
		return t
	}
	if t.after = whole.After; demand > partPasses && !q.meets(demand, text) {
		return nil
	}
	return t
}

// tryDry runs some sentences with the last one's calls to the provers admitted, and reports whether there is a verdict.
func (q *inquiry) tryDry(at checker.Prober, text string) (checker.Outcome, bool) {
	lead, last := splitLast(text)
	dry, ok := last.WithoutProvers()
	if !ok {
		return checker.Outcome{}, false
	}
	outcome := q.try(at, lead+dry)
	return outcome, outcome.Accepted || outcome.Error != ""
}

// splitLast returns the last sentence of a text, and what stands before it.
func splitLast(text string) (lead string, last chain.Sentence) {
	src := source.New(text)
	if len(src.Sentences) == 0 {
		return "", chain.Parse(text, 0)
	}
	last = chain.In(src, src.Sentences[len(src.Sentences)-1])
	return text[:last.Start], last
}

// meets reports whether a text, in place of the sentence, does what is demanded.
func (q *inquiry) meets(demand demand, text string) bool {
	outcome := q.try(q.Before, text)
	switch {
	case !outcome.Accepted:
		return false
	case demand <= sentencePasses || len(outcome.Goals) < len(q.goals(q.Before)):
		return true
	case demand == goalCloses || len(q.later) == 0:
		return false
	}
	if next := q.later[0]; next.CallsProvers(next.Span) {
		return q.try(outcome.After, next.With()).Accepted
	}
	return q.furthers(outcome.After)
}

// furthers reports whether the rest of the proof gets further from a state than it would without the sentence.
func (q *inquiry) furthers(at checker.Prober) bool {
	with, _ := q.ahead(at)
	without, _ := q.ahead(q.Before)
	return with > without
}

// ahead counts the later sentences that pass from a state without the provers, and one more if they end the proof.
func (q *inquiry) ahead(at checker.Prober) (passed int, decided bool) {
	for _, sentence := range q.later {
		text, ok := sentence.WithoutProvers()
		if !ok {
			return passed, true
		}
		outcome := q.try(at, text)
		if at = outcome.After; at == nil {
			return passed, outcome.Error != ""
		}
		passed++
	}
	if len(q.goals(at)) == 0 {
		passed++
	}
	return passed, q.ctx.Err() == nil
}

// through returns the changed sentence, cut short after the part that failed.
func (q *inquiry) through(p proposal) string {
	edits := p.edits
	if len(q.part.Rest) > 0 && edits[len(edits)-1].Span.End <= q.part.End {
		for _, span := range q.part.Rest {
			edits = append(slices.Clip(edits), source.Edit{Span: span})
		}
	}
	text := q.Sentence.With(edits...)
	lead, changed := splitLast(text)
	end := len(text) - (q.Sentence.End - q.step.End)
	steps := slices.DeleteFunc(changed.Steps(), func(s chain.Step) bool { return s.End > end })
	if q.step.Tree == nil || len(steps) == 0 || steps[len(steps)-1].End < end-1 { // a prelude may add a parenthesis
		return strings.TrimSpace(text)
	}
	if through := changed.Through(steps[len(steps)-1]); through != "" {
		return lead + through
	}
	return text
}

// complete mends the later faults of the sentence too, if no trial passes whole. It reports whether it did.
func (q *inquiry) complete() bool {
	const mostPursued = 2
	if q.faults+1 >= maxFaults || slices.ContainsFunc(q.trials, func(t *trial) bool { return t.reach > 0 }) {
		return false
	}
	fresh := slices.DeleteFunc(slices.Clone(q.trials), func(t *trial) bool { return t.pursued })
	for _, t := range fresh {
		t.pursued = true
	}
	for _, first := range fresh[:min(len(fresh), mostPursued)] {
		next := q.next(first)
		if next == nil {
			continue
		}
		next.investigate()
		for _, t := range next.best() {
			if text := next.written.With(t.edits...); t.reach > 0 && (first.demand < proofAdvances || q.meets(first.demand, text)) {
				whole := proposal{first.title + ", and " + prose.LowerFirst(t.title), []source.Edit{q.difference(text)}}
				q.trials = append(q.trials, &trial{proposal: whole, demand: first.demand, after: t.after, reach: 1, goals: t.goals})
				return true
			}
		}
	}
	return false
}

// next returns the inquiry into the fault that a trial leaves, or nil.
func (q *inquiry) next(t *trial) *inquiry {
	text := q.written.With(t.edits...)
	lead, last := splitLast(text)
	before := q.Before
	if len(source.Lex(lead)) > 0 {
		before = q.try(before, lead).After
	}
	if before == nil {
		return nil
	}
	refusal := q.try(before, last.With())
	if refusal.Error == "" {
		return nil
	}
	c := Case{Place: q.Place, Sentence: last, Span: refusal.ErrorSpan.Shift(last.Start), Message: refusal.Error, Before: before}
	return &inquiry{Case: c, ctx: q.ctx, written: chain.Parse(text, 0), later: q.later, tries: q.tries, faults: q.faults + 1}
}

// difference returns the edit that turns the sentence into a text.
func (q *inquiry) difference(text string) source.Edit {
	old := q.written.With()
	edit := source.New(old).Narrow(source.Edit{Span: source.Span{End: len(old)}, Text: text})
	edit.Span = edit.Span.Shift(q.written.Start)
	return edit
}

// best returns the fixes with which the proof goes on furthest.
func (q *inquiry) best() []*trial {
	trials := slices.DeleteFunc(q.trials, func(t *trial) bool { return !t.isFix() })
	q.follow(trials)
	slices.SortStableFunc(trials, func(a, b *trial) int { return b.reach - a.reach })
	var best []*trial
	for _, t := range trials {
		// Beside a better fix, one that breaks the proof sooner, or that makes its values up, is only noise.
		if t == trials[0] || t.reach == trials[0].reach && !strings.Contains(t.title, "witness") {
			best = append(best, t)
		}
	}
	return best
}

// follow runs the rest of the proof after each trial. If one gets no verdict, it moves none, so that a slow answer costs no rank.
func (q *inquiry) follow(trials []*trial) {
	trials = slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.reach == 0 })
	if len(trials) < 2 || slices.ContainsFunc(trials, func(t *trial) bool { return t.after == nil }) {
		return
	}
	passed := make([]int, len(trials))
	for i, t := range trials {
		var decided bool
		if passed[i], decided = q.ahead(t.after); !decided {
			return
		}
	}
	for i, t := range trials {
		t.reach += passed[i]
	}
}

// keep adds a fix that EasyCrypt has accepted.
func (q *inquiry) keep(fix diag.Fix) {
	fix.Checked = true
	if len(q.found.Fixes) < maxFixes && !slices.ContainsFunc(q.found.Fixes, func(f diag.Fix) bool { return slices.Equal(f.Edits, fix.Edits) }) {
		q.found.Fixes = append(q.found.Fixes, fix)
	}
}
