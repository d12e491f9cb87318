package liveness

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// maxPath is the length beyond which a procedure is named without its module's arguments.
const maxPath = 44

// Short names a procedure briefly.
func Short(p lemma.Procedure) string {
	if len(p.String()) > maxPath && len(p.Module.Args) > 0 {
		p.Module.Args = []lemma.Module{{Name: "…"}}
	}
	return p.String()
}

// Procedures names what a candidate matched: "M.f", or "M.f ~ N.g".
func Procedures(c *proofir.Candidate) string {
	var names []string
	for _, site := range c.Sites {
		if site != nil && (c.Kind == view.Equivalence || !slices.Contains(names, Short(site.Procedure))) {
			names = append(names, Short(site.Procedure))
		}
	}
	if c.Kind == view.Equivalence {
		return strings.Join(names, " ~ ")
	}
	return strings.Join(names, " and ")
}

// Subject says what in the goal a live candidate is about.
func Subject(c *proofir.Candidate) string {
	site := c.Nearest()
	switch {
	case site == nil && c.Kind == view.Specification:
		return "about the goal's statements"
	case site == nil:
		return "says that " + prose.Abridge(c.Formula.String(), maxPath) + " is lossless"
	case c.Kind == view.Invariant:
		return "an invariant for the abstract procedure " + Procedures(c)
	case c.Whole:
		return "its conclusion is the goal"
	case site.Role == proofir.Game && site.Parent != nil:
		return "about " + Procedures(c) + ", which other lemmas join to the goal"
	case site.Role == proofir.Game:
		return "about the game " + Procedures(c)
	case site.Role == proofir.Subject:
		return "about " + Procedures(c) + " of the goal"
	case site.Distance == 0:
		return "about the call to " + Procedures(c) + " at the frontier"
	}
	return fmt.Sprintf("about the call to %s, statement %s", Procedures(c), site.Statement.Position)
}

// Obstacle says what a candidate waits for. Refusal is EasyCrypt's answer to its likeliest tactic, if it has one.
func Obstacle(ir *proofir.IR, c *proofir.Candidate, refusal string) string {
	const maxRefusal = 90
	site := c.Farthest()
	switch {
	case site == nil && c.Kind == view.Specification:
		return "waits for the statements " + prose.Abridge(c.Signature.Conclusion.First().String(), maxRefusal)
	case site == nil:
		return "waits for a goal that is just the losslessness of " + prose.Abridge(c.Formula.String(), maxPath)
	case site.Role == proofir.Oracle:
		return fmt.Sprintf("waits for the goal about %s, an oracle of %s", Procedures(c), Short(site.Parent.Procedure))
	case site.Role == proofir.Inner:
		return fmt.Sprintf("waits for the call to %s, inside %s", Procedures(c), Short(site.Parent.Procedure))
	case site.Role == proofir.Call && site.Distance > 0 && !slices.Contains(c.Sites, nil):
		return "waits for the frontier: " + Behind(ir.Goal, site)
	case slices.Contains(c.Sites, nil) && c.Kind == view.Equivalence:
		other := c.Signature.Conclusion.Kid(slices.Index(c.Sites, nil))
		return fmt.Sprintf("waits for %s opposite %s", Short(c.Bindings.Instance(c.Signature.Pattern(other))), Procedures(c))
	case site.Role == proofir.Game && c.Signature != nil && goal.KindOf(c.Signature.Conclusion) != goal.Plain:
		return "waits for a goal about the probability of just " + Procedures(c)
	case c.Signature != nil && site.Role != proofir.Game && goal.KindOf(c.Signature.Conclusion) != ir.Goal.Kind:
		return fmt.Sprintf("waits for a %s goal about %s", goal.KindOf(c.Signature.Conclusion), Procedures(c))
	case refusal != "":
		return fmt.Sprintf("matches %s, but EasyCrypt says: %s", Procedures(c), prose.Abridge(refusal, maxRefusal))
	}
	return "waits for a call to " + Procedures(c) + " at the frontier"
}

// Behind says where a call stands, and where the frontier of its program is.
func Behind(g *goal.Goal, site *proofir.Site) string {
	program := g.Programs[max(site.Side, 1)-1]
	return fmt.Sprintf("the call to %s is statement %s%s, and the frontier is statement %s",
		Short(site.Procedure), site.Statement.Position, OnSide(site.Side), program.Frontier().Position)
}

// OnSide is " on the left" or " on the right", and empty in a goal with one program.
func OnSide(side int) string { return []string{"", " on the left", " on the right"}[side] }
