package blame

import (
	"regexp"
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// absence is the first use of a name that nothing declares.
type absence struct {
	use   *uses.Use
	cause int
}

// affixes are what EasyCrypt adds to the name of a type or an operator for the names that it derives, and
// what authors add for `axiomatized by`.
var affixes = regexp.MustCompile(`^(mk_|get_as_)|_(ll|uni|fu|ind|case)$|E$`)

func stem(name string) string { return affixes.ReplaceAllString(name, "") }

// unknownName judges a failure for want of a name. It does not decide if the name has a declaration that is sound.
func (p *trace) unknownName(u *unit, i int, name string) (blocker *link, decided bool) {
	f := &p.failures[i]
	use := p.culprit(u, f, name)
	if g := p.gapUnder(u, use); g != nil {
		return &link{g.cause, use.Span}, true
	}
	if g := p.shifter(use); g != nil {
		return &link{g.cause, use.Span}, true
	}
	for _, g := range slices.Backward(p.gaps) {
		if g.unit != u && g.mayDeclare(use) {
			return &link{g.cause, use.Span}, true
		}
	}
	if use.Known() || isLocal(use) {
		return nil, false
	}
	if cause, ok := p.firstAbsence(use); ok {
		return &link{cause, use.Span}, true
	}
	if cause, ok := p.sharesImport(use); ok {
		return &link{cause, use.Span}, true
	}
	cause := i
	if at := slices.IndexFunc(p.gaps, func(g *gap) bool { return g.unnamed&use.Kinds != 0 && g.unit != u }); at >= 0 {
		cause, p.gaps[at].unnamed = p.gaps[at].cause, 0
		blocker = &link{cause, use.Span}
	}
	if p.failures[cause].Finding.Severity == diag.Error {
		p.missing[stem(use.Name)] = append(p.missing[stem(use.Name)], absence{use, cause})
	}
	return blocker, true
}

var hypothesisName = regexp.MustCompile(`^(?i:i?h)\w{0,2}'*$`)

// isLocal reports whether an unknown name is a slip of its own place, which no new declaration would mend.
func isLocal(use *uses.Use) bool {
	return use.Assigned || use.IsGenerated() || use.Name == "res" || use.Name == "arg" || use.InTactic && hypothesisName.MatchString(use.Written) ||
		use.Kinds&index.Operator != 0 && use.Scope.Lookup(index.Procedure, use.Written) != nil
}

// culprit returns the use of a name that a failure is about: the first of its parts that is amiss, or else its last.
func (p *trace) culprit(u *unit, f *Failure, name string) *uses.Use {
	qualifiers, base := syntax.SplitName(name)
	parts := append(qualifiers, base, name)
	var found *uses.Use
	for _, use := range p.usesOf(u) {
		if !f.Sentence.Contains(use.Span.Start) || use.Defines || !slices.Contains(parts, use.Name) {
			continue
		}
		if p.gapUnder(u, use) != nil || !use.Known() || p.shifter(use) != nil {
			return use
		}
		found = use
	}
	if found == nil {
		found = lookUp(p.file, index.AnyKind, name, f.Finding.Span)
	}
	return found
}

// mayDeclare reports whether a gap may hold a declaration of a name, unseen by the index.
func (g *gap) mayDeclare(use *uses.Use) bool {
	switch {
	case g.unit.first.Head == "module" && use.IsQualified() && !g.words[strings.TrimSuffix(use.Written, "."+use.Name)]:
		return false // It is a member of another module.
	case g.words[use.Name], g.words[stem(use.Name)]:
		return !use.Known() || use.Kinds&index.Theory != 0
	case g.hollow && g.opens:
		return !use.Known() || use.Decl != nil && use.Decl.Kind == index.Operator
	case use.Known():
		return false
	case g.hollow && source.IsRequire(g.unit.first) && use.Kinds&index.Theory != 0:
		return true
	}
	// Whether a broken file passes on what it has loaded is known only when it is mended.
	return slices.ContainsFunc(g.lost, func(file *index.File) bool {
		return !file.Library && len(file.Scope(len(file.Source.Text)).Members(file.Theory, use.Kinds, use.Name)) > 0
	})
}

// firstAbsence finds an earlier failure for want of the same declaration.
func (p *trace) firstAbsence(use *uses.Use) (cause int, ok bool) {
	for _, earlier := range p.missing[stem(use.Name)] {
		if earlier.use.Kinds&use.Kinds != 0 || earlier.use.Name != use.Name {
			return earlier.cause, true
		}
	}
	return 0, false
}

// usesMissing finds a missing name that EasyCrypt has passed over, as under `try`, on its way to a failure.
func (p *trace) usesMissing(u *unit, end int) *link {
	if len(p.missing) == 0 {
		return nil
	}
	for _, use := range p.usesOf(u) {
		if use.Span.Start < end && !use.Known() {
			if cause, ok := p.firstAbsence(use); ok {
				return &link{cause, use.Span}
			}
		}
	}
	return nil
}

// sharesImport finds an earlier error that one require, import or clone would mend together with this one.
func (p *trace) sharesImport(use *uses.Use) (cause int, ok bool) {
	cause = len(p.failures)
	for _, absences := range p.missing {
		for _, earlier := range absences {
			brings := func(fix diag.Fix) bool { return p.brings(fix.Edits, use) }
			holds := func(theory *index.Decl) bool { return slices.Contains(p.theoriesWith(use), theory) }
			if earlier.cause < cause &&
				(slices.ContainsFunc(p.theoriesWith(earlier.use), holds) || slices.ContainsFunc(p.failures[earlier.cause].Finding.Fixes, brings)) {
				cause = earlier.cause
			}
		}
	}
	return cause, cause < len(p.failures)
}

// theoriesWith returns the required files, and the theories of this one, that declare an unqualified name.
func (t *Tracer) theoriesWith(use *uses.Use) []*index.Decl {
	return t.homes.get(use, func() (theories []*index.Decl) {
		for _, file := range append(t.file.Loaded(), t.file) {
			for d := range file.Theory.Descendants {
				switch {
				case d.Name != use.Name || d.Kind&use.Kinds == 0 || d.Parent.Kind != index.Theory || use.IsQualified():
				case file != t.file:
					theories = append(theories, file.Theory)
				case d.Parent != file.Theory:
					theories = append(theories, d.Parent)
				}
			}
		}
		return theories
	})
}

func (p *trace) brings(edits []source.Edit, use *uses.Use) bool {
	if len(edits) != 1 || edits[0].Span.End > use.Span.Start || !strings.Contains(edits[0].Text, "require ") && !strings.Contains(edits[0].Text, "import ") {
		return false
	}
	at := use.Span.Start + len(edits[0].Text) - (edits[0].Span.End - edits[0].Span.Start)
	return p.variant(edits).Scope(at).Lookup(use.Kinds, use.Written) != nil
}
