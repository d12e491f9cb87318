package binding

import (
	"maps"
	"slices"

	"ecls/compiler/internal/catalog"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// Fits lists what is in scope and could be the argument for a parameter, the likeliest first.
func (s *Solution) Fits(p lemma.Parameter) []string {
	fits, done := s.fits[p.Name]
	if done {
		return fits
	}
	switch p.Kind {
	case lemma.ModuleParameter:
		fits = s.modulesFor(p)
	case lemma.MemoryParameter:
		fits = s.hypotheses(p, func(h goal.Hypothesis) bool { return h.Role == goal.Memory })
	case lemma.ValueParameter:
		wanted := s.matcher.Instance(p.Type, s.known)
		fits = s.hypotheses(p, func(h goal.Hypothesis) bool {
			return h.Role != goal.Module && h.Type != nil && (wanted.Is(syntax.TypeVar) || h.Type.String() == wanted.String())
		})
		if wanted.Label() == "unit" {
			fits = append(fits, "()")
		} else if wanted.Is(syntax.TypeArrow) && syntax.Equal(wanted.Left(), wanted.Right()) {
			fits = append(fits, "(fun x => x)")
		}
	case lemma.PremiseParameter:
	}
	s.fits[p.Name] = fits
	return fits
}

// hypotheses lists some names of the context: that of the parameter itself, then those that the goal speaks of, then the others.
func (s *Solution) hypotheses(p lemma.Parameter, keep func(goal.Hypothesis) bool) []string {
	var own, mentioned, others []string
	for _, h := range s.ir.Goal.Hypotheses {
		switch {
		case !proofir.IsNameable(h.Name) || !keep(h):
		case h.Name == p.Name:
			own = append(own, h.Name)
		case syntax.Mentions(s.ir.Goal.Conclusion.Tree, h.Name):
			mentioned = append(mentioned, h.Name)
		default:
			others = append(others, h.Name)
		}
	}
	return slices.Concat(own, mentioned, others)
}

// modulesFor looks in the goal's own module expressions, then in the context, then in the index.
func (s *Solution) modulesFor(p lemma.Parameter) []string {
	const enough = 8
	wanted, known := s.ir.Library.ShapeOfType(p.Type.Label())
	if !known {
		return nil
	}
	var modules []lemma.Module
	for _, name := range s.hypotheses(p, func(h goal.Hypothesis) bool { return h.Role == goal.Module }) {
		modules = append(modules, lemma.Module{Name: name})
	}
	for _, site := range s.ir.Sites {
		if site.Depth == 0 {
			modules = append(modules, parts(site.Procedure.Module)...)
		}
	}
	for _, name := range catalog.ModulesOfType(s.ir.Index, s.ir.Index.Lookup(index.ModuleType, p.Type.Label())) {
		modules = append(modules, lemma.Module{Name: name})
	}
	var fits []string
	for _, module := range modules {
		if len(fits) == enough || slices.Contains(fits, module.Argument()) || s.Forbids(p, module) {
			continue
		}
		if shape, ok := s.ir.Library.ShapeOf(module); ok && shape.Offers(wanted) {
			fits = append(fits, module.Argument())
		}
	}
	return fits
}

// Forbids reports whether a parameter's restriction rules a module out.
func (s *Solution) Forbids(p lemma.Parameter, module lemma.Module) bool {
	return catalog.Forbids(s.matcher.Instance(p.Node.Restriction(), s.known), module.Names()...)
}

// parts returns a module and all the arguments inside it.
func parts(m lemma.Module) []lemma.Module {
	var all []lemma.Module
	for _, argument := range m.Args {
		all = append(all, parts(argument)...)
	}
	return append(all, m)
}

// moduleChoices returns ways to fill every module parameter: with what the goal determines, or else with what fits.
func (s *Solution) moduleChoices() []map[string]string {
	const maxChoices = 6
	choices := []map[string]string{{}}
	for _, p := range s.signature.Parameters {
		if p.Kind != lemma.ModuleParameter || s.written[p.Name] != "" {
			continue
		}
		options := []string{""}
		if module, ok := s.known.Module(p.Name); ok && !slices.ContainsFunc(module.Names(), s.isQuantified) {
			options = []string{module.Argument()}
		} else if !ok && len(s.Fits(p)) > 0 {
			options = s.Fits(p)
		}
		choices = extend(choices, p.Name, options)
		choices = choices[:min(len(choices), maxChoices)]
	}
	return choices
}

// extend gives each choice each option. Those that use a module twice come last.
func extend(choices []map[string]string, parameter string, options []string) []map[string]string {
	var distinct, repeating []map[string]string
	for _, choice := range choices {
		for _, option := range options {
			next := maps.Clone(choice)
			if next[parameter] = option; slices.Contains(slices.Collect(maps.Values(choice)), option) {
				repeating = append(repeating, next)
			} else {
				distinct = append(distinct, next)
			}
		}
	}
	return append(distinct, repeating...)
}
