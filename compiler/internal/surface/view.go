package surface

import (
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

func stateOf(src *source.Source, snapshot *projection.Snapshot) view.State {
	state := view.State{
		Lemma: snapshot.Lemma, Cursor: *locate(src, "", snapshot.Cursor), Snapshot: snapshot.ID(),
		Goals: []view.Goal{}, Resources: []view.Resource{},
	}
	for _, g := range snapshot.Goals {
		state.Goals = append(state.Goals, goalOf(g, view.Current))
	}
	return state
}

// addLastStep records the step that led to a state, if there is one, and marks what it changed.
func addLastStep(state *view.State, src *source.Source, last *projection.Transition) {
	if last == nil || len(last.From) == 0 {
		return
	}
	before := goalOf(goal.Parse(last.From[0]), view.Outdated)
	state.LastStep = stepOf(src, last)
	state.LastStep.LayerBefore = before.Layer
	if len(last.Created()) > 0 {
		state.LastStep.Removed = markChanges(&state.Goals[0], before)
	}
}

func locate(src *source.Source, path string, offset int) *view.Location {
	position := src.Lines().Position(offset, source.UTF32)
	return &view.Location{File: path, Line: position.Line + 1, Column: position.Column + 1}
}

func stepOf(src *source.Source, t *projection.Transition) *view.Step {
	step := &view.Step{Text: t.Text, GoalsBefore: len(t.From)}
	if t.Span.End > 0 {
		step.Location = locate(src, "", t.Span.Start)
	}
	return step
}

func goalOf(g *goal.Goal, validity view.Validity) view.Goal {
	v := view.Goal{Text: g.Text, Layer: proofir.LayerOf(g), Validity: validity, Parsed: g.Err == nil}
	if !v.Parsed {
		return v
	}
	v.Kind, v.TypeVariables, v.InSync = string(g.Kind), g.TypeVariables, g.InSync
	v.Conclusion, v.Pre, v.Post, v.Bound = formulaOf(g.Conclusion), formulaOf(g.Pre), formulaOf(g.Post), formulaOf(g.Bound)
	if v.Bound != nil {
		v.Bound.Text = g.Comparison + " " + v.Bound.Text
	}
	if v.Conclusion != nil { // an eager judgement says more than its parts
		v.Pre, v.Post = nil, nil
	}
	for _, h := range g.Hypotheses {
		v.Hypotheses = append(v.Hypotheses, view.Hypothesis{Name: h.Name + h.Parameters, Kind: string(h.Role), Text: h.Text})
	}
	for _, path := range g.Procedures {
		v.Procedures = append(v.Procedures, path.String())
	}
	for _, program := range g.Programs {
		v.Programs = append(v.Programs, programOf(program))
	}
	for _, term := range proofir.Probabilities(g.Conclusion.Tree) {
		v.Probabilities = append(v.Probabilities, probabilityOf(term))
	}
	return v
}

func formulaOf(f goal.Formula) *view.Formula {
	if f.Tree == nil {
		return nil
	}
	return &view.Formula{Text: f.Text}
}

func programOf(p goal.Program) view.Program {
	v := view.Program{Memory: p.Memory, Variables: p.Locals, Frontier: len(p.Statements), Lines: []view.Line{}}
	for _, line := range p.Lines {
		v.Lines = append(v.Lines,
			view.Line{Position: line.Position, Depth: line.Depth, Kind: line.Kind, Text: line.Text, Frontier: line == p.Frontier()})
	}
	return v
}

func probabilityOf(term *syntax.Node) view.Pr {
	var arguments []string
	for _, argument := range term.Arguments() {
		arguments = append(arguments, argument.String())
	}
	return view.Pr{Procedure: term.Path().String(), Arguments: strings.Join(arguments, ", "), Memory: term.Memory().Label(), Event: term.Event().String()}
}

// markChanges marks the parts of a goal that the goal before it lacks, and returns the parts that only that one has.
func markChanges(g *view.Goal, before view.Goal) (removed []string) {
	for i, h := range g.Hypotheses {
		g.Hypotheses[i].Changed = !slices.Contains(before.Hypotheses, h)
	}
	for _, h := range before.Hypotheses {
		if !slices.ContainsFunc(g.Hypotheses, func(kept view.Hypothesis) bool { return kept.Name == h.Name }) {
			removed = append(removed, h.Name)
		}
	}
	for _, pair := range [][2]*view.Formula{{g.Conclusion, before.Conclusion}, {g.Pre, before.Pre}, {g.Post, before.Post}, {g.Bound, before.Bound}} {
		if now, then := pair[0], pair[1]; now != nil {
			now.Changed = then == nil || now.Text != then.Text
		}
	}
	for i := range max(len(g.Programs), len(before.Programs)) {
		removed = append(removed, markLines(linesOf(g.Programs, i), linesOf(before.Programs, i))...)
	}
	return removed
}

func linesOf(programs []view.Program, side int) []view.Line {
	if side < len(programs) {
		return programs[side].Lines
	}
	return nil
}

// markLines counts lines by their text, so a statement that only moves is not a change.
func markLines(now, then []view.Line) (removed []string) {
	left := map[string]int{}
	for _, line := range then {
		left[line.Text]++
	}
	for i, line := range now {
		now[i].Changed = left[line.Text] == 0
		left[line.Text] = max(0, left[line.Text]-1)
	}
	for _, line := range then {
		if left[line.Text] > 0 && line.Position != "" {
			left[line.Text]--
			removed = append(removed, line.Text)
		}
	}
	return removed
}

func resourceOf(scope proofir.Scope, r liveness.Resource) view.Resource {
	v := view.Resource{Name: r.Name, Kind: r.Kind, Status: r.Status, Validity: view.Current, Reason: r.Reason, Missing: []string{}}
	if r.Status == view.Live {
		v.Tactic, v.Subgoals = r.Move.Tactic, &r.Subgoals
	}
	if r.Solution != nil {
		v.Missing, v.Bindings = r.Solution.Missing(r.Move.Explicit), r.Solution.Bindings()
	}
	if r.ConsumedBy != nil {
		v.Validity, v.ConsumedBy = view.Outdated, stepOf(scope.Source, r.ConsumedBy)
	}
	if d := scope.Declaration(index.Lemma|index.Operator, r.Name); d != nil {
		v.Location = locate(d.File.Source, scope.PathOf(d), d.Span.Start)
	}
	return v
}
