package catalog

import (
	"cmp"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

// Relevant names the lemmas in scope that could help the solvers with a goal, the most relevant first.
// It reads their statements in the index, and asks the checker nothing.
func Relevant(scope index.Scope, conclusion *syntax.Node, context []*syntax.Node) []string {
	subject := relevance.Subject{Conclusion: plain(conclusion), Variables: map[string]*syntax.Node{}}
	for _, formula := range context {
		subject.Facts = append(subject.Facts, plain(formula))
	}
	for name := range term.Group(append(slices.Clone(context), conclusion)...).All(syntax.Name) {
		if scope.Complete() && scope.Lookup(index.Operator, name.Text) == nil && !strings.Contains(name.Text, ".") {
			subject.Variables[name.Text] = nil
		}
	}
	view := relevance.View{Pool: relevance.NewPool(func(string) bool { return false }), Source: written(scope.Visible(index.Lemma))}
	facts := view.Relevant(subject, false)
	return relevance.Hints(facts, len(facts))
}

// plain leaves out what authors and the printer write differently: qualifiers, and the types of binders.
func plain(formula *syntax.Node) *syntax.Node {
	return term.Map(term.Normal(formula), func(part *syntax.Node) *syntax.Node {
		switch {
		case part.Is(syntax.Binder):
			return syntax.New(syntax.Binder, part.Text)
		case part.Is(syntax.Name) && !strings.HasSuffix(part.Text, ")"):
			return term.Named(term.Base(part.Text))
		}
		return nil
	})
}

// written is the index as a [relevance.Source].
type written []index.Visible

var mixfixMarks = map[string]string{`"_.[_]"`: ".[", `"_.[_<-_]"`: "<-", "dinter": ".."}

func (w written) Search(symbol string) (found []*lemma.Signature) {
	mark := cmp.Or(mixfixMarks[symbol], term.Base(symbol))
	for _, visible := range w {
		// Looking at the text is far cheaper than parsing, and rules out most.
		if d := visible.Decl; strings.Contains(d.File.Source.Slice(d.Extent), mark) && d.Statement() != nil {
			statement := plain(syntax.New(syntax.Forall, "", term.Group(d.Node().Binders().Items()...), d.Statement()))
			if slices.Contains(term.Symbols(statement), symbol) {
				found = append(found, lemma.Printed(visible.Name, statement))
			}
		}
	}
	return found
}

func (written) Operators(string) []*syntax.Node { return nil }

func (written) Err() error { return nil }
