package rules

import (
	"slices"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/match"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "oracles", On: atCall, When: (*site).areCallsAligned, Yields: stepwise, Propose: (*site).adversaryCalls})
	register(rule{Name: "oracle", On: atCall, When: (*site).isSingle, Yields: stepwise, Propose: (*site).singleCall})
}

func callWith(invariant string) string { return "call (_ : " + invariant + ")" }

// adversaryCalls proposes invariants for the oracles of two calls of the same procedure.
func (s *site) adversaryCalls() []andor.Move {
	left, right := s.programs[0], s.programs[1]
	onLeft, onRight := s.state(left), s.state(right)
	state, pre := slices.Concat(onLeft, onRight), term.Claims(s.pre)
	entry := flow.Start(pre).Run(left, left.Before()).Run(right, right.Before())

	equalities := flow.OneEach(entry.Pairs(onLeft, onRight))
	equalities = append(equalities, entry.Definitions(onLeft, onRight, equalities, false)...)
	equalities = append(equalities, entry.Definitions(onRight, onLeft, equalities, false)...)
	likely := append(equalities, within(entry.Still(pre, state), state)...)
	wanted := within(s.demands(), state)
	if len(wanted) == 0 {
		wanted = within(s.agreements(), state)
	}
	namesakes := flow.Namesakes(onLeft, onRight)

	var proposals []proposal
	faith := 1.0
	for _, stated := range s.statedInvariants(left.Last().Path(), state) {
		rest := slices.DeleteFunc(slices.Clone(likely), func(f *syntax.Node) bool { return flow.Within(f, flow.Variables(syntax.Conjunction(stated.conjuncts))) })
		extended := proposal{stated.name, stated.odds, slices.Concat(stated.conjuncts, rest)}
		if proposals = append(proposals, stated, extended.times(odds("oracles/stated-and-likely"))); stated.name != statedElsewhere {
			faith = odds("oracles/beside-stated")
		}
	}
	everything := slices.Concat(likely, wanted)
	proposals = append(proposals,
		guess("oracles/wanted", everything).times(faith), guess("oracles/likely", likely).times(faith),
		guess("oracles/namesakes", slices.Concat(likely, namesakes)).times(faith), guess("oracles/true", nil))
	moves := append(s.guesses(callWith, proposals), s.refinement("oracles/refined", callWith, slices.Concat(everything, namesakes), nil))
	for _, bad := range s.badEvents() {
		honest := slices.DeleteFunc(slices.Clone(everything), func(f *syntax.Node) bool { return term.Contains(f, bad) && !term.IsOp(f, "=") })
		moves = append(moves, step("oracles/up-to-bad", "call (_ : %s, %s)", term.Map(bad, unsided), s.write(honest...)))
	}
	return moves
}

// singleCall proposes invariants for the oracles of the last call of a single program.
func (s *site) singleCall() []andor.Move {
	p := s.programs[0]
	state, pre := s.state(p), term.Claims(s.pre)
	entry := flow.Start(pre).Run(p, p.Before())
	wanted := within(s.demands(), state)
	everything := slices.Concat(wanted, entry.Still(pre, state), entry.Definitions(state, state, nil, true))
	moves := s.guesses(callWith, []proposal{guess("oracle/wanted", wanted), guess("oracle/everything", everything), guess("oracle/true", nil)})
	if s.goal.Kind == goal.PHoare {
		return append(moves, step("oracle/terminates", "call (_ : true ==> true)"))
	}
	return append(moves, s.refinement("oracle/refined", callWith, everything, nil))
}

// state returns the variables that a call's oracles share with the caller, or that a concrete procedure has.
func (s *site) state(p *flow.Program) (variables []*syntax.Node) {
	path := p.Last().Path()
	module := moduleOf(path)
	own := s.globals(module)
	adversary := slices.IndexFunc(own, func(g *syntax.Node) bool { return g.Is(syntax.Glob) && g.Path().String() == module.First().Label() })
	if adversary < 0 && s.try(p.Tactic("inline")+" "+path.String()) == nil {
		// The callee is abstract under an alias, so its memory is the first that is not known by a name.
		adversary = slices.IndexFunc(own, func(g *syntax.Node) bool { return g.Is(syntax.Glob) })
	}
	for i, global := range own {
		if i != adversary {
			variables = append(variables, syntax.New(syntax.Side, p.Memory, s.oneName(global)))
		}
	}
	return variables
}

func moduleOf(procedure *syntax.Node) *syntax.Node {
	return syntax.New(syntax.Path, "", firstOf(procedure.Items(), max(len(procedure.Items())-1, 0))...)
}

// globals returns the memory of a module. The checker prints that of no module that a proof has
// introduced, so an application of one is taken apart.
func (s *site) globals(module *syntax.Node) []*syntax.Node {
	parts := term.Collect(module, syntax.Path)
	if !slices.ContainsFunc(parts, func(part *syntax.Node) bool { return s.has(part.First().Label()) }) {
		return s.library.Globals(module)
	}
	var globals []*syntax.Node
	for _, part := range parts {
		bare := syntax.New(syntax.Path, "")
		for _, segment := range part.Kids {
			if bare.Kids = append(bare.Kids, syntax.New(syntax.Segment, segment.Text)); len(segment.Kids) > 0 {
				break
			}
		}
		if s.has(bare.First().Text) {
			globals = append(globals, syntax.New(syntax.Glob, "", bare))
			continue
		}
		for _, global := range s.library.Globals(bare) {
			// A functor's parameters are listed as abstract modules.
			if !global.Is(syntax.Glob) || term.Same(global.Path(), bare) {
				globals = append(globals, global)
			}
		}
	}
	return term.Distinct(globals)
}

func within(formulas, variables []*syntax.Node) []*syntax.Node {
	return slices.DeleteFunc(slices.Clone(formulas), func(f *syntax.Node) bool { return !flow.Within(f, variables) })
}

// agreements returns the equalities between the two memories that would make the postcondition's hold.
func (s *site) agreements() []*syntax.Node {
	var equalities []*syntax.Node
	bound := term.Bound(s.post)
	flow.Mismatches(s.post, func(a, b *syntax.Node) {
		equality := term.Op(a, "=", b)
		variables := flow.Variables(equality)
		if len(variables) == 2 && variables[0].Text != variables[1].Text && len(flow.Variables(a)) == 1 && !term.Captures(equality, bound) {
			equalities = append(equalities, equality)
		}
	})
	return term.Distinct(equalities)
}

// badEvents returns the events of the right program under which the postcondition asks for less.
func (s *site) badEvents() []*syntax.Node {
	var events []*syntax.Node
	term.Walk(s.post, func(part *syntax.Node) bool {
		var event *syntax.Node
		switch {
		case term.IsOp(part, "=>") && part.Left().Is(syntax.Prefix):
			event = part.Left().Operand()
		case term.IsOp(part, "=>") && term.IsOp(part.Right(), `\/`):
			event = part.Right().Right()
		}
		variables := flow.Variables(event)
		if len(variables) > 0 && !slices.ContainsFunc(variables, func(v *syntax.Node) bool { return v.Text != "2" || !flow.IsGlobal(v) }) {
			events = append(events, event)
		}
		return true
	})
	return firstOf(term.Distinct(events), 1)
}

const statedElsewhere = "oracles/stated-elsewhere"

// statedInvariants collects the relations that hypotheses and lemmas state about this state.
// One about an oracle of the call is very likely meant for it.
func (s *site) statedInvariants(callee *syntax.Node, state []*syntax.Node) []proposal {
	var proposals []proposal
	for _, fact := range s.programLemmas(callee) {
		if !fact.Conclusion.Is(syntax.Equiv) {
			continue
		}
		name, b := statedElsewhere, match.Bindings{}
		if s.has(fact.Name) {
			name = "oracles/stated-in-hypothesis"
		}
		for _, oracle := range term.Collect(callee, syntax.Path)[1:] {
			if matched, ok := fact.Match(moduleOf(fact.Conclusion.Left()), oracle); ok {
				name, b = "oracles/stated-of-oracle", matched
			}
		}
		if relation := within(term.Claims(s.oneName(fact.Instance(fact.Conclusion.Pre(), s.complete(fact, b)))), state); len(relation) > 0 {
			proposals = append(proposals, guess(name, relation))
		}
	}
	return firstOf(proposals, 4)
}
