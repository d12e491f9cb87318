package script

import (
	"context"
	"slices"
	"strings"
	"time"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// Polish shortens a proof in place, and stops when ctx ends. The checker accepts each change
// before it is made, so the proof is valid whenever it stops.
func Polish(ctx context.Context, checker *Checker, proof *Proof) {
	p := polisher{checker}
	// The passes that call no solver go first too, in case the others use the time up.
	quick := []func(context.Context, *Proof){p.dropIfSubsumed, p.dropSimplification, p.absorbTrivial}
	for _, pass := range slices.Concat(quick, []func(context.Context, *Proof){checker.Minimise, p.collapse, p.dropIfNeedless}, quick) {
		for _, step := range slices.Backward(proof.flat()) {
			if step.Tactic != "" && ctx.Err() == nil {
				pass(ctx, step)
			}
		}
	}
}

type polisher struct{ checker *Checker }

// CallSolver writes an smt call with explicit lemmas.
func CallSolver(lemmas []string) string { return "smt(" + strings.Join(lemmas, " ") + ")" }

// collapseAllowance is the time for a solver call that replaces several steps.
const collapseAllowance = 300 * time.Millisecond

// collapse replaces a split and the plain steps below it by one solver call with their lemmas.
func (p polisher) collapse(ctx context.Context, step *Proof) {
	var lemmas []string
	for _, below := range step.flat() {
		if below.Uses == nil && below.Tactic != "done" {
			return
		}
		for _, lemma := range slices.Concat(below.Uses, below.Items) {
			if !slices.Contains(lemmas, lemma) {
				lemmas = append(lemmas, lemma)
			}
		}
	}
	if step.Tactic != "split" || len(step.flat()) < 4 || len(lemmas) > 6 {
		return
	}
	answer, err := p.checker.Try(ctx, step.At, CallSolver(lemmas), collapseAllowance)
	if err == nil && answer.Accepted {
		step.Tactic, step.Subs, step.Uses, step.Items = CallSolver(lemmas), nil, lemmas, nil
		step.Solver, step.Elapsed = true, answer.Elapsed
	}
}

// dropIfSubsumed removes a step whose work the next one does anyway, as auto does that of wp.
func (p polisher) dropIfSubsumed(ctx context.Context, step *Proof) {
	if len(step.Subs) != 1 || step.Verbatim || step.Subs[0].Solver || step.Subs[0].Tactic == "" {
		return
	}
	next := step.Subs[0]
	with, err := p.checker.Try(ctx, next.At, next.Tactic, 0)
	without, failure := p.checker.Try(ctx, step.At, next.Tactic, 0)
	left := len(next.Subs)
	if err == nil && failure == nil && without.Accepted && len(without.Goals) == step.Count-1+left &&
		len(with.Goals) == next.Count-1+left && slices.Equal(with.Goals[:left], without.Goals[:left]) {
		step.become(next)
	}
}

// become makes other the proof of this step's goal.
func (p *Proof) become(other *Proof) {
	at, count := p.At, p.Count
	*p = *other
	p.At, p.Count = at, count
}

// dropIfNeedless removes an optional step if the rest of the proof works without it.
func (p polisher) dropIfNeedless(ctx context.Context, step *Proof) {
	if !step.Optional || len(step.Subs) == 0 {
		return
	}
	rest := step.Subs[len(step.Subs)-1]
	// Dropping a rewrite seldom works, and costs a solver's allowance each time that it does not.
	if len(rest.Open()) > 0 || solverCalls(rest) > 1 || len(rest.flat()) > 2 && solverCalls(rest) > 0 {
		return
	}
	at := step.At
	var last checker.Outcome
	for _, next := range rest.flat() {
		var err error
		if last, err = p.checker.TryFor(ctx, at, next.Tactic, p.checker.allowance(next)); err != nil || !last.Accepted {
			return
		}
		at = last.After
	}
	if len(last.Goals) == step.Count-1 {
		step.become(rest)
	}
}

func solverCalls(proof *Proof) int {
	return len(slices.DeleteFunc(proof.flat(), func(step *Proof) bool { return !step.Solver }))
}

// dropSimplification removes a final `/=` that changes nothing, or that `by` does anyway.
func (p polisher) dropSimplification(ctx context.Context, step *Proof) {
	tactic, simplifies := strings.CutSuffix(step.Tactic, " /=")
	if trivial, closes := strings.CutSuffix(step.Tactic, " //="); closes {
		tactic, simplifies = trivial+" //", true
	}
	if tactic = strings.TrimSuffix(tactic, " =>"); !simplifies || step.Verbatim || tactic == "move=>" {
		return
	}
	with, err := p.checker.Try(ctx, step.At, step.Tactic, 0)
	without, failure := p.checker.Try(ctx, step.At, tactic, 0)
	if err != nil || failure != nil || !without.Accepted {
		return
	}
	if slices.Equal(with.Goals, without.Goals) {
		step.Tactic = tactic
	} else if len(step.Subs) == 0 && len(without.Goals) == step.Count {
		if done, err := p.checker.Try(ctx, without.After, "done", 0); err == nil && done.Accepted {
			step.Tactic, step.Subs = tactic, []*Proof{{At: without.After, Count: step.Count, Tactic: "done"}}
		}
	}
}

// absorbTrivial closes a step's trivial subgoals with `//`, in place of a line for each.
func (p polisher) absorbTrivial(ctx context.Context, step *Proof) {
	others := slices.DeleteFunc(slices.Clone(step.Subs), func(sub *Proof) bool { return sub.Tactic == "done" })
	if len(others) == len(step.Subs) || len(step.Subs) == 1 || step.Solver || step.Verbatim || !chains(step.Tactic) {
		return
	}
	tactic := step.Tactic + " => //"
	if simplified, found := strings.CutSuffix(step.Tactic, " /="); found {
		tactic = simplified + " //="
	} else if endsInPatterns(step.Tactic) {
		tactic = step.Tactic + " //"
	}
	answer, err := p.checker.Try(ctx, step.At, tactic, 0)
	if err == nil && answer.Accepted && len(answer.Goals) == step.Count-1+len(others) {
		step.Tactic, step.Subs = tactic, others
	}
}

// endsInPatterns reports whether a tactic's last part takes `//` as one more argument.
func endsInPatterns(tactic string) bool {
	depth, takes := 0, strings.HasPrefix(tactic, "rewrite")
	for _, token := range source.Lex(tactic) {
		switch {
		case token.Text == "(" || token.Text == "[" || token.Text == "{":
			depth++
		case token.Text == ")" || token.Text == "]" || token.Text == "}":
			depth--
		case depth == 0 && token.Text == "=>":
			takes = true
		case depth == 0 && token.Text == ";":
			takes = false
		}
	}
	return takes
}
