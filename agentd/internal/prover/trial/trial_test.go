package trial

import (
	"testing"

	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func formula(t *testing.T, text string) *syntax.Node {
	t.Helper()
	tree, err := syntax.ParseFormula(text)
	if err != nil {
		t.Fatal(err)
	}
	return term.Normal(tree)
}

// world has the lists s and t, the boolean p, the abstract g, integers of any other one letter, and the operator total.
func world(t *testing.T) World {
	total, err := goal.ParseDeclaration(`op total (l : int list) : int = with l = "[]" => 0 with l = x :: r => x + total r.`)
	if err != nil {
		t.Fatal(err)
	}
	integer := syntax.New(syntax.TypeName, "int")
	return World{
		TypeOf: func(v *syntax.Node) *syntax.Node {
			switch name := variableOf(v).name; {
			case !v.Is(syntax.Name, syntax.Side) || len(name) != 1:
				return nil
			case name == "s" || name == "t":
				return syntax.New(syntax.TypeName, "list", integer)
			case name == "p":
				return syntax.New(syntax.TypeName, "bool")
			case name == "g":
				return syntax.New(syntax.TypeName, "group")
			}
			return integer
		},
		Define: func(symbol string) (*Operator, bool) {
			if symbol != "total" {
				return nil, false
			}
			return &Operator{total.Binders().Items(), term.Normal(total.Body())}, true
		},
	}
}

func TestRefutesOnlyWhatIsFalse(t *testing.T) {
	for _, c := range []struct {
		fact, claim string
		isFalse     bool
	}{
		{"0 < n", "x * x ^ n = x ^ n", true},
		{"0 < n", "x * x ^ (n - 1) = x ^ n", false},
		{"n = 1000", "n < 999", true},
		{"true", "a = a %/ b * b + a %% b /\\ (b <> 0 => 0 <= a %% b < `|b|)", false},
		{"true", "total (s ++ t) = total s + total t", false},
		{"true", "total (s ++ t) = total s", true},
		{"forall (j : int), 0 <= j < n => j < m", "0 < n => n <= m", false},
		{"true", "exists (k : int), k = n + 50", false},
		{`p \in {0,1} /\ n \in [1..6]`, "n < 5", true},
		{`n \in [1..6]`, "n < 7", false},
		{"true", "g + g = g", false},
		{"secret n", "n = 3", false},
		{"secret 1", "n = 3", true},
		{"true", "secret n /\\ n = 3", true},
	} {
		if got := world(t).Refutes([]*syntax.Node{formula(t, c.fact)}, formula(t, c.claim)); got != c.isFalse {
			t.Errorf("%s => %s: refuted is %t", c.fact, c.claim, got)
		}
	}
}

func TestObserveTellsInvariantsFromWishes(t *testing.T) {
	module, err := syntax.ParseSentence("module M = { proc f() = { r <- 0; while ((r + 1) * (r + 1) <= n) { r <- r + 1; } } }.")
	if err != nil {
		t.Fatal(err)
	}
	p := &flow.Program{Memory: "hr", IsVariable: func(name string) bool { return name != "k" }}
	for block := range module.All(syntax.Block) {
		seen := world(t).Observe([]*syntax.Node{p.Tag(formula(t, `n = k /\ 0 <= k`))}, p.Tag(block).Kids)
		for candidate, isFalse := range map[string]bool{"r * r <= k": false, "0 <= r": false, "k < (r + 1) * (r + 1)": true, "r = 0": true} {
			if got := seen.Refutes(p.Tag(formula(t, candidate))); got != isFalse {
				t.Errorf("%s: refuted is %t", candidate, got)
			}
		}
		break
	}
}
