package nav

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/compiler/internal/fixture"
	"ecls/compiler/internal/lint"
	"ecls/internal/ec/source"
)

func open(t testing.TB, text string) (View, *fixture.Project) {
	p := fixture.New(t, text)
	return View{p.Workspace, p.File, p.LoadPath}, p
}

func placeOf(l Location) string { return fixture.Place(l.Path, l.Source.Text, l.Span) }

func expectMarks(t *testing.T, text string, p *fixture.Project, got []string) {
	t.Helper()
	if diff := cmp.Diff(slices.Sorted(slices.Values(p.Marks)), slices.Sorted(slices.Values(got))); diff != "" {
		t.Errorf("%s\n%s", text, diff)
	}
}

func TestDefinition(t *testing.T) {
	for _, text := range []string{
		"require G. clone G as H rename \"inv\" as \"opp\". lemma l : true by apply H.op‸pK.\n-- G.eca --\naxiom «invK» : true.",
		"require G. clone G as «H». lemma l : true by apply ‸H.a.\n-- G.eca --\naxiom a : true.",
		"require G. clone G with op ze‸ro <- 0.\n-- G.eca --\nop «zero» : int.",
		"require G. clone G proof a. realize a‸ by done.\n-- G.eca --\naxiom «a» : true.",
		"require ‸G.\n-- G.ec --\n«»op x : int.",
		"axiom h : true. lemma l : true. move=> [_ «h»]. apply h‸. qed.",
		"axiom «h» : true. lemma l : true. + by move=> h. apply h‸. qed.",
		"op x : int. lemma l «x» : forall y, y = ‸x by done.",
		"op «x» : int. op y = (fun x => x) ‸x.",
		"op «(+)» : int. theory T. op «(+)» : bool. op z = 1 ‸+ 2. end T.",
		"op «len» s = with s = [] => 0 with s = _ :: t => l‸en t.",
		"type 'a «row» = [ Nil | Cons of 'a r‸ow ].",
		"type r = { «a» : int }. op f (a : r) = a.`‸a.",
		"module M = { var «n» : int proc f() = { n‸ <- 1; } }.",
		"module M = { var n : int proc f(«n» : int) = { var y; y <- n‸; } }.",
		"module type T = { proc «g»() : unit }. module F (O : T) = { proc f() = { O.‸g(); } }.",
		"module type T = { proc «g»() : unit }. lemma l (A <: T) : islossless A.‸g by done.",
		"module M = { proc f(x : int) = { } proc g(«x» : int) = { } }. equiv l : M.f ~ M.g : ‸x{2} = 0 ==> true by done.",
		"module M = { proc f() = { var «i»; } }. hoare l : M.f : true ==> true. proc; while (0 <= ‸i). qed.",
		"lemma l «&m» : x{‸m} = 0 by done.",
		"op «x» : int. op y = (‸x + \nlemma l : true by done.",
	} {
		v, p := open(t, text)
		var got []string
		for _, location := range v.Definition(p.Cursor) {
			got = append(got, placeOf(location))
		}
		expectMarks(t, text, p, got)
	}
}

func TestReferences(t *testing.T) {
	for _, text := range []string{
		"axiom «in‸vK» : true. (* invK *) lemma l : true by rewrite «invK».\n" +
			"-- A.ec --\nrequire Main. clone export Main as C rename \"inv\" as \"opp\". axiom invK : true. lemma l : true by apply invK.\n" +
			"-- B.ec --\nrequire import A. lemma l : true by smt(«oppK» Main.«invK»).",
		"module M = { proc f(«x» : int) = { «x» <- «‸x» + 1; } proc g(x : int) = { } }. hoare l : M.f : «x» = 0 ==> true by done.",
		"theory «T». op x : int. end «T‸». import «T». op y = «T».x + (x)%«T».",
		"type «t». op f (a b : «t‸») : «t».",
	} {
		v, p := open(t, text)
		references, err := v.References(t.Context(), p.Cursor)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, reference := range references {
			got = append(got, placeOf(reference.Location))
		}
		expectMarks(t, text, p, got)
	}
}

func TestRename(t *testing.T) {
	for _, c := range []struct{ text, name string }{
		{"axiom «o‸ld» : true. theory T. axiom old : true. end T.\n-- A.ec --\nrequire Main. clone Main as C proof «old» by done. lemma l : true by apply C.«old».", "new"},
		{"lemma l : true. move=> «h»; apply «‸h». qed. lemma k : true. move=> h. qed.", "hyp"},
		{"lemma l &«m‸» : Pr[M.f() @ &«m» : x{«m»}] = 0 by done.", "&n"},
		{"module «M» = { proc f() = { } }. module N = «‸M». hoare l : «M».f : true ==> true. inline «M».f. qed.", "Game"},
		{"module M = { proc f() = { var «y»; «y‸» <- 1; } proc g() = { var y; } }.", "z"},
	} {
		v, p := open(t, c.text)
		changes, err := v.Rename(t.Context(), p.Cursor, c.name)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		}
		var got []string
		for _, change := range changes {
			for _, edit := range change.Edits {
				if got = append(got, fixture.Place(change.Path, change.Source.Text, edit.Span)); edit.Text != strings.TrimPrefix(c.name, "&") {
					t.Errorf("%s: writes %q", c.text, edit.Text)
				}
			}
		}
		expectMarks(t, c.text, p, got)
	}
}

func TestRenameRefuses(t *testing.T) {
	for _, c := range []struct{ text, name, reason string }{
		{"require import Nat. lemma l : true by apply ad‸dC.", "b", "outside the workspace"},
		{"op a‸ : int.", "lemma", "keyword"},
		{"module M‸ = { }.", "m", "capital"},
		{"op a‸ : int.", "res", "keyword"},
		{"op a‸ : int.", "raise", "keyword"},
		{"axiom a‸ : true. hint rewrite db : a.", "A", "small letter in this `hint`"},
		{"subtype t = {x‸ : int | x = x}.", "X", "small letter"},
		{"module M = { proc f(x‸ : int) = { } }.", "arg", "arguments of a procedure"},
		{"lemma l &m‸ : true by done.", "&hr", "memory of a judgement"},
		{"type t‸ = [A]. axiom u_ind : true.", "u", "u_ind takes its name"},
		{"module M = { proc f() = { var i‸; } }. hoare l : M.f : true ==> true. proc; smt(); case (i_L). qed.", "j", "a tactic gives it"},
		{"module M = { proc f() = { var i‸; } }. hoare l : M.f : true ==> true. proc; inline *; while (0 <= j). qed.", "j", "could then mean"},
		{"axiom a‸ : true. axiom b : true.", "b", "already has"},
		{"require import Nat. axiom a‸ : true.", "addC", "already means"},
		{"op a‸ : int. op f b = a.", "b", "already in use"},
		{"theory T. axiom a‸ : true. end T.\n-- A.ec --\nrequire import Nat Main. import T. lemma l : true by apply addC.", "addC", "would hide"},
		{"op a‸ : int. theory T. op a : bool. op c = a. end T.", "b", "cannot tell"},
		{"axiom a‸ : true. lemma l : true. novel a. qed.", "b", "cannot tell"},
		{"lemma l : true. case=> [h‸ | h]. apply h. qed.", "k", "cannot tell"},
		{"type t‸ = [A]. lemma l : true by elim/t_ind.", "u", "t_ind takes its name"},
		{"theory T. axiom a‸ : true. end T. clone T as U rename \"b\" as \"c\".", "b", "by a pattern"},
		{"theory T‸. end T. theory V. clone T. end V.", "U", "takes the name"},
		{"theory A. op x‸ : int. end A. theory T. theory B. op x : int. end B. end T. clone T as U with theory B <- A.", "y", "by name"},
		{"module type T = { proc f() : unit }. module M = { proc f‸() = { } }.", "g", "module type T"},
		{"module M = { proc f() = { var i‸; } }. hoare l : M.f : true ==> true. proc; while (0 <= i). qed.", "j", "only the checker"},
	} {
		v, p := open(t, c.text)
		if changes, err := v.Rename(t.Context(), p.Cursor, c.name); changes != nil || err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: got %v, want a refusal with %q", c.text, err, c.reason)
		}
	}
}

func TestDescribe(t *testing.T) {
	for _, c := range []struct{ text, signature, doc, origin string }{
		{"require Nat. clone Nat as N. lemma l : true by apply N.ad‸dC.", "lemma addC (x y : int) : x + y = y + x", "Addition commutes.", "Main.N.addC, a clone of Nat.addC in Nat.ec, line 3."},
		{"lemma l : forall x, p x => q. proof. move=> x h. apply ‸h. qed.", "h : p x", "", "Introduced in Main.ec, line 1."},
		{"module ‸M = {\n var x : int\n proc f(y : int) : int = { return y; }\n}.", "module M = {\n  var x : int\n  proc f(y : int) : int\n}", "", "Main.M, in Main.ec, line 1."},
		{"lemma l : true by ref‸lexivity.", "reflexivity", "Closes x = x.", ""},
		{
			"section. declare axiom a : true. lemma l : true by admit. end section. print ‸l.", "lemma l : true", "",
			"Main.l, in Main.ec, line 1. Outside its section it first takes a. It is admitted, or its proof is not finished.",
		},
	} {
		v, p := open(t, c.text)
		got, _ := v.Describe(p.Cursor)
		if diff := cmp.Diff(Description{got.Span, c.signature, c.doc, c.origin}, got); diff != "" {
			t.Errorf("%s\n%s", c.text, diff)
		}
	}
}

func TestComplete(t *testing.T) {
	const prelude = "require import Nat. op adder : int. module M = { var v : int proc run() = { } }.\n"
	for _, c := range []struct{ text, first, has, lacks string }{
		{"lemma l : true. proof. rew‸", "rewrite", "rewrite -lemma", "addC"},
		{"lemma l : true. proof. split; [done | ‸]. qed.", "admit", "apply", "qed"},
		{"lemma l : true. proof. move=> add_h. apply add‸\nqed.", "add_h", "addC", "adder"},
		{"lemma l : true. proof. rewrite -(‸ x). qed.", "addC", "Order", "l"},
		{"lemma l : true by smt(le_r‸).", "Order.le_refl", "Order.le_refl", "addC"},
		{"lemma l : true. proof. apply Order.‸\nqed.", "le_refl", "le_refl", "addC"},
		{"lemma l (arg1 : int) : a‸", "arg1", "adder", "addC"},
		{"op x : i‸.", "int", "unit", "adder"},
		{"hoare l : M.‸", "v", "run", "adder"},
		{"module N = { proc f(p : int) = { var q; q <- ‸ } }.", "q", "p", "addC"},
		{"module N = { proc f() = { M.r‸ } }.", "run", "run", "v"},
		{"module N = { pr‸ }.", "proc", "proc", "pred"},
		{"require N‸", "Nat", "Nat", "Main"},
		{"from Ext require ‸.\n-- ext/Far.ec --\n", "Far", "import", "Nat"},
		{"lemma l : true by done. le‸", "lemma", "module", "left"},
		{"theory T. end ‸", "T", "section", "Nat"},
		{"(* add‸ *)", "", "", "addC"},
		{"require Nat.‸", "", "", "Order"},
		{"lemma l : true. proof. done.‸", "", "", "apply"},
		{"lemma l : true. proof. move=> ‸", "", "", "apply"},
	} {
		v, p := open(t, prelude+c.text)
		var labels []string
		for _, item := range v.Complete(p.Cursor).Items {
			labels = append(labels, item.Label)
		}
		if labels = append(labels, ""); labels[0] != c.first || !slices.Contains(labels, c.has) || slices.Contains(labels, c.lacks) {
			t.Errorf("%s: got %.12q", c.text, labels[:min(len(labels), 12)])
		}
	}
}

func TestSnippet(t *testing.T) {
	if got := snippetOf("while", "while{side} (invariant)"); got != `while{${1:side}\} (${2:invariant})` {
		t.Error(got)
	}
}

func TestSignatureHelp(t *testing.T) {
	const prelude = "op f : int -> bool -> int. module type T = { proc g(a : int, b : bool) : int }.\n" +
		"axiom ax (A <: T) x : p x => q x. lemma l (B <: T) : true. "
	for text, want := range map[string]string{
		"apply (ax ‸":                   "ax [(A <: T)] x (_ : p x) : q x",
		"apply (ax B (1 + 2) h‸). qed.": "ax (A <: T) x [(_ : p x)] : q x",
		"have := ax B ‸":                "ax (A <: T) [x] (_ : p x) : q x",
		"apply (ax B (f 1 ‸":            "f : int -> [bool] -> int",
		"have : Pr[B.g(1, ‸":            "g(a : int, [b : bool]) : int",
		"apply (ax B); ‸":               "",
	} {
		v, p := open(t, prelude+text)
		got := ""
		if help, ok := v.SignatureHelp(p.Cursor); ok {
			active := help.Parameters[help.Active]
			got = help.Label[:active.Start] + "[" + help.Label[active.Start:active.End] + "]" + help.Label[active.End:]
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

const sample = `require Nat.
require Nat.
(* two
   lines *)
theory T.
  type t = [ A | B ].
  section.
    module M = {
      proc f(x : int) = {
        x <- (‸x + 1) * 2;
      }
    }.
    lemma l : true.
    proof.
    apply Nat.addC.
    qed.
  end section.
end T.
`

func outline(symbols []Symbol) string {
	var names []string
	for _, symbol := range symbols {
		if names = append(names, symbol.Name); symbol.Children != nil {
			names[len(names)-1] += "(" + outline(symbol.Children) + ")"
		}
	}
	return strings.Join(names, " ")
}

func TestStructure(t *testing.T) {
	v, p := open(t, sample)
	src := p.File.Source
	if got := outline(v.Symbols()); got != "T(t(A B) section(M(f) l))" {
		t.Errorf("symbols: %s", got)
	}
	var folds, selections []string
	for _, fold := range v.Folds() {
		folds = append(folds, fmt.Sprint(src.Lines().Line(fold.Span.Start)+1, "-", src.Lines().Line(fold.Span.End)+1))
	}
	if got := strings.Join(folds, " "); got != "1-2 3-4 5-18 7-17 8-12 9-10 13-16 14-16" {
		t.Errorf("folds: %s", got)
	}
	for _, span := range v.Selections(p.Cursor)[:5] {
		selections = append(selections, src.Slice(span))
	}
	if diff := cmp.Diff([]string{"x", "x + 1", "(x + 1)", "(x + 1) * 2", "x <- (x + 1) * 2"}, selections); diff != "" {
		t.Error(diff)
	}
	if links := v.Links(); len(links) != 2 || !strings.HasSuffix(links[0].Path, "Nat.ec") {
		t.Errorf("links: %v", links)
	}
	if matches, _ := FindSymbols(t.Context(), p.Workspace, "m.f"); len(matches) != 1 || matches[0].Container != "Main.T.M" {
		t.Errorf("workspace symbols: %v", matches)
	}
}

func TestSemanticTokens(t *testing.T) {
	v, p := open(t, "require Nat. (* a\nb *) lemma l x : x = 1 by move=> last; apply (Nat.addC last nope).")
	type token struct {
		Text     string
		Category Category
	}
	var got []token
	for _, semantic := range v.SemanticTokens(source.Span{Start: 13, End: len(p.File.Source.Text)}) {
		got = append(got, token{p.File.Source.Slice(semantic.Span), semantic.Category})
	}
	want := []token{
		{"(* a", Comment}, {"b *)", Comment}, {"lemma", Keyword}, {"l", Lemma}, {"x", BoundVariable}, {"x", BoundVariable}, {"1", Number},
		{"by", Keyword}, {"move", Tactic}, {"last", Hypothesis}, {"apply", Tactic}, {"Nat", Theory}, {"addC", Lemma}, {"last", Hypothesis},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// FuzzQueries asks everything of any text: no query may panic or name a place outside it.
func FuzzQueries(f *testing.F) {
	f.Add(strings.ReplaceAll(sample, "‸", ""), uint(150))
	f.Add("require Nat. clone import Nat as N with op (+) <- f, theory Order <- Nat.Order rename \"a\" as \"b\" proof * by smt(a). realize x.", uint(40))
	f.Add("module type T (O : U) = { include V }. module N = M with { proc f [ 1 + { x <- 1; } ] }. subtype s = { x : int | p }.", uint(70))
	f.Add("lemma l &m (A <: T{-M}) : ={x}(M, N) => Pr[A.f() @ &m : res]. have [h _] := (a (: b)) => /v; inline*. qed.", uint(80))
	_, p := open(f, "")
	f.Fuzz(func(t *testing.T, text string, cursor uint) {
		v := View{p.Workspace, p.Workspace.Analyse(p.File.Path, source.New(text), p.LoadPath), p.LoadPath}
		offset := int(cursor % uint(len(text)+1))
		description, _ := v.Describe(offset)
		spans := append(v.Selections(offset), description.Span, v.Complete(offset).Span)
		for _, reference := range v.Highlights(offset) {
			spans = append(spans, reference.Span)
		}
		for _, symbol := range v.Symbols() {
			spans = append(spans, symbol.Span, symbol.NameSpan)
		}
		for _, span := range spans {
			_ = text[span.Start:span.End]
		}
		v.Definition(offset)
		v.SignatureHelp(offset)
		v.SemanticTokens(source.Span{End: len(text)})
		v.Folds()
		_, _ = v.Rename(t.Context(), offset, "fresh")
		lint.Check(v.Workspace, new(lint.Memo), v.File, v.LoadPath)
	})
}
