package moves

import (
	"context"
	"maps"
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// isSpecified reports whether a lemma says more of a procedure than that it terminates.
func (c *code) isSpecified(ctx context.Context, procedure *term.Term) bool {
	return slices.ContainsFunc(c.programLemmas(ctx, []*term.Term{procedure}), func(l *library.Lemma) bool {
		return l.Conclusion.Is(term.Equiv, term.Hoare, term.PHoare) && slices.ContainsFunc(l.Conclusion.Procedures(), func(p *term.Term) bool {
			return l.Open().Match(p, procedure) != nil
		})
	})
}

// specifiedCalls takes a last call by a lemma about its procedure.
func (c *code) specifiedCalls(ctx context.Context) []search.Move {
	var moves []search.Move
	add := func(odds float64, tactic string, kind term.Kind, programs ...*flow.Program) {
		var procedures []*term.Term
		for _, p := range programs {
			if !p.Last().Is(term.Call) {
				return
			}
			procedures = append(procedures, p.Last().Kid(1))
		}
		for _, spec := range c.matching(ctx, kind, procedures...) {
			moves = append(moves, scaled(odds, c.callWith(ctx, tactic, spec, programs))...)
		}
	}
	switch c.goal.Kind {
	case compiler.GoalEquiv:
		add(0.95, "call", term.Equiv, c.programs...)
		for _, p := range c.programs {
			add(0.7, p.Tactic("call"), term.PHoare, p)
		}
	case compiler.GoalHoare:
		add(0.95, "call", term.Hoare, c.programs...)
	case compiler.GoalPHoare:
		add(0.9, "call", term.PHoare, c.programs...)
	}
	return moves
}

// callWith binds a lemma's logical variables to what its precondition says they name.
func (c *code) callWith(ctx context.Context, tactic string, spec specification, programs []*flow.Program) []search.Move {
	conclusion := spec.lemma.Conclusion
	bindings := maps.Clone(spec.bindings)
	isSnapshot, parameters := false, map[string]int{}
	for _, part := range term.Conjuncts(conclusion.Kid(len(programs))) {
		for i := range 2 {
			logical := part.Kid(i)
			if value, isOpen := bindings[logical.Label()]; !term.IsOp(part, "=") || !logical.Is(term.Name) || !isOpen || value != nil {
				continue
			}
			if actual := actualOf(part.Kid(1-i), programs, parameters); actual != nil {
				bindings[logical.Text], isSnapshot = term.Named(c.argument(actual)), true
			}
		}
	}
	odds := 1.0
	if conclusion.Is(term.Lossless) && c.goal.Kind == compiler.GoalEquiv {
		odds = 0.1
	}
	if isSnapshot {
		tactic = "e" + tactic
	}
	var moves []search.Move
	for _, instance := range c.instances(ctx, spec.lemma, c.complete(spec.lemma, bindings)) {
		moves = append(moves, step(odds, "%s %s", tactic, instance))
	}
	return moves
}

// actualOf returns what a variable of a procedure's precondition is at the call. Parameters are
// taken to be mentioned in order.
func actualOf(formal *term.Term, programs []*flow.Program, parameters map[string]int) *term.Term {
	p := programs[0]
	if formal.Is(term.Side) {
		p, formal = programs[len(programs)-1], formal.Kid(0)
		if len(programs) == 2 && formal.Text != "2" {
			p = programs[0]
		}
	}
	arguments := p.Last().Kid(2).Items()
	switch {
	case formal.Is(term.Glob) || formal.Is(term.Name) && strings.Contains(formal.Text, "."):
		return p.Tag(formal)
	case !formal.Is(term.Name) || len(arguments) == 0:
		return nil
	case formal.Text == "arg" && len(arguments) > 1:
		return p.Tag(term.New(term.Tuple, "", arguments...))
	}
	index := min(parameters[p.Memory], len(arguments)-1)
	parameters[p.Memory]++
	if at := slices.IndexFunc(arguments, func(a *term.Term) bool { return term.Same(a, formal) }); at >= 0 {
		index = at
	}
	return p.Tag(arguments[index])
}

// loneCall passes over a call that has no counterpart, which only has to terminate.
func (c *code) loneCall(p *flow.Program) []search.Move {
	if !p.Last().Is(term.Call) {
		return nil
	}
	return []search.Move{step(0.8, "%s (_ : true ==> true)", p.Tactic("call"))}
}

// coupledCalls takes the last calls of both programs together, after lining them up.
func (c *code) coupledCalls(ctx context.Context, left, right *flow.Program) []search.Move {
	var moves []search.Move
	isAligned := false
	for _, sides := range [][2]*flow.Program{{left, right}, {right, left}} {
		p, other := sides[0], sides[1]
		if !p.Last().Is(term.Call) {
			continue
		}
		switch partners, _ := flow.Partners(p, other, c.post); {
		case len(partners) == 0:
			moves = append(moves, c.loneCall(p)...)
		case partners[0] == len(other.Body)-1:
			isAligned = true
		default:
			moves = append(moves, c.alignment(p, other, partners[0], 0.7)...)
			moves = append(moves, scaled(0.4, c.loneCall(p))...)
		}
	}
	if isAligned {
		return append(scaled(0.3, moves), c.adversaryCalls(ctx, left, right)...)
	}
	return fading(0.7, moves)
}

// state returns the variables that a call's oracles share with the caller, or that a concrete procedure has.
func (c *code) state(ctx context.Context, p *flow.Program) (variables []*term.Term) {
	path := p.Last().Kid(1)
	module := term.New(term.Path, "", path.Kids[:len(path.Kids)-1]...)
	own := c.globals(ctx, module)
	adversary := slices.IndexFunc(own, func(g *term.Term) bool { return g.Is(term.Glob) && g.Kid(0).String() == module.Kid(0).Label() })
	if adversary < 0 && c.try(ctx, p.Tactic("inline")+" "+path.String()) == nil {
		// The callee is abstract under an alias, so its memory is the first that is not known by a name.
		adversary = slices.IndexFunc(own, func(g *term.Term) bool { return g.Is(term.Glob) })
	}
	for i, global := range own {
		if i != adversary {
			variables = append(variables, term.New(term.Side, p.Memory, c.Library.OneName(global)))
		}
	}
	return variables
}

// globals returns the memory of a module. The checker prints that of no module that a proof has
// introduced, so an application of one is taken apart.
func (c *code) globals(ctx context.Context, module *term.Term) []*term.Term {
	parts := term.Collect(module, term.Path)
	if !slices.ContainsFunc(parts, func(part *term.Term) bool { return c.has(part.Kid(0).Label()) }) {
		return c.Library.Globals(ctx, c.node.At, module)
	}
	var globals []*term.Term
	for _, part := range parts {
		bare := term.New(term.Path, "")
		for _, segment := range part.Kids {
			if bare.Kids = append(bare.Kids, term.New(term.Segment, segment.Text)); len(segment.Kids) > 0 {
				break
			}
		}
		if c.has(bare.Kid(0).Text) {
			globals = append(globals, term.New(term.Glob, "", bare))
			continue
		}
		for _, global := range c.Library.Globals(ctx, c.node.At, bare) {
			// A functor's parameters are listed as abstract modules.
			if !global.Is(term.Glob) || term.Same(global.Kid(0), bare) {
				globals = append(globals, global)
			}
		}
	}
	return term.Distinct(globals)
}

// adversaryCalls proposes invariants for the oracles of two calls of the same procedure.
func (c *code) adversaryCalls(ctx context.Context, left, right *flow.Program) []search.Move {
	onLeft, onRight := c.state(ctx, left), c.state(ctx, right)
	state, pre := slices.Concat(onLeft, onRight), term.Conjuncts(c.pre)
	entry := flow.Start(pre).Run(left, left.Before()).Run(right, right.Before())

	equalities := flow.OneEach(entry.Pairs(onLeft, onRight))
	equalities = append(equalities, entry.Definitions(onLeft, onRight, equalities, false)...)
	equalities = append(equalities, entry.Definitions(onRight, onLeft, equalities, false)...)
	likely := append(equalities, within(entry.Still(pre, state), state)...)
	wanted := within(c.demands(), state)
	if len(wanted) == 0 {
		wanted = within(c.agreements(), state)
	}
	namesakes := flow.Namesakes(onLeft, onRight)

	var proposals []proposal
	for _, stated := range c.statedInvariants(ctx, left.Last().Kid(1), state) {
		rest := slices.DeleteFunc(slices.Clone(likely), func(f *term.Term) bool { return flow.Within(f, flow.Variables(term.And(stated.conjuncts))) })
		proposals = append(proposals, stated, proposal{stated.odds / 2, slices.Concat(stated.conjuncts, rest)})
	}
	faith := 1.0
	if slices.ContainsFunc(proposals, func(p proposal) bool { return p.odds > 0.8 }) {
		faith = 0.4
	}
	everything := slices.Concat(likely, wanted)
	proposals = append(proposals,
		proposal{0.9 * faith, everything}, proposal{0.5 * faith, likely},
		proposal{0.4 * faith, slices.Concat(likely, namesakes)}, proposal{0.2, nil})
	call := func(invariant string) string { return "call (_ : " + invariant + ")" }
	moves := append(c.propose(call, proposals), c.refinement(call, slices.Concat(everything, namesakes), nil))
	for _, bad := range c.badEvents() {
		honest := slices.DeleteFunc(slices.Clone(everything), func(f *term.Term) bool { return term.Contains(f, bad) && !term.IsOp(f, "=") })
		moves = append(moves, step(0.5, "call (_ : %s, %s)", term.Map(bad, unsided), c.write(honest...)))
	}
	return moves
}

func unsided(part *term.Term) *term.Term {
	if part.Is(term.Side) {
		return part.Kid(0)
	}
	return nil
}

func within(formulas, variables []*term.Term) []*term.Term {
	return slices.DeleteFunc(slices.Clone(formulas), func(f *term.Term) bool { return !flow.Within(f, variables) })
}

// demands returns the parts of the postcondition, with those that later calls have put in it.
func (c *code) demands() []*term.Term {
	bound := term.Bound(c.post)
	var demands []*term.Term
	var collect func(t *term.Term)
	collect = func(t *term.Term) {
		for _, part := range term.Conjuncts(t) {
			switch {
			case part.Is(term.Let):
				collect(part.Kid(3))
			case part.Is(term.Forall) && term.Any(part, func(t *term.Term) bool { return term.IsOp(t, "&&") }):
				collect(part.Kid(1))
			case term.IsOp(part, "=>") && term.Any(part.Kid(0), func(t *term.Term) bool { return bound[t.Text] }):
				collect(part.Kid(1))
			case !slices.ContainsFunc(term.Symbols(part), func(symbol string) bool { return bound[symbol] }):
				demands = append(demands, part)
			}
		}
	}
	collect(c.post)
	return demands
}

// agreements returns the equalities between the two memories that would make the postcondition's hold.
func (c *code) agreements() []*term.Term {
	var equalities []*term.Term
	bound := term.Bound(c.post)
	flow.Mismatches(c.post, func(a, b *term.Term) {
		equality := term.Op(a, "=", b)
		variables := flow.Variables(equality)
		if len(variables) == 2 && variables[0].Text != variables[1].Text && len(flow.Variables(a)) == 1 && !term.Captures(equality, bound) {
			equalities = append(equalities, equality)
		}
	})
	return term.Distinct(equalities)
}

// badEvents returns the events of the right program under which the postcondition asks for less.
func (c *code) badEvents() []*term.Term {
	var events []*term.Term
	term.Walk(c.post, func(part *term.Term) bool {
		var event *term.Term
		switch {
		case term.IsOp(part, "=>") && part.Kid(0).Is(term.Prefix):
			event = part.Kid(0).Kid(0)
		case term.IsOp(part, "=>") && term.IsOp(part.Kid(1), `\/`):
			event = part.Kid(1).Kid(1)
		}
		variables := flow.Variables(event)
		if len(variables) > 0 && !slices.ContainsFunc(variables, func(v *term.Term) bool { return v.Text != "2" || !flow.IsGlobal(v) }) {
			events = append(events, event)
		}
		return true
	})
	return firstOf(term.Distinct(events), 1)
}

// statedInvariants collects the relations that hypotheses and lemmas state about this state.
// One about an oracle of the call is very likely meant for it.
func (c *code) statedInvariants(ctx context.Context, callee *term.Term, state []*term.Term) []proposal {
	var proposals []proposal
	for _, lemma := range c.programLemmas(ctx, []*term.Term{callee}) {
		spec := lemma.Conclusion
		if !spec.Is(term.Equiv) || len(spec.Kid(0).Items()) == 0 {
			continue
		}
		odds, bindings := 0.15, lemma.Open()
		if c.has(lemma.Name) {
			odds = 0.85
		}
		owner := term.New(term.Path, "", spec.Kid(0).Kids[:len(spec.Kid(0).Kids)-1]...)
		for _, oracle := range term.Collect(callee, term.Path)[1:] {
			if matched := lemma.Open().Match(owner, oracle); matched != nil {
				odds, bindings = 0.9, matched
			}
		}
		if relation := within(term.Conjuncts(c.Library.OneName(c.complete(lemma, bindings).Apply(spec.Kid(2)))), state); len(relation) > 0 {
			proposals = append(proposals, proposal{odds, relation})
		}
	}
	return firstOf(proposals, 4)
}

// singleCall proposes invariants for the oracles of the last call of a single program.
func (c *code) singleCall(ctx context.Context, p *flow.Program) []search.Move {
	state, pre := c.state(ctx, p), term.Conjuncts(c.pre)
	entry := flow.Start(pre).Run(p, p.Before())
	wanted := within(c.demands(), state)
	everything := slices.Concat(wanted, entry.Still(pre, state), entry.Definitions(state, state, nil, true))
	call := func(invariant string) string { return "call (_ : " + invariant + ")" }
	moves := c.propose(call, []proposal{{0.8, wanted}, {0.3, everything}, {0.3, nil}})
	if c.goal.Kind == compiler.GoalPHoare {
		return append(moves, step(0.85, "call (_ : true ==> true)"))
	}
	return append(moves, c.refinement(call, everything, nil))
}
