// Package diagnosis explains why EasyCrypt refused a step, and mends it where it can.
//
// The checker's message picks a rule, but the same words can have different causes, so the rule
// decides from the state: the goal that the failing step of the chain received, the facts that it
// names, and the steps that came before. A diagnosis says what failed here and under what condition
// it would apply. It always keeps EasyCrypt's own words, and EasyCrypt has run every fix that it offers.
package diagnosis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Case is a refused sentence.
type Case struct {
	Place    proofir.Place
	Sentence chain.Sentence
	// Span is the place that EasyCrypt blames, and Message its own words.
	Span    source.Span
	Message string
	// Before is the state in which the sentence was refused. Without it, only the message is classified.
	Before checker.Prober
	// InFile says that the sentence's spans are those of Place.Source, and not of a text that was only tried.
	InFile bool
	// SkipFixes saves the probes that fixes take.
	SkipFixes bool
	// Imports proposes edits that would bring the sentence's unknown names into scope. It may be nil.
	Imports func() []diag.Fix
}

// InFile returns the case of a sentence of the file.
func InFile(place proofir.Place, r *checker.Rejection) Case {
	place.Offset = r.Sentence.Start
	return Case{Place: place, Sentence: chain.In(place.Source, r.Sentence), Span: r.Span, Message: r.Message, Before: r.Before, InFile: true}
}

// inquiry is the work on one case. When its context ends, what has been found so far is the result.
type inquiry struct {
	Case
	ctx context.Context //nolint:containedctx // an inquiry lives for one call
	// words is the message on one line.
	words string
	// step is the step that failed. Its Tree is nil if the sentence is no tactic.
	step chain.Step
	// at is a state whose focus is the goal that the step failed on, and ir that goal. Both may be nil.
	at checker.Prober
	ir *proofir.IR
	// pattern is the intro pattern that failed. It is empty if the tactic itself did.
	pattern chain.Pattern
	// passed is where the parts of the step end that have succeeded.
	passed int
	found  diag.Diagnostic
}

// Diagnose explains a case. It always returns a diagnostic, however early ctx ends.
func Diagnose(ctx context.Context, c Case) diag.Diagnostic {
	q := &inquiry{Case: c, ctx: ctx, words: strings.Join(strings.Fields(c.Message), " ")}
	q.found = diag.Diagnostic{Span: c.Span, Severity: diag.Error, Code: diag.CodeChecker}
	r, known := ruleFor(q.words)
	if r.code == diag.CodeSyntax && q.isBareContract() {
		r, _ = ruleFor("cannot infer all placeholders")
	}
	q.findStep(slices.Contains([]string{diag.CodeSyntax, codeGoalsRemain, codeGoalCount}, r.code))
	q.findGoal(r.code == diag.CodeSMTFailed)
	// Many messages can mean that a lemma lacks its arguments. It does if the step passes with them.
	if r.code != codeBindingMissing && r.code != diag.CodeUnknownName && q.lacksArguments(r.code == diag.CodeSMTFailed) || !known {
		return q.report()
	}
	q.found.Code, q.found.Message = r.code, r.general
	if r.explain != nil && (q.ir != nil || r.stateless) {
		r.explain(q)
	}
	return q.report()
}

func (q *inquiry) report() diag.Diagnostic {
	parts := []string{q.found.Message, "EasyCrypt: " + strings.TrimSpace(q.Message)}
	if q.found.Message == "" {
		parts = []string{strings.TrimSpace(q.Message)}
	}
	steps := q.Sentence.Steps()
	if i := slices.IndexFunc(steps, func(s chain.Step) bool { return s.Tree == q.step.Tree }); i >= 0 && len(steps) > 1 {
		where := fmt.Sprintf("step %d of %d in the chain", i+1, len(steps))
		parts = append(parts, fmt.Sprintf("This is %s: %s.", where, quote(q.Sentence.Text(q.step.Span))))
		q.relate(q.step.Span, where+" fails")
	}
	if shown := q.showGoal(); shown != "" {
		parts = append(parts, shown)
	}
	q.found.Message = strings.Join(parts, "\n")
	return q.found
}

// findStep finds the step that failed: the one that EasyCrypt blames, or else the first that it refuses.
func (q *inquiry) findStep(blamesNoStep bool) {
	if step, ok := q.Sentence.StepAt(q.Span.Start); ok && q.Span.End <= step.End && !blamesNoStep {
		q.step = step
		return
	}
	steps := q.Sentence.Steps()
	if len(steps) == 1 && !blamesNoStep {
		q.step = steps[0]
	}
	if len(steps) < 2 || q.Before == nil || blamesNoStep {
		return
	}
	for _, step := range steps {
		if step.End <= q.Span.Start {
			continue
		}
		if _, outcome, err := projection.Try(q.ctx, q.Before, q.Sentence.Through(step)); err != nil {
			return
		} else if !outcome.Accepted {
			q.step = step
			return
		}
	}
}

// findGoal finds the goal on which the step fails, among those that the chain gives it.
// For a slow step, that is the first goal which it does not close quickly.
func (q *inquiry) findGoal(slow bool) {
	if q.Before == nil || q.step.Tree == nil {
		return
	}
	inputs := projection.Received(q.ctx, q.Before, q.Sentence, q.step)
	if q.at = q.culprit(inputs, q.Sentence.Text(q.step.Span), slow); q.at == nil {
		return
	}
	if !q.says("cannot apply view") || !q.enterViews() {
		q.enterRewrite()
		q.enterPatterns(slow)
	}
	q.outlineGoal()
}

func (q *inquiry) outlineGoal() {
	if goals, err := q.at.Goals(q.ctx); err == nil && len(goals) > 0 {
		q.ir = proofir.Outline(q.Place.Open(q.ctx, q.at), goal.Parse(goals[0]))
	}
}

// culprit returns the state in which a tactic fails as the sentence did. The last needs no try.
func (q *inquiry) culprit(inputs []checker.Prober, tactic string, slow bool) checker.Prober {
	ctx := q.ctx
	if slow {
		ctx = q.limited(smtLimit)
	}
	for i, at := range inputs {
		if i == len(inputs)-1 && (slow || i == 0) {
			return at
		}
		if _, outcome, err := projection.Try(ctx, at, tactic); err != nil || outcome.Error == q.Message || slow && !outcome.Accepted {
			return at
		}
	}
	if len(inputs) == 0 {
		return nil
	}
	return inputs[0]
}

// enterPatterns treats the intro patterns of a step as a chain of their own, and moves on to the one that fails.
func (q *inquiry) enterPatterns(slow bool) {
	if !q.step.Tree.Is(syntax.Intro) || q.step.Tactic.Text == "smt" {
		return
	}
	start := q.at
	for _, pattern := range q.Sentence.Patterns(q.step) {
		earlier := q.Sentence.Text(source.Span{Start: q.step.Start, End: pattern.Previous})
		after, _ := projection.Run(q.limited(stepLimit), start, earlier)
		if after == nil {
			break
		}
		q.at, q.pattern, q.passed = after, pattern, pattern.Previous
		if slow && strings.Contains(q.Sentence.Text(pattern.Span), "/#") {
			break
		}
	}
	if q.pattern.End > 0 {
		before, _ := start.Goals(q.ctx)
		q.at = cmp.Or(q.culprit(slices.Collect(projection.Each(q.ctx, q.at, len(before)-1)), "move=> "+q.Sentence.Text(q.pattern.Span), slow), q.at)
	}
}

// enterViews moves on to the view that fails, and to the goal that has its assumption on top.
func (q *inquiry) enterViews() (found bool) {
	start := q.at
	before, _ := start.Goals(q.ctx)
	for _, v := range q.Sentence.Views(q.step) {
		after, _ := projection.Run(q.limited(stepLimit), start, v.Earlier)
		if after == nil {
			break
		}
		inputs := slices.Collect(projection.Each(q.ctx, after, len(before)-1))
		q.at = cmp.Or(q.culprit(inputs, "move=> "+q.Sentence.Text(v.Span), false), after)
		q.pattern, q.passed, found = chain.Pattern{Span: v.Span, Previous: v.Start}, v.Start, true
	}
	return found
}

// enterRewrite treats the arguments of a rewrite as a chain of their own, and moves on to the one that fails.
func (q *inquiry) enterRewrite() {
	start := q.at
	for _, argument := range q.step.Tactic.Items() {
		earlier := ""
		if argument != nil {
			earlier = q.Sentence.Earlier(q.step, argument.Start)
		}
		if earlier == "" {
			continue
		}
		after, _ := projection.Run(q.ctx, start, earlier)
		if after == nil {
			return
		}
		q.at, q.passed = after, q.step.Tactic.Start+len(earlier)
	}
}

// limited bounds the checker's time for each try. The bound grows where the deadline leaves room, as on a busy machine it must.
func (q *inquiry) limited(least time.Duration) context.Context {
	const tries, most = 5, 5 * time.Second
	limit := most
	if deadline, ok := q.ctx.Deadline(); ok {
		limit = min(max(time.Until(deadline)/tries, least), most)
	}
	return checker.WithLimit(q.ctx, limit)
}

// say sets the code and the explanation.
func (q *inquiry) say(code, format string, args ...any) {
	q.found.Code, q.found.Message = code, fmt.Sprintf(format, args...)
}

// add appends a sentence to the explanation.
func (q *inquiry) add(format string, args ...any) {
	q.found.Message += ". " + fmt.Sprintf(format, args...)
}

func (q *inquiry) relate(span source.Span, message string) {
	if q.InFile && span.End > 0 {
		q.found.Related = append(q.found.Related, diag.Related{Span: span, Message: message})
	}
}

// says reports whether the message has one of some phrases.
func (q *inquiry) says(phrases ...string) bool { return containsAny(q.words, phrases) }

// tactic is the name of the failing tactic, quoted.
func (q *inquiry) tactic() string { return quote(q.step.Tactic.Label()) }

// blamed is the text of the sentence that EasyCrypt blames.
func (q *inquiry) blamed() string { return q.Sentence.Text(q.Span) }

// DeclaredAt points to the declaration of a lemma, unless it is a hypothesis.
func DeclaredAt(scope proofir.Scope, name string) []diag.Related {
	if d := scope.Declaration(index.Lemma, name); d != nil {
		return []diag.Related{{Path: scope.PathOf(d), Span: d.Span, Message: name + " is stated here"}}
	}
	return nil
}

func quote(text string) string {
	const longest = 70
	return "`" + view.Abridge(text, longest) + "`"
}

// enumerate joins names as a sentence does: "a, b and c".
func enumerate(names []string, conjunction string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " " + conjunction + " " + names[len(names)-1]
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func containsAny(text string, phrases []string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(text, phrase) })
}
