package term

import (
	"strings"

	"ecls/internal/ec/syntax"
)

// Base returns a name without its qualifiers and parentheses: Ring.(+) gives +.
func Base(name string) string {
	_, base := syntax.SplitName(name)
	return strings.TrimSpace(base)
}

// Symbol returns the operator that t itself applies or names, as EasyCrypt's commands spell it,
// or "" if t is no operator.
func Symbol(t *syntax.Node) string {
	switch t.Kind {
	case syntax.Name:
		if strings.HasPrefix(t.Text, "(") || strings.HasSuffix(t.Text, `\in)`) || strings.HasSuffix(t.Text, `\notin)`) {
			return spell(Base(t.Text))
		}
		return t.Text
	case syntax.Infix:
		return spell(t.Text)
	case syntax.Prefix:
		return "[" + t.Text + "]"
	case syntax.Get:
		return `"_.[_]"`
	case syntax.Set:
		return `"_.[_<-_]"`
	case syntax.Abs:
		return "\"`|_|\""
	case syntax.Scoped:
		return "%" + t.Text
	case syntax.Chain:
		return "(<=)"
	case syntax.List:
		return "[]"
	case syntax.Range:
		return "dinter"
	}
	return ""
}

func spell(operator string) string {
	if strings.Contains(operator, "*") {
		return "( " + operator + " )"
	}
	return "(" + operator + ")"
}

// Head returns the symbol at the top of t, looking through an application.
func Head(t *syntax.Node) string {
	if t.Is(syntax.Apply) {
		t = t.Head()
	}
	if t == nil {
		return ""
	}
	return Symbol(t)
}

// Bound returns the names that are bound anywhere in t.
func Bound(t *syntax.Node) map[string]bool {
	bound := map[string]bool{}
	Walk(t, func(part *syntax.Node) bool {
		if part.Is(syntax.Binder, syntax.ModuleBinder, syntax.MemoryBinder) {
			bound[part.Text] = true
		}
		return true
	})
	return bound
}

// Symbols returns the distinct operators and free variables of t, in order. Program variables and
// the events of probabilities are left out.
func Symbols(t *syntax.Node) []string {
	seen := Bound(t)
	var symbols []string
	Walk(t, func(part *syntax.Node) bool {
		if symbol := Symbol(part); symbol != "" && !seen[symbol] {
			seen[symbol], symbols = true, append(symbols, symbol)
		}
		return !part.Is(syntax.Side, syntax.Pr) && !IsJudgement(part)
	})
	return symbols
}

// Captures reports whether t mentions one of the names without binding it itself.
func Captures(t *syntax.Node, names map[string]bool) bool {
	if len(names) == 0 {
		return false
	}
	own := Bound(t)
	return Any(t, func(part *syntax.Node) bool { return part.Is(syntax.Name) && names[part.Text] && !own[part.Text] })
}
