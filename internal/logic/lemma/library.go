// Package lemma says what a lemma takes and proves, and reads lemmas, operators and modules as the
// checker sees them at one place in a proof.
//
// The index knows where a declaration was written. What it has become here, after clones,
// renamings and the ends of sections, only EasyCrypt knows for sure. So a [Library] asks it to
// print the few declarations that are needed. The answers spell names just as goals do, which makes
// them comparable, and they stay true for the whole proof, so a Cache keeps them.
package lemma

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"
	"unicode"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// Library answers for one request. It is not safe for concurrent use. A nil one knows no module.
type Library struct {
	ask     func(question string) (string, error)
	written func(lemma string) []string
	printed *sync.Map
	// context is the goal whose modules and hypotheses hide global names.
	context *goal.Goal
	err     *error
}

// Open returns the library of the proof that at is in. Its questions end with ctx.
// Written gives a lemma's parameters as its source names them, since the printer renames those that hide another name. It may be nil.
func Open(ctx context.Context, cache *Cache, at checker.Prober, written func(lemma string) []string) *Library {
	root := at
	for step, ok := root.Previous(); ok; step, ok = root.Previous() {
		root = step.Before
	}
	ask := func(question string) (string, error) {
		// The dot must not become part of an operator.
		if last := question[len(question)-1]; !unicode.IsLetter(rune(last)) && !unicode.IsDigit(rune(last)) {
			question += " "
		}
		outcome, err := at.Try(ctx, question+".")
		return strings.Join(outcome.Messages, "\n"), err
	}
	return &Library{ask: ask, written: written, printed: cache.of(root.ID()), context: &goal.Goal{}, err: new(error)}
}

// Under returns the library as seen from a goal's context.
func (l *Library) Under(g *goal.Goal) *Library {
	inner := *l
	inner.context = g
	return &inner
}

// Hides reports whether the goal's context has an entry of this name.
func (l *Library) Hides(name string) bool { return l.context.Hypothesis(name) != nil }

// Err returns the first failure to reach the checker. After one, every lookup finds nothing new.
func (l *Library) Err() error { return *l.err }

// Lemma returns the signature of a hypothesis, lemma or axiom, or nil.
func (l *Library) Lemma(name string) *Signature {
	if h := l.context.Hypothesis(name); h != nil {
		if h.Role != goal.Fact {
			return nil
		}
		return Printed(name, h.Formula)
	}
	return lookup(l, "print lemma "+name, func(text string) *Signature {
		// The lemmas that this one hides are printed after it.
		statement := term.Group(declarations(text, syntax.Lemma)...).First().Body()
		if statement == nil {
			return nil
		}
		signature := Printed(name, l.rebind(statement))
		if l.written == nil {
			return signature
		}
		if written := l.written(name); len(written) == len(signature.Parameters) {
			for i := range written {
				signature.Parameters[i].written = written[i]
			}
		}
		return signature
	})
}

// Print returns what the checker prints for a name of any kind, or "" if nothing has it.
func (l *Library) Print(name string) string {
	if text := lookup(l, "print "+name, func(text string) *string { return &text }); text != nil && !reply.PrintsNothing(*text) {
		return *text
	}
	return ""
}

// Search returns the lemmas that mention a symbol, those with the shortest qualifiers first.
func (l *Library) Search(symbol string) []*Signature {
	return *lookup(l, "search "+symbol, func(text string) *[]*Signature {
		listed := reply.Declarations(text)
		slices.SortStableFunc(listed, func(a, b reply.Listed) int { return len(a.Qualified) - len(b.Qualified) })
		var found []*Signature
		for _, entry := range listed {
			if tree, err := goal.ParseDeclaration(entry.Text); err == nil && tree.Is(syntax.Lemma) {
				found = append(found, Printed(cmp.Or(entry.Qualified, tree.Declared().Label()), tree.Body()))
			}
		}
		return &found
	})
}

// Operators returns the declarations of the operators, predicates and notations that a symbol can mean.
func (l *Library) Operators(symbol string) []*syntax.Node {
	return declarations(l.Print(symbol), syntax.Operator)
}

// Globals returns the memory of a module: `glob M` for each abstract module in it, and its variables.
func (l *Library) Globals(module *syntax.Node) (globals []*syntax.Node) {
	for _, text := range reply.Globals(l.Print("glob " + module.String())) {
		if global, err := syntax.ParseFormula(text); err == nil && global.Is(syntax.Glob, syntax.Name) {
			globals = append(globals, global)
		}
	}
	return globals
}

// ModuleType returns the declaration of a module type, or nil.
func (l *Library) ModuleType(name string) *syntax.Node {
	if l == nil {
		return nil
	}
	return lookup(l, "print module type "+name, func(text string) *syntax.Node { return declaration(text, syntax.ModuleType) })
}

// module returns the declaration of a module. That of an abstract one is its module type's.
func (l *Library) module(name string) *syntax.Node {
	if l == nil || IsVariable(name) {
		return nil
	}
	if h := l.context.Hypothesis(name); h != nil && h.Role == goal.Module {
		return l.ModuleType(h.Type.Text)
	}
	return lookup(l, "print module "+name, func(text string) *syntax.Node {
		if moduleType, abstract := reply.AbstractModuleType(text); abstract {
			return l.ModuleType(moduleType)
		}
		return l.rebind(declaration(text, syntax.Module))
	})
}

func lookup[T any](l *Library, question string, parse func(string) *T) *T {
	return Remember(l, question, func() *T {
		var text string
		if *l.err == nil {
			text, *l.err = l.ask(question)
		}
		return parse(text)
	})
}

func declaration(text string, kind syntax.Kind) *syntax.Node {
	if tree, _ := goal.ParseDeclaration(strings.TrimSpace(text)); tree.Is(kind) {
		return tree
	}
	return nil
}

func declarations(text string, kind syntax.Kind) (trees []*syntax.Node) {
	for _, entry := range reply.Declarations(text) {
		if tree := declaration(entry.Text, kind); tree != nil {
			trees = append(trees, tree)
		}
	}
	return trees
}
