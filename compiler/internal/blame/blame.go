// Package blame tells the errors of a file from what only follows from them.
//
// EasyCrypt goes on without a sentence that it rejects, and the index goes on with it. So the index
// says what each name would mean after the mend. Whatever names something that the checker lacks is
// blocked: its failure is no error, and its success is no proof, as the name may have fallen through
// to an older declaration.
package blame

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// Failure is a sentence that EasyCrypt rejected, or a static finding.
type Failure struct {
	// Finding is how it is shown.
	Finding diag.Diagnostic
	// Sentence is empty for obligations that stay open, and stands after their last realize.
	Sentence source.Span
	// Message is EasyCrypt's. A static finding has none.
	Message string
	// LeftOut is what the checker went on without: the sentence, or some of the theories that it names.
	LeftOut []source.Span
}

// Blocked is a lemma or a sentence that cannot be checked because of an earlier error.
type Blocked struct {
	Span source.Span
	// Cause is the index of that failure.
	Cause int
	Hint  diag.Diagnostic
}

// unit is a lemma with its proof, or one other sentence.
type unit struct {
	source.Span
	first source.Sentence
	proof *source.Proof
}

// link leads from a place in a unit to the failure that blocks it.
type link struct {
	cause int
	at    source.Span
}

// trace is one pass down the file.
type trace struct {
	*Tracer
	failures []Failure
	follows  []bool
	blocked  []Blocked

	gaps []*gap
	// broken holds the units whose declarations are missing, or may mean something else.
	broken map[*unit]*gap
	// unindexed holds the names that an unreadable sentence seems to declare, and that the index lacks.
	unindexed map[string]*gap
	// missing holds the first failure for each name that nothing declares.
	missing map[string][]absence
	// debris is the last sentence that EasyCrypt could not make sense of, and debrisOf the gap that it belongs to.
	debris   source.Sentence
	debrisOf *gap
	// closed holds the failures that took the opening of a block whose end has passed.
	closed map[int]bool
	// opener is the last sentence that can leave obligations.
	opener  *unit
	unended []unended
}

// Trace looks at the text before until. It reports which failures only follow from others, and what is blocked.
func (t *Tracer) Trace(failures []Failure, until int) (follows []bool, blocked []Blocked) {
	order := make([]int, len(failures))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(failures[a].Sentence.Start, failures[b].Sentence.Start) })
	p := &trace{
		Tracer: t, failures: failures, follows: make([]bool, len(failures)),
		broken: map[*unit]*gap{}, unindexed: map[string]*gap{}, missing: map[string][]absence{}, closed: map[int]bool{},
	}
	for i := 0; i < len(t.units) && t.units[i].Start < until; i++ {
		own := 0
		for own < len(order) && failures[order[own]].Sentence.Start <= t.units[i].End {
			own++
		}
		p.visit(&t.units[i], order[:own])
		order = order[own:]
	}
	return p.follows, p.blocked
}

func (p *trace) visit(u *unit, own []int) {
	if u.first.OpensObligations() && (u.first.Kind != source.Unknown || len(own) == 0) {
		p.opener = u
	}
	var blocker *link
	rejected, debris := false, false
	for _, i := range own {
		f := &p.failures[i]
		switch names := reply.UnrealizedIn(f.Message); {
		case f.Message == "":
			blocker = cmp.Or(blocker, p.static(u, i, own))
		case names != nil:
			p.unrealized(i, names)
		case debris:
			p.follows[i] = true
		case p.isDebris(u, f):
			p.follows[i], p.debris, debris = true, u.first, true
			if p.debrisOf.garble(p.file.Source, f.Sentence); u.first.Kind == source.ProofEnd {
				p.debrisOf = nil
			}
		default:
			found := p.explain(u, i)
			p.follows[i] = found != nil
			p.note(u, i, found)
			if !rejected {
				blocker, rejected = found, true
			}
		}
	}
	if debris {
		return
	}
	if len(p.gaps) > 0 && p.broken[u] == nil {
		// Tactics leave nothing behind, so only a statement hands its doubt on.
		if found := p.dependence(u, u.first.End, false); found != nil {
			p.taint(u, found.cause)
		}
	}
	if len(p.gaps) > 0 && !rejected {
		blocker = cmp.Or(p.dependence(u, u.End, true), p.seesTooMuch(u), blocker)
	}
	if blocker != nil {
		p.block(u, *blocker)
	}
	p.closeBlock(u)
}

func (p *trace) block(u *unit, l link) {
	src, cause := p.file.Source, p.failures[l.cause].Finding
	subject := "this sentence"
	if u.proof != nil {
		subject = u.proof.Name
	}
	hint := diag.Diagnostic{
		Span: l.at, Severity: diag.Hint, Code: diag.CodeBlocked,
		Message: fmt.Sprintf("%s is unchecked until the error on line %d is mended", subject, src.Lines().Line(cause.Span.Start)+1),
		Related: []diag.Related{{Span: cause.Span, Message: "the cause"}},
	}
	for _, related := range cause.Related {
		if related.Path != "" && reply.IsExternal(p.failures[l.cause].Message) {
			hint.Related = append(hint.Related, related)
		}
	}
	p.blocked = append(p.blocked, Blocked{u.Span, l.cause, hint})
}

// static judges a finding that was made without the checker.
func (p *trace) static(u *unit, i int, own []int) *link {
	finding := p.failures[i].Finding
	switch finding.Code {
	case diag.CodeUnknownName:
		found, _ := p.unknownName(u, i, p.file.Source.Slice(finding.Span))
		p.follows[i] = found != nil
		return found
	case diag.CodeUnfinishedProof:
		// The sentence that EasyCrypt cannot read may hold the ending.
		p.follows[i] = slices.ContainsFunc(own, func(other int) bool {
			return reply.IsUnreadable(p.failures[other].Message) && p.failures[other].Sentence.End == u.End
		})
	default:
		p.noteUnended(i)
	}
	return nil
}

// explain returns what a rejection follows from, or nil if it is an error of its own.
func (p *trace) explain(u *unit, i int) *link {
	f := &p.failures[i]
	if reply.IsUnreadable(f.Message) {
		return nil
	}
	if name, ok := reply.UnknownName(f.Message); ok {
		if found, decided := p.unknownName(u, i, name); decided {
			return found
		}
	}
	if found := cmp.Or(p.trappedIn(u, f), p.dependence(u, f.Sentence.End, true), p.usesMissing(u, f.Sentence.End)); found != nil {
		return found
	}
	for _, g := range slices.Backward(p.gaps) {
		if p.misplaces(g, u, f) || p.starves(g, u, f) {
			return &link{g.cause, f.Finding.Span}
		}
	}
	return nil
}

// isDebris recognises the rest of a broken sentence, and the proof under a broken statement.
func (p *trace) isDebris(u *unit, f *Failure) bool {
	src := p.file.Source
	before := src.CountBefore(u.Start) - 1
	if p.debrisOf == nil || before < 0 || src.Sentences[before].End != p.debris.End {
		return false
	}
	column := func(offset int) int { return src.Lines().Position(offset, source.UTF8).Column }
	switch u.first.Kind {
	case source.Tactic, source.ProofStart, source.ProofEnd:
		return true
	case source.Unknown: // At the margin, this is another misspelt keyword.
		return p.debris.Kind == source.Tactic || p.debris.Kind == source.ProofStart || column(f.Sentence.Start) > column(p.debrisOf.unit.Start)
	}
	return false
}

// unrealized judges the obligations of the last opener that stay open. The checker has admitted them.
func (p *trace) unrealized(i int, names []string) {
	if p.opener == nil {
		return
	}
	cause := i
	// A realize that was rejected may have been meant for them.
	if last := len(p.gaps) - 1; last >= 0 && p.gaps[last].unit.Start >= p.opener.Start {
		cause, p.follows[i] = p.gaps[last].cause, true
	}
	p.gaps = append(p.gaps, &gap{unit: p.opener, cause: cause, open: names})
}

// closeBlock hands the doubt about a block's frame on to its contents, once they are seen from outside.
func (p *trace) closeBlock(u *unit) {
	if u.first.Head != "end" || len(p.gaps) == 0 {
		return
	}
	at := slices.IndexFunc(p.file.Blocks, func(b index.Block) bool { return b.Closing == u.Span })
	if at < 0 {
		return
	}
	block := p.file.Blocks[at]
	var doubt *gap
	if g := p.broken[u]; g != nil && g.leftOut != nil {
		doubt = g
	}
	for i := p.indexAt(block.Opening.Start); p.units[i].Start < u.Start; i++ {
		inner := &p.units[i]
		switch g := p.broken[inner]; {
		case g == nil && doubt != nil:
			p.broken[inner] = doubt
		case g != nil && block.Keyword == "section" && strings.HasPrefix(p.file.Source.Slice(inner.Span), "declare") && inner.first.Head == "axiom":
			doubt = cmp.Or(doubt, g) // It would be a premise of each lemma below it.
		}
	}
}
