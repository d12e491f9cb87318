package diagnosis

import (
	"slices"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/internal/logic/lemma"
)

// lacksArguments reports whether the sentence names a fact about programs without the arguments with which it
// would pass, and if so says that. EasyCrypt has other words for it with nearly every tactic.
func (q *inquiry) lacksArguments() bool {
	if q.ir == nil || q.SkipFixes {
		return false
	}
	passes := func(a application) bool { return q.passesWithArguments(q, a, maxProposals) }
	return !q.isSlow() && slices.ContainsFunc(q.applications(), passes) || q.lackedThemEarlier()
}

// lackedThemEarlier is lacksArguments for a fact that the sentence only puts on the goal.
// EasyCrypt accepts that without its arguments, and what then fails is the step that needs it.
func (q *inquiry) lackedThemEarlier() bool {
	const slowTries = 3
	tries, slow := maxProposals, q.isSlow()
	if slow {
		tries = slowTries
	}
	for _, step := range slices.Backward(q.Sentence.Steps()) {
		if step.Start > q.step.Start || !slices.Contains([]string{"have", "move"}, step.Tactic.Text) || len(step.Uses()) == 0 {
			continue
		}
		earlier := q.before(step)
		if earlier != nil && slices.ContainsFunc(earlier.applications(), func(a application) bool {
			return (!slow || a.leavesQuantified()) && q.passesWithArguments(earlier, a, tries)
		}) {
			return true
		}
	}
	return false
}

// before returns the inquiry as it would be at the start of a step, or nil.
func (q *inquiry) before(step chain.Step) *inquiry {
	for _, at := range projection.Received(q.ctx, q.Before, q.Sentence, step) {
		earlier := &inquiry{Case: q.Case, ctx: q.ctx, site: site{step: step, part: q.Sentence.Whole(step), at: at}, tries: q.tries}
		if earlier.ir = proofir.OutlineFocus(q.ctx, q.Place, at); earlier.ir != nil {
			return earlier
		}
	}
	return nil
}

// leavesQuantified reports whether a module or a memory of the fact has no argument. The provers cannot find one.
func (a application) leavesQuantified() bool {
	return slices.ContainsFunc(a.signature.Parameters[min(len(a.written), len(a.signature.Parameters)):], func(p lemma.Parameter) bool {
		return p.Kind == lemma.ModuleParameter || p.Kind == lemma.MemoryParameter
	})
}

// passesWithArguments tries some arguments for a fact. Where is the inquiry at the step that names it.
func (q *inquiry) passesWithArguments(where *inquiry, a application, tries int) bool {
	if a.Term == nil || len(a.written) >= len(a.signature.Parameters) || !proofir.IsAboutPrograms(a.signature) {
		return false
	}
	proposals := where.rebindings(a, false)
	if len(a.written) > 0 { // a wrong argument is another fault
		proposals = where.rebound(a, where.terms(a, a.solution.Keeping(a.written)))
	}
	if !q.offer(proposals[:min(len(proposals), tries)]...) {
		return false
	}
	var missing []string
	for _, p := range a.signature.Parameters[len(a.written):] {
		if p.Kind != lemma.PremiseParameter || len(missing) == 0 {
			missing = append(missing, p.Label())
		}
	}
	q.sayMissing(a, missing)
	return true
}
