// Package trial tests a conjecture on small values before a solver is asked to prove it.
//
// A solver takes its whole time limit to fail on a false goal, and a counterexample takes
// microseconds. [World.Refutes] looks for one, and [World.Observe] runs loops to see which
// candidate invariants hold. Only integers, booleans, lists and tuples have values here. Whatever
// else a formula depends on is unknown, and nothing unknown counts against it. An answer only
// reorders the search: the checker still judges every step.
package trial

import (
	"maps"
	"math/rand/v2"
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

const (
	// maxTrials and maxSteps bound the work for one question.
	maxTrials = 600
	maxSteps  = 60_000
	// maxUnknown is after how many unknown values in a row a claim is taken to have no other.
	maxUnknown = 25
	// enoughRuns is how many runs of a loop are observed, each for at most maxRounds.
	enoughRuns = 40
	maxRounds  = 16
)

// Operator is a definition. Its body may go by cases.
type Operator struct {
	Parameters []*syntax.Node
	Body       *syntax.Node
}

// World says what the names of a goal mean.
type World struct {
	// TypeOf returns the type of a logical or a program variable, or nil for any other term.
	TypeOf func(variable *syntax.Node) *syntax.Node
	// Define returns what an operator means, or nil. isOwn says that the project has given the name a meaning of its own.
	Define func(symbol string) (operator *Operator, isOwn bool)
}

// variable is a logical variable, or a program variable in a memory.
type variable struct{ memory, name string }

func variableOf(t *syntax.Node) variable {
	if t.Is(syntax.Side) {
		return variable{t.Text, t.Operand().Label()}
	}
	return variable{name: t.Text}
}

// run is the state of one question. A variable gets its value when it is first read.
type run struct {
	World
	random *rand.Rand
	steps  int
	state  map[variable]value
}

func (w World) start() *run { return &run{World: w, random: rand.New(rand.NewPCG(1, 2))} }

// Refutes reports whether some values make the facts true and the claim false.
func (w World) Refutes(facts []*syntax.Node, claim *syntax.Node) bool {
	r, facts := w.start(), w.constraints(facts)
	for i, unknown := 0, 0; i < maxTrials && r.steps < maxSteps && unknown < maxUnknown; i++ {
		if !r.satisfy(facts) {
			continue
		}
		switch r.eval(claim, nil) {
		case false:
			return true
		case true:
			unknown = 0
		default:
			unknown++
		}
	}
	return false
}

// constraints returns the conjuncts that speak of a variable with values, the equations first.
func (w World) constraints(facts []*syntax.Node) []*syntax.Node {
	var equations, others []*syntax.Node
	for _, fact := range term.Claims(syntax.Conjunction(facts)) {
		switch {
		case fact.Label() != "false" && !term.Any(fact, func(t *syntax.Node) bool { return t.Is(syntax.Side) || w.TypeOf(t) != nil }):
		case term.IsOp(fact, "="):
			equations = append(equations, fact)
		default:
			others = append(others, fact)
		}
	}
	return append(equations, others...)
}

// satisfy draws a new state, and reports whether the facts hold in it. An equation defines a variable if it can.
func (r *run) satisfy(facts []*syntax.Node) bool {
	r.state = map[variable]value{}
	for _, fact := range facts {
		for i := 0; i < 2 && term.IsOp(fact, "="); i++ {
			if v := fact.Kid(i); r.isUnread(v) {
				if defined := r.eval(fact.Kid(1-i), nil); r.isUnread(v) {
					r.state[variableOf(v)] = defined
				}
			}
		}
		if r.eval(fact, nil) != true {
			return false
		}
	}
	return true
}

func (r *run) isUnread(t *syntax.Node) bool {
	_, isRead := r.state[variableOf(t)]
	return !isRead && r.TypeOf(t) != nil
}

// draw returns a small value of a type, or nil. Integers stand in for a type variable.
func (r *run) draw(typ *syntax.Node) value {
	switch {
	case typ.Is(syntax.TypeVar), typ.Label() == "int":
		return r.random.IntN(7) - 1
	case typ.Label() == "bool":
		return r.random.IntN(2) == 0
	case typ.Is(syntax.TypeTuple):
		parts := make(tuple, len(typ.Kids))
		for i, kid := range typ.Kids {
			parts[i] = r.draw(kid)
		}
		return parts
	case typ.Label() == "list" && len(typ.Kids) == 1:
		items := make(list, r.random.IntN(4))
		for i := range items {
			items[i] = r.draw(typ.First())
		}
		return items
	}
	return nil
}

// Observation is the states in which some loops have been seen to test their guards.
type Observation struct {
	run    *run
	states []map[variable]value
}

// Observe runs programs from states that satisfy pre. Each ends in a loop, and the loops run in
// step. All program variables must carry their memories.
func (w World) Observe(pre []*syntax.Node, programs ...[]*syntax.Node) Observation {
	o, pre := Observation{run: w.start()}, w.constraints(pre)
	for i, runs := 0, 0; i < maxTrials && runs < enoughRuns && o.run.steps < maxSteps; i++ {
		if o.run.satisfy(pre) {
			runs++
			o.states = append(o.states, o.run.rounds(programs)...)
		}
	}
	return o
}

func (r *run) rounds(programs [][]*syntax.Node) (states []map[variable]value) {
	var loops []*syntax.Node
	for _, statements := range programs {
		if loops = append(loops, statements[len(statements)-1]); !r.execute(statements[:len(statements)-1]) {
			return nil
		}
	}
	for range maxRounds {
		isOver := slices.ContainsFunc(loops, func(loop *syntax.Node) bool { return r.eval(loop.Condition(), nil) != true })
		states = append(states, maps.Clone(r.state))
		if isOver || slices.ContainsFunc(loops, func(loop *syntax.Node) bool { return !r.execute(loop.Body().Items()) }) {
			break
		}
	}
	return states
}

// execute reports whether it could run the statements. What is sampled becomes unknown.
func (r *run) execute(statements []*syntax.Node) bool {
	for _, s := range statements {
		ran := false
		switch {
		case s.Is(syntax.Assign):
			ran = r.assign(s.Target(), r.eval(s.Value(), nil))
		case s.Is(syntax.Sample):
			ran = r.assign(s.Target(), nil)
		case s.Is(syntax.IfStmt):
			if holds, isKnown := r.eval(s.Condition(), nil).(bool); isKnown {
				ran = r.execute(map[bool]*syntax.Node{true: s.Then(), false: s.Else()}[holds].Items())
			}
		case s.Is(syntax.While):
			guard := r.eval(s.Condition(), nil)
			for i := 0; i < maxRounds && guard == true && r.execute(s.Body().Items()); i++ {
				guard = r.eval(s.Condition(), nil)
			}
			ran = guard == false
		}
		if !ran {
			return false
		}
	}
	return true
}

func (r *run) assign(target *syntax.Node, v value) bool {
	if target.Is(syntax.Side) {
		r.state[variableOf(target)] = v
		return true
	}
	parts, _ := v.(tuple)
	for i, kid := range target.Kids {
		if !target.Is(syntax.Tuple) || len(parts) != len(target.Kids) || !r.assign(kid, parts[i]) {
			return false
		}
	}
	return true
}

// IsEmpty reports whether the loops could not be run.
func (o Observation) IsEmpty() bool { return len(o.states) == 0 }

// Refutes reports whether a formula is false in a state that was seen.
func (o Observation) Refutes(formula *syntax.Node) bool {
	o.run.steps = 0
	return slices.ContainsFunc(o.states, func(state map[variable]value) bool {
		o.run.state = state
		return o.run.eval(formula, nil) == false
	})
}
