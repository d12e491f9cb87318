package rules

import (
	"slices"
	"strconv"
	"strings"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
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
	tokens := source.Lex(word)
	return strings.HasPrefix(word, "&") || len(tokens) > 0 && tokens[0].IsName()
}

// factName names a hypothesis as the standard library would name the lemma.
func factName(fact *syntax.Node) string {
	for fact.Is(syntax.Forall) || term.IsOp(fact, "=>") {
		fact = fact.Last()
	}
	// These are a relation's operands, or a predicate and its first argument.
	var left, right string
	if parts := fact.Items(); len(parts) > 1 {
		left, right = word(parts[0]), word(parts[1])
	}
	switch {
	case term.IsJudgement(fact):
		suffix := map[syntax.Kind]string{syntax.Lossless: "_ll", syntax.Equiv: "_eq"}[fact.Kind]
		if name := fact.First().Last().Label(); suffix != "" && name != "" {
			return name + suffix
		}
		return "spec"
	case term.IsOp(fact, "<=", "<") && fact.Left().Label() == "0" && right != "":
		return map[string]string{"<=": "ge0_", "<": "gt0_"}[fact.Text] + right
	case fact.Is(syntax.Chain) && right != "":
		return right + "_range"
	case fact.Is(syntax.Infix) && left != "":
		suffixes := map[string]string{"=": "_eq", "<>": "_neq", "<": "_lt", "<=": "_le", `\in`: "_in", `\notin`: "_notin"}
		if suffix, known := suffixes[fact.Text]; known {
			return left + suffix
		}
	case fact.Is(syntax.Apply) && left != "" && right != "":
		return left + "_" + right
	}
	return "h"
}

// word returns the plain name that a term is about, or "".
func word(t *syntax.Node) string {
	if t.Is(syntax.Side, syntax.Apply) {
		t = t.First()
	}
	name := term.Base(t.Label())
	if !t.Is(syntax.Name) || name == "" || name[0] < 'a' || name[0] > 'z' || slices.Contains([]string{"res", "true", "false"}, name) {
		return ""
	}
	return name
}
