package moves

import (
	"context"
	"slices"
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
	// Programs are seldom trivial, and finding that out can take as long as a solver call.
	moves := []search.Move{closer(1, "done")}
	if len(c.programs[0].Body) > 0 && !term.IsTrue(c.post) && c.pre.Label() != "false" {
		moves[0] = after(time.Second, moves[0])
	}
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
		return append(moves, scaled(faith, c.assignments())...)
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
		return c.singleLoop(ctx, p)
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
		return c.coupledLoops(ctx, left, right)
	case l.Is(term.While):
		return append(c.singleLoop(ctx, left), scaled(0.4, c.loneCall(right))...)
	case r.Is(term.While):
		return append(c.singleLoop(ctx, right), scaled(0.4, c.loneCall(left))...)
	case l.Is(term.Call) || r.Is(term.Call):
		return c.coupledCalls(ctx, left, right)
	}
	return []search.Move{step(0.5, "sp; match = => //")}
}
