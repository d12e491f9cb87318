package blame

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// starves reports whether a failing tactic may lack what a gap would have given it without being named:
// a hint, an instance, a prover, a fact for smt, or the members of a whole theory.
func (p *trace) starves(g *gap, u *unit, f *Failure) bool {
	head := g.unit.first.Head
	brings := g.lost != nil || g.hollow && g.opens || head == "clone"
	switch {
	case g.open != nil || g.unit == u:
		return false
	case p.takesWhole(u, f, g):
		return true
	case reply.WantsTheory(f.Message):
		return g.lost != nil || g.hollow && (g.opens || source.IsRequire(g.unit.first))
	case f.LeftOut != nil:
		return false
	case reply.WantsInstance(f.Message):
		return brings || head == "instance"
	case head == "prover" || head == "timeout":
		return reply.IsUnproved(f.Message)
	case reply.IsUnproved(f.Message) && p.hasBareSMT(f.Sentence) && (brings || g.unit.proof != nil || head == "axiom"):
		return brings || p.concerns(p.file, g.unit.first.Span, u)
	case head == "hint":
		return p.concerns(p.file, g.unit.Span, u)
	}
	for _, file := range g.lost {
		for _, sentence := range file.Source.Sentences {
			if !file.Library && sentence.Head == "hint" && p.concerns(file, sentence.Span, u) {
				return true
			}
		}
	}
	return false
}

// takesWhole reports whether a failing sentence takes in a theory that holds a gap, as smt(@T) and `theory A <- T` do.
func (p *trace) takesWhole(u *unit, f *Failure, g *gap) bool {
	for i, use := range p.usesOf(u) {
		isOriginal := i == 0 && u.first.Head == "clone"
		if use.Kinds != index.Theory || use.Decl == nil || use.Defines || isOriginal || !f.Sentence.Contains(use.Span.Start) {
			continue
		}
		for d := range use.Decl.Descendants {
			if p.unitOf(d.Origin()) == g.unit {
				return true
			}
		}
	}
	return false
}

// seesTooMuch finds an smt call that passes too easily: one that takes every fact, below a block that has failed
// to end and hide its own, or any below a `prover` sentence that has failed to choose its provers and their quorum.
func (p *trace) seesTooMuch(u *unit) *link {
	for _, g := range p.gaps {
		switch {
		case u.proof == nil:
		case g.blanks != nil && g.words["end"] && p.hasBareSMT(u.Span),
			g.failure != nil && reply.IsUnknownProver(g.failure.Message) && slices.ContainsFunc(u.proof.Steps, func(s source.Sentence) bool { return s.CallsSMT }):
			return &link{g.cause, u.proof.NameSpan}
		}
	}
	return nil
}

func (p *trace) hasBareSMT(span source.Span) bool {
	tokens := p.file.Source.Tokens(span)
	for i := 1; i < len(tokens); i++ {
		if tokens[i-1].Text == "smt" && tokens[i].Text != "(" {
			return true
		}
	}
	return false
}

// concerns reports whether a fact or a hint can bear on a proof: whether that reaches one of its operators.
// The project's own operators decide, if it has any. One that has none at all may bear on anything.
func (p *trace) concerns(file *index.File, span source.Span, u *unit) bool {
	subjects, reached := map[*index.Decl]bool{}, map[*index.Decl]bool{}
	p.gather(file, span, index.Lemma, subjects)
	var all, own []*index.Decl
	for d := range subjects {
		if d.Kind == index.Operator && d.File.Theory.Name != "Pervasive" {
			if all = append(all, d); !d.File.Library {
				own = append(own, d)
			}
		}
	}
	if len(own) > 0 {
		all = own
	}
	p.gather(p.file, u.Span, index.Lemma|index.Operator|index.Procedure, reached)
	return len(all) == 0 || slices.ContainsFunc(all, func(d *index.Decl) bool { return reached[d] })
}

// gather adds what a stretch of text names, and in turn what is named by those of the given kinds.
func (p *trace) gather(file *index.File, span source.Span, through index.Kind, found map[*index.Decl]bool) {
	for _, use := range p.namesIn(file, span) {
		for _, d := range meanings(use) {
			if d = d.Origin(); !found[d] {
				if found[d] = true; d.Kind&through != 0 && (d.Kind == index.Lemma || !d.File.Library) {
					p.gather(d.File, d.Extent, through, found)
				}
			}
		}
	}
}
