package uses

import (
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
	"ecls/internal/logic/lemma"
)

// keepsGoalMarks are the marks among a tactic's arguments that close no goal.
var keepsGoalMarks = []string{"_", "?", "*", "+", "-", "^", "[", "|", "]", "#", "->", "<-"}

func (w *walker) tactic(n *syntax.Node) {
	w.inTactic = true
	switch {
	case n.Is(syntax.Tactical) && n.Text == "by":
		w.scoped(n.Kids...) // it closes its goals, and their names go with them
	case n.Is(syntax.OrElse), n.Has(syntax.Optional), n.Is(syntax.Tactical, syntax.Tactic) && table.Tactic(n.Text).Has(table.Tolerant):
		w.maybe(func() { w.nodes(n.Kids) })
	case n.Is(syntax.Intro, syntax.Tactic):
		w.arguments(n)
	case n.Is(syntax.Branch):
		need := w.need
		for _, branch := range n.Kids {
			w.need = need
			w.node(branch)
		}
	default:
		w.nodes(n.Kids)
	}
	if n.Is(syntax.Tactical, syntax.Branch, syntax.OrElse) || n.Is(syntax.Tactic) && !table.Tactic(n.Text).Has(table.KeepsGoal) {
		w.need = Optional
	}
	if n.Is(syntax.Script, syntax.Intro) || n.Is(syntax.Tactic) && (n.Text != "move" || len(n.Kids) > 0) {
		w.statement = nil
	}
}

func needIf(runs bool) Need {
	if runs {
		return Certain
	}
	return Optional
}

// maybe walks names that EasyCrypt may never look up, or may look up in vain without an error.
func (w *walker) maybe(walk func()) {
	need := w.need
	w.need = Optional
	walk()
	w.need = need
}

// arguments walks the parts of a tactic, and gives a hypothesis its statement where the text shows it.
func (w *walker) arguments(n *syntax.Node) {
	statements := w.introduces(n)
	for i, kid := range n.Kids {
		switch {
		case kid.Is(syntax.Binder, syntax.MemoryBinder):
			if local := w.bind(kid, Introduced); len(statements) > 0 {
				local.Statement, statements = statements[0], statements[1:]
			}
			continue
		case kid.Is(syntax.Group) && kid.Has(syntax.Optional):
			w.maybe(func() { w.node(kid) })
		case kid.Is(syntax.Word) && !slices.Contains(keepsGoalMarks, kid.Text), kid.Is(syntax.Bad):
			w.need = Optional
		default:
			if w.node(kid); n.Text == "rewrite" {
				w.need = min(w.need, Likely)
			}
		}
		if kid.Label() == "->" || kid.Label() == "<-" {
			w.need = min(w.need, Likely)
		}
		if i > 0 && !kid.Is(syntax.Tactical) {
			statements = nil
		}
	}
}

// introduces returns the statements of the first names that a tactic introduces: that of a have,
// or the premises of the lemma for its opening move=>. A variable has a nil statement.
func (w *walker) introduces(n *syntax.Node) []*syntax.Node {
	var statements []*syntax.Node
	switch first := n.First(); {
	case n.Is(syntax.Intro) && first.Label() == "move" && len(first.Kids) == 0 && w.statement != nil:
		for _, parameter := range lemma.Written(nil, w.statement).Parameters {
			if statements = append(statements, nil); parameter.Kind == lemma.PremiseParameter {
				statements[len(statements)-1] = parameter.Node
			}
		}
	case (n.Text == "have" || n.Text == "suff") && !first.Is(syntax.Term):
		statements = append(statements, first)
	}
	return statements
}
