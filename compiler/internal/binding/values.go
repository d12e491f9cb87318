package binding

import (
	"slices"
	"strconv"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/term"
)

// readEquations finds the values that the fact's precondition pins down, as m in "M.n = m".
// Each stands for a program expression, or for the logical value that the goal equates with that.
func (s *Solution) readEquations() {
	pre, site := s.signature.Conclusion.Pre(), s.candidate.Nearest()
	if pre == nil || site == nil || site.Depth > 0 {
		return
	}
	for _, conjunct := range syntax.Conjuncts(pre) {
		if term.IsOp(conjunct, "=") {
			s.equate(conjunct.Left(), conjunct.Right())
			s.equate(conjunct.Right(), conjunct.Left())
		}
	}
}

func (s *Solution) equate(pattern, expression *syntax.Node) {
	if pattern.Is(syntax.Tuple) {
		for i, part := range pattern.Kids {
			s.equate(part, term.Project(expression, i+1))
		}
		return
	}
	name := pattern.Label()
	if !pattern.Is(syntax.Name) || s.signature.Parameter(name) == nil || s.fromProgram[name] != nil || s.isOpen(expression) {
		return
	}
	actual := s.atSite(s.matcher.Instance(expression, s.known.Modules()))
	if actual == nil {
		return
	}
	if logical := s.logicalValue(actual); logical != nil && s.known.Value(name) == nil {
		s.known = s.known.WithValue(name, logical)
	}
	if s.candidate.Nearest().Role != proofir.Game {
		s.fromProgram[name] = actual
	}
}

// isOpen reports whether a part of the fact mentions one of its value parameters.
func (s *Solution) isOpen(part *syntax.Node) (open bool) {
	syntax.Walk(part, func(n *syntax.Node) bool {
		open = open || n.Is(syntax.Name) && s.signature.Parameter(n.Text) != nil
		return !n.Is(syntax.Side) // only program variables are printed with a memory
	})
	return open
}

// atSite restates an expression over a procedure's parameters in the terms of the place that runs it.
// It returns nil if the expression speaks of a side that the goal lacks.
func (s *Solution) atSite(expression *syntax.Node) *syntax.Node {
	sites := s.candidate.Sites
	if len(sites) == 1 {
		unsided := syntax.Rewrite(expression, func(n *syntax.Node) *syntax.Node {
			if n.Is(syntax.Side) && strings.HasSuffix(n.Text, "hr") {
				return n.Operand()
			}
			return n
		})
		return s.passed(unsided, sites[0])
	}
	complete := true
	actual := syntax.Rewrite(expression, func(n *syntax.Node) *syntax.Node {
		side := slices.Index([]string{"1", "2"}, strings.TrimPrefix(n.Text, "!"))
		switch {
		case !n.Is(syntax.Side) || side < 0:
			return term.Projected(n)
		case sites[side] == nil:
			complete = false
			return n
		}
		return s.passed(n.Operand(), sites[side])
	})
	if !complete {
		return nil
	}
	return actual
}

// passed puts a site's arguments for the parameters of its procedure, and reads the result in the site's memory.
func (s *Solution) passed(expression *syntax.Node, site *proofir.Site) *syntax.Node {
	var arguments *syntax.Node
	memory := ""
	switch site.Role {
	case proofir.Game:
		arguments, memory = site.Term.ArgumentGroup(), strings.TrimPrefix(site.Term.Memory().Label(), "&")
	case proofir.Call:
		arguments = site.Statement.Tree.ArgumentGroup()
	}
	if memory == "" && site.Side > 0 {
		memory = strconv.Itoa(site.Side)
	}
	return s.inMemory(s.ir.Library.Passed(expression, site.Procedure, arguments.Items()), memory)
}

// inMemory marks each program variable with a memory, as goals do.
func (s *Solution) inMemory(expression *syntax.Node, memory string) *syntax.Node {
	if memory == "" {
		return expression
	}
	return syntax.Rewrite(expression, func(n *syntax.Node) *syntax.Node {
		if n.Is(syntax.Glob) || n.Is(syntax.Name) && s.isProgramVariable(n.Text) {
			return syntax.New(syntax.Side, memory, n)
		}
		return n
	})
}

func (s *Solution) isProgramVariable(name string) bool {
	if name == "arg" || name == "res" || s.ir.Index.Lookup(index.Variable, name) != nil {
		return true
	}
	for _, program := range s.ir.Goal.Programs {
		if slices.ContainsFunc(program.Variables, func(binder *syntax.Node) bool { return binder.Text == name }) {
			return true
		}
	}
	return s.ir.Goal.Hypothesis(name) == nil && slices.ContainsFunc(s.ir.Sites, func(site *proofir.Site) bool {
		return site.Role == proofir.Subject && slices.Contains(s.ir.Library.Code(site.Procedure).Formals, name)
	})
}

// isLogical reports whether a value reads no program memory, so that a proof term can hold it.
func (s *Solution) isLogical(value *syntax.Node) bool {
	logical := true
	syntax.Walk(value, func(n *syntax.Node) bool {
		if n.Is(syntax.Side) {
			logical = logical && s.ir.Goal.Hypothesis("&"+n.Text) != nil
			return false
		}
		logical = logical && !n.Is(syntax.Glob) && (!n.Is(syntax.Name) || !s.isProgramVariable(n.Text))
		return true
	})
	return logical
}

// isInScope reports whether a value avoids the variables that the goal still quantifies, or has no name for.
func (s *Solution) isInScope(value *syntax.Node) bool {
	for name := range value.All(syntax.Name, syntax.Memory) {
		if strings.HasPrefix(strings.TrimPrefix(name.Text, "&"), goal.Anonymous) || s.isQuantified(name.Text) {
			return false
		}
	}
	return true
}

func (s *Solution) isQuantified(name string) bool {
	return s.ir.Goal.Hypothesis(name) == nil && lemma.Printed("", s.ir.Goal.Conclusion.Tree).Parameter(name) != nil
}

// logicalValue returns an expression if it is logical, or the logical value that the goal's precondition gives it.
func (s *Solution) logicalValue(expression *syntax.Node) *syntax.Node {
	if s.isLogical(expression) {
		return expression
	}
	text := expression.String()
	for _, conjunct := range syntax.Conjuncts(s.ir.Goal.Pre.Tree) {
		for i := 0; i < 2 && term.IsOp(conjunct, "="); i++ {
			if other := conjunct.Kid(1 - i); conjunct.Kid(i).String() == text && s.isLogical(other) && s.holdsAtSite(other, expression) {
				return other
			}
		}
	}
	return nil
}

// holdsAtSite reports whether an equation of the precondition is likely still true at the call: the value
// is a variable that was introduced for it, or no statement comes before the call.
func (s *Solution) holdsAtSite(value, expression *syntax.Node) bool {
	statement := s.candidate.Nearest().Statement
	if statement == nil || statement.Position == "1" {
		return true
	}
	for _, program := range s.ir.Goal.Programs {
		for _, line := range program.Lines {
			target := line.Tree.Target()
			if line != statement && line.Tree.Is(syntax.Assign, syntax.Sample, syntax.Call) && sharesName(target, expression) {
				return false
			}
		}
	}
	return value.Is(syntax.Name)
}

func sharesName(a, b *syntax.Node) bool {
	for x := range a.All(syntax.Name) {
		for y := range b.All(syntax.Name) {
			if x.Text == y.Text {
				return true
			}
		}
	}
	return false
}

// readConditions matches the fact's conditions with the goal's, conjunct by conjunct.
func (s *Solution) readConditions() {
	fact, site := s.signature.Conclusion, s.candidate.Nearest()
	if fact.Pre() == nil || site == nil {
		return
	}
	g := s.ir.Goal
	goalPre, goalPost, goalBound := g.Pre.Tree, g.Post.Tree, g.Bound.Tree
	switch site.Root().Role {
	case proofir.Subject:
		goalPre, goalPost, goalBound = site.Root().Term.Pre(), site.Root().Term.Post(), site.Root().Term.Bound()
	case proofir.Game:
		goalPost, goalBound = site.Root().Term.Event(), g.Conclusion.Tree.Right()
	default:
	}
	s.harvest(fact.Bound(), goalBound)
	s.harvest(fact.Post(), goalPost)
	s.harvest(fact.Pre(), goalPre)
	s.harvest(fact.Post(), goalPre)
}

func (s *Solution) harvest(condition, against *syntax.Node) {
	if condition == nil || against == nil {
		return
	}
	targets := append([]*syntax.Node{against}, syntax.Conjuncts(term.Reduce(against))...)
	for _, pattern := range append([]*syntax.Node{condition}, syntax.Conjuncts(condition)...) {
		for _, target := range targets {
			if found, ok := s.matcher.Formula(pattern, target, s.known); ok && s.isUsable(found) {
				s.known = found
				break
			}
		}
	}
}

// isUsable reports whether what a match has newly found is logical, and takes no value away from a program expression.
func (s *Solution) isUsable(found match.Bindings) bool {
	return !slices.ContainsFunc(s.signature.Names(lemma.ValueParameter), func(name string) bool {
		value := found.Value(name)
		return value != s.known.Value(name) && (!s.isLogical(value) || s.fromProgram[name] != nil && s.candidate.Nearest().Role == proofir.Call)
	})
}
