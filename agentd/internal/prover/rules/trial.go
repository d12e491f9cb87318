package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/flow"
	"ecls/agentd/internal/prover/trial"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

// world describes the goal's variables and operators for testing.
func (s *site) world() trial.World {
	types := s.variableTypes()
	return trial.World{
		TypeOf: func(t *syntax.Node) *syntax.Node {
			switch name := t.Operand().Label(); {
			case t.Is(syntax.Name):
				return types[t.Text]
			case !t.Is(syntax.Side) || !t.Operand().Is(syntax.Name):
				return nil
			case strings.Contains(name, "."):
				return s.typeOfGlobal(name)
			default:
				return types[name+"&"+strings.TrimPrefix(t.Text, "!")]
			}
		},
		Define: func(symbol string) (operator *trial.Operator, isOwn bool) {
			if s.has(symbol) {
				return nil, true
			}
			// Which of several definitions a name means depends on types, and the values here are never sets or maps.
			definitions := s.known.Definitions(symbol)
			isOwn = slices.ContainsFunc(definitions, func(d *relevance.Definition) bool { return d.Own })
			for _, d := range definitions {
				if len(definitions) == 1 || !isOwn && d.Recursive {
					return &trial.Operator{Parameters: d.Parameters, Body: d.Body}, isOwn
				}
			}
			return nil, isOwn
		},
	}
}

// variableTypes has the logical variables, and the local ones of each memory as in x&1.
func (s *site) variableTypes() map[string]*syntax.Node {
	types := map[string]*syntax.Node{}
	add := func(memory string, binders []*syntax.Node) {
		for _, binder := range binders {
			types[binder.Text+memory] = binder.Type()
		}
	}
	for _, h := range s.goal.Hypotheses {
		if h.Role == goal.Variable {
			types[h.Name] = h.Type
		}
		if h.Role != goal.Memory {
			continue
		}
		if bound, err := syntax.ParseFormula("forall (&m : " + h.Text + "), true"); err == nil {
			add(h.Name, bound.Binders().First().Binders().Items())
		}
	}
	for _, p := range s.goal.Programs {
		add(p.Memory, p.Variables)
	}
	return types
}

// assumptions returns the hypotheses, also those that have no name.
func (s *site) assumptions() []*syntax.Node {
	var assumed []*syntax.Node
	for _, h := range s.goal.Hypotheses {
		if h.Role == goal.Fact {
			assumed = append(assumed, term.Normal(h.Formula))
		}
	}
	return assumed
}

// isRefuted reports whether small values show the goal to be false. A statement is believed.
func (s *site) isRefuted() bool {
	assumed := s.assumptions()
	return !s.isStatement() && !slices.Contains(assumed, nil) && s.world().Refutes(assumed, s.claim)
}

// tested drops from each guess the conjuncts that a run of the last loops shows to be false, and
// reports whether the loops could be run.
func (s *site) tested(guesses [][]*syntax.Node, programs ...*flow.Program) bool {
	var bodies [][]*syntax.Node
	for _, p := range programs {
		bodies = append(bodies, p.Tag(term.Group(p.Body...)).Kids)
	}
	seen := s.world().Observe(append(s.assumptions(), s.pre), bodies...)
	for i, guess := range guesses {
		guesses[i] = slices.DeleteFunc(slices.Clone(guess), seen.Refutes)
	}
	return !seen.IsEmpty()
}
