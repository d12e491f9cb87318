package blame

import (
	"cmp"
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// gap is a unit that the checker lacks, or holds in another sense than it will after the mend.
type gap struct {
	unit  *unit
	cause int
	// failure is nil if the unit was accepted.
	failure *Failure
	leftOut []source.Span
	// words are those of a sentence that cannot be read, any of which it may declare.
	words map[string]bool
	// hollow means that the index does not know what it declares, and opens that this needs no qualifier.
	hollow, opens bool
	// unnamed is what it declares, if it has lost its name. It takes the first name of that kind that is missing.
	unnamed index.Kind
	// lost are the files that it fails to load.
	lost []*index.File
	// blanks remove it, and each gap above it, if it changes what names mean without declaring them.
	blanks []source.Edit
	// open are the obligations that it leaves unrealized.
	open []string
}

var (
	framingWords  = []string{"require", "from", "import", "export", "section", "theory", "abstract", "end"}
	openingWords  = []string{"import", "export", "include"}
	declaredKinds = map[string]index.Kind{
		"type": index.Type, "op": index.Operator, "const": index.Operator, "pred": index.Operator, "abbrev": index.Operator,
		"lemma": index.Lemma, "axiom": index.Lemma, "equiv": index.Lemma, "module": index.Module | index.ModuleType,
	}
)

// note remembers what a rejection takes from the checker.
func (p *trace) note(u *unit, i int, blocker *link) {
	f, src := &p.failures[i], p.file.Source
	sentence, _ := src.SentenceAt(f.Sentence.Start + 1)
	stray := u.proof == nil && reply.WantsProof(f.Message)
	g := &gap{unit: u, cause: i, failure: f, leftOut: f.LeftOut}
	if blocker != nil {
		g.cause = blocker.cause
	}
	if p.debrisOf = nil; reply.IsUnreadable(f.Message) || stray {
		p.debris, p.debrisOf = sentence, g
		g.garble(src, f.Sentence)
	}
	if sentence.Head == "end" {
		p.closed[g.cause] = blocker != nil && !slices.ContainsFunc(p.gaps, func(other *gap) bool { return other.failure == &p.failures[g.cause] && other.words["end"] })
		g.garble(src, f.Sentence) // Its name is that of a theory which should be there.
	}
	// A tactic takes nothing, unless it runs on over the declarations below.
	if f.LeftOut == nil && (g.words == nil || f.Sentence.End != u.End && (u.proof == nil || src.Replaceable(u.proof) == nil)) {
		return
	}
	if f.LeftOut != nil && sentence.Kind != source.Setting || u.proof == nil {
		p.broken[u] = g
	}
	p.survey(g, sentence)
	p.gaps = append(p.gaps, g)
}

func (p *trace) taint(u *unit, cause int) {
	p.broken[u] = &gap{unit: u, cause: cause}
	p.gaps = append(p.gaps, p.broken[u])
}

func (g *gap) garble(src *source.Source, sentence source.Span) {
	if g.words == nil {
		g.words = map[string]bool{}
	}
	for _, token := range src.Tokens(sentence) {
		_, name := syntax.SplitName(token.Text)
		g.words[strings.Trim(token.Text, `"`)], g.words[stem(name)] = true, true
	}
}

// survey finds out how far a gap reaches.
func (p *trace) survey(g *gap, sentence source.Sentence) {
	has := func(words []string) bool {
		return slices.ContainsFunc(p.file.Source.Tokens(sentence.Span), func(t source.Token) bool { return slices.Contains(words, t.Text) })
	}
	g.hollow, g.opens = g.words != nil, sentence.Head != "module" && has(openingWords)
	if sentence.Head == "realize" && reply.WantsProof(g.failure.Message) && g.failure == &p.failures[g.cause] {
		g.hollow, g.opens = true, true // Its clone is gone.
	}
	if has([]string{"nosmt"}) { // Once a keyword, it now reads as the name.
		g.garble(p.file.Source, sentence.Span)
	}
	if g.hollow && !slices.ContainsFunc(p.usesOf(g.unit), func(use *uses.Use) bool { return use.Defines && use.Decl != nil }) {
		g.unnamed = declaredKinds[sentence.Head]
	}
	tokens := p.file.Source.Tokens(sentence.Span)
	for i, token := range tokens {
		named := i < 2 && sentence.Kind == source.Unknown || i > 0 && declaredKinds[tokens[i-1].Text] != 0
		if named && g.hollow && token.IsName() && p.file.DeclaredAt(token.Start) == nil && sentence.Head != "clone" {
			p.unindexed[token.Text] = g
		}
	}
	for _, use := range p.usesOf(g.unit) {
		switch {
		case use.Kinds != index.Theory || use.Defines || !overlaps(g.leftOut, use.Span):
		case use.Decl == nil:
			g.hollow = true
		case p.unitOf(use.Decl) != nil:
			origin := p.broken[p.unitOf(use.Decl)]
			g.hollow = g.hollow || origin != nil && origin.hollow
		case source.IsRequire(sentence):
			file := use.Decl.File
			g.lost = append(append(g.lost, file), file.Loaded()...)
			g.hollow = g.hollow || !file.Scope(len(file.Source.Text)+1).Complete()
		}
	}
	if g.leftOut == nil || !g.opens && !slices.Contains(framingWords, sentence.Head) && (g.words == nil || !has(framingWords)) {
		return
	}
	if last := p.lastFrame(); last != nil {
		g.blanks = slices.Clip(last.blanks)
	}
	for _, span := range g.leftOut {
		g.blanks = append(g.blanks, source.Edit{Span: span, Text: strings.Repeat(" ", span.End-span.Start)})
	}
}

func overlaps(spans []source.Span, span source.Span) bool {
	return slices.ContainsFunc(spans, func(s source.Span) bool { return source.Overlap(s, span) })
}

func (p *trace) lastFrame() *gap {
	for _, g := range slices.Backward(p.gaps) {
		if g.blanks != nil {
			return g
		}
	}
	return nil
}

// dependence finds the first name before end whose meaning a gap takes away or changes.
func (p *trace) dependence(u *unit, end int, inTactics bool) *link {
	if len(p.gaps) == 0 {
		return nil
	}
	var shifted []*uses.Use
	if last := p.lastFrame(); last != nil {
		shifted = p.shiftedIn(u, p.variant(last.blanks))
	}
	for _, use := range p.usesOf(u) {
		if use.Span.Start >= end || use.InTactic && !inTactics {
			continue
		}
		g := p.gapUnder(u, use)
		// A name that it declares matters only where it clashes.
		if g == nil && slices.Contains(shifted, use) && (!use.Defines || inTactics && p.rejects(u)) {
			g = p.shifter(use)
		}
		if g != nil {
			return &link{g.cause, use.Span}
		}
	}
	return nil
}

func (p *trace) rejects(u *unit) bool {
	return slices.ContainsFunc(p.failures, func(f Failure) bool { return f.LeftOut != nil && u.Contains(f.Sentence.Start) })
}

// gapUnder returns the gap that declares what a name stands for, or the original of that.
func (p *trace) gapUnder(u *unit, use *uses.Use) *gap {
	for _, meaning := range meanings(use) {
		for d := meaning; d != nil; d = d.Original {
			home := p.unitOf(d)
			if home == nil || home == u {
				continue
			}
			if g := cmp.Or(p.broken[home], p.leavesOpen(home, d)); g != nil {
				return g
			}
		}
	}
	// What has been declared since then hides it.
	if g := p.unindexed[use.Name]; g != nil && use.Decl != nil && !use.Defines && !use.IsQualified() {
		if home := p.unitOf(use.Decl); home == nil || home.Start < g.unit.Start {
			return g
		}
	}
	return nil
}

func (p *trace) leavesOpen(home *unit, d *index.Decl) *gap {
	if d.Trust != index.Obligation {
		return nil
	}
	for _, g := range p.gaps {
		if g.unit == home && slices.ContainsFunc(g.open, func(name string) bool { return strings.HasSuffix(d.Qualified(), "."+name) }) {
			return g
		}
	}
	return nil
}

// shifter returns the first gap without which a name means something else.
func (p *trace) shifter(use *uses.Use) *gap {
	for _, g := range p.gaps {
		if g.blanks != nil && g.unit.End < use.Span.Start && p.differs(use, p.variant(g.blanks)) {
			return g
		}
	}
	return nil
}

// misplaces reports whether a gap explains why a sentence cannot stand where it does, or cannot load a file.
func (p *trace) misplaces(g *gap, u *unit, f *Failure) bool {
	if g.failure == nil || p.closed[g.cause] {
		return false
	}
	head := g.unit.first.Head
	framed := head == "section" || g.words["section"] || g.unit.first.Kind == source.Unknown
	endsSection := u.first.Head == "end" && strings.Contains(p.file.Source.Slice(u.Span), "section")
	switch {
	case (reply.WantsSection(f.Message) || endsSection) && reply.WantsSection(g.failure.Message):
		return true
	case reply.WantsSection(f.Message):
		return framed
	case u.first.Head == "end":
		return framed || head == "theory" || head == "abstract" || g.words["theory"] || g.words["end"]
	case u.first.Head == "realize" && f.LeftOut != nil:
		return g.unit == p.opener || g.words["clone"] || g.unit.first.Kind == source.Unknown ||
			head == "realize" && reply.WantsProof(f.Message) && reply.WantsProof(g.failure.Message)
	case reply.IsExternal(f.Message):
		return slices.ContainsFunc(f.Finding.Related, func(r diag.Related) bool { return slices.Contains(g.failure.Finding.Related, r) })
	}
	return false
}
