package diagnosis

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/catalog"
	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic"
	"ecls/internal/prose"
)

// smtLimit is the least of the checker's time for one try of smt. A fix should pass well inside any project's own timeout.
const smtLimit = 600 * time.Millisecond

// smt explains a failed call to the provers, and looks for lemmas with which it succeeds.
func (q *inquiry) smt() {
	g := q.ir.Goal
	if around := q.Sentence.Around(q.step, "try", "do"); around != nil {
		q.add("%s does not catch a failed `smt`", quote(around.Text))
	}
	if g.Kind != goal.Plain {
		q.add("The provers know nothing of programs, and this is %s", describeGoal(q.ir))
		q.offer(q.preparing("skip", "auto")...)
		return
	}
	// No timeout is shorter than a second.
	if again := q.try(q.at, q.part.Alone); again.Error == q.Message && again.Elapsed < time.Second {
		q.add("They gave up, so more time will not help")
	}
	hints, editable := q.hints()
	if !editable {
		return
	}
	q.add("They see the hypotheses, the definitions, and only the lemmas that smt is given")
	if q.SkipFixes {
		return
	}
	passes := func(more []string) bool { return q.try(q.Before, q.through(q.withHints(hints, more))).Accepted }
	if needed := q.sufficient(q.hintsFor(g, hints), passes); needed != nil {
		q.add("They succeed with %s", prose.List(needed, "and"))
		p := q.withHints(hints, needed)
		p.title = "Give smt " + strings.Join(needed, ", ")
		q.offer(p)
	}
}

// hints returns the lemmas of a step "smt(a b)". A last pattern "/#" has none. Any other form is not editable.
func (q *inquiry) hints() (names []string, editable bool) {
	if q.part.Kind != chain.Tactic {
		return nil, q.partText() == "/#" && q.part.End == q.step.End
	}
	tactic := q.step.Tactic
	if tactic.Label() != "smt" || len(tactic.Kids) != 1 || !tactic.First().Is(syntax.Group) {
		return nil, false
	}
	return strings.Fields(strings.Trim(q.Sentence.Text(tactic.First().Span), "()")), true
}

func (q *inquiry) withHints(hints, more []string) proposal {
	edit := source.Edit{Span: q.step.Tactic.Span, Text: "smt(" + strings.Join(slices.Concat(hints, more), " ") + ")"}
	if q.part.Kind != chain.Tactic {
		edit = q.closingWith(edit.Text)
	}
	return proposal{edits: []source.Edit{edit}}
}

// relevant ranks the lemmas in scope by the symbols that they share with a goal.
func (q *inquiry) relevant(g *goal.Goal) []string {
	var context []*syntax.Node
	for _, h := range g.Hypotheses {
		context = append(context, h.Formula)
	}
	return catalog.Relevant(q.Place.Index, cmp.Or(g.Conclusion.Tree, g.Post.Tree), context)
}

// hintsFor returns the lemmas that are most likely to help the provers, beside some that they have.
func (q *inquiry) hintsFor(g *goal.Goal, given []string) []string {
	const most = 12
	ranked := slices.DeleteFunc(q.relevant(g), func(name string) bool { return slices.Contains(given, name) })
	return ranked[:min(len(ranked), most)]
}

// sufficient returns a small part of some lemmas with which a call to the provers passes, or nil.
func (q *inquiry) sufficient(lemmas []string, passes func([]string) bool) []string {
	const few = 3
	switch {
	case len(lemmas) > few && passes(lemmas[:few]):
		lemmas = lemmas[:few]
	case len(lemmas) == 0 || !passes(lemmas):
		return nil
	}
	return tactic.Fewest(lemmas, func(more []string) bool { return len(more) > 0 && hasTime(q) && passes(more) })
}

// untranslated explains an operator that EasyCrypt could not define for the provers.
func (q *inquiry) untranslated() {
	for _, visible := range q.Place.Index.Visible(index.Operator) {
		d := visible.Decl
		if !reply.IsUntranslated(q.Message, d.Name) || !slices.ContainsFunc(slices.Collect(d.Node().Body().All(syntax.Fun)), func(fun *syntax.Node) bool {
			return syntax.Mentions(fun, d.Name)
		}) {
			continue
		}
		q.say(diag.CodeSMTFailed, "`smt` cannot translate %s, which calls itself under a `fun`. Declared as `op [smt_opaque]`, it is not unfolded", quote(visible.Name))
		q.found.Related = append(q.found.Related, diag.Related{Path: q.Place.PathOf(d), Span: d.Span, Message: d.Name + " is defined here"})
		return
	}
}

// hasTime reports whether one more try leaves enough time to check the fix itself.
func hasTime(q *inquiry) bool {
	deadline, bounded := q.ctx.Deadline()
	return !bounded || time.Until(deadline) > 2*smtLimit
}
