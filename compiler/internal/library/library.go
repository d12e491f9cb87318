// Package library reads lemmas and modules as the checker sees them at one place in a proof.
//
// The index knows where a declaration was written. What it has become here, after clones,
// renamings and the ends of sections, only EasyCrypt knows for sure. So the passes ask it to
// print the few declarations that they need. The answers spell names just as goals do, which makes
// them comparable, and they stay true for the whole proof, so a Cache keeps them.
package library

import (
	"context"
	"strings"
	"sync"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Library answers for one request. It is not safe for concurrent use.
type Library struct {
	print   func(query string) (string, error)
	written func(lemma string) []string
	printed *sync.Map
	// context is the goal whose modules and hypotheses hide global names.
	context *goal.Goal
	err     *error
}

// Open returns the library of the proof that at is in. Its questions end with ctx.
// Written gives a lemma's parameters as its source names them, since the printer renames those that hide another name.
func Open(ctx context.Context, cache *Cache, at checker.Prober, written func(lemma string) []string) *Library {
	root := at
	for step, ok := root.Previous(); ok; step, ok = root.Previous() {
		root = step.Before
	}
	ask := func(query string) (string, error) {
		outcome, err := at.Try(ctx, "print "+query+".")
		return strings.Join(outcome.Messages, "\n"), err
	}
	return &Library{print: ask, written: written, printed: cache.of(root.ID()), context: &goal.Goal{}, err: new(error)}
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
		return NewSignature(name, h.Formula)
	}
	return lookup(l, "lemma "+name, func(text string) *Signature {
		statement, found := afterColon(text)
		if !found {
			return nil
		}
		formula, _ := goal.ParseFormula(statement)
		signature := NewSignature(name, l.rebind(formula))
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
	if text := lookup(l, name, func(text string) *string { return &text }); text != nil && !strings.HasPrefix(strings.TrimSpace(*text), "no such object") {
		return *text
	}
	return ""
}

// ModuleType returns the declaration of a module type, or nil.
func (l *Library) ModuleType(name string) *syntax.Node {
	return lookup(l, "module type "+name, func(text string) *syntax.Node { return declaration(text, syntax.ModuleType) })
}

// module returns the declaration of a module. That of an abstract one is its module type's.
func (l *Library) module(name string) *syntax.Node {
	if IsVariable(name) {
		return nil
	}
	if h := l.context.Hypothesis(name); h != nil && h.Role == goal.Module {
		return l.ModuleType(h.Type.Text)
	}
	return lookup(l, "module "+name, func(text string) *syntax.Node {
		if _, abstract, found := strings.Cut(text, "[Abstract :"); found {
			moduleType, _, _ := strings.Cut(strings.ReplaceAll(abstract, "]", "{"), "{")
			return l.ModuleType(strings.TrimSpace(moduleType))
		}
		return l.rebind(declaration(text, syntax.Module))
	})
}

func lookup[T any](l *Library, query string, parse func(string) *T) *T {
	return Remember(l, "print "+query, func() *T {
		var text string
		if *l.err == nil {
			text, *l.err = l.print(query)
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

// afterColon returns the statement in "lemma name ['a]: statement.".
func afterColon(text string) (string, bool) {
	start := -1
	for _, token := range source.Lex(text) {
		if start < 0 && token.Text == ":" {
			start = token.End
		}
		if start >= 0 && token.Kind == source.Final {
			return text[start:token.Start], true
		}
	}
	return "", false
}

// Cache keeps what the checker has printed for the proofs last worked on. Its zero value is ready,
// and it is safe for concurrent use.
type Cache struct {
	mu     sync.Mutex
	proofs []cachedProof // the most recently used last
}

type cachedProof struct {
	id      string
	printed *sync.Map
}

const cachedProofs = 16

func (c *Cache) of(id string) *sync.Map {
	c.mu.Lock()
	defer c.mu.Unlock()
	entry := cachedProof{id, new(sync.Map)}
	kept := make([]cachedProof, 0, cachedProofs+1)
	for _, proof := range c.proofs {
		if proof.id == id {
			entry = proof
		} else {
			kept = append(kept, proof)
		}
	}
	c.proofs = append(kept[max(0, len(kept)+1-cachedProofs):], entry) //nolint:gocritic // kept is a fresh slice
	return entry.printed
}

// Remember returns what compute gave the first time that it was asked for under this key in this proof.
func Remember[T any](l *Library, key string, compute func() *T) *T {
	if known, ok := l.printed.Load(key); ok {
		value, _ := known.(*T)
		return value
	}
	value := compute()
	if *l.err == nil {
		l.printed.Store(key, value)
	}
	return value
}
