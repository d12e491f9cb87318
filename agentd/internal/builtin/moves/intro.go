package moves

import (
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// namer hands out names that are not in use.
type namer map[string]bool

func (s *site) namer() namer {
	taken := namer{}
	for _, hypothesis := range s.goal.Hypotheses {
		taken[hypothesis.Name] = true
	}
	// A new name must not hide an operator of the goal.
	for _, symbol := range term.Symbols(s.claim) {
		taken[symbol] = true
	}
	return taken
}

func (n namer) fresh(wanted string) string {
	name := wanted
	for i := 1; n[name] || !isName(name); i++ {
		name = wanted + strconv.Itoa(i)
	}
	n[name] = true
	return name
}

func isName(word string) bool {
	tokens := compiler.Lex(word)
	return strings.HasPrefix(word, "&") || len(tokens) > 0 && tokens[0].IsName()
}

// introductions moves the binders and the premises of the goal into the context.
func (s *site) introductions() []search.Move {
	names := s.namer()
	var patterns []string
	canCrush := false
	t := s.claim
	for ; t.Is(term.Forall) || term.IsOp(t, "=>"); t = t.Kid(1) {
		if t.Is(term.Forall) {
			for _, binder := range t.Kid(0).Items() {
				patterns = append(patterns, binderPattern(names, binder, t.Kid(1)))
			}
			continue
		}
		premise := t.Kid(0)
		patterns = append(patterns, s.premisePattern(names, premise))
		canCrush = canCrush || premise.Is(term.Exists) || term.IsOp(premise, `/\`, "&&") || definesVariable(premise)
	}
	tactic := "move=> " + strings.Join(patterns, " ")
	if !term.AboutPrograms(t) {
		tactic += " /="
	}
	moves := []search.Move{tagged(tagIntro, step(1, "%s", tactic))}
	if canCrush && s.node.Via.Tag != tagCrush {
		crush := tagged(tagCrush, step(0.25, "move=> />"))
		if term.Any(s.claim, func(t *term.Term) bool { return t.Is(term.Side) }) && !term.AboutPrograms(s.claim) {
			// What is left of a program is mostly equalities to substitute.
			crush.Odds, moves[0].Odds = 1, 0.2
			if s.node.Via.Tag == tagSplit {
				moves[0].Odds = 0.6
			}
		}
		moves = append(moves, crush)
	}
	// The printed binders are no guide where a name is hidden or the printer renames it.
	return append(moves, tagged(tagIntro, step(0.02, "move=> *")))
}

func definesVariable(premise *term.Term) bool {
	return term.IsOp(premise, "=") && (premise.Kid(0).Is(term.Name, term.Side) || premise.Kid(1).Is(term.Name, term.Side))
}

func binderPattern(names namer, binder, body *term.Term) string {
	name := binder.Text
	switch {
	case name == "_" || binder.Is(term.Binder) && !term.Mentions(body, name):
		return "_"
	case strings.HasPrefix(name, "_'"):
		name = "x"
	case name == "&1" || name == "&2":
		if names[name] || term.AboutPrograms(body) {
			name = "&m"
		}
	}
	if tuple := binder.Kid(0); tuple.Is(term.TypeTuple) && isTakenApart(body, binder.Text) {
		var parts []string
		for i := range tuple.Kids {
			parts = append(parts, names.fresh(name+strconv.Itoa(i+1)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	}
	return names.fresh(name)
}

func isTakenApart(t *term.Term, variable string) bool {
	return term.Any(t, func(part *term.Term) bool {
		return part.Is(term.Let) && part.Kid(0).Is(term.Tuple) && term.Same(part.Kid(2), term.Named(variable))
	})
}

func (s *site) premisePattern(names namer, premise *term.Term) string {
	switch {
	case term.IsTrue(premise):
		return "_"
	case s.node.Via.Tag == tagInduction && !strings.Contains(s.node.Via.Tactic, "ih]") && resembles(premise, s.claim):
		return names.fresh("ih")
	case s.node.Via.Tag == tagInduction && term.IsOp(premise, `/\`):
		return "[" + names.fresh(factName(premise.Kid(0))) + " " + names.fresh(factName(premise.Kid(1))) + "]"
	}
	return names.fresh(factName(premise))
}

// resembles reports whether two formulas end in the same relation over the same operator.
func resembles(a, b *term.Term) bool {
	a, b = library.NewLemma("", a).Conclusion, library.NewLemma("", b).Conclusion
	return term.Head(a) == term.Head(b) && slices.ContainsFunc(term.Symbols(a), func(symbol string) bool {
		return !library.IsBasic(symbol) && term.Any(a, func(t *term.Term) bool { return len(t.Kids) > 0 && term.Head(t) == symbol }) && slices.Contains(term.Symbols(b), symbol)
	})
}

// factName names a hypothesis as the standard library would name the lemma.
func factName(fact *term.Term) string {
	for fact.Is(term.Forall) || term.IsOp(fact, "=>") {
		fact = fact.Kid(1)
	}
	left, right := word(fact.Kid(0)), word(fact.Kid(1))
	switch {
	case term.IsJudgement(fact):
		suffix := map[term.Kind]string{term.Lossless: "_ll", term.Equiv: "_eq"}[fact.Kind]
		if path := fact.Kid(0); suffix != "" && len(path.Items()) > 0 {
			return path.Kid(len(path.Kids)-1).Text + suffix
		}
		return "spec"
	case term.IsOp(fact, "<=", "<") && fact.Kid(0).Label() == "0" && right != "":
		return map[string]string{"<=": "ge0_", "<": "gt0_"}[fact.Text] + right
	case fact.Is(term.Chain) && right != "":
		return right + "_range"
	case fact.Is(term.Infix) && left != "":
		suffixes := map[string]string{"=": "_eq", "<>": "_neq", "<": "_lt", "<=": "_le", `\in`: "_in", `\notin`: "_notin"}
		if suffix, known := suffixes[fact.Text]; known {
			return left + suffix
		}
	case fact.Is(term.Apply) && word(fact.Kid(0)) != "" && right != "":
		return word(fact.Kid(0)) + "_" + right
	}
	return "h"
}

// word returns the plain name that a term is about, or "".
func word(t *term.Term) string {
	if t.Is(term.Side, term.Apply) {
		t = t.Kid(0)
	}
	name := term.Base(t.Label())
	if !t.Is(term.Name) || name == "" || name[0] < 'a' || name[0] > 'z' || slices.Contains([]string{"res", "true", "false"}, name) {
		return ""
	}
	return name
}
