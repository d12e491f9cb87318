package rules

import (
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/match"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

const maxLinks = 12

// link is a lemma about probabilities, with its arguments bound.
type link struct {
	name, instance string
	statement      *syntax.Node
	// conditional marks a link that leaves premises to prove.
	conditional bool
	// connected marks a link about a probability of the goal, or of another connected link.
	connected bool
}

// chain is what the lemmas say of a goal's games.
type chain struct {
	links []link
	// isComplete says that the links leave no game of the goal unexplained.
	isComplete bool
	// faith is the chance that the proof goes by the links, and not by a judgement.
	faith float64
}

func (s *site) readChain() {
	links := s.links()
	switch {
	case s.covers(links):
		s.chain = chain{links, true, odds("links/complete")}
	case len(s.lowerings()) == 0:
		s.chain = chain{links, false, odds("links/only-way")}
	default:
		s.chain = chain{links, false, odds("links/incomplete")}
	}
}

// statedGames returns the probabilities that the goal's hypotheses state something about.
func (s *site) statedGames() []*syntax.Node {
	var known []*syntax.Node
	for _, hypothesis := range s.facts {
		known = append(known, term.Collect(hypothesis.Statement, syntax.Pr)...)
	}
	return known
}

// covers reports whether a chain of facts leads from each probability of the goal to another, or to a bound.
func (s *site) covers(links []link) bool {
	var related [][]*syntax.Node
	for _, hypothesis := range s.facts {
		related = append(related, term.Collect(hypothesis.Statement, syntax.Pr))
	}
	for _, f := range links {
		related = append(related, term.Collect(f.statement, syntax.Pr))
	}
	games := term.Collect(s.claim, syntax.Pr)
	return !slices.ContainsFunc(games, func(game *syntax.Node) bool {
		for reached, i := []*syntax.Node{game}, 0; i < len(reached); i++ {
			for _, link := range related {
				if !term.Among(link, reached[i]) {
					continue
				}
				if len(link) == 1 || slices.ContainsFunc(link, func(t *syntax.Node) bool { return term.Among(games, t) && !term.Same(t, game) }) {
					return false
				}
				reached = term.Distinct(append(reached, link...))
			}
		}
		return true
	})
}

// links follows chains of lemmas outwards from the games of the goal.
func (s *site) links() []link {
	games := term.Distinct(append(term.Collect(s.claim, syntax.Pr), s.statedGames()...))
	facts := slices.DeleteFunc(s.programLemmas(games...), func(f *relevance.Fact) bool {
		return !term.Has(f.Conclusion, syntax.Pr) || len(f.Parameters) == 0 && s.has(f.Name)
	})
	var links []link
	for i := 0; i < len(games) && len(links) < maxLinks; i++ {
		for _, fact := range facts {
			for _, b := range matchGame(fact.Matcher(), games[i]) {
				if l := s.instantiate(fact, b, games, links); l != nil {
					l.connected = true
					links, games = append(links, *l), term.Distinct(append(games, term.Collect(l.statement, syntax.Pr)...))
				}
			}
		}
	}
	// The solvers see through aliases, so the nearest lemmas come along in any case.
	for _, fact := range facts {
		if len(links) >= maxLinks || !fact.Own || slices.ContainsFunc(links, func(l link) bool { return l.name == fact.Name }) {
			continue
		}
		for _, b := range append(matchGame(s.throughAliases(fact), games...), match.Bindings{}) {
			if l := s.instantiate(fact, b, games, links); l != nil && !l.conditional {
				links = append(links, *l)
				break
			}
		}
	}
	return firstOf(links, maxLinks)
}

// matchGame matches each probability of a lemma with games, or failing that their procedures and memories.
func matchGame(m match.Matcher, games ...*syntax.Node) (found []match.Bindings) {
	for _, pattern := range term.Collect(m.Signature.Conclusion, syntax.Pr) {
		for _, game := range games {
			b, ok := matchPaths(m, pattern.Procedures(), game.Path())
			if ok {
				b, ok = m.Formula(pattern.Memory(), game.Memory(), b)
			}
			if ok {
				b, _ = m.Formula(pattern, game, b)
				found = append(found, b)
			}
		}
	}
	return found
}

// instantiate completes a match, and returns the link if it is new and the checker accepts it.
func (s *site) instantiate(fact *relevance.Fact, b match.Bindings, games []*syntax.Node, links []link) *link {
	for _, pattern := range term.Collect(fact.Conclusion, syntax.Pr) {
		for _, game := range games {
			if more, ok := fact.Matcher().Formula(pattern, game, b); ok && !term.Contains(fact.Instance(fact.Conclusion, b), game) {
				b = more
			}
		}
	}
	b = s.complete(fact, b)
	statement := fact.Instance(fact.Conclusion, b)
	if term.Among(s.subject.Facts, statement) || slices.ContainsFunc(links, func(l link) bool { return term.Same(l.statement, statement) }) {
		return nil
	}
	for _, instance := range s.instances(fact, b) {
		if outcome := s.try("have := " + instance); outcome != nil {
			return &link{name: fact.Name, instance: instance, statement: statement, conditional: len(outcome.Goals) > s.node.Count}
		}
	}
	return nil
}
