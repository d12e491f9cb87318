// Package library finds the lemmas and definitions that bear on a goal.
//
// The index names what is in scope. The statements come from the checker's `print` and `search`,
// which are exact under clones and sections and spell terms as goals do, so that they can be
// matched against goals. Every answer is asked for once. A question that fails has no answer.
package library

import (
	"context"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// questionLimit bounds one print or search.
const questionLimit = 4 * time.Second

// Library is what one proof can use. It is not safe for concurrent use.
type Library struct {
	scope *scope

	lemmas      []*Lemma
	byName      map[string]*Lemma
	statements  map[string]bool
	searched    map[string]int
	definitions map[string][]*Definition
	globals     map[string][]*term.Term
	procedures  map[*compiler.Decl][]*compiler.Decl
	variables   map[*compiler.Decl]*term.Term
	hasOwn      bool
}

// New returns the library of the proof whose statement ends at offset.
func New(file *compiler.File, offset int) *Library {
	return &Library{
		scope: newScope(file, offset), byName: map[string]*Lemma{}, statements: map[string]bool{},
		searched: map[string]int{}, definitions: map[string][]*Definition{}, globals: map[string][]*term.Term{},
		procedures: map[*compiler.Decl][]*compiler.Decl{}, variables: map[*compiler.Decl]*term.Term{},
	}
}

func ask(ctx context.Context, at compiler.Prober, question string) []string {
	outcome, err := at.Try(compiler.WithLimit(ctx, questionLimit), question+" .")
	if err != nil || !outcome.Accepted {
		return nil
	}
	return outcome.Messages
}

// Own returns the lemmas and axioms of the file that are in scope, the nearest first.
func (l *Library) Own(ctx context.Context, at compiler.Prober) []*Lemma {
	if !l.hasOwn {
		l.hasOwn = true
		for i, name := range l.scope.ownLemmas() {
			if lemma := l.Named(ctx, at, name); lemma != nil {
				lemma.Own, lemma.nearness = true, 4/float64(4+i)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(l.lemmas), func(lemma *Lemma) bool { return !lemma.Own })
}

// Named returns a lemma by the name that reaches it, or nil.
func (l *Library) Named(ctx context.Context, at compiler.Prober, name string) *Lemma {
	if lemma, known := l.byName[name]; known {
		return lemma
	}
	l.byName[name] = nil
	for _, declaration := range declarations(ask(ctx, at, "print lemma "+name)) {
		declaration.name = name
		l.add(ctx, at, declaration.lemma())
	}
	return l.byName[name]
}

func (l *Library) add(ctx context.Context, at compiler.Prober, lemma *Lemma) {
	if lemma == nil || l.byName[lemma.Name] != nil {
		return
	}
	l.byName[lemma.Name] = lemma
	// Clones repeat a statement under many names.
	if statement := lemma.Statement.String(); !l.statements[statement] {
		l.statements[statement] = true
		l.lemmas = append(l.lemmas, lemma)
		l.lookInside(ctx, at, lemma)
	}
}

// Hypothesis takes a fact of the context apart.
func (l *Library) Hypothesis(ctx context.Context, at compiler.Prober, name string, statement *term.Term) *Lemma {
	fact := NewLemma(name, statement)
	fact.Own = true
	l.lookInside(ctx, at, fact)
	return fact
}

// lookInside opens a conclusion such as `cancel f g`, to find the equation that it stands for.
func (l *Library) lookInside(ctx context.Context, at compiler.Prober, lemma *Lemma) {
	conclusion := lemma.Conclusion
	if _, isVariable := lemma.Open()[term.Head(conclusion)]; isVariable || !conclusion.Is(term.Apply) {
		return
	}
	if body := l.Unfold(ctx, at, conclusion); body.Is(term.Forall) || term.IsOp(body, "=") {
		inner := NewLemma(lemma.Name, body)
		if !slices.ContainsFunc(inner.Binders, func(b *term.Term) bool { _, clash := lemma.Open()[b.Text]; return clash }) {
			lemma.unfolded = &Lemma{Name: lemma.Name, Binders: slices.Concat(lemma.Binders, inner.Binders), Conclusion: inner.Conclusion}
			lemma.unfolded.Premises = slices.Concat(lemma.Premises, inner.Premises)
		}
	}
}

// search loads the lemmas that mention all of the symbols.
func (l *Library) search(ctx context.Context, at compiler.Prober, symbols ...string) {
	question := "search " + strings.Join(symbols, " ")
	if _, done := l.searched[question]; done {
		return
	}
	found := declarations(ask(ctx, at, question))
	l.searched[question] = len(found)
	// Of two lemmas that say the same, keep the one with the shorter name.
	slices.SortStableFunc(found, func(a, b printed) int { return len(a.name) - len(b.name) })
	for _, declaration := range found {
		if declaration.name == "" || l.byName[declaration.name] == nil {
			l.add(ctx, at, declaration.lemma())
		}
	}
}

// Definition is an operator or a predicate.
type Definition struct {
	Parameters []*term.Term
	// Body is nil for an abstract operator.
	Body *term.Term
	// Recursive marks a definition by cases, which reduces by itself and cannot be unfolded.
	Recursive bool
	// Notation marks an abbreviation.
	Notation bool
	// Own marks a definition of the file that is being proved.
	Own bool

	types []string
}

// isPattern reports whether the definition is a notation with arguments. The checker would search
// for one by matching every lemma, which takes seconds, so its lemmas are found through its body.
func (d *Definition) isPattern() bool { return d.Notation && len(d.Parameters) > 0 }

// Definitions returns the operators that a symbol can mean.
func (l *Library) Definitions(ctx context.Context, at compiler.Prober, symbol string) []*Definition {
	definitions, known := l.definitions[symbol]
	if known || isLogical(symbol) && (symbol == "" || !l.scope.isOwnOperator(symbol)) {
		return definitions
	}
	for _, declaration := range declarations(ask(ctx, at, "print "+symbol)) {
		tree, _ := compiler.ParsePrinted(declaration.text)
		if !slices.Contains([]string{"op", "pred", "abbrev"}, tree.Label()) {
			continue
		}
		body := tree.Kid(4)
		definitions = append(definitions, &Definition{
			Parameters: tree.Kid(2).Items(), Body: term.Normal(body), Recursive: body.Is(compiler.NodeCases),
			Notation: tree.Text == "abbrev", Own: l.scope.isOwnOperator(symbol),
			types: typeNames(tree.Kid(2), tree.Kid(3)),
		})
	}
	l.definitions[symbol] = definitions
	return definitions
}

// Unfold returns the body of the definition that t applies, for its arguments, or nil.
func (l *Library) Unfold(ctx context.Context, at compiler.Prober, t *term.Term) *term.Term {
	var arguments []*term.Term
	if t.Is(term.Apply) {
		arguments = t.Kids[1:]
	} else if !t.Is(term.Name) {
		return nil
	}
	for _, definition := range l.Definitions(ctx, at, term.Head(t)) {
		if definition.Body != nil && !definition.Recursive && len(definition.Parameters) == len(arguments) {
			values := term.Bindings{}
			for i, parameter := range definition.Parameters {
				values[parameter.Text] = arguments[i]
			}
			return values.Apply(definition.Body)
		}
	}
	return nil
}

// Globals returns the memory of a module: `glob M` for each abstract module in it, and its variables.
func (l *Library) Globals(ctx context.Context, at compiler.Prober, module *term.Term) []*term.Term {
	globals, known := l.globals[module.String()]
	if known {
		return globals
	}
	prefix := ""
	for line := range strings.Lines(strings.Join(ask(ctx, at, "print glob "+module.String()), "\n")) {
		switch name, _, _ := strings.Cut(strings.TrimSpace(line), " :"); {
		case strings.HasPrefix(name, "Globals ["):
			prefix = "glob "
		case strings.HasPrefix(name, "Prog. variables ["):
			prefix = ""
		default:
			if global, err := compiler.ParseFormula(prefix + name); err == nil && (prefix != "" || global.Is(term.Name) && strings.Contains(name, ".")) {
				globals = append(globals, global)
			}
		}
	}
	l.globals[module.String()] = globals
	return globals
}

func typeNames(trees ...*term.Term) []string {
	var names []string
	for _, tree := range trees {
		for name := range tree.All(term.TypeName) {
			if base := term.Base(name.Text); !slices.Contains(names, base) {
				names = append(names, base)
			}
		}
	}
	return names
}
