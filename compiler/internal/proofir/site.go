package proofir

import (
	"slices"

	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// Role says in what way a goal holds a procedure.
type Role uint8

// The roles of a site.
const (
	Game    Role = iota // the procedure of a Pr term
	Subject             // the procedure of a judgement
	Call                // called by an open statement
	Inner               // called in the body of another site
	Oracle              // an oracle of another site, which is abstract
)

// Site is a place at which a fact about a procedure can apply, now or after some lowering.
type Site struct {
	Procedure lemma.Procedure
	Role      Role
	// Side is 1 or 2 in a relational goal, and else 0. For a game it counts the Pr terms from 1.
	Side int
	// Term is the Pr term of a Game, or the judgement of a Subject.
	Term *syntax.Node
	// Statement is that of a Call.
	Statement *goal.Statement
	// Parent is the site that an Inner or Oracle site is reached through.
	Parent *Site
	// Depth is the number of procedures that must be opened to expose the site.
	Depth int
	// Distance is 0 at the frontier, and grows with what stands in the way.
	Distance int
	Abstract bool
}

// Limits on the call graph that is explored for one goal.
const (
	maxDepth = 5
	maxSites = 120
)

// The distances of a site. Only their order and rough size matter.
const (
	behindFrontier = 4 // a call that other statements follow, or in a hypothesis
	perLevel       = 6 // each procedure to be opened
)

// Root returns the site in the goal itself that s is reached through.
func (s *Site) Root() *Site {
	for s.Parent != nil {
		s = s.Parent
	}
	return s
}

func (ir *IR) findSites() {
	g := ir.Goal
	for i, program := range g.Programs {
		for _, statement := range slices.Backward(program.Lines) {
			if callee := statement.Callee(); callee != nil {
				site := &Site{Procedure: lemma.ProcedureOf(callee), Role: Call, Side: side(i, len(g.Programs)), Statement: statement}
				if statement != program.Frontier() {
					site.Distance = behindFrontier
				}
				ir.Sites = append(ir.Sites, site)
			}
		}
	}
	for judgement := range finalConclusion(g.Judgement()).All(judgementKinds...) {
		for i, path := range judgement.Procedures() {
			if path.Is(syntax.Path) {
				ir.Sites = append(ir.Sites,
					&Site{Procedure: lemma.ProcedureOf(path), Role: Subject, Side: side(i, len(judgement.Procedures())), Term: judgement})
			}
		}
	}
	for _, part := range []*syntax.Node{g.Conclusion.Tree, g.Bound.Tree} {
		ir.addGames(part, 0)
	}
	ir.explore()
	if len(ir.games()) > 0 {
		for _, h := range g.Hypotheses {
			ir.addGames(h.Formula, behindFrontier)
		}
	}
}

var judgementKinds = []syntax.Kind{syntax.Equiv, syntax.Hoare, syntax.PHoare, syntax.EHoare, syntax.Eager, syntax.Lossless}

func side(i, count int) int {
	if count == 1 {
		return 0
	}
	return i + 1
}

func (ir *IR) addGames(formula *syntax.Node, distance int) {
	for _, term := range Probabilities(formula) {
		games := ir.games()
		if !slices.ContainsFunc(games, func(s *Site) bool { return syntax.Equal(s.Term, term) }) {
			ir.Sites = append(ir.Sites, &Site{
				Procedure: lemma.ProcedureOf(term.Path()), Role: Game, Side: len(games) + 1, Term: term, Distance: distance,
			})
		}
	}
}

func (ir *IR) games() []*Site {
	return slices.DeleteFunc(slices.Clone(ir.Sites), func(s *Site) bool { return s.Role != Game })
}

// explore adds the procedures that the sites call, breadth first.
func (ir *IR) explore() {
	type key struct {
		side int
		path string
	}
	seen := map[key]bool{}
	for _, site := range ir.Sites {
		seen[key{site.Side, site.Procedure.String()}] = true
	}
	for i := 0; i < len(ir.Sites); i++ {
		site := ir.Sites[i]
		code := ir.Library.Code(site.Procedure)
		site.Abstract = code.Abstract
		role := Inner
		if code.Abstract {
			role = Oracle
		}
		for _, callee := range slices.Backward(code.Calls) {
			if k := (key{site.Side, callee.String()}); !seen[k] && site.Depth < maxDepth && len(ir.Sites) < maxSites {
				seen[k] = true
				ir.Sites = append(ir.Sites, &Site{
					Procedure: callee, Role: role, Side: site.Side, Parent: site, Depth: site.Depth + 1, Distance: site.Distance + perLevel,
				})
			}
		}
	}
}
