package proofir

import (
	"slices"
	"strconv"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

const maxInvariants = 3

// addInvariants finds the predicates on module state, where a call to an abstract procedure needs one.
// They come from the context, from the goal's own conditions, and from the facts about the oracles.
func (ir *IR) addInvariants() {
	i := slices.IndexFunc(ir.Sites, func(s *Site) bool { return s.Abstract && len(ir.Library.Code(s.Procedure).Calls) > 0 })
	if i < 0 {
		return
	}
	var found []*Candidate
	add := func(name string, formula *syntax.Node) {
		repeats := func(c *Candidate) bool { return c.Name == name || c.Formula.String() == formula.String() }
		if formula != nil && len(found) < maxInvariants && !slices.ContainsFunc(found, repeats) {
			site := ir.Sites[i]
			found = append(found, &Candidate{Name: name, Kind: view.Invariant, Formula: formula, Sites: []*Site{site}, Distance: site.Distance})
		}
	}
	for _, h := range ir.Goal.Hypotheses {
		add(h.Name, ir.overGlobals(h))
	}
	for _, conjunct := range append(syntax.Conjuncts(ir.Goal.Pre.Tree), syntax.Conjuncts(ir.Goal.Post.Tree)...) {
		if ir.isStatePredicate(conjunct) {
			add(conjunct.Head().Text, conjunct)
		}
	}
	for _, c := range ir.Candidates {
		if formula := ir.preservedBy(c); ir.isStatePredicate(formula) {
			add(formula.Head().Text, formula)
		} else if ir.Sites[i].Depth == 0 {
			add("invariant of "+c.Name, formula)
		}
	}
	ir.Candidates = append(ir.Candidates, found...)
}

// preservedBy returns what a fact about an oracle says of the global state afterwards, or nil.
func (ir *IR) preservedBy(c *Candidate) *syntax.Node {
	if site := c.Nearest(); site == nil || site.Role != Oracle || slices.Contains(c.Sites, nil) || c.IsSwapped() || c.Kind == view.Losslessness {
		return nil
	}
	var kept []*syntax.Node
	post := ir.Matcher(c.Signature).Instance(c.Signature.Conclusion.Post(), c.Bindings)
	for _, conjunct := range syntax.Conjuncts(post) {
		switch {
		case c.Signature.Mentions(conjunct, "res") || conjunct.Label() == "true":
		case slices.ContainsFunc(c.Signature.Names(lemma.ValueParameter), func(name string) bool { return c.Signature.Mentions(conjunct, name) }):
			return nil
		default:
			kept = append(kept, conjunct)
		}
	}
	if relational := len(c.Sites) == 2; len(kept) == 0 || relational != (c.Nearest().Side > 0) {
		return nil
	}
	return syntax.Conjunction(kept)
}

// overGlobals applies a variable of type "glob P -> glob Q -> bool" to the states of its modules, or returns nil.
func (ir *IR) overGlobals(h goal.Hypothesis) *syntax.Node {
	formula := syntax.New(syntax.Apply, "", syntax.New(syntax.Name, h.Name))
	t := h.Type
	for ; t.Is(syntax.TypeArrow) && t.Left().Is(syntax.Glob); t = t.Right() {
		state := t.Left()
		if side := ir.sideOf(lemma.ModuleOf(state.Path()).Name, len(formula.Kids)); side > 0 {
			state = syntax.New(syntax.Side, strconv.Itoa(side), state)
		}
		formula.Kids = append(formula.Kids, state)
	}
	if len(formula.Kids) == 1 || t.Label() != "bool" {
		return nil
	}
	return formula
}

// sideOf returns the side of a relational goal that a module is on. If it is on both, the argument's rank decides.
func (ir *IR) sideOf(module string, rank int) int {
	on := map[int]bool{}
	relational := false
	for _, site := range ir.Sites {
		relational = relational || site.Side == 2
		on[site.Side] = on[site.Side] || slices.Contains(site.Procedure.Module.Names(), module)
	}
	switch {
	case !relational:
		return 0
	case on[1] == on[2]:
		return min(rank, 2)
	case on[1]:
		return 1
	}
	return 2
}

// isStatePredicate reports whether f applies a predicate of the development to global variables, and to no local one.
func (ir *IR) isStatePredicate(f *syntax.Node) bool {
	if !f.Is(syntax.Apply) || !f.Head().Is(syntax.Name) {
		return false
	}
	if d := ir.Index.Lookup(index.Operator, f.Head().Text); ir.Goal.Hypothesis(f.Head().Text) == nil && (d == nil || d.File.Library) {
		return false
	}
	global := false
	for part := range f.All(syntax.Name, syntax.Glob) {
		switch {
		case part.Is(syntax.Glob) || ir.Index.Lookup(index.Variable, part.Text) != nil:
			global = true
		case ir.Goal.Hypothesis(part.Text) == nil && ir.Index.Lookup(index.Operator, part.Text) == nil:
			return false
		}
	}
	return global
}
