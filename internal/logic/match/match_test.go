package match

import (
	"context"
	"strings"
	"testing"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/term"
)

// printer answers `print` from a table.
type printer struct {
	checker.Prober
	answers map[string]string
}

func (printer) ID() string                     { return "" }
func (printer) Previous() (checker.Step, bool) { return checker.Step{}, false }

func (p printer) Try(_ context.Context, text string) (checker.Outcome, error) {
	return checker.Outcome{Accepted: true, Messages: []string{p.answers[text]}}, nil
}

func parse(t *testing.T, text string) *syntax.Node {
	t.Helper()
	tree, err := syntax.ParseFormula(text)
	if err != nil {
		t.Fatal(err)
	}
	return term.Normal(tree)
}

func TestFormula(t *testing.T) {
	aliases := lemma.Open(t.Context(), &lemma.Cache{}, printer{answers: map[string]string{"print module Short.": "module Short = G(B)."}}, nil)
	for _, c := range []struct {
		statement, target, want string
		library                 *lemma.Library
	}{
		{"forall s u, size (s ++ u)", "size (++ (rev a) [x])", "s=(rev a) u=[x]", nil},
		{"forall x, x + x", "a + b", "", nil},
		{"forall f x, g (f x)", "g (nth d s i)", "f=(nth d s) x=i", nil},
		{"forall p, exists x, p x", "exists y, even y", "p=even", nil},
		{"forall c, sum (fun i => c)", "sum (fun j => j + 1)", "", nil},
		{"forall x, size x", "size arg{1}", "x=arg{1}", nil},
		{"forall x, hoare [M.f : true ==> 0 < x]", "hoare [M.f : true ==> 0 < res]", "", nil},
		{"forall (O <: T), islossless A(O).run", "islossless A(W(B, C).Inner).run", "O=(<: W(B, C).Inner)", nil},
		{"forall (A <: T) (O <: U), islossless A(O).run", "islossless F(B, C).run", "A=(F(B)) O=C", nil},
		{"forall (A <: T) &m, Pr[G(A).main() @ &m : res]", "Pr[G(R(W(B).I)).main() @ &n : res]", "A=(<: R(W(B).I)) &m=&n", nil},
		{"forall (A <: T) &m, Pr[G(A).main() @ &m : res]", "Pr[H(B).main() @ &n : res]", "", aliases},
		{"forall (A <: T), islossless G(A).main", "islossless Short.main", "", nil},
		{"forall (A <: T), islossless G(A).main", "islossless Short.main", "A=B", aliases},
	} {
		signature := lemma.Printed("", parse(t, c.statement))
		b, _ := Matcher{Signature: signature, Library: c.library}.Formula(signature.Conclusion, parse(t, c.target), Bindings{})
		var got []string
		for _, p := range signature.Parameters {
			if module, ok := b.Module(p.Name); ok {
				got = append(got, p.Name+"="+module.Argument())
			} else if value := b.Value(p.Name); value != nil {
				got = append(got, p.Name+"="+value.Argument())
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s against %s: got %q, want %q", c.statement, c.target, got, c.want)
		}
	}
}
