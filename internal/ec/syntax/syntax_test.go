package syntax

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"ecls/internal/ec/source"
)

// bracketed prints a formula with every operation in brackets.
func bracketed(n *Node) string {
	return Rewrite(n, func(n *Node) *Node {
		if n.Is(Infix, Prefix, Chain, If, Forall, Fun, Let) {
			return New(Word, "⟨"+n.String()+"⟩")
		}
		return n
	}).String()
}

func TestPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		`a => b => c`:              `⟨a => ⟨b => c⟩⟩`,
		`a /\ b \/ c <=> d`:        `⟨⟨⟨a /\ b⟩ \/ c⟩ <=> d⟩`,
		`!a = b /\ c`:              `⟨⟨! ⟨a = b⟩⟩ /\ c⟩`,
		`- a * b + c`:              `⟨⟨- ⟨a * b⟩⟩ + c⟩`,
		`a - b - c`:                `⟨⟨a - b⟩ - c⟩`,
		`x :: y :: s ++ t`:         `⟨⟨x :: ⟨y :: s⟩⟩ ++ t⟩`,
		`0 <= i < n + 1`:           `⟨0 <= i < ⟨n + 1⟩⟩`,
		`x %/ 2 ^ k \in s = b`:     `⟨⟨⟨x %/ ⟨2 ^ k⟩⟩ \in s⟩ = b⟩`,
		"a `<<` b + c `&` d":       "⟨a `<<` ⟨b + ⟨c `&` d⟩⟩⟩",
		`p /\ forall x, q x \/ r`:  `⟨p /\ ⟨forall x, ⟨q x \/ r⟩⟩⟩`,
		`x = b ? y : z`:            `⟨x = ⟨if b then y else z⟩⟩`,
		`f m.[k]{1} x%r`:           `f m.[k]{1} x%r`,
		`size (++ (f s) t)`:        `size ⟨f s ++ t⟩`,
		`fun x y : int => x + y`:   `⟨fun (x : int) (y : int) => ⟨x + y⟩⟩`,
		`let (a, _) = p in a && b`: `⟨let (a, _) = p in ⟨a && b⟩⟩`,
	} {
		if n, err := ParseFormula(text); err != nil || bracketed(n) != want {
			t.Errorf("%s parses as %s (%v), want %s", text, bracketed(n), err, want)
		}
	}
}

var printable = []string{
	`(a => b) => c`, `(a < b) < (c = d)`, `f (g x) (- 1)`, `(f x).[k <- v]`, "p.`1.`name", "`| x - y |", `[1; 2]`, `[0 .. n]`,
	`{| r with a = 1; b = 2 |}`, `Int.( * ) Int.([-]) witness<:int list>`, `(x :~ (int -> bool) * ('a, 'b) fmap)`,
	`match o with | None => 0 | Some x => x | y :: _ => y end`, `={x, glob A} /\ (glob A(O)){1} = g{!hr}`,
	`forall (A <: Adv{-M, +N.x}) &m, Pr[G(A, B(C)).main(1, x) @ &m : res] <= 1%r`,
	`equiv[M.f ~ N.f : ={arg} ==> ={res}] /\ islossless M.f`, `(phoare[M.f : true ==> res] >= (1%r / 2%r)) /\ p`,
	`hoare[M.f {&m} : p ==> q | oops => r]`, `eager[O.s();, M.f ~ N.f, O.s(); : p ==> q]`,
}

func TestFormulasPrintAsWritten(t *testing.T) {
	for _, text := range printable {
		if n, err := ParseFormula(text); err != nil || n.String() != text {
			t.Errorf("%s prints as %s (%v)", text, n, err)
		}
	}
}

func TestStatements(t *testing.T) {
	const text = `var i, j : int <- 0; (a, M.b) <@ A(O).f(i); m.[k] <$ d; g(); if (b) i <- 1; elif (c) { } else { j <- 2; }
		while (i < 3) { i <- i + 1; } if (o is Some x) { raise e; } return i`
	const want = `var i, j : int <- 0; (a, M.b) <@ A(O).f(i); m.[k] <$ d; g(); if (b) { i <- 1; } else { if (c) {  } else { j <- 2; } } ` +
		`while (i < 3) { i <- i + 1; } match o with | Some x => { raise (e); } end; return i;`
	if n, err := ParseStatements(text); err != nil || n.String() != want {
		t.Errorf("got %s (%v)", n, err)
	}
}

func labels(n *Node, kinds ...Kind) string {
	var texts []string
	for n := range n.All(kinds...) {
		texts = append(texts, n.Text)
	}
	return strings.Join(texts, " ")
}

func TestTactics(t *testing.T) {
	for _, c := range []struct{ text, tactics, lemmas, binders string }{
		{`+ by move=> x [h | /view ->] {k} &m; apply (L.a x _).`, "by move apply", "view L.a", "x h &m"},
		{`rewrite -!a {2}b /f 2:(c x) [g _]d &(e) (l, -r) // in h.`, "rewrite", "a b c d e l r h", ""},
		{`split; [exact/a/b | | smt(c @T -d)]; first last.`, "split exact smt first", "a b c d", ""},
		{`have [p q] := a x; 1, 3..4: by done || trivial.`, "have : by done trivial", "a", "p q"},
		{`wlog: n / (0 <= n) => [w | g]; do 2! (elim/ind: n => // k).`, "wlog do ( elim", "ind", "w g k"},
		{`call{1} (_ : bad, ={x}); conseq (: p ==> q) spec => />.`, "call conseq", "spec", ""},
		{`rcondt{2} ^if; kill ^x<@{-1}; swap{1} [1..2] 3, 4 -1; inline M(A).f *.`, "rcondt kill swap inline", "", ""},
		{`transitivity{1} { x <$ d; } (={y} ==> ={x}) (true ==> ={x}) => //.`, "transitivity", "", ""},
		{`fel 1 C.c (fun i => e) q C.bad [O.f : (C.c < q); O.g : false] => h.`, "fel", "", "i h"},
	} {
		n, err := ParseSentence(c.text)
		got := []string{labels(n, Tactic, Tactical), labels(n, LemmaName), labels(n, Binder, MemoryBinder)}
		if want := []string{c.tactics, c.lemmas, c.binders}; err != nil || !slices.Equal(got, want) {
			t.Errorf("%s\n got %q (%v)\nwant %q", c.text, got, err, want)
		}
	}
}

var declarations = map[string]Kind{
	`local lemma l ['a] (x : 'a) &m : p by done.`:                                      Lemma,
	`phoare l n : [M.f : p ==> q] = 1%r.`:                                              Lemma,
	`op [lossless] d, e : int distr.`:                                                  Operator,
	`op f (s : 'a list) = with s = [] => 0 with s = _ :: t => f t axiomatized by fE.`:  Operator,
	`const n : { int | 0 < n } as n_pos.`:                                              Operator,
	`inductive even (n : int) = | Zero of (n = 0) | Next k of (even k) & (n = k + 2).`: Operator,
	`notation \sum #<i : int> (f : i ==> int) = big f.`:                                Operator,
	`abbrev [-printing] (\in) x s = mem s x.`:                                          Operator,
	`proc op g = M.f.`:                           Operator,
	`exception oops of int.`:                     Operator,
	`type ('a, 'b) t = [ A | (::) of 'a & 'b ].`: TypeDecl,
	`subtype pos as P = { x : int | 0 < x } rename "of_int", "to_int".`:                  Subtype,
	`module (F (A : T) : U) (B : V) = { include var A [-f] proc g = B.g module N = A }.`: Module,
	`module N = M with { var c : int proc f [ 1 + { c <- 0; } ^if ~ (!b) ] res ~ (0) }.`: Module,
	`declare module A <: T { -M }.`:                                       Module,
	`module type T (O : U) = { include V proc f(_ : int) : bool {O.g} }.`: ModuleType,
	`from Ext require import A [B as C].`:                                 Require,
	`clone [abstract] import A.B as C with type 'a t <- 'a list, op (+) x = x, theory T <= U rename [op] "a" as "b" proof ax by smt(), * [-slow].`: Clone,
	`instance ring with int op rzero = zero proof addr0 by done.`:                                                                                  Instance,
	`hint rewrite base : a b.`: Hint,
	`realize T.ax by done.`:    Realize,
	`abstract theory T.`:       Theory,
	`end section S.`:           EndSection,
}

func TestDeclarations(t *testing.T) {
	for text, kind := range declarations {
		if n, err := ParseSentence(text); err != nil || n.Kind != kind {
			t.Errorf("%s has kind %d (%v), want %d", text, n.Kind, err, kind)
		}
	}
}

func TestRecovery(t *testing.T) {
	for _, c := range []struct{ text, binders string }{
		{"op f x =\nlemma l y : true.", "f x l y"},
		{"module M = { proc f() = { x <- ; var a; } proc g() = { if (b { var c; } proc h() = { } }.", "M f a g c h"},
		{"novel_tactic (x; y) => h; move=> k.", "h k"},
	} {
		if n, err := ParseSentence(c.text); err == nil || labels(n, Binder) != c.binders {
			t.Errorf("%s binds %q (%v), want %q and an error", c.text, labels(n, Binder), err, c.binders)
		}
	}
}

func TestOutlineSkipsBodies(t *testing.T) {
	const body = `{ x <- {| a = "}" |}; (* } proc *) if (b) { y <$ {0,1}; } }`
	text := "local module M = { proc f() = " + body + " proc g() = { if (b) {\n proc h() = { } }."
	n, _ := Outline(text)
	if first := n.Kid(3).Kid(0).Kid(3); !first.Is(Skipped) || text[first.Start:first.End] != body || labels(n, Binder) != "M f g h" {
		t.Errorf("got %q and the names %s", text[first.Start:first.End], labels(n, Binder))
	}
}

func TestSubstitute(t *testing.T) {
	values := map[string]*Node{}
	for name, text := range map[string]string{"x": "y + 1", "A": "F(B)", "&m": "&1"} {
		values[name], _ = ParseFormula(text)
	}
	for text, want := range map[string]string{
		`f x /\ (forall x, p x)`:          `f (y + 1) /\ (forall x, p x)`,
		`forall y, x < y`:                 `forall y', y + 1 < y'`,
		"r.`x = {| x = x |}":              "r.`x = {| x = y + 1 |}",
		`Pr[G(A(O)).f() @ &m : z{m} = 0]`: `Pr[G(F(B, O)).f() @ &1 : z{1} = 0]`,
	} {
		n, _ := ParseFormula(text)
		if got := Substitute(n, values).String(); got != want || n.String() != text {
			t.Errorf("%s becomes %s, want %s; the original is now %s", text, got, want, n)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	for _, c := range [][2]string{
		{"op x = ", "("}, {"op x = ", "a + "}, {"op x = ", "a => "}, {"op x = ", "!"}, {"op x = ", "{| "}, {"op x = a", "{1}"},
		{"op x = match a with ", "("}, {"type t = ", "("}, {"type t = a", " list"}, {"module M = ", "F("},
		{"", "module M = { "}, {"module M = { proc f() = ", "{ while (b) "}, {"module M = { proc f() = { if (b) {} ", "elif (b) {} "},
		{"", "by "}, {"", "("}, {"", "idtac; ["}, {"", "idtac; expect 1 ("}, {"apply ", "("}, {"apply (a ", "(: a "}, {"seq 1 : ", "(["},
	} {
		_, err := ParseSentence(c[0] + strings.Repeat(c[1], 2*MaxDepth) + " x.")
		if failure, ok := errors.AsType[*Error](err); !ok || !failure.TooDeep {
			t.Errorf("%s%s…: got %v", c[0], c[1], err)
		}
	}
	if _, err := ParseFormula("[" + strings.Repeat("1; ", 2*MaxDepth) + "1]"); err != nil {
		t.Errorf("a long list is not deep: %v", err)
	}
}

// FuzzParse checks that any text gives a tree within its bounds, and that the tree prints.
func FuzzParse(f *testing.F) {
	for text := range declarations {
		f.Add(text)
	}
	for _, text := range printable {
		f.Add(text)
	}
	sample, err := os.ReadFile("../../../testdata/Twin.ec")
	if err != nil {
		f.Fatal(err)
	}
	for _, sentence := range source.New(string(sample)).Sentences {
		f.Add(string(sample[sentence.Start:sentence.End]))
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range []func(string) (*Node, error){ParseSentence, Outline, ParseFormula, ParseType, ParseStatements, ParseBinders, ParsePath} {
			tree, _ := parse(text)
			_ = tree.String()
			Walk(tree, func(n *Node) bool {
				if n.Start < 0 || n.Start > n.End || n.End > len(text) {
					t.Fatalf("a node of kind %d spans %v", n.Kind, n.Span)
				}
				return true
			})
		}
	})
}
