package lemma

import (
	"strings"

	"ecls/internal/ec/syntax"
)

// rebind mends a fault of r2025.11's printer. Where a module parameter J of a lemma or a functor hides
// another module, that release calls it J0 where it is used, but still J where it is bound.
func (l *Library) rebind(printed *syntax.Node) *syntax.Node {
	bound := map[string]bool{}
	for binder := range printed.All(syntax.ModuleBinder, syntax.Binder) {
		bound[binder.Text] = true
	}
	renamed := map[string]string{}
	for path := range printed.All(syntax.Path) {
		used := path.First().Label()
		for stem := used; !bound[used] && strings.TrimRight(stem, "0123456789") != stem; {
			if stem = stem[:len(stem)-1]; bound[stem] && !l.knows(used) && l.knows(stem) {
				renamed[stem] = used
			}
		}
	}
	return syntax.Rewrite(printed, func(n *syntax.Node) *syntax.Node {
		if n.Is(syntax.ModuleBinder) && renamed[n.Text] != "" {
			return syntax.New(syntax.ModuleBinder, renamed[n.Text], n.Kids...)
		}
		return n
	})
}

// knows reports whether anything in scope has a name.
func (l *Library) knows(name string) bool {
	return l.Hides(name) || l.Print(name) != ""
}
