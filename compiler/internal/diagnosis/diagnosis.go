// Package diagnosis explains why EasyCrypt refused a step, and mends it where it can.
//
// The checker's message picks a rule, but the same words can have different causes, so the rule
// decides from the state: the goal that the failing step of the chain received, the facts that it
// names, and the steps that came before. A diagnosis says what failed here and under what condition
// it would apply. It always keeps EasyCrypt's own words, and says no more than they do unless the
// failure was reproduced on the goal. A rule proposes the fixes that follow from its facts. If none
// passes, a bounded search guesses others. EasyCrypt has run every fix that is offered.
package diagnosis

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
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
}

// InFile returns the case of a sentence of the file.
func InFile(place proofir.Place, r *checker.Rejection) Case {
	place.Offset = r.Sentence.Start
	return Case{Place: place, Sentence: chain.In(place.Source, r.Sentence), Span: r.Span, Message: r.Message, Before: r.Before, InFile: true}
}

// inquiry is the work on one case. When its context ends, what has been found so far is the result.
type inquiry struct {
	Case
	site
	ctx context.Context //nolint:containedctx // an inquiry lives for one call
	// written is the sentence with its comments, and later the next sentences of its proof.
	written chain.Sentence
	later   []chain.Sentence
	trials  []*trial
	// tries counts the questions asked, also by the inquiries into other faults of the sentence.
	tries *int
	// faults counts those that were mended to get to this one.
	faults int
	found  diag.Diagnostic
}

// Diagnose explains a case. It always returns a diagnostic, however early ctx ends.
func Diagnose(ctx context.Context, c Case) diag.Diagnostic {
	q := &inquiry{Case: c, ctx: ctx, written: c.Sentence, tries: new(int)}
	if c.InFile {
		q.written = chain.Parse(c.Place.Source.Slice(c.Sentence.Span), c.Sentence.Start)
		for _, sentence := range q.restOfProof() {
			if len(q.later) < maxLookAhead {
				q.later = append(q.later, chain.In(c.Place.Source, sentence))
			}
		}
	}
	q.investigate()
	for _, t := range q.best() {
		q.keep(diag.Fix{Title: t.title, Edits: t.edits})
	}
	return q.report()
}

// proof returns the proof of a sentence of the file, or nil.
func (q *inquiry) proof() *source.Proof {
	if !q.InFile {
		return nil
	}
	return q.Place.Source.ProofAt(q.Sentence.Start)
}

// restOfProof returns the tactics after the sentence.
func (q *inquiry) restOfProof() []source.Sentence {
	if q.proof() == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(q.proof().Tactics()), func(s source.Sentence) bool { return s.Start < q.Sentence.End })
}

// investigate places the failure, explains it, and runs what may mend it.
func (q *inquiry) investigate() {
	r := ruleFor(q.Message)
	if r.code == diag.CodeSyntax && q.isBareContract() {
		r = ruleFor(string(reply.ModulesNotInferred))
	}
	q.found = diag.Diagnostic{Span: q.Span, Severity: diag.Error, Code: r.code, Message: r.general}
	if r.needs != noStep {
		q.findStep()
		q.findGoal()
	}
	// Many messages can mean that a lemma lacks its arguments, or has them in another order. It does if the step then passes.
	switch {
	case r.code != codeBindingMissing && r.code != diag.CodeUnknownName && q.lacksArguments():
	case q.swapsArguments():
	case r.explain != nil && (q.ir != nil || r.needs != itsGoal):
		r.explain(q)
	}
	q.search()
	q.complete()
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
	if q.found.Message == "" {
		q.found.Message = prose.LowerFirst(fmt.Sprintf(format, args...))
		return
	}
	q.found.Message += ". " + fmt.Sprintf(format, args...)
}

func (q *inquiry) relate(span source.Span, message string) {
	if q.InFile && span.End > 0 {
		q.found.Related = append(q.found.Related, diag.Related{Span: span, Message: message})
	}
}

// cite points to the statement of a fact.
func (q *inquiry) cite(name string) {
	q.found.Related = append(q.found.Related, DeclaredAt(q.ir.Scope, name)...)
}

func (q *inquiry) says(complaint reply.Complaint) bool { return complaint.In(q.Message) }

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
	return "`" + prose.Abridge(text, longest) + "`"
}
