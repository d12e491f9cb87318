package diagnosis

import (
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// assumptions returns the variables and premises on top of the goal, as far as they are written out.
func (q *inquiry) assumptions() []lemma.Parameter {
	return lemma.Printed("", q.ir.Goal.Conclusion.Tree).Parameters
}

// top describes the first premise or variable of the goal.
func (q *inquiry) top() string {
	parameters := q.assumptions()
	switch {
	case len(parameters) == 0:
		return "the goal is " + describeGoal(q.ir)
	case parameters[0].Kind == lemma.PremiseParameter:
		return "on top of the goal is the premise `" + elide(parameters[0].Describe(), longestHypothesis) + "`"
	}
	return "on top of the goal is the variable " + quote(strings.TrimSuffix(parameters[0].Label()+" : "+parameters[0].Describe(), " : "))
}

func (q *inquiry) nothingToIntroduce() {
	pattern, top := q.partText(), q.assumptions()
	isRewrite := strings.Contains(pattern, "->") || strings.Contains(pattern, "<-")
	switch {
	case q.part.Kind == chain.Tactic:
		if slices.Contains([]string{"move", "case", "elim"}, q.step.Tactic.Text) && len(q.step.Tactic.Kids) == 0 {
			q.say(codeNothingToIntro, "%s needs an assumption on top of the goal, and %s", q.tactic(), q.top())
		}
	case strings.HasPrefix(pattern, "["):
		q.say(codeNothingToIntro, "the pattern %s does not fit: %s", quote(pattern), q.top())
	case len(top) > 0 && top[0].Kind != lemma.PremiseParameter && isRewrite:
		q.say(codeNothingToIntro, "%s needs an equation, and %s is a variable", quote(pattern), quote(top[0].Label()))
	case len(top) > 0 || !q.says(reply.NothingToIntroduce):
		q.say(codeNothingToIntro, "the pattern %s does not fit: %s", quote(pattern), q.top())
	default:
		q.say(codeNothingToIntro, "nothing is left for %s to introduce: by then %s", quote(pattern), q.top())
		if len(q.ir.Goal.Programs) > 0 {
			q.add("Its precondition becomes a premise only after `skip`")
		}
		if q.guessPrelude(); !q.mended() {
			q.guessFewerPatterns()
		}
	}
}

// guessFewerPatterns drops the patterns that have nothing to introduce, but for those that simplify or close.
func (q *inquiry) guessFewerPatterns() {
	extra := source.Span{Start: q.part.Previous, End: q.step.End}
	for _, part := range slices.Backward(q.Sentence.Parts(q.step)) {
		if text := q.Sentence.Text(part.Span); part.Start > q.part.Start && (strings.Trim(text, "/=#>") == "" && text != ">") {
			extra = source.Span{Start: q.part.Start, End: part.Start}
		} else {
			break
		}
	}
	var proposals []proposal
	if extra.Start > q.step.Tactic.End || q.step.Tactic.Text != "move" {
		proposals = append(proposals, q.removing(extra))
	}
	for _, part := range q.Sentence.Parts(q.step) {
		if part.Kind == chain.Pattern && part.Start < q.part.Start {
			proposals = append(proposals, q.changing(q.step.Span, source.Edit{Span: q.withBlank(part.Span)}))
		}
	}
	if len(proposals) > 0 && q.offer(proposals[0]) && len(q.later) > 0 {
		q.guess(proofAdvances, proposals[1:]...)
	}
}

// withBlank extends a span over the blank before it.
func (q *inquiry) withBlank(span source.Span) source.Span {
	before := q.Sentence.Text(source.Span{Start: q.Sentence.Start, End: span.Start})
	if strings.HasSuffix(before, " ") {
		span.Start--
	}
	return span
}

func (q *inquiry) nothingToEliminate() {
	switch pattern := q.partText(); {
	case q.part.Kind != chain.Tactic:
		q.say(codeNothingToElim, "the pattern %s does not fit: %s", quote(pattern), q.top())
		if strings.Count(pattern, "[") != 1 {
			return
		}
	case !slices.Contains([]string{"case", "elim"}, q.step.Tactic.Text):
		return
	case len(q.step.Tactic.Kids) == 0:
		q.say(codeNothingToElim, "%s finds no cases: %s", q.tactic(), q.top())
	default:
		q.say(codeNothingToElim, "%s finds no cases in its argument", q.tactic())
	}
	if !q.says(reply.WrongCaseCount) {
		q.add("Only a conjunction, a disjunction, an existential, a tuple or a value of an inductive type has cases")
	}
}

// patternMismatch explains an intro pattern or a view that does not suit the assumption on top of the goal.
func (q *inquiry) patternMismatch(all []application) {
	noun := "pattern"
	if q.part.Kind == chain.View {
		noun = "view"
	}
	q.say(codeNoMatch, "the %s %s does not apply: %s", noun, quote(q.partText()), q.top())
	if len(all) == 1 {
		q.add("%s states `%s`", all[0].name, elide(all[0].signature.Statement.String(), longestHypothesis))
		q.cite(all[0].name)
	}
	if q.InFile {
		q.found.Span = q.part.Span
	}
}

func (q *inquiry) nameClash() {
	name, _ := reply.Named(q.Message)
	h := q.ir.Goal.Hypothesis(name)
	if h == nil {
		return
	}
	q.say(codeNameClash, "the context already has %s", quote(h.Name+": "+h.Text))
	fresh := h.Name + "'"
	for q.ir.Goal.Hypothesis(fresh) != nil {
		fresh += "'"
	}
	var proposals []proposal
	for binder := range q.step.Tree.All(syntax.Binder, syntax.MemoryBinder) {
		if binder.Text == h.Name && q.part.Contains(binder.Start) {
			proposals = append(proposals, q.replacing(binder.Span, fresh))
		}
	}
	// The parameters of a lemma are in the context from the start.
	if top := q.assumptions(); h.Role != goal.Fact && q.partText() == name && (len(top) == 0 || top[0].Kind == lemma.PremiseParameter) {
		proposals = slices.Insert(proposals, 0, q.removing(q.withBlank(q.part.Span)))
	}
	q.offer(proposals...)
}

// patternSlips lists what a mark in an intro pattern may have stood for.
var patternSlips = map[string][]string{"->": {"<-"}, "<-": {"->"}, "->>": {"<<-", "->"}, "<<-": {"->>", "<-"}, "[": {"[# ", "[|"}, "]": {"|]"}}

// guessPatterns introduces what stands before the assumption that a pattern is for, or changes one token of the pattern.
func (q *inquiry) guessPatterns() {
	span := q.part.Span
	if tokens := q.Sentence.TokensIn(span); q.part.Kind == chain.Tactic && q.step.Tactic.Text == "have" && len(tokens) > 1 {
		end := slices.IndexFunc(tokens, func(t source.Token) bool { return t.Text == ":" || t.Text == ":=" })
		span = source.Span{Start: tokens[1].Start, End: tokens[max(end-1, 0)].End}
	} else if q.part.Kind != chain.Pattern && q.part.Kind != chain.View {
		return
	}
	var skipping []proposal
	names := ""
	for _, p := range q.assumptions() {
		name := p.Label()
		if p.Kind == lemma.PremiseParameter || strings.Contains(name, " ") || q.ir.Goal.Hypothesis(name) != nil {
			name = "?"
		}
		if names += name + " "; q.part.Kind != chain.Tactic && len(skipping) < maxProposals/2 {
			skipping = append(skipping, q.changing(q.step.Span, source.Insertion(span.Start, names)))
		}
	}
	plain := q.changing(q.step.Span, source.Edit{Span: span, Text: "?"})
	if first, _, _ := strings.Cut(names, " "); first != "" {
		plain = q.changing(q.step.Span, source.Edit{Span: span, Text: first})
	}
	respelt, reshaped := q.patternEdits(span)
	_ = q.guess(sentencePasses, respelt...) || q.guess(sentencePasses, skipping...) || q.guess(sentencePasses, reshaped...) || q.guess(proofAdvances, plain)
}

// patternEdits proposes other marks in a pattern, and then one name less or more between its brackets.
func (q *inquiry) patternEdits(span source.Span) (respelt, reshaped []proposal) {
	const longest = 16
	tokens := q.Sentence.TokensIn(span)
	change := func(edits ...source.Edit) proposal { return q.changing(q.step.Span, edits...) }
	var bars, opened []source.Token
	var nested []proposal
	for i, token := range tokens[:min(len(tokens), longest)] {
		for _, other := range patternSlips[token.Text] {
			respelt = append(respelt, change(source.Edit{Span: token.Span, Text: other}))
		}
		switch {
		case token.Text == "|":
			bars = append(bars, token)
			respelt = append(respelt, change(source.Edit{Span: token.Span, Text: " "}))
		case token.Text == "[":
			opened = append(opened, token)
		case token.Text == "]" && len(opened) > 0:
			respelt = append(respelt, change(source.Edit{Span: opened[len(opened)-1].Span}, source.Edit{Span: token.Span}))
			opened = opened[:len(opened)-1]
		}
		if len(opened) == 1 && token.Text != "[" && token.Text != "|" && token.Text != "]" && tokens[i-1].Text != "[" && len(bars) == 0 {
			nested = append(nested, change(source.Insertion(token.Start, "["), source.Insertion(span.End, "]"))) // a conjunction has two parts
		}
		if len(opened) > 0 && token.Text != "[" && token.Text != "|" && tokens[i-1].Text != "/" {
			respelt = append(respelt, change(source.Insertion(token.Start, "| ")))
			reshaped = append(reshaped, change(source.Insertion(token.Start, "? ")), change(source.Edit{Span: q.withBlank(token.Span)}))
		}
	}
	if len(bars) == 2 { // three cases are two inside two
		respelt = slices.Insert(respelt, 0, change(source.Insertion(bars[0].End, " ["), source.Insertion(span.End, "]")))
	}
	return append(nested, respelt...), reshaped
}
