package moves

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// code is a goal with open programs. Its formulas are tagged: see package flow.
type code struct {
	*site
	programs  []*flow.Program
	pre, post *term.Term
}

func (s *site) readCode(ctx context.Context) *code {
	c := &code{site: s}
	for _, printed := range s.goal.Programs {
		program := &flow.Program{Memory: "hr", IsVariable: func(name string) bool {
			if strings.Contains(name, ".") {
				return word(term.Named(name)) != "" && len(s.Library.Definitions(ctx, s.node.At, name)) == 0
			}
			return slices.ContainsFunc(printed.Variables, func(v *term.Term) bool { return v.Text == name })
		}}
		if len(s.goal.Programs) == 2 {
			program.Memory = printed.Memory[1:]
		}
		for _, statement := range printed.Statements {
			program.Body = append(program.Body, s.Library.OneName(term.Map(term.Normal(statement.Tree), unsided)))
		}
		c.programs = append(c.programs, program)
	}
	c.pre, c.post = c.read(s.goal.Pre.Tree), c.read(s.goal.Post.Tree)
	return c
}

// read tags a printed condition. In it a logical variable hides a program's, which is then x{!hr}.
func (c *code) read(condition *term.Term) *term.Term {
	condition = term.Map(c.Library.OneName(term.Normal(condition)), func(part *term.Term) *term.Term {
		if part.Is(term.Side) {
			return term.New(term.Side, strings.TrimPrefix(part.Text, "!"), part.Kid(0))
		}
		return nil
	})
	if len(c.programs) == 2 {
		return condition
	}
	visible := *c.programs[0]
	visible.IsVariable = func(name string) bool { return !c.has(name) && c.programs[0].IsVariable(name) }
	return visible.Tag(condition)
}

// write is the inverse of read.
func (c *code) write(conjuncts ...*term.Term) string {
	var visible []*term.Term
	for _, conjunct := range conjuncts {
		visible = append(visible, term.Map(conjunct, func(part *term.Term) *term.Term {
			if part.Is(term.Side) && c.has(part.Kid(0).Label()) {
				return term.New(term.Side, "!"+part.Text, part.Kid(0))
			}
			return nil
		}))
	}
	return flow.Write(visible)
}

// argument writes a term so that it can follow a function.
func (c *code) argument(t *term.Term) string {
	if t.Is(term.Side, term.Name, term.Number) {
		return c.write(t)
	}
	return "(" + c.write(t) + ")"
}

func (c *code) contains(kinds ...term.Kind) bool {
	return slices.ContainsFunc(c.programs, func(p *flow.Program) bool { return flow.Has(term.New(term.Group, "", p.Body...), kinds...) })
}

func (c *code) endsIn(test func(*term.Term) bool) bool {
	return slices.ContainsFunc(c.programs, func(p *flow.Program) bool { return p.Last() != nil && test(p.Last()) })
}

// isStraight reports whether auto can consume the programs.
func (c *code) isStraight() bool {
	return !slices.ContainsFunc(c.programs, func(p *flow.Program) bool {
		return slices.ContainsFunc(p.Body, func(s *term.Term) bool { return !flow.IsPlain(s) && !s.Is(term.Sample) })
	})
}

// programMoves works backwards from the ends of the programs.
func (s *site) programMoves(ctx context.Context) []search.Move {
	c := s.readCode(ctx)
	moves := []search.Move{closer(1, "done")}
	faith := 1.0
	switch {
	case s.goal.Kind == compiler.GoalEquiv && !c.isStraight():
		moves = append(moves, closer(1, "sim"), closer(0.4, "sim => />"), c.similarity())
	case s.goal.Kind == compiler.GoalPHoare:
		var bounded []search.Move
		bounded, faith = c.boundMoves()
		moves = append(moves, bounded...)
	}
	return append(moves, scaled(faith, c.frontierMoves(ctx))...)
}

func (c *code) frontierMoves(ctx context.Context) []search.Move {
	if c.isStraight() {
		return c.straightMoves()
	}
	var moves []search.Move
	faith := 1.0
	if c.contains(term.Call) && c.try(ctx, "inline *") != nil {
		moves, faith = c.inlinings(ctx)
	}
	if c.endsIn(flow.IsPlain) {
		return append(moves, step(faith, "wp"))
	}
	if c.endsIn(func(s *term.Term) bool { return s.Is(term.Call) }) {
		moves = append(append(moves, c.specifiedCalls(ctx)...), c.resources(0.7))
	}
	if len(c.programs) == 1 {
		return append(moves, scaled(faith, c.singleMoves(ctx, c.programs[0]))...)
	}
	return append(moves, scaled(faith, c.coupledMoves(ctx, c.programs[0], c.programs[1]))...)
}

// straightMoves finishes programs of assignments and samplings, if auto would couple them rightly.
func (c *code) straightMoves() []search.Move {
	auto := tagged(tagCrush, step(1, "auto => />"))
	auto.Optional = false
	moves := []search.Move{auto, step(0.04, "auto")}
	switch {
	case !c.contains(term.Sample) || c.goal.Kind == compiler.GoalHoare:
		return moves
	case c.endsIn(flow.IsPlain):
		moves = append(moves, step(0.9, "wp"))
	case len(c.programs) == 2:
		moves = append(moves, c.samplings(c.programs[0], c.programs[1])...)
	default:
		moves = append(moves, step(0.2, "rnd"))
	}
	// What auto closes by itself is taken at once. Its failures are dear, so they wait.
	moves[0].Odds = 0.25
	if len(c.programs) == 1 {
		moves[0].Odds = 0.9
	}
	return append(moves, closer(1, "auto => />"))
}

// inlinings opens calls, and returns how much faith is left for moves that keep them. A lemma
// about a callee is a reason to keep it.
func (c *code) inlinings(ctx context.Context) (moves []search.Move, faith float64) {
	var unspecified []string
	isSpecified := false
	for _, p := range c.programs {
		for _, call := range term.Collect(term.New(term.Group, "", p.Body...), term.Call) {
			if c.isSpecified(ctx, call.Kid(1)) {
				isSpecified = true
			} else if name := call.Kid(1).String(); c.try(ctx, "inline "+name) != nil && !slices.Contains(unspecified, name) {
				unspecified = append(unspecified, name)
			}
		}
	}
	all, some := tagged(tagInline, step(0.95, "inline *")), tagged(tagInline, step(0.15, "inline %s", strings.Join(unspecified, " ")))
	if faith = 0.12; isSpecified {
		all.Odds, some.Odds, faith = 0.6, 0.6, 0.7
	}
	if len(unspecified) == 0 {
		return []search.Move{all}, faith
	}
	return []search.Move{all, some}, faith
}

// similarity lets sim work where the postcondition is more than equalities, or needs more than sim can show.
func (c *code) similarity() search.Move {
	return later(300*time.Millisecond, func(context.Context) []search.Move {
		var equalities []*term.Term
		flow.Mismatches(c.post, func(a, b *term.Term) {
			if a.Is(term.Side) && b.Is(term.Side) && a.Text != b.Text {
				equalities = append(equalities, term.Op(a, "=", b))
			}
		})
		moves := []search.Move{step(0.15, "sim")}
		if len(equalities) > 0 && c.node.Since(tagConseq) == 0 {
			moves = append(moves, tagged(tagConseq, step(0.3, "conseq (_ : _ ==> %s); last by sim", c.write(equalities...))))
		}
		return moves
	})
}

// singleMoves takes the last statement of a single program.
func (c *code) singleMoves(ctx context.Context, p *flow.Program) []search.Move {
	switch last := p.Last(); {
	case last.Is(term.Sample) && c.goal.Kind == compiler.GoalPHoare:
		return []search.Move{step(0.9, "auto"), step(0.3, "rnd")}
	case last.Is(term.Sample):
		return []search.Move{step(1, "auto")}
	case last.Is(term.Call):
		return c.singleCall(ctx, p)
	case last.Is(term.While):
		return c.singleLoop(p)
	case last.Is(term.IfStmt):
		return c.conditionals(p, nil)
	}
	return []search.Move{step(0.5, "sp; match")}
}

// coupledMoves takes the last statements of two programs together, or one of them alone.
func (c *code) coupledMoves(ctx context.Context, left, right *flow.Program) []search.Move {
	l, r := left.Last(), right.Last()
	switch {
	case l.Is(term.IfStmt):
		return append(c.conditionals(left, right), scaled(0.3, c.samplings(left, right))...)
	case r.Is(term.IfStmt):
		return append(c.conditionals(right, left), scaled(0.3, c.samplings(left, right))...)
	case l.Is(term.Sample) || r.Is(term.Sample):
		return c.samplings(left, right)
	case l.Is(term.While) && r.Is(term.While):
		return c.coupledLoops(left, right)
	case l.Is(term.While):
		return append(c.singleLoop(left), scaled(0.4, c.loneCall(right))...)
	case r.Is(term.While):
		return append(c.singleLoop(right), scaled(0.4, c.loneCall(left))...)
	case l.Is(term.Call) || r.Is(term.Call):
		return c.coupledCalls(ctx, left, right)
	}
	return []search.Move{step(0.5, "sp; match = => //")}
}

// samplings couples a last sampling with one of the other program, moving either if need be.
func (c *code) samplings(left, right *flow.Program) []search.Move {
	var moves []search.Move
	faith := 1.0
	if swaps := cmp.Or(flow.MaskFirst(left, right, c.post), flow.MaskFirst(right, left, c.post)); swaps != "" {
		moves, faith = append(moves, tagged(tagSwap, step(0.9, "%s", swaps))), 0.3
	}
	for _, sides := range [][2]*flow.Program{{left, right}, {right, left}} {
		if p, other := sides[0], sides[1]; p.Last().Is(term.Sample) {
			moves, faith = append(moves, scaled(faith, c.sampling(p, other))...), 0.3*faith
		}
	}
	return moves
}

func (c *code) sampling(p, other *flow.Program) []search.Move {
	partners, needed := flow.Partners(p, other, c.post)
	alone := step(0.9, "%s", p.Tactic("rnd"))
	var moves []search.Move
	for _, partner := range firstOf(partners, 3) {
		if partner == len(other.Body)-1 {
			moves = append(moves, c.couplings()...)
		} else {
			moves = append(moves, c.alignment(p, other, partner, 0.9)...)
		}
	}
	moves = fading(0.35, moves)
	_, isOtherNeeded := flow.Partners(other, p, c.post)
	switch {
	case len(moves) == 0:
	case needed:
		alone.Odds = 0.08
	case other.Last().Is(term.Sample) && !isOtherNeeded:
		alone.Odds = 0.3
	default:
		moves = scaled(0.3, moves)
	}
	if other.Last().Is(term.Sample) && len(partners) == 0 {
		moves = append(moves, step(0.3, "rnd"))
	}
	return append(moves, alone)
}

// couplings relates two last samplings by the identity, or by a bijection that the goal asks for.
func (c *code) couplings() []search.Move {
	var moves []search.Move
	for _, b := range firstOf(flow.Bijections(c.programs[0], c.programs[1], c.post), 3) {
		if term.Same(b.To, b.From) {
			moves = append(moves, step(0.9, "rnd (%s)", c.write(b.To)))
		} else {
			moves = append(moves, step(0.9, "rnd (%s) (%s)", c.write(b.To), c.write(b.From)))
		}
	}
	return append(moves, step(1, "rnd"))
}

// alignment brings the last statement of p and its partner to the same place.
func (c *code) alignment(p, other *flow.Program, partner int, odds float64) []search.Move {
	if c.node.Since(tagSwap) > 8 {
		return nil
	}
	swaps := other.Sink(partner)
	if swaps == "" {
		swaps = p.Hoist()
	}
	if swaps == "" {
		return nil
	}
	return []search.Move{tagged(tagSwap, step(odds, "%s", swaps))}
}

// conditionals takes a last `if` that wp cannot: it cuts the programs before it and goes in.
func (c *code) conditionals(p, other *flow.Program) []search.Move {
	position := len(p.Body)
	moves := []search.Move{step(0.12, "%s %d", p.Tactic("rcondt"), position), step(0.12, "%s %d", p.Tactic("rcondf"), position)}
	if other == nil {
		return append(moves, c.enter(0.9, "if", len(p.Before())))
	}
	cuts := func(own, others int) []int {
		if p.Memory == "1" {
			return []int{own, others}
		}
		return []int{others, own}
	}
	alone := 0.7
	if other.Last().Is(term.IfStmt) {
		alone, moves = 0.15, append(moves, c.enter(0.9, "if", cuts(len(p.Before()), len(other.Before()))...))
	}
	return append(moves, c.enter(alone, p.Tactic("if"), cuts(len(p.Before()), other.After(flow.Events(p.Before())))...))
}

// enter consumes that many leading statements of each program, and then runs the tactic.
func (c *code) enter(odds float64, tactic string, counts ...int) search.Move {
	machine := flow.Start(term.Conjuncts(c.pre))
	variables, positions := flow.Variables(c.post), ""
	var prefix []*term.Term
	for i, p := range c.programs {
		machine.Run(p, p.Body[:counts[i]])
		variables, prefix = append(p.Used(p.Body[counts[i]:]...), variables...), append(prefix, p.Body[:counts[i]]...)
		positions += " " + strconv.Itoa(counts[i])
	}
	switch {
	case len(prefix) == 0:
		return step(odds, "%s => //", tactic)
	case flow.Events(prefix) == 0:
		return step(odds, "sp%s; %s => //", positions, tactic)
	}
	summary := c.write(machine.Summary(term.Conjuncts(c.pre), variables)...)
	if c.goal.Kind == compiler.GoalPHoare {
		return step(odds, "seq%s : true 1%%r %s 0%%r _ (%s) => //", positions, c.goal.Bound.Tree.Argument(), summary)
	}
	return step(odds, "seq%s : (%s)", positions, summary)
}

// boundMoves are the moves for a bound on a probability. It also returns the faith in taking the
// statements one by one.
func (c *code) boundMoves() (moves []search.Move, faith float64) {
	p, isFirst := c.programs[0], c.node.Since(tagConseq) < 2
	switch bound := c.goal.Bound.Tree.String(); {
	case bound == "1%r" && term.IsTrue(c.post):
		if p.Last().Is(term.While) {
			return []search.Move{step(0.3, "islossless")}, 1
		}
		return []search.Move{step(1, "islossless")}, 0.5
	case bound == "1%r" && isFirst:
		split := tagged(tagConseq, step(0.8, "conseq (_ : _ ==> true) (_ : _ ==> %s) => //", c.write(c.post)))
		if c.isStraight() {
			return scaled(0.3, []search.Move{split}), 1
		}
		if strings.HasPrefix(c.node.Via.Tactic, "rnd") {
			// What is left to show is a fact about the distribution, whatever the program does.
			return []search.Move{step(0.9, "conseq (_ : _ ==> true)"), scaled(0.4, []search.Move{split})[0]}, 0.2
		}
		return []search.Move{split}, 0.5
	case bound == "0%r":
		return []search.Move{step(0.9, "hoare")}, 0.3
	case bound == "1%r":
		return nil, 1
	}
	// The bound is the chance of one sampling. Make that the last, and measure the event there.
	for i, statement := range slices.Backward(p.Body) {
		if !statement.Is(term.Sample) || c.endsIn(flow.IsPlain) || !slices.ContainsFunc(p.Written(statement), func(v *term.Term) bool { return term.Contains(c.post, v) }) {
			continue
		}
		if i == len(p.Body)-1 {
			moves = append(moves, c.measurements(p)...)
		} else if swaps := p.Sink(i); swaps != "" {
			moves = append(moves, tagged(tagSwap, step(0.9, "%s", swaps)))
		}
	}
	if len(moves) > 0 {
		return fading(0.5, moves), 0.15
	}
	return nil, 1
}

func (c *code) measurements(p *flow.Program) []search.Move {
	sample := p.Written(p.Last())[0]
	var moves []search.Move
	for i := range 2 {
		if other := c.post.Kid(1 - i); term.IsOp(c.post, "=") && term.Same(c.post.Kid(i), sample) && !term.Contains(other, sample) {
			moves = append(moves, step(1, "rnd (pred1 %s)", c.argument(other)))
		}
	}
	return append(moves, step(0.9, "rnd"))
}
