package diagnosis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/prose"
)

// wanted is the kind of statement that each tactic looks for at an end of the program.
var wanted = map[string]string{
	"call": "call", "ecall": "call", "rnd": "sample", "while": "while", "async": "while", "if": "if", "match": "match",
}

var statementNouns = map[string]string{
	"assign": "an assignment", "sample": "a sampling", "call": "a call", "if": "a conditional",
	"while": "a loop", "match": "a match", "other": "another statement",
}

// frontier explains a tactic that finds the wrong statement at the end of a program.
// The same words mean that its statement is further in, is inside a procedure, or is gone.
func (q *inquiry) frontier() {
	for _, a := range q.applications() {
		if q.elsewhere(a) {
			return
		}
		if a.candidate == nil && len(a.signature.Conclusion.Procedures()) > 0 || a.candidate != nil && a.candidate.Farthest() != nil && a.candidate.Farthest().Distance == 0 {
			q.say(codeNotAtFrontier, "%s is about %s, and %s", a.name, subjectsOf(a), prose.LowerFirst(frontiers(q.ir.Goal)))
			q.offer(slices.Concat(q.rebindings(a, false)[:1], q.otherMoves(a))...)
			return
		}
	}
	q.wrongEnd()
}

func subjectsOf(a application) string {
	var names []string
	for _, path := range a.signature.Conclusion.Procedures() {
		names = append(names, liveness.Short(a.signature.Pattern(path)))
	}
	return strings.Join(names, " ~ ")
}

// elsewhere explains a fact about programs whose structure is not exposed: it lies ahead, or a step has consumed it.
func (q *inquiry) elsewhere(a application) bool {
	if a.candidate == nil || liveness.IsHalf(a.candidate) {
		return q.consumed(a)
	}
	site := a.candidate.Farthest()
	if site == nil || site.Distance == 0 || site.Role == proofir.Game {
		return false
	}
	if site.Role == proofir.Call {
		q.say(codeNotAtFrontier, "%s is not at the frontier: %s. %s", a.name, liveness.Behind(q.ir.Goal, site), follows(q.ir.Goal, site))
	} else {
		q.say(codeNotAtFrontier, "%s is not at the frontier: it %s", a.name, liveness.Obstacle(q.ir, a.candidate, ""))
	}
	q.cite(a.name)
	q.offer(q.preparing(q.waysTo(a.candidate.Sites)...)...)
	return true
}

func (q *inquiry) consumed(a application) bool {
	if !proofir.IsAboutPrograms(a.signature) {
		return false
	}
	history, _ := projection.History(q.ctx, q.Before, q.Sentence, q.step)
	step, c := liveness.Consumer(q.ir.Scope, history, a.signature)
	if c == nil || !liveness.MayConsume(step.Text) {
		return false
	}
	q.say(codeStructureConsumed, "%s no longer applies: %s. It applies before that step", a.name, liveness.Consumed(q.ir.Scope, q.inFile(step), c))
	q.relate(liveness.Culprit(step, c.Nearest().Role), "this step consumed "+liveness.Procedures(c))
	return true
}

// inFile forgets the place of a step of a chain that was only tried.
func (q *inquiry) inFile(step *projection.Transition) *projection.Transition {
	if !q.InFile && step.To == nil {
		moved := *step
		moved.Span.Start, moved.Span.End = 0, 0
		return &moved
	}
	return step
}

// follows says what stands between a call and the frontier.
func follows(g *goal.Goal, site *proofir.Site) string {
	if parent := site.Statement.Parent; parent != nil {
		return "The call is inside " + statementNouns[parent.Kind]
	}
	statements := g.Programs[max(site.Side, 1)-1].Statements
	later := statements[slices.Index(statements, site.Statement)+1:]
	if len(later) == 1 {
		return prose.UpperFirst(strings.Replace(statementNouns[later[0].Kind], "a call", "another call", 1)) + " follows the call: " + quote(later[0].Text)
	}
	return fmt.Sprintf("%d statements follow the call, and the last is %s", len(later), statementNouns[later[len(later)-1].Kind])
}

// waysTo proposes tactics that bring some sites to the frontier: opening what hides them, and passing what follows them.
func (q *inquiry) waysTo(sites []*proofir.Site) []string {
	var opening, swaps []string
	for _, site := range sites {
		if site == nil {
			continue
		}
		var steps []string
		for inner := site; inner.Parent != nil; inner = inner.Parent {
			if inner.Role == proofir.Oracle || inner.Root().Role == proofir.Game {
				return nil // crossing these takes an invariant or a contract, which is the author's choice
			}
			steps = slices.Insert(steps, 0, opener(inner.Parent))
		}
		opening = append(opening, steps...)
		if site.Role == proofir.Call && site.Statement.Parent == nil && site.Distance > 0 {
			swaps = append(swaps, swapToEnd(q.ir.Goal, site.Side, site.Statement))
		}
	}
	if i := slices.Index(opening, "proc"); i >= 0 {
		opening = append([]string{"proc"}, slices.DeleteFunc(opening, func(step string) bool { return step == "proc" })...)
	}
	ways := []string{strings.Join(append(slices.Clip(opening), "wp"), "; "), strings.Join(append(opening, swaps...), "; ")}
	if len(opening) > 0 {
		slices.Reverse(ways)
	}
	return slices.DeleteFunc(ways, func(way string) bool { return way == "" })
}

func opener(site *proofir.Site) string {
	if site.Role == proofir.Subject {
		return "proc"
	}
	return "inline" + sideMark(site.Side) + " " + site.Procedure.String()
}

func sideMark(side int) string { return []string{"", "{1}", "{2}"}[side] }

func swapToEnd(g *goal.Goal, side int, statement *goal.Statement) string {
	position, _ := strconv.Atoi(statement.Position)
	return fmt.Sprintf("swap%s %d %d", sideMark(side), position, len(g.Programs[max(side, 1)-1].Statements)-position)
}

// sides returns the programs that the failing step looks at, by their side.
func (q *inquiry) sides() []int {
	switch side := q.step.Side(); {
	case len(q.ir.Goal.Programs) == 1:
		return []int{0}
	case len(q.ir.Goal.Programs) == 0:
		return nil
	case side > 0:
		return []int{side}
	}
	return []int{1, 2}
}

func (q *inquiry) program(side int) goal.Program { return q.ir.Goal.Programs[max(side, 1)-1] }

// wrongEnd explains a tactic that names no fact, from the kind of statement that it needs.
func (q *inquiry) wrongEnd() {
	kind, first := wanted[q.step.Tactic.Label()], q.says(reply.WrongFirst)
	if kind == "" {
		q.add("%s", frontiers(q.ir.Goal))
		return
	}
	end, prelude := "last", "wp"
	if first {
		end, prelude = "first", "sp"
	}
	preludes := []string{prelude}
	for _, side := range q.sides() {
		statements := slices.Clone(q.program(side).Statements)
		if !first {
			slices.Reverse(statements)
		}
		i := slices.IndexFunc(statements, func(s *goal.Statement) bool { return s.Kind == kind })
		if i == 0 {
			continue
		}
		q.say(codeNotAtFrontier, "%s needs %s as the %s statement%s", q.tactic(), statementNouns[kind], end, liveness.OnSide(side))
		if len(statements) == 0 {
			q.add("That program is empty")
		} else {
			q.add("That is %s: %s", statementNouns[statements[0].Kind], quote(statements[0].Text))
		}
		if i > 0 {
			q.add("The nearest is statement %s", statements[i].Position)
			if !first {
				preludes = append(preludes, swapToEnd(q.ir.Goal, side, statements[i]))
			}
		} else if q.noneLeft(kind, side) {
			return
		}
		if callee := statements[:min(1, len(statements))]; len(callee) > 0 && callee[0].Callee() != nil {
			inline := "inline" + sideMark(side) + " " + callee[0].Callee().String()
			preludes = append(preludes, inline+"; "+prelude)
		}
		break
	}
	q.offer(append(q.preparing(preludes...), q.oneSided()...)...)
}

// oneSided proposes the failing tactic for each side alone.
func (q *inquiry) oneSided() []proposal {
	if len(q.sides()) < 2 {
		return nil
	}
	name := q.step.Tactic.Text
	return []proposal{q.replacing(q.step.Keyword(), name+"{1}"), q.replacing(q.step.Keyword(), name+"{2}")}
}

// noneLeft reports whether an `inline` has removed the last call of a program, and says so.
func (q *inquiry) noneLeft(kind string, side int) bool {
	hasCall := func(p goal.Program) bool {
		return slices.ContainsFunc(p.Lines, func(s *goal.Statement) bool { return s.Kind == "call" })
	}
	if kind != "call" || hasCall(q.program(side)) {
		return false
	}
	history, _ := projection.History(q.ctx, q.Before, q.Sentence, q.step)
	for _, step := range history {
		if len(step.From) == 0 {
			break
		}
		if g := goal.Parse(step.From[0]); len(g.Programs) == len(q.ir.Goal.Programs) && !hasCall(g.Programs[max(side, 1)-1]) {
			continue
		}
		if !strings.Contains(step.Text, "inline") {
			break
		}
		q.say(codeStructureConsumed, "no call is left%s: %s consumed the last one", liveness.OnSide(side), liveness.Cite(q.ir.Scope, q.inFile(step), proofir.Call))
		q.relate(liveness.Culprit(step, proofir.Call), "this step consumed the call")
		return true
	}
	return false
}

// frontiers says what the last statement of each program is.
func frontiers(g *goal.Goal) string {
	var parts []string
	for i, program := range g.Programs {
		side := liveness.OnSide(len(g.Programs) / 2 * (i + 1))
		if last := program.Frontier(); last != nil {
			parts = append(parts, fmt.Sprintf("statement %s%s, %s", last.Position, side, quote(last.Text)))
		} else {
			parts = append(parts, "the empty program"+side)
		}
	}
	if len(parts) == 0 {
		return "The goal has no open program"
	}
	return "The frontier is " + strings.Join(parts, ", and ")
}
