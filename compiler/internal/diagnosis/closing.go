package diagnosis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/projection"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic"
	"ecls/internal/ec/tactic/table"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// mostClosed is the number of goals that one fix tries to close.
const mostClosed = 4

// closer returns a routine tactic that closes the focus of each state, or "".
func (q *inquiry) closer(states []checker.Prober) string {
	if len(states) == 0 || len(states) > mostClosed || q.SkipFixes {
		return ""
	}
	closes := func(text string) bool {
		return !slices.ContainsFunc(states, func(at checker.Prober) bool { return !q.try(at, "by "+text).Accepted })
	}
	routine, lead := []string{"trivial", "auto", "ring", "auto => />"}, ""
	for _, at := range states {
		if g := q.focus(at); g == nil || g.Kind != goal.Plain || goal.KindOf(lemma.Printed("", g.Conclusion.Tree).Conclusion) != goal.Plain {
			routine, lead = []string{"trivial", "auto", "sim", "islossless", "auto => />"}, "auto; "
			if g != nil && len(g.Procedures) > 0 {
				routine, lead = append(routine, "proc; auto"), "proc; auto; "
			}
		}
	}
	if i := slices.IndexFunc(routine, closes); i >= 0 {
		return routine[i]
	}
	smt := func(lemmas []string) string { return lead + "smt(" + strings.Join(lemmas, " ") + ")" }
	if closes(smt(nil)) {
		return smt(nil)
	}
	lemmas := q.sufficient(q.helpful(q.focus(states[0])), func(lemmas []string) bool { return closes(smt(lemmas)) })
	if lemmas == nil {
		return ""
	}
	return smt(lemmas)
}

// helpful lists the lemmas that the sentence names, and then those that share operators with a goal.
func (q *inquiry) helpful(g *goal.Goal) []string {
	var names []string
	for _, use := range q.Sentence.Uses() {
		if name := use.Name.Text; use.Term != nil && q.Place.Index.Lookup(index.Lemma, name) != nil && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	slices.Reverse(names)
	if g == nil {
		return names
	}
	return append(names, q.hintsFor(g, names)...)
}

// guessCloser closes the goal in another way, where the failing part was there to close it.
func (q *inquiry) guessCloser() {
	steps := q.Sentence.Steps()
	by := q.Sentence.Around(q.step, "by")
	isClosing := by != nil && by.End == q.step.End || table.Tactic(q.step.Tactic.Text).Has(table.Closes)
	if !isClosing && q.InFile && steps[len(steps)-1].Tree == q.step.Tree {
		admitted, _ := q.tryDry(q.Before, q.Sentence.With(q.closingWith("admit")))
		isClosing = admitted.Accepted && q.endsProof(admitted.After)
	}
	if !isClosing {
		return
	}
	if closer := q.closer([]checker.Prober{q.at}); closer != "" {
		q.guess(sentencePasses, proposal{"Close the goal with " + quote(closer) + " instead", []source.Edit{q.closingWith(closer)}})
	}
}

// endsProof reports whether the later sentences pass from a state without the provers, and leave no goal.
func (q *inquiry) endsProof(at checker.Prober) bool {
	passed, _ := q.ahead(at)
	return passed > len(q.later)
}

// closingWith returns the edit that puts a tactic in place of the step from its failing part on.
func (q *inquiry) closingWith(text string) source.Edit {
	if q.part.StartsStep() || q.part.Kind == chain.View {
		return source.Edit{Span: q.step.Span, Text: text}
	}
	return source.Edit{Span: source.Span{Start: q.part.Previous, End: q.step.End}, Text: "; " + text}
}

// dropsArgument reports whether a rewrite closes its goal without the argument that fails.
func (q *inquiry) dropsArgument() bool {
	return q.part.Kind == chain.Argument && len(q.step.Tactic.Kids) > 1 &&
		q.guess(goalCloses, q.removing(source.Span{Start: q.part.Previous, End: q.part.End}))
}

// guessNeedless drops what the proof provably does without: an argument of a rewrite, or a sentence whose goal is closed already.
func (q *inquiry) guessNeedless() {
	if q.dropsArgument() || q.proof() == nil || len(q.later) == 0 || q.proof().Admits() || !q.endsProof(q.Before) {
		return
	}
	rest := q.Place.Source.Slice(source.Span{Start: q.later[0].Start, End: q.later[len(q.later)-1].End})
	if outcome := q.try(q.Before, rest); outcome.Accepted && len(outcome.Goals) == 0 {
		q.add("The rest of the proof closes every goal without this sentence")
		removal := proposal{"Remove this sentence", []source.Edit{{Span: source.Span{Start: q.Sentence.Start, End: q.later[0].Start}}}}
		q.trials = append(q.trials, &trial{proposal: removal, reach: 1})
	}
}

// guessLaterGoal recognises a sentence that was written for one of the next goals, and closes those before it.
func (q *inquiry) guessLaterGoal() {
	if q.Sentence.Before(q.step.Start) != "" || !q.part.StartsStep() {
		return
	}
	var skipped []checker.Prober
	for at := range projection.Each(q.ctx, q.Before, 0) {
		if len(skipped) > 0 {
			if outcome, _ := q.tryDry(at, q.Sentence.Text(q.Sentence.Body())); outcome.Accepted {
				q.add("The sentence passes on goal %d of the %d that are open", len(skipped)+1, len(q.goals(q.Before)))
				if closers := q.closers(skipped); closers != nil {
					q.offer(q.leading("First close "+prose.Count(len(skipped), "goal")+" with "+quote(strings.Join(closers, ". ")), strings.Join(closers, ". ")))
				}
				return
			}
		}
		if skipped = append(skipped, at); len(skipped) >= mostClosed {
			return
		}
	}
}

// closers returns a sentence, without its dot, for the focus of each state. It is nil unless each has one.
func (q *inquiry) closers(states []checker.Prober) []string {
	var sentences []string
	for _, at := range states {
		closer := q.closer([]checker.Prober{at})
		if closer == "" {
			return nil
		}
		if !strings.HasPrefix(closer, "smt") {
			closer = "by " + closer
		}
		sentences = append(sentences, closer)
	}
	return sentences
}

// goalsRemain shows what is left where a `by`, a `done` or an `exact` had to close its goals.
func (q *inquiry) goalsRemain() {
	if q.Before == nil || !q.says(reply.NotClosedByDone) {
		return
	}
	for _, c := range q.closings() {
		open := q.leftOpen(c)
		if len(open) == 0 {
			continue
		}
		var goals []string
		for _, at := range open {
			goals = append(goals, q.goals(at)[:1]...)
		}
		q.say(codeGoalsRemain, "this has to close its goals, and %s", summarize(goals))
		if c.Text == "exact" && q.guess(proofAdvances, q.changing(c.Span, source.Edit{Span: c.keyword(), Text: "apply"})) {
			return
		}
		if closer := q.closer(open); closer != "" {
			title := "Close what is left with " + quote(closer)
			_ = q.offer(proposal{title, c.endingIn(closer, false)}) || q.offer(proposal{title, c.endingIn(closer, true)})
		}
		if tokens := q.Sentence.TokensIn(c.Span); !q.mended() && q.faults == 0 && c.Text == "by" && len(tokens) > 1 && (q.proof() == nil || !q.proof().Inline) {
			q.offer(proposal{"Remove `by`", []source.Edit{{Span: source.Span{Start: c.Start, End: tokens[1].Start}}}})
		}
		return
	}
}

// closing is a `by`, a `done` or an `exact`.
type closing struct{ *syntax.Node }

// closings lists those in the blamed place, in the order in which they end.
func (q *inquiry) closings() []closing {
	var all []closing
	for n := range q.Sentence.All(syntax.Tactical, syntax.Tactic) {
		if slices.Contains([]string{"by", "done", "exact"}, n.Text) && n.End > q.Span.Start && n.Start < q.Span.End {
			all = append(all, closing{n})
		}
	}
	slices.SortStableFunc(all, func(a, b closing) int { return cmp.Or(a.End-b.End, b.Start-a.Start) })
	return all
}

func (c closing) keyword() source.Span {
	return source.Span{Start: c.Start, End: c.Start + len(c.Text)}
}

// endingIn returns the edits after which a tactic gets the goals that the closing could not close.
// Enclosed keeps a `first` or a `last` in it from taking that tactic for its own.
func (c closing) endingIn(text string, enclosed bool) []source.Edit {
	opening, ending := "", "; "+text
	if enclosed {
		opening, ending = "(", ending+")"
	}
	switch {
	case c.Text == "exact":
		return []source.Edit{{Span: c.keyword(), Text: opening + "apply"}, source.Insertion(c.End, ending)}
	case c.Text == "done":
		return []source.Edit{{Span: c.Span, Text: text}}
	case c.Tactic() == nil:
		return []source.Edit{{Span: c.Span, Text: "by " + text}}
	case enclosed:
		return []source.Edit{source.Insertion(c.Tactic().Start, "("), source.Insertion(c.End, "); "+text)}
	}
	return []source.Edit{source.Insertion(c.End, ending)}
}

// leftOpen returns a state for each goal that a closing leaves.
func (q *inquiry) leftOpen(c closing) []checker.Prober {
	marked := chain.Parse(q.Sentence.With(c.endingIn("done", true)...), q.Sentence.Start)
	step, ok := marked.StepAt(c.End + marked.End - q.Sentence.End - len("e)"))
	if !ok {
		return nil
	}
	inputs := projection.Received(q.limited(stepLimit), q.Before, marked, step)
	return slices.DeleteFunc(inputs, func(at checker.Prober) bool { return q.try(at, "done").Error == "" || len(q.goals(at)) == 0 })
}

// summarize says how many goals are open, and what the first few are.
func summarize(goals []string) string {
	const shown, longest = 3, 160
	text := prose.Count(len(goals), "goal") + " is open:"
	if len(goals) > 1 {
		text = prose.Count(len(goals), "goal") + " are open:"
	}
	for i, printed := range goals[:min(len(goals), shown)] {
		g := goal.Parse(printed)
		summary := g.Judgement().String()
		if len(g.Programs) > 0 {
			summary = fmt.Sprintf("%s. %s", g.Kind, frontiers(g))
		}
		text += fmt.Sprintf("\n  %d. %s", i+1, prose.Abridge(summary, longest))
	}
	return text
}

// incomplete lists the goals that are open at a `qed.`, and closes them if they are routine.
func (q *inquiry) incomplete() {
	if q.Before == nil || len(q.goals(q.Before)) == 0 {
		return
	}
	goals := q.goals(q.Before)
	q.say(diag.CodeUnfinishedProof, "the proof ends while %s", summarize(goals))
	// A proof that is not begun is no slip.
	if q.proof() == nil || len(q.proof().Tactics()) == 0 || len(goals) > mostClosed || q.SkipFixes {
		return
	}
	closers := q.closers(slices.Collect(projection.Each(q.ctx, q.Before, 0)))
	src, at, text := q.Place.Source, q.Before, ""
	last := q.proof().Tactics()[len(q.proof().Tactics())-1]
	for _, closer := range closers {
		tried, outcome, _ := tactic.Try(q.limited(smtLimit), at, closer+".")
		if at = outcome.After; at == nil {
			return
		}
		text += src.NewlineAt(last.End) + src.IndentAt(last.Start) + tried
	}
	if len(q.goals(at)) == 0 && closers != nil {
		end := len(strings.TrimRight(src.Text[:q.Sentence.Start], " \t\r\n"))
		q.keep(diag.Fix{Title: "Close what is left with " + quote(strings.Join(closers, ". ")), Edits: []source.Edit{source.Insertion(end, text)}})
	}
}

func (q *inquiry) noGoal() {
	if q.Before == nil || q.proof() == nil || len(q.goals(q.Before)) > 0 {
		return
	}
	step, _ := projection.Preceding(q.ctx, q.Before, nil)
	if step == nil || step.Span.End == 0 {
		return
	}
	q.say(codeGoalCount, "no goal is left for this step: line %d closed the last one", q.Place.Source.Lines().Line(step.Span.Start)+1)
	q.relate(step.Span, "this closed the last goal")
	var removals []source.Edit
	for _, sentence := range q.proof().Tactics() {
		if sentence.Start >= q.Sentence.Start {
			start := len(strings.TrimRight(q.Place.Source.Text[:sentence.Start], " \t\r\n"))
			removals = append(removals, source.Edit{Span: source.Span{Start: start, End: sentence.End}})
		}
	}
	if len(removals) > 0 && !q.SkipFixes {
		q.keep(diag.Fix{Title: "Remove what follows the last goal", Edits: removals})
	}
}

// goalCount shows the goals that the chain has where it stops, and drops a branch whose goal is closed already.
func (q *inquiry) goalCount() {
	if q.Before == nil {
		return
	}
	// The step that is blamed may be the whole chain, so look at the last one that still runs.
	for _, step := range slices.Backward(q.Sentence.Steps()) {
		if outcome := q.try(q.Before, q.Sentence.Through(step)); outcome.Accepted {
			left := projection.Created(len(q.goals(q.Before)), outcome.Goals)
			q.add("After %s, %s", quote(q.Sentence.Text(step.Span)), strings.TrimSuffix(summarize(left), ":"))
			break
		}
	}
	var proposals []proposal
	for branches := range q.Sentence.All(syntax.Branch) {
		kids := slices.DeleteFunc(slices.Clone(branches.Kids), func(kid *syntax.Node) bool { return kid == nil })
		for i := 1; i < len(kids); i++ {
			proposals = append(proposals,
				q.changing(branches.Span, source.Edit{Span: source.Span{Start: kids[i-1].Start, End: kids[i].Start}}),
				q.changing(branches.Span, source.Edit{Span: source.Span{Start: kids[i-1].End, End: kids[i].End}}))
		}
		proposals = append(proposals, q.changing(branches.Span, source.Insertion(branches.End-1, " | ")), q.changing(branches.Span, source.Insertion(branches.Start+1, " | ")))
	}
	q.guess(sentencePasses, proposals...)
}
