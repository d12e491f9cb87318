package flow

import (
	"slices"
	"strings"
	"testing"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// program takes a name of one letter, or a qualified one, for a program variable.
func program(t *testing.T, memory, body string) *Program {
	t.Helper()
	module, err := syntax.ParseSentence("module M = { proc f() = { " + body + " } }.")
	if err != nil {
		t.Fatal(err)
	}
	p := &Program{Memory: memory, IsVariable: func(name string) bool { return len(name) == 1 || strings.Contains(name, ".") }}
	for block := range module.All(syntax.Block) {
		p.Body = block.Kids
		break
	}
	return p
}

func formula(t *testing.T, text string) *syntax.Node {
	t.Helper()
	tree, err := syntax.ParseFormula(text)
	if err != nil {
		t.Fatal(err)
	}
	return term.Normal(tree)
}

func TestInvariants(t *testing.T) {
	for _, c := range []struct{ body, pre, post, want string }{
		{"r <- 1; i <- 0; while (i < n) { r <- r * x; i <- i + 1; }", `x = x0 /\ n = n0`, "r = x0 ^ n0", "r = x0 ^ i"},
		{"s <- 0; i <- 1; while (i <= n) { s <- s + i; i <- i + 1; }", "n = n0", "s = tri n0", "s = tri (i - 1)"},
		{"r <- 1; while (0 < n) { r <- r * n; n <- n - 1; }", "n = n0", "r = fact n0", "r * fact n = fact n0"},
		{"r <- 0; i <- 0; while (i < size s) { r <- r + nth 0 s i; i <- i + 1; }", "s = s0", "r = sum s0", "r = sum (take i s)"},
		{"r <- []; while (s <> []) { r <- head 0 s :: r; s <- behead s; }", "s = s0", "r = rev s0", "rev s ++ r = rev s0"},
	} {
		p := program(t, "hr", c.body)
		guesses := Invariants(p, term.Claims(p.Tag(formula(t, c.pre))), term.Claims(p.Tag(formula(t, c.post))))
		if got := Write(guesses[0]); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s: the first guess is %s, and should end in %s", c.body, got, c.want)
		}
	}
}

func TestVariants(t *testing.T) {
	for guard, want := range map[string]string{"i < n": "n - i", "i <= size s": "size s + 1 - i", "s <> []": "size s", "0 < n": "n"} {
		if got := Write(Variants(program(t, "hr", "while ("+guard+") { i <- i + 1; }"))); got != want {
			t.Errorf("%s: got %s, want %s", guard, got, want)
		}
	}
}

func TestLockstepFollowsValuesAndNotNames(t *testing.T) {
	left := program(t, "1", "q <- p; k <- L.key; i <- 1; c <- []; while (i <= size q) { c <- enc k i :: c; i <- i + 1; }")
	right := program(t, "2", "j <- 0; d <- []; while (j < size p) { d <- enc R.key (j + 1) :: d; j <- j + 1; }")
	pre := term.Claims(formula(t, `={p} /\ L.key{1} = R.key{2}`))
	got := strings.Split(Write(Lockstep(left, right, pre, term.Claims(formula(t, "c{1} = d{2}")))[0]), ` /\ `)
	slices.Sort(got)
	if want := []string{"c{1} = d{2}", "i{1} = j{2} + 1", "k{1} = R.key{2}", "q{1} = p{2}"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAlignment(t *testing.T) {
	left := program(t, "1", "b <@ A.run(); y <$ dexp;")
	right := program(t, "2", "u <$ dexp; v <$ dexp; w <- gen ^ u; b <@ A.run();")
	partners, needed := Partners(left, right, formula(t, "gen ^ y{1} = w{2}"))
	if !needed || !slices.Equal(partners, []int{0, 1}) {
		t.Fatalf("partners %v, needed %v", partners, needed)
	}
	if got, want := right.Sink(0), "swap{2} 3 1; swap{2} 1 2"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := program(t, "2", "u <$ dexp; b <@ A.run(u);").Sink(0); got != "" {
		t.Errorf("a sample sinks below its use: %s", got)
	}
	if got, want := left.Hoist(), "swap{1} 2 -1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBijections(t *testing.T) {
	left, right := program(t, "1", "k <$ dkey;"), program(t, "2", "c <$ dkey;")
	found := Bijections(left, right, formula(t, "(m{1} + k{1}, true) = (c{2}, true)"))
	if len(found) == 0 || found[0].To.String() != "fun z => m{1} + z" || found[0].From.String() != "fun z => z - m{1}" {
		t.Errorf("got %v", found)
	}
	if found := Bijections(left, right, formula(t, `k{1} = c{2} /\ k{1} * 2 = c{2}`)); len(found) > 0 {
		t.Errorf("the goal asks for the identity, but got %v", found)
	}
}
