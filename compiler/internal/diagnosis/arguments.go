package diagnosis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/binding"
	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// application is a fact that the failing step applies, as the goal sees it.
type application struct {
	chain.Use
	name      string
	signature *lemma.Signature
	// candidate is nil if the fact matches nothing in the goal.
	candidate *proofir.Candidate
	solution  *binding.Solution
	// written are its arguments as they stand in the text. A hole is empty.
	written []string
}

func (q *inquiry) applications() []application {
	var all []application
	for _, use := range q.uses() {
		if a, ok := q.application(use, use.Name.Text); ok {
			all = append(all, a)
		}
	}
	return all
}

// application reads a use as one of the fact with the given name.
func (q *inquiry) application(use chain.Use, name string) (application, bool) {
	a := application{Use: use, name: name, signature: q.ir.Library.Lemma(name)}
	if a.signature == nil {
		return a, false
	}
	if a.candidate = q.ir.MatchSignature(a.signature); a.candidate == nil && q.ir.Layer == view.Probability {
		whole, _ := proofir.Build(q.ir.Scope, q.ir.Goal) // other lemmas may join it to the goal
		a.candidate = whole.Candidate(name)
	}
	a.solution = binding.Solve(q.ir, cmp.Or(a.candidate, q.ir.Unmatched(a.signature)))
	for i, argument := range use.Arguments() {
		a.written = append(a.written, "")
		if !argument.Is(syntax.Hole) {
			a.written[i] = q.Sentence.Text(use.ArgumentSpan(q.Sentence.Tokens(), i))
		}
	}
	return a, true
}

// isPositional reports whether the arguments of a fact stand for its parameters one by one. With implicit arguments they may not.
func (q *inquiry) isPositional(a application) bool {
	return a.Term.Has(syntax.Explicit) || !q.Place.HasImplicits() || len(a.signature.Names(lemma.ValueParameter)) == 0
}

// isExplicit reports whether the failing tactic infers nothing from the goal.
func (q *inquiry) isExplicit() bool {
	tactic := q.step.Tactic
	return !slices.Contains([]string{"apply", "exact", "rewrite"}, tactic.Label()) ||
		tactic.Text == "rewrite" && strings.Contains(q.Sentence.Text(tactic.Span), "equiv")
}

// missingArguments explains arguments that EasyCrypt cannot infer, and fills them in.
func (q *inquiry) missingArguments() {
	if q.ir == nil {
		if uses := q.uses(); len(uses) > 0 {
			q.say(codeBindingMissing, "binding missing for %s", uses[0].Name.Text)
		} else {
			q.say(codeBindingMissing, "binding missing for a placeholder")
		}
		return
	}
	all := q.applications()
	if len(all) == 0 {
		if q.SkipFixes || !q.lackedThemEarlier() {
			q.say(codeBindingMissing, "binding missing for a placeholder")
		}
		return
	}
	a := all[max(0, slices.IndexFunc(all, func(a application) bool { return len(q.missing(a)) > 0 }))]
	q.sayMissing(a, q.missing(a))
	if a.candidate != nil && a.candidate.Farthest() != nil && a.candidate.Farthest().Role != proofir.Game && a.candidate.Farthest().Distance > 0 {
		q.add("It also %s", liveness.Obstacle(q.ir, a.candidate, ""))
	}
	q.offer(q.rebindings(a, true)...)
}

// isBareContract recognises "ecall lemma", which EasyCrypt cannot even parse without parentheses and arguments.
func (q *inquiry) isBareContract() bool {
	step, ok := q.Sentence.StepAt(q.Span.Start)
	return ok && step.Tactic.Text == "ecall" && slices.ContainsFunc(step.Uses(), func(u chain.Use) bool {
		return u.Name.Start == q.Span.Start && u.Term != nil && u.Term.Span == u.Name.Span
	})
}

func (q *inquiry) sayMissing(a application, missing []string) {
	q.say(codeBindingMissing, "binding missing for %s", a.name)
	if len(missing) > 0 {
		q.found.Message += ": " + strings.Join(missing, ", ")
	}
	q.describeArguments(a, missing)
	q.cite(a.name)
}

func (q *inquiry) missing(a application) []string {
	missing := a.solution.Keeping(a.written).Missing(q.isExplicit() || a.Nested)
	for _, p := range a.signature.Parameters {
		if p.Kind != lemma.ModuleParameter && q.says(reply.ModulesNotInferred) {
			missing = slices.DeleteFunc(missing, func(label string) bool { return label == p.Label() })
		}
	}
	return missing
}

// describeArguments says what the goal makes of some parameters, and what fits the others.
func (q *inquiry) describeArguments(a application, labels []string) {
	var facts []string
	for _, p := range a.signature.Parameters {
		if !slices.Contains(labels, p.Label()) {
			continue
		}
		known, fits := a.solution.Known(p), []string(nil)
		if known == "" {
			fits = a.solution.Fits(p)
		}
		switch {
		case known == p.Label():
			facts = append(facts, fmt.Sprintf("%s is the goal's %s", p.Label(), known))
		case known != "":
			facts = append(facts, fmt.Sprintf("%s is %s", p.Label(), quote(known)))
		case len(fits) > 0:
			facts = append(facts, fmt.Sprintf("%s can be %s", p.Label(), prose.List(fits[:min(len(fits), maxFixes)], "or")))
		case p.Type != nil && p.Kind != lemma.PremiseParameter:
			facts = append(facts, fmt.Sprintf("%s has the type %s", p.Label(), quote(p.Describe())))
		}
	}
	if len(facts) > 0 {
		q.add("Here %s", prose.List(facts, "and"))
	}
}

// rebindings proposes other arguments for a fact. If keep, those that are written are tried as they are first.
func (q *inquiry) rebindings(a application, keep bool) []proposal {
	const otherMatches, likeliest = 5, 2
	var terms []binding.Term
	if keep && len(a.written) > 0 {
		terms = q.terms(a, a.solution.Keeping(a.written))
	}
	own := q.terms(a, a.solution)
	split := min(len(own), likeliest)
	terms = append(terms, own[:split]...)
	others := q.otherMatches(a)
	for _, other := range others[:min(len(others), otherMatches)] {
		solution := binding.Solve(q.ir, other)
		terms = append(terms, q.terms(a, solution)[0], solution.Explicit(false)[0])
	}
	if a.candidate != nil {
		terms = append(terms, q.terms(a, binding.FromConditions(q.ir, a.candidate))[0])
	}
	return q.rebound(a, slices.Concat(terms, own[split:], a.solution.EachPremiseOpen()))
}

// otherMatches returns the ways in which a fact matches the goal's games. For a rewrite, the side that it looks for must match.
func (q *inquiry) otherMatches(a application) []*proofir.Candidate {
	if a.candidate == nil || len(a.candidate.Exact) == 0 {
		return nil
	}
	sought := 0
	if a.Term.Has(syntax.Minus) {
		sought = len(a.candidate.Exact) - 1
	}
	return slices.DeleteFunc(append([]*proofir.Candidate{a.candidate}, a.candidate.Others...), func(c *proofir.Candidate) bool {
		return q.step.Tactic.Text == "rewrite" && !c.Exact[sought]
	})
}

func (q *inquiry) rebound(a application, terms []binding.Term) []proposal {
	var proposals []proposal
	for _, term := range terms {
		if a.Nested || q.step.Tactic.Text == "have" { // these have no implicit arguments, and no mark for it
			term.Text = strings.TrimPrefix(term.Text, "@")
		}
		p := proposal{"Fill in the arguments: " + quote(term.Text), []source.Edit{a.Replace(term.Text)}}
		if term.FromProgram && q.step.Tactic.Text == "call" {
			p.title = "Take the arguments from the program: " + quote("ecall ("+term.Text+")")
			p.edits = slices.Insert(p.edits, 0, source.Edit{Span: q.step.Keyword(), Text: "ecall"})
		} else if q.step.Tactic.Text == "ecall" && term.Text == a.name {
			p.edits[0].Text = "(" + term.Text + ")"
		}
		if !slices.ContainsFunc(proposals, func(other proposal) bool { return slices.Equal(other.edits, p.edits) }) {
			proposals = append(proposals, p)
		}
	}
	return proposals
}

func (q *inquiry) terms(a application, solution *binding.Solution) []binding.Term {
	if tactic := q.step.Tactic.Label(); q.isExplicit() || a.Nested {
		return solution.Explicit(!a.Nested && (tactic == "call" || tactic == "ecall"))
	}
	return solution.Inferring()
}

// otherMoves proposes the tactics with which a fact does apply here, in place of the failing one.
func (q *inquiry) otherMoves(a application) []proposal {
	var proposals []proposal
	if a.candidate == nil {
		return nil
	}
	for _, move := range a.solution.Moves() {
		if text := strings.TrimSuffix(move.Tactic, "."); !strings.HasPrefix(text, "have") && !strings.Contains(text, "equiv[") {
			proposals = append(proposals, q.replacing(q.step.Tactic.Span, text))
		}
	}
	return proposals
}
