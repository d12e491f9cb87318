package moves

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/script"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

const (
	maxFacts = 12
	maxHops  = 4
)

// fact is a lemma about probabilities, with its arguments bound.
type fact struct {
	name, instance string
	statement      *term.Term
	// conditional marks a fact that leaves premises to prove.
	conditional bool
	// connected marks a fact about a probability of the goal, or of another connected fact.
	connected bool
}

// probabilityMoves works on a formula over Pr terms: first with the lemmas about those games, then
// by lowering it to a judgement.
func (s *site) probabilityMoves(ctx context.Context) []search.Move {
	if term.IsOp(s.claim, `/\`, "&&") || s.claim.Is(term.Let) {
		return []search.Move{step(0.9, "split"), step(0.5, "move=> /="), solver(0.2, quickSolver, nil)}
	}
	facts := s.probabilityFacts(ctx)
	lowerings := s.lowerings(ctx)
	faith := 0.25
	if s.covers(facts) {
		faith, lowerings = 1, scaled(0.5, lowerings)
	} else if len(lowerings) == 0 {
		faith = 0.6
	}
	liftings := later(time.Duration(faith*float64(700*time.Millisecond)), func(ctx context.Context) []search.Move { return s.liftings(ctx, facts) })
	var used []string
	for _, f := range facts {
		used = append(used, f.name)
	}
	return slices.Concat(scaled(faith, s.arithmetic(facts)), scaled(max(faith, 0.5), s.hops(facts)), lowerings, s.eventRules(), []search.Move{liftings, s.resources(0.8, used...)})
}

// known returns the probabilities that the goal's hypotheses state something about.
func (s *site) known() []*term.Term {
	var known []*term.Term
	for _, hypothesis := range s.facts {
		known = append(known, term.Collect(hypothesis.Statement, term.Pr)...)
	}
	return known
}

// covers reports whether a chain of facts leads from each probability of the goal to another, or to a bound.
func (s *site) covers(facts []fact) bool {
	var links [][]*term.Term
	for _, hypothesis := range s.facts {
		links = append(links, term.Collect(hypothesis.Statement, term.Pr))
	}
	for _, f := range facts {
		links = append(links, term.Collect(f.statement, term.Pr))
	}
	games := term.Collect(s.claim, term.Pr)
	return !slices.ContainsFunc(games, func(game *term.Term) bool {
		for reached, i := []*term.Term{game}, 0; i < len(reached); i++ {
			for _, link := range links {
				if !among(link, reached[i]) {
					continue
				}
				if len(link) == 1 || slices.ContainsFunc(link, func(t *term.Term) bool { return among(games, t) && !term.Same(t, game) }) {
					return false
				}
				reached = term.Distinct(append(reached, link...))
			}
		}
		return true
	})
}

func among(terms []*term.Term, t *term.Term) bool {
	return slices.ContainsFunc(terms, func(other *term.Term) bool { return term.Same(other, t) })
}

// probabilityFacts follows chains of lemmas outwards from the games of the goal.
func (s *site) probabilityFacts(ctx context.Context) []fact {
	games := term.Distinct(append(term.Collect(s.claim, term.Pr), s.known()...))
	lemmas := slices.DeleteFunc(s.programLemmas(ctx, games), func(l *library.Lemma) bool {
		return len(term.Collect(l.Conclusion, term.Pr)) == 0 || len(l.Inputs) == 0 && s.has(l.Name)
	})
	var facts []fact
	for i := 0; i < len(games) && len(facts) < maxFacts; i++ {
		for _, lemma := range lemmas {
			for _, pattern := range term.Collect(lemma.Conclusion, term.Pr) {
				if f := s.instantiate(ctx, lemma, matchGame(lemma.Open(), pattern, games[i]), games, facts); f != nil {
					f.connected = true
					facts, games = append(facts, *f), term.Distinct(append(games, term.Collect(f.statement, term.Pr)...))
				}
			}
		}
	}
	// A module alias hides a connection, so the nearest lemmas come along in any case.
	for _, lemma := range lemmas {
		if len(facts) < maxFacts && lemma.Own && !slices.ContainsFunc(facts, func(f fact) bool { return f.name == lemma.Name }) {
			if f := s.instantiate(ctx, lemma, lemma.Open(), games, facts); f != nil && !f.conditional {
				facts = append(facts, *f)
			}
		}
	}
	return firstOf(facts, maxFacts)
}

// matchGame matches two probabilities, or failing that their procedures and memories.
func matchGame(open term.Bindings, pattern, game *term.Term) term.Bindings {
	if bindings := open.Match(pattern, game); bindings != nil {
		return bindings
	}
	if bindings := open.Match(pattern.Kid(0), game.Kid(0)); bindings != nil {
		return bindings.Match(pattern.Kid(2), game.Kid(2))
	}
	return nil
}

// instantiate completes a match, and returns the fact if it is new and the checker accepts it.
func (s *site) instantiate(ctx context.Context, lemma *library.Lemma, bindings term.Bindings, games []*term.Term, facts []fact) *fact {
	if bindings == nil {
		return nil
	}
	for _, pattern := range term.Collect(lemma.Conclusion, term.Pr) {
		for _, game := range games {
			if more := bindings.Match(pattern, game); more != nil && !among(term.Collect(bindings.Apply(lemma.Conclusion), term.Pr), game) {
				bindings = more
			}
		}
	}
	bindings = s.complete(lemma, bindings)
	f := &fact{name: lemma.Name, statement: bindings.Apply(lemma.Conclusion)}
	isKnown := slices.ContainsFunc(s.facts, func(h *library.Lemma) bool { return term.Same(h.Statement, f.statement) })
	if isKnown || slices.ContainsFunc(facts, func(other fact) bool { return term.Same(other.statement, f.statement) }) {
		return nil
	}
	for _, instance := range s.instances(ctx, lemma, bindings) {
		if outcome := s.try(ctx, "have := "+instance); outcome != nil {
			f.instance, f.conditional = instance, len(outcome.Goals) > s.node.Count
			return f
		}
	}
	return nil
}

// complete binds a lemma's open variables to their namesakes in the context, or in a section.
func (s *site) complete(lemma *library.Lemma, bindings term.Bindings) term.Bindings {
	bindings = maps.Clone(bindings)
	for _, binder := range lemma.Binders {
		switch name := binder.Text; {
		case bindings[name] != nil:
		case binder.Is(term.ModuleBinder):
			bindings[name] = term.New(term.Path, "", term.New(term.Segment, name))
		case binder.Is(term.MemoryBinder):
			if at := slices.IndexFunc(s.goal.Hypotheses, func(h compiler.Hypothesis) bool { return h.Role == compiler.RoleMemory }); at >= 0 {
				bindings[name] = term.New(term.Memory, s.goal.Hypotheses[at].Name)
			}
		case s.has(name):
			bindings[name] = term.Named(name)
		}
	}
	return bindings
}

// arithmetic puts the facts together and leaves the rest to the solvers.
func (s *site) arithmetic(facts []fact) []search.Move {
	var instances []string
	var moves []search.Move
	for _, f := range facts {
		switch {
		case !f.conditional:
			instances = append(instances, f.instance)
		case len(moves) < 3:
			move := step(0.9, "have %s := %s", s.namer().fresh("h_"+term.Base(f.name)), bare(f.instance))
			move.Optional = true
			moves = append(moves, move)
		}
	}
	moves = fading(0.4, moves)
	faith := 1.0
	if len(moves) > 0 {
		faith = 0.4
	}
	combine := solver(0.9*faith, usualSolver, nil)
	combine.Items, combine.With, combine.Tactic, combine.Uses = instances, combineFacts, combineFacts(instances), nil
	// The solvers do not know that a probability is at most 1 and never negative.
	bounded := combine
	bounded.With = func(instances []string) string {
		return strings.TrimSuffix(combineFacts(instances), ")") + "mu_bounded)"
	}
	bounded.Odds, bounded.Tactic = 0.5*combine.Odds, bounded.With(instances)
	if s.claim.Text != "=" {
		moves = append(moves, bounded)
	}
	if len(instances) == 0 {
		return append(moves, combine, tagged(tagFacts, after(time.Second, step(0.4*faith, "move=> /="))))
	}
	return append(moves, combine, tagged(tagFacts, after(time.Second, step(0.5*faith, "move: %s", strings.Join(instances, " ")))))
}

func combineFacts(instances []string) string {
	if len(instances) == 0 {
		return script.CallSolver(nil)
	}
	return "move: " + strings.Join(instances, " ") + "; " + script.CallSolver(nil)
}

// bare drops the parentheses around a proof term, which `have` does not take.
func bare(instance string) string {
	if strings.HasPrefix(instance, "(") {
		return instance[1 : len(instance)-1]
	}
	return instance
}

// hops rewrites one game into another: by a lemma, or by an equality that is yet to be proved.
func (s *site) hops(facts []fact) []search.Move {
	if s.node.Since(tagHop) >= maxHops {
		return nil
	}
	games := term.Collect(s.claim, term.Pr)
	var moves []search.Move
	var related []*term.Term
	for _, f := range facts {
		if f.connected {
			related = append(related, term.Collect(f.statement, term.Pr)...)
		}
		if term.Same(f.statement, s.claim) {
			moves = append(moves, step(1, "apply %s", f.instance))
		}
		if !term.IsOp(f.statement, "=") {
			continue
		}
		if term.Contains(s.claim, f.statement.Kid(0)) {
			moves = append(moves, tagged(tagHop, step(0.6, "rewrite %s", f.instance)))
		}
		if f.statement.Kid(1).Is(term.Pr) && among(games, f.statement.Kid(1)) {
			moves = append(moves, tagged(tagHop, step(0.35, "rewrite -%s", f.instance)))
		}
	}
	related = append(related, s.known()...)
	for _, game := range games {
		for _, other := range term.Distinct(related) {
			if !among(related, game) && !among(games, other) && term.Same(game.Kid(3), other.Kid(3)) && s.node.Since(tagCut) < 2 {
				moves = append(moves, tagged(tagCut, step(0.15, "have -> : %s = %s", game, other)))
			}
		}
	}
	for i := range moves {
		moves[i].Rivals = moves[i].Tag
	}
	return moves
}

// lowerings turns a comparison of probabilities into a judgement.
func (s *site) lowerings(ctx context.Context) []search.Move {
	left, right := s.claim.Kid(0), s.claim.Kid(1)
	games := term.Collect(s.claim, term.Pr)
	var moves []search.Move
	switch {
	case !term.IsOp(s.claim, "=", "<="):
	case len(games) == 1 && (left.Is(term.Pr) || right.Is(term.Pr)):
		moves = s.byPHoare(ctx, games[0])
	case left.Is(term.Pr) && (right.Is(term.Pr) || term.IsOp(right, "+") && right.Kid(0).Is(term.Pr) && right.Kid(1).Is(term.Pr)):
		moves = append(s.byEquiv(ctx, left, term.Collect(right, term.Pr)[0]), closer(0.3, "byupto"))
	case left.Is(term.Abs) && right.Is(term.Pr):
		moves = append(moves, step(0.6, "byequiv : %s => //", right.Kid(3).Argument()), closer(0.3, "byupto"))
	case s.claim.Text == "=" && left.Kind == right.Kind && left.Text == right.Text:
		moves = append(moves, step(0.6, "congr"))
	}
	return moves
}

func (s *site) byEquiv(ctx context.Context, left, right *term.Term) []search.Move {
	var moves []search.Move
	for _, instance := range s.specifications(ctx, term.Equiv, left.Kid(0), right.Kid(0)) {
		moves = append(moves, step(1, "byequiv %s => //", instance))
	}
	for _, instance := range s.specifications(ctx, term.Equiv, right.Kid(0), left.Kid(0)) {
		moves = append(moves, step(0.9, "rewrite eq_sym; byequiv %s => //", instance))
	}
	if moves = s.accepted(ctx, moves); len(moves) > 0 {
		return append(moves, step(0.3, "byequiv => //"))
	}
	return []search.Move{step(0.95, "byequiv => //")}
}

func (s *site) byPHoare(ctx context.Context, game *term.Term) []search.Move {
	var moves []search.Move
	for _, instance := range s.specifications(ctx, term.PHoare, game.Kid(0)) {
		moves = append(moves, step(1, "byphoare %s => //", instance))
	}
	arguments := game.Kid(1).Items()
	if len(arguments) == 0 {
		return append(moves, step(0.9, "byphoare => //"))
	}
	argument := arguments[0]
	if len(arguments) > 1 {
		argument = term.New(term.Tuple, "", arguments...)
	}
	pre := term.Op(term.Named("arg"), "=", argument)
	return append(moves, step(0.9, "byphoare (_ : %s ==> %s) => //", pre, game.Kid(3)), step(0.1, "byphoare => //"))
}

// eventRules are the laws of probability, by the connectives of the events.
func (s *site) eventRules() []search.Move {
	var moves []search.Move
	games := term.Collect(s.claim, term.Pr)
	for _, game := range games {
		switch event := game.Kid(3); {
		case term.IsOp(event, `\/`):
			moves = append(moves, step(0.5, "rewrite Pr[mu_or]"))
		case event.Is(term.Prefix):
			moves = append(moves, step(0.4, "rewrite Pr[mu_not]"))
		case event.Label() == "false":
			moves = append(moves, step(0.9, "rewrite Pr[mu_false]"))
		}
	}
	if len(games) == 2 && term.Same(games[0].Kid(0), games[1].Kid(0)) {
		moves = append(moves, step(0.7, "rewrite Pr[mu_sub]"), step(0.7, "rewrite Pr[mu_eq]"))
	}
	return append(moves, closer(0.3, "rewrite Pr[mu_ge0]"), closer(0.3, "rewrite Pr[mu_le1]"))
}
