package moves

import (
	"context"
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/term"
	"ecls/agentd/internal/builtin/trial"
	"ecls/compiler"
)

// world describes the goal's variables and operators for testing.
func (s *site) world(ctx context.Context) trial.World {
	types := s.variableTypes()
	return trial.World{
		TypeOf: func(t *term.Term) *term.Term {
			switch name := t.Kid(0).Label(); {
			case t.Is(term.Name):
				return types[t.Text]
			case !t.Is(term.Side) || !t.Kid(0).Is(term.Name):
				return nil
			case strings.Contains(name, "."):
				return s.Library.TypeOfGlobal(name)
			default:
				return types[name+"&"+strings.TrimPrefix(t.Text, "!")]
			}
		},
		Define: func(symbol string) (operators []trial.Operator, isOwn bool) {
			if s.has(symbol) {
				return nil, true
			}
			// Which of several definitions a name means depends on types, and the values here are never sets or maps.
			definitions := s.Library.Definitions(ctx, s.node.At, symbol)
			isOwn = slices.ContainsFunc(definitions, func(d *library.Definition) bool { return d.Own })
			for _, d := range definitions {
				if len(definitions) == 1 || !isOwn && d.Recursive {
					operators = append(operators, trial.Operator{Parameters: d.Parameters, Body: d.Body})
				}
			}
			return operators, isOwn
		},
	}
}

// variableTypes has the logical variables, and the local ones of each memory as in x&1.
func (s *site) variableTypes() map[string]*term.Term {
	types := map[string]*term.Term{}
	add := func(memory string, binders []*term.Term) {
		for _, binder := range binders {
			types[binder.Text+memory] = binder.Kid(0)
		}
	}
	for _, h := range s.goal.Hypotheses {
		if h.Role == compiler.RoleVariable {
			types[h.Name] = h.Type
		}
		if h.Role != compiler.RoleMemory {
			continue
		}
		if bound, err := compiler.ParseFormula("forall (&m : " + h.Text + "), true"); err == nil {
			add(h.Name, bound.Kid(0).Kid(0).Kid(0).Items())
		}
	}
	for _, p := range s.goal.Programs {
		add(p.Memory, p.Variables)
	}
	return types
}

// assumptions returns the hypotheses, also those that have no name.
func (s *site) assumptions() []*term.Term {
	var assumed []*term.Term
	for _, h := range s.goal.Hypotheses {
		if h.Role == compiler.RoleFact {
			assumed = append(assumed, term.Normal(h.Formula))
		}
	}
	return assumed
}

// isRefuted reports whether small values show the goal to be false. A statement is believed.
func (s *site) isRefuted(ctx context.Context) bool {
	assumed := s.assumptions()
	return !s.isStatement() && !slices.Contains(assumed, nil) && s.world(ctx).Refutes(assumed, s.claim)
}

// tested drops from each guess the conjuncts that a run of the last loops shows to be false, and
// reports whether the loops could be run.
func (c *code) tested(ctx context.Context, guesses [][]*term.Term, programs ...*flow.Program) bool {
	var bodies [][]*term.Term
	for _, p := range programs {
		bodies = append(bodies, p.Tag(term.New(term.Group, "", p.Body...)).Kids)
	}
	seen := c.world(ctx).Observe(append(c.assumptions(), c.pre), bodies...)
	for i, guess := range guesses {
		guesses[i] = slices.DeleteFunc(slices.Clone(guess), seen.Refutes)
	}
	return !seen.IsEmpty()
}
