package moves

import (
	"context"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// firstCall is the effort at which a goal has had its first solver call.
const firstCall = 450 * time.Millisecond

const maxRewrites = 16

// logicMoves works on a formula with nothing left to introduce.
func (s *site) logicMoves(ctx context.Context) []search.Move {
	if s.isHopeless() {
		// Only hypotheses that contradict each other can still close it.
		return []search.Move{solver(0.04*float64(min(len(s.facts), 4)+1), quickSolver, nil)}
	}
	if s.isRefuted(ctx) {
		// A test can be wrong, as when an axiom contradicts a hypothesis.
		return []search.Move{solver(0.02, quickSolver, nil)}
	}
	var moves []search.Move
	if s.claim.Is(term.Let) {
		moves = append(moves, tagged(tagIntro, step(0.95, "move=> /=")))
	}
	if term.IsOp(s.claim, "=") && term.Any(s.claim, isAlgebraic) {
		moves = append(moves, closer(0.6, "ring"), closer(0.5, "algebra"), closer(0.2, "field"))
	}
	if (term.IsOp(s.claim, `/\`, "&&") || flow.Has(s.claim, term.If)) && term.Any(s.claim, isAlgebraic) {
		algebra := closer(0.3, "progress; algebra")
		if term.Any(s.claim, func(t *term.Term) bool { return term.IsOp(t, "<", "<=") }) {
			algebra = after(firstCall*3/2, algebra) // It is slow to fail, and an order is the solvers' work.
		}
		moves = append(moves, algebra)
	}
	if term.IsOp(s.claim, "=") && term.Any(s.claim, isQuotient) {
		field := solver(0.6, quickSolver, nil)
		field.Tactic, field.With, field.Uses = "field; "+field.Tactic, nil, nil
		moves = append(moves, field)
	}
	// The first solver call has lemmas if the goal looks as if it needs some.
	bare, lookup := solver(0.85, quickSolver, nil), firstCall
	if library.NeedsLemmas(s.subject()) {
		bare.Odds, lookup = 0.35, 0
		if s.node.Since(tagInduction) > 0 {
			bare.Odds = 0.75 // The induction hypothesis may be all that is needed.
		}
	}
	// Once the solvers have failed on a formula, its near copies get the cheap moves first.
	faith, patience := 1.0, firstCall*3/2
	if s.hasMetSolver() {
		faith, patience, lookup = s.solverFaith(), 0, 0
	}
	if odds := s.splitOdds(); odds > 0 {
		moves = append(moves, after(patience, tagged(tagSplit, step(odds, "split"))))
	}
	if lookup > 0 {
		moves = append(moves, bare)
	}
	return append(moves, later(lookup, func(ctx context.Context) []search.Move {
		relevant := s.Library.Relevant(ctx, s.subject(), false)
		cheap := slices.Concat(s.lemmaMoves(relevant), s.consequences(), s.unfoldings(ctx), s.inductions(ctx), s.generalisations(ctx), s.cases(ctx), s.shapeMoves(ctx))
		if term.IsOp(s.claim, `/\`, "&&") {
			cheap = scaled(0.3, cheap)
		}
		if s.node.Via.Tag == tagRewrite && goOn(cheap) {
			faith *= 0.4
		} else if slices.ContainsFunc(cheap, func(m search.Move) bool { return m.Tag == tagInduction && m.Odds > 0.8 }) {
			faith *= 0.4 // The solvers do no induction.
		}
		return append(cheap, scaled(faith, append(s.solverMoves(relevant), bare))...)
	}))
}

func (s *site) splitOdds() float64 {
	switch {
	case term.IsOp(s.claim, "<=>") || s.claim.Is(term.Chain):
		return 0.3
	// EasyCrypt prints a final `if` without parentheses, which can hide the conjunction around it.
	case term.IsOp(s.claim, `/\`, "&&") || flow.Has(s.claim, term.If):
		return 0.9
	}
	return 0
}

// goOn favours the best rewrite, if it is a good one, and reports whether it is. A formula that is
// half way to a normal form is best taken all the way.
func goOn(moves []search.Move) bool {
	at := slices.IndexFunc(moves, func(m search.Move) bool { return m.Tag == tagRewrite })
	if at < 0 || moves[at].Odds < 0.45 {
		return false
	}
	moves[at].Odds = 0.93
	return true
}

func isAlgebraic(t *term.Term) bool {
	return t.Is(term.Infix) && !term.IsOp(t, "=", "::", "++", "=>", `/\`, `\/`, `\in`, "<", "<=") || strings.HasSuffix(term.Head(t), ")") && t.Is(term.Apply)
}

func isQuotient(t *term.Term) bool {
	return (term.IsOp(t, "/") || term.Head(t) == "inv") && !term.Any(t.Kid(1), func(part *term.Term) bool { return part.Is(term.Number) })
}

// isHopeless recognises what a wrong invariant leaves: `false`, or an equality between two
// variables, with no hypothesis that could bear on it.
func (s *site) isHopeless() bool {
	return slices.ContainsFunc(term.Conjuncts(s.claim), func(part *term.Term) bool {
		if part.Label() == "false" {
			return len(s.facts) == 0
		}
		isFree := func(t *term.Term) bool {
			isVariable := t.Is(term.Side) || t.Is(term.Name) && s.has(t.Text)
			return isVariable && !slices.ContainsFunc(s.facts, func(fact *library.Lemma) bool {
				return term.Contains(fact.Statement, t) && !term.IsOp(fact.Statement, `\in`)
			})
		}
		return term.IsOp(part, "=") && !term.Same(part.Kid(0), part.Kid(1)) && s.isFromProgram() && (isFree(part.Kid(0)) && isFree(part.Kid(1)))
	})
}

func (s *site) isFromProgram() bool {
	for node := s.node; node != nil; node = node.Parent {
		if strings.Contains(node.Text, "\npost =") {
			return true
		}
	}
	return false
}

// hasMetSolver reports whether the goal comes from a formula that the solvers were given.
func (s *site) hasMetSolver() bool {
	node := s.node
	for node.Parent != nil && (node.Via.Tag == tagIntro || node.Via.Tag == tagCrush) {
		node = node.Parent
	}
	return slices.Contains([]string{tagSplit, tagRewrite, tagApply, tagUnfold, tagInduction, tagCase, tagRestart}, node.Via.Tag)
}

// solverFaith is the chance that the last move has made a difference to the solvers.
func (s *site) solverFaith() float64 {
	switch tag := s.node.Via.Tag; {
	case tag == tagUnfold || tag == tagRestart:
		return 0.2
	case s.splitOdds() > 0.5 && s.node.Since(tagSplit) > 0 && strings.Contains(s.node.Text[strings.LastIndex(s.node.Text, "---"):], `/\`):
		return 0.2
	case tag == tagRewrite && s.node.IsLast:
		return 0.8
	}
	return 1
}

// lemmaMoves applies, and rewrites with, the hypotheses and the lemmas that match the goal.
func (s *site) lemmaMoves(relevant []*library.Lemma) []search.Move {
	lemmas, facts := slices.Concat(s.facts, relevant), s.subject().Facts
	var applications, rewrites []search.Move
	for _, use := range firstOf(library.Applications(lemmas, s.claim, facts), 5) {
		move := tagged(tagApply, step(min(use.Odds, 0.8), "apply %s", use.Lemma.Name))
		switch {
		case use.Reversed:
			move = tagged(tagApply, step(min(use.Odds, 0.8)/3, "apply/%s", use.Lemma.Name))
		case len(use.Lemma.Premises) == 0:
			move = closer(1, "exact %s", use.Lemma.Name)
		}
		applications = append(applications, s.using(use.Lemma, move))
	}
	if s.node.Since(tagApply) > 3 {
		applications = scaled(0.2, applications)
	}
	if s.node.Since(tagRewrite) < maxRewrites {
		for _, use := range firstOf(library.Rewrites(lemmas, s.claim, facts), 10) {
			rewrites = append(rewrites, s.using(use.Lemma, rewrite(use)))
		}
	}
	return append(fading(0.8, applications), rewrites...)
}

// consequences applies an induction hypothesis to its premise. The solvers cannot, if that holds a function.
func (s *site) consequences() []search.Move {
	var moves []search.Move
	for _, ih := range s.hypothesesOfInduction() {
		at := slices.IndexFunc(s.facts, func(fact *library.Lemma) bool { return len(ih.Inputs) > 0 && term.Same(fact.Statement, ih.Inputs[0]) })
		if at >= 0 {
			moves = append(moves, tagged(tagRewrite, step(0.6, "have {%s} %[1]s := %[1]s %s", ih.Name, s.facts[at].Name)))
		}
	}
	return moves
}

func (s *site) using(lemma *library.Lemma, move search.Move) search.Move {
	if move.Uses = []string{}; !s.has(lemma.Name) {
		move.Uses = []string{lemma.Name}
	}
	return move
}

func rewrite(use library.Use) search.Move {
	sign := ""
	if use.Reversed {
		sign = "-"
	}
	tidy := "/="
	if len(use.Lemma.Premises) > 0 {
		tidy = "//="
	}
	move := tagged(tagRewrite, step(use.Odds, "rewrite %s%s %s", sign, use.Lemma.Name, tidy))
	// Most orders of the same rules end in the same goal.
	move.Rivals = tagRewrite
	return move
}

func firstOf[T any](items []T, count int) []T { return items[:min(count, len(items))] }

// unfoldings opens definitions: the predicate that the goal states, and the file's own operators.
func (s *site) unfoldings(ctx context.Context) []search.Move {
	var own []string
	var moves []search.Move
	for _, symbol := range term.Symbols(s.claim) {
		if s.has(symbol) {
			if s.goal.Hypothesis(symbol).Formula != nil {
				own = append(own, "/"+symbol)
			}
			continue
		}
		definitions := s.Library.Definitions(ctx, s.node.At, symbol)
		at := slices.IndexFunc(definitions, func(d *library.Definition) bool { return d.Body != nil && !d.Recursive && !d.Notation })
		if at < 0 || symbol[0] == '"' || symbol[0] == '[' || symbol[0] == '%' || library.IsBasic(symbol) && !definitions[at].Own {
			continue
		}
		odds := 0.08
		switch definition := definitions[at]; {
		case symbol == term.Head(s.claim) && definition.Body.Is(term.Forall):
			moves = append(moves, tagged(tagIntro, step(0.9, "rewrite /%s", symbol)))
			continue
		case definition.Own:
			own, odds = append(own, "/"+symbol), 0.3
		case term.Size(definition.Body) < 8:
			odds = 0.15
		}
		move := tagged(tagUnfold, step(odds, "rewrite /%s /=", symbol))
		move.Rivals = tagUnfold
		moves = append(moves, move)
	}
	if len(own) > 0 {
		moves = append(moves, tagged(tagUnfold, step(0.5, "rewrite %s /=", strings.Join(own, " "))))
	}
	return moves
}
