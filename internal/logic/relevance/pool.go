// Package relevance ranks lemmas by what they share with a goal: symbols, types and subterms.
//
// The lemmas come from a [Source]. The checker's `search` is exact under clones and sections, and
// the index costs no question.
package relevance

import (
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/term"
)

// Source finds declarations. A [lemma.Library] is one.
type Source interface {
	// Search returns the lemmas that mention a symbol.
	Search(symbol string) []*lemma.Signature
	// Operators returns the declarations that a symbol can mean.
	Operators(symbol string) []*syntax.Node
	// Err is not nil once an answer may have been incomplete.
	Err() error
}

// Pool holds the lemmas and definitions met during one proof. It is not safe for concurrent use.
type Pool struct {
	isOwn       func(symbol string) bool
	facts       []*Fact
	byName      map[string]*Fact
	statements  map[string]bool
	searched    map[string]int
	definitions map[string][]*Definition
}

// NewPool returns an empty pool. IsOwn tells the operators that the project defines.
func NewPool(isOwn func(symbol string) bool) *Pool {
	return &Pool{
		isOwn: isOwn, byName: map[string]*Fact{}, statements: map[string]bool{},
		searched: map[string]int{}, definitions: map[string][]*Definition{},
	}
}

// View is a pool, and the source that fills it during one request.
type View struct {
	*Pool
	Source Source
}

// Own returns the project's lemmas, in the order in which they were added.
func (p *Pool) Own() []*Fact {
	return slices.DeleteFunc(slices.Clone(p.facts), func(fact *Fact) bool { return !fact.Own })
}

// Known returns the lemma of that name if it was added, or nil.
func (p *Pool) Known(name string) *Fact { return p.byName[name] }

// Add puts a lemma in the pool, unless it is there.
func (v View) Add(signature *lemma.Signature) *Fact {
	if known := v.byName[signature.Name]; known != nil {
		return known
	}
	fact := NewFact(signature.Name, signature.Statement)
	v.byName[fact.Name], fact.key = fact, fact.Statement.String()
	// Clones repeat a statement under many names.
	if !v.statements[fact.key] {
		v.statements[fact.key] = true
		v.facts = append(v.facts, fact)
		v.lookInside(fact)
	}
	return fact
}

// Hypothesis takes a fact of the context apart.
func (v View) Hypothesis(name string, statement *syntax.Node) *Fact {
	fact := NewFact(name, statement)
	fact.Own = true
	v.lookInside(fact)
	return fact
}

func (v View) lookInside(fact *Fact) {
	if !fact.Conclusion.Is(syntax.Apply) || fact.Takes(term.Head(fact.Conclusion)) {
		return
	}
	body := v.Unfold(fact.Conclusion)
	if !body.Is(syntax.Forall) && !term.IsOp(body, "=") {
		return
	}
	rule := lemma.Printed(fact.Name, body)
	if !slices.ContainsFunc(rule.Binders(), func(binder *syntax.Node) bool { return fact.Takes(binder.Text) }) {
		rule.Parameters = slices.Concat(fact.Parameters, rule.Parameters)
		fact.unfolded = &Fact{Signature: rule}
	}
}

func (v View) search(symbol string) {
	if _, done := v.searched[symbol]; done {
		return
	}
	found := v.Source.Search(symbol)
	for _, signature := range found {
		v.Add(signature)
	}
	if v.Source.Err() == nil {
		v.searched[symbol] = len(found)
	}
}

// Definition is an operator or a predicate.
type Definition struct {
	Parameters []*syntax.Node
	// Body is nil for an abstract operator.
	Body *syntax.Node
	// Recursive marks a definition by cases, which reduces by itself and cannot be unfolded.
	Recursive bool
	// Notation marks an abbreviation.
	Notation bool
	// Own marks a definition of the project.
	Own bool

	types []string
}

// isPattern reports whether the definition is a notation with arguments. The checker would search
// for one by matching every lemma, which takes seconds, so its lemmas are found through its body.
func (d *Definition) isPattern() bool { return d.Notation && len(d.Parameters) > 0 }

// Takes reports whether a name is one of the parameters.
func (d *Definition) Takes(name string) bool {
	return slices.ContainsFunc(d.Parameters, func(binder *syntax.Node) bool { return binder.Text == name })
}

// Definitions returns the operators that a symbol can mean.
func (v View) Definitions(symbol string) []*Definition {
	definitions, known := v.definitions[symbol]
	if known || isLogical(symbol) && (symbol == "" || !v.isOwn(symbol)) {
		return definitions
	}
	for _, d := range v.Source.Operators(symbol) {
		definitions = append(definitions, &Definition{
			Parameters: d.Binders().Items(), Body: term.Normal(d.Body()), Recursive: d.Body().Is(syntax.Cases),
			Notation: d.Text == "abbrev", Own: v.isOwn(symbol), types: typeNames(d.Binders(), d.Type()),
		})
	}
	if v.Source.Err() == nil {
		v.definitions[symbol] = definitions
	}
	return definitions
}

// Unfold returns the body of the definition that t applies, for its arguments, or nil.
func (v View) Unfold(t *syntax.Node) *syntax.Node {
	if !t.Is(syntax.Apply, syntax.Name) {
		return nil
	}
	for _, definition := range v.Definitions(term.Head(t)) {
		if definition.Body != nil && !definition.Recursive && len(definition.Parameters) == len(t.Arguments()) {
			values := map[string]*syntax.Node{}
			for i, parameter := range definition.Parameters {
				values[parameter.Text] = t.Arguments()[i]
			}
			return term.Normal(syntax.Substitute(definition.Body, values))
		}
	}
	return nil
}
