package term

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
)

func parse(t *testing.T, text string) *Term {
	t.Helper()
	tree, err := compiler.ParseFormula(text)
	if err != nil {
		t.Fatal(err)
	}
	return Normal(tree)
}

func TestMatch(t *testing.T) {
	for _, c := range []struct{ pattern, term, want string }{
		{"forall s u, size (s ++ u)", "size (++ (rev a) [x])", "s=rev a, u=[x]"},
		{"forall x, x + x", "a + b", "no match"},
		{"forall f x, g (f x)", "g (nth d s i)", "f=nth d s, x=i"},
		{"forall p, (forall x, p x)", "forall y, even y", "p=even"},
		{"forall (O <: T), islossless A(O).run", "islossless A(W(B, C).Inner).run", "O=W(B, C).Inner"},
		{"forall (A <: T) (O <: U), islossless A(O).run", "islossless F(B, C).run", "A=F(B), O=C"},
		{"forall (A <: T) &m, Pr[G(A).main() @ &m : res]", "Pr[G(R(B)).main() @ &n : res]", "&m=&n, A=R(B)"},
		{"forall (A <: T) &m, Pr[G(A).main() @ &m : res]", "Pr[H(B).main() @ &n : res]", "no match"},
	} {
		lemma := parse(t, c.pattern)
		got := "no match"
		if bindings := Open(lemma.Kid(0).Items()).Match(lemma.Kid(1), parse(t, c.term)); bindings != nil {
			var pairs []string
			for _, name := range slices.Sorted(maps.Keys(bindings)) {
				pairs = append(pairs, name+"="+bindings[name].String())
			}
			got = strings.Join(pairs, ", ")
		}
		if got != c.want {
			t.Errorf("%s against %s: got %s, want %s", c.pattern, c.term, got, c.want)
		}
	}
}

func TestConjunctsOpenTuplesAndDropTrue(t *testing.T) {
	got := And(Conjuncts(parse(t, `(a, b) = (1, 2) /\ true /\ ={x} && (c, d).`+"`2 < 3"))).String()
	if want := `a = 1 /\ b = 2 /\ x{1} = x{2} /\ d < 3`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
