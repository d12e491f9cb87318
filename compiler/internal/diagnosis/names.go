package diagnosis

import (
	"cmp"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/imports"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/spelling"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// namespace is what a name had to stand for.
type namespace struct {
	noun  string
	kinds index.Kind
}

// nouns words the sorts of name that are known by more than their own word.
var nouns = map[reply.Sort]string{
	reply.SortLemma: "lemma or hypothesis", reply.SortVariable: "module variable", reply.SortOperator: "variable or operator",
}

func namespaceOf(sort reply.Sort) namespace {
	return namespace{cmp.Or(nouns[sort], string(sort)), imports.KindsOf[sort]}
}

func (q *inquiry) unknownName() {
	name, sort := reply.Named(q.Message)
	space := namespaceOf(sort)
	if _, applied := reply.Misapplication(q.Message); applied && (q.Place.Index.Lookup(index.Operator, name) != nil || !q.Place.Index.Complete()) {
		q.found.Code = diag.CodeTypeMismatch
		q.typeMismatch()
		return
	}
	if q.ir != nil && q.needsMemory(name) {
		return
	}
	if sort == reply.SortOperator && slices.ContainsFunc(q.step.Uses(), func(u chain.Use) bool { return u.Name.Text == name }) {
		// EasyCrypt reads this place as a formula only because it found no lemma.
		space = namespace{noun: "lemma, hypothesis, variable or operator", kinds: space.kinds | index.Lemma}
	}
	q.sayUnknown(name, space)
}

// sayUnknown says that a name is not in scope, points to it, and offers those that it may stand for.
func (q *inquiry) sayUnknown(name string, space namespace) {
	q.say(diag.CodeUnknownName, "no %s is named %s here", space.noun, name)
	span, located := q.spanOf(name)
	if located {
		q.found.Span = span
	}
	alike := q.lookAlikes(name, space.kinds)
	if len(alike) > 0 {
		q.add("In scope: %s", prose.List(alike[:min(len(alike), maxFixes)], "and"))
	}
	if located && q.step.Tree != nil {
		q.offerNames(span, alike)
	}
	if q.ir == nil || q.SkipFixes {
		return
	}
	for _, use := range q.uses() {
		if use.Name.Span == span && !slices.ContainsFunc(q.trials, func(t *trial) bool { return t.reach > 0 }) {
			q.guessFact(use, sentencePasses)
		}
	}
	// The name may be that of an assumption which is still in the goal.
	for i, p := range q.assumptions() {
		if !q.mended() && i < maxProposals/2 && (p.Label() == name || p.Kind == lemma.PremiseParameter && space.kinds&index.Lemma != 0) {
			q.guess(proofAdvances, q.preparing("move=> "+strings.Repeat("? ", i)+name)...)
		}
	}
}

// offerNames proposes other names for a span. Where the right name would then lack its arguments, it gets them too.
func (q *inquiry) offerNames(span source.Span, names []string) {
	var proposals []proposal
	for _, name := range names {
		proposals = append(proposals, q.replacing(span, name))
	}
	if q.offer(proposals...) || q.ir == nil {
		return
	}
	for _, use := range q.step.Uses() {
		for _, name := range names {
			if a, ok := q.application(use, name); ok && use.Name.Span == span && !q.mended() {
				proposals = q.rebindings(a, true)
				for i, p := range proposals {
					proposals[i].title = "Replace with " + quote(p.edits[len(p.edits)-1].Text)
				}
				q.offer(proposals...)
			}
		}
	}
}

// spanOf finds where the sentence spells a name, preferably in what EasyCrypt blames.
func (q *inquiry) spanOf(name string) (source.Span, bool) {
	text := q.Sentence.With()
	var spans []source.Span
	tokens := q.Sentence.Tokens()
	for i, token := range tokens {
		span := source.Span{Start: token.Start, End: token.Start + len(name)}
		ends := slices.ContainsFunc(tokens[i:], func(t source.Token) bool { return t.End == span.End })
		if strings.HasPrefix(text[token.Start-q.Sentence.Start:], name) && ends {
			spans = append(spans, span)
		}
	}
	if len(spans) == 0 {
		return source.Span{}, false
	}
	return spans[max(0, slices.IndexFunc(spans, func(s source.Span) bool { return s.Start >= q.Span.Start }))], true
}

// lookAlikes lists the names in scope that are a few slips away from a name, or that only lack its qualifier.
func (q *inquiry) lookAlikes(name string, kinds index.Kind) []string {
	var known []string
	if q.ir != nil {
		for _, h := range q.ir.Goal.Hypotheses {
			if h.Role == goal.Fact && kinds&index.Lemma != 0 || h.Role != goal.Fact && kinds != index.Lemma || kinds == 0 {
				known = append(known, h.Name)
			}
		}
		for _, program := range q.ir.Goal.Programs {
			for _, variable := range program.Variables {
				known = append(known, variable.Text)
			}
			for _, statement := range program.Statements {
				for variable := range statement.Tree.All(syntax.Name) {
					if kinds&index.Variable != 0 {
						known = append(known, variable.Text)
					}
				}
			}
		}
	}
	qualifiers, base := syntax.SplitName(name)
	if len(qualifiers) > 0 {
		for _, d := range q.Place.Index.AllMembers(q.Place.Index.Qualifier(qualifiers), kinds) {
			known = append(known, syntax.JoinName(qualifiers, d.Name))
		}
	}
	for _, visible := range q.Place.Index.Visible(kinds) {
		known = append(known, visible.Name)
	}
	return spelling.Nearest(base, slices.DeleteFunc(known, func(other string) bool { return other == name }))
}
