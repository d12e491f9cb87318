package lint

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/fixture"
	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

func check(p *fixture.Project) []diag.Diagnostic {
	return Check(p.Workspace, new(Memo), p.File, p.LoadPath)
}

func TestFindings(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"lemma a : true. proof. «(*» (* *) qed.", "error syntax"},
		{`section. op s = «"»abc.`, "error syntax"},
		{"lemma a : true. proof. split. + «qed».", "error unfinished-proof"},
		{"lemma «a» : true. proof. trivial. lemma b : true by done.", "error unfinished-proof"},
		{"«theory T.» op x : int.", "warning unclosed-block"},
		{"theory T. «section.» end T.", "error unclosed-block"},
		{"require Nat «Nope». from Ext require «Nat». lemma a : true by apply gone.", "error unknown-theory, error unknown-theory"},
		{"lemma a : true by «admit». lemma b : true. «admitted.» lemma c : true. admit. abort.", "warning admitted, warning admitted"},
		{"lemma a : true. move=> x; apply «T.gone». smt(«lost»). rewrite «a» «b». qed.", "error unknown-name, error unknown-name, error unknown-name, warning unknown-name"},
		{"section. local lemma a : true by done. end section. lemma b : true by exact «a».", "error unknown-name"},
		{"op x = " + strings.Repeat("(", syntax.MaxDepth) + "«1».", "error nesting-limit"},
		{strings.Repeat("theory T. ", 100) + "«section.» lemma a : true by done. lemma b : true by exact a.", "error nesting-limit"},

		{"lemma a : true. try apply gone. rewrite ?gone // gone. auto; apply gone. fail apply gone. qed.", ""},
		{"lemma a : true. move=> h; progress. apply h. apply H0. suff k : true by apply k. qed.", ""},
		{"lemma a : true. novel h. apply h. qed.", ""},
		{"novel declaration. lemma a : true by apply made_by_it.", ""},
		{"hint rewrite base : . type t = [A]. lemma a : true. rewrite base. elim/t_ind. qed.", ""},
		{"fail require import Nope.", ""},
		{"exit. theory T. require Nope. lemma a : true.", ""},
	} {
		p := fixture.New(t, c.text)
		var kinds, places []string
		for _, d := range check(p) {
			kinds = append(kinds, fmt.Sprint(d.Severity, " ", d.Code))
			places = append(places, fixture.Place(p.File.Path, p.File.Source.Text, d.Span))
		}
		if got := strings.Join(kinds, ", "); got != c.want || !cmp.Equal(places, p.Marks) {
			t.Errorf("%.100s\n got %s at %q", c.text, got, places)
		}
	}
}

func TestNothingIsUnknownWithoutTheLibrary(t *testing.T) {
	p := fixture.New(t, "lemma a : true by apply andP. require List.")
	p.LoadPath = loadpath.Path{Dirs: p.LoadPath.Dirs[:1]}
	if p.File = p.Load("Main.ec"); len(check(p)) > 0 {
		t.Errorf("got %v", check(p))
	}
}

func TestFixes(t *testing.T) {
	const other = "\n-- ext/Far.ec --\naxiom far : true."
	for before, after := range map[string]string{
		"lemma a : true by apply addC.":                          "require import Nat.\nlemma a : true by apply addC.",
		"lemma a : true by apply Nat.addC.":                      "require Nat.\nlemma a : true by apply Nat.addC.",
		"lemma a : true by apply le_refl.":                       "require import Nat.\nlemma a : true by apply Order.le_refl.",
		"require import Nat. lemma a : true by apply le_refl.":   "require import Nat. lemma a : true by apply Order.le_refl.",
		"require Nat.\nop x : int. lemma a : true by apply far.": "require Nat.\nfrom Ext require import Far.\nop x : int. lemma a : true by apply far.",
		"section S.\n  op x : int.":                              "section S.\n  op x : int.\nend section S.",
	} {
		p := fixture.New(t, before+other)
		fixed := p.File.Source.Apply(check(p)[0].Fixes[0].Edits...)
		p.Workspace.SetBuffer(p.File.Path, fixed)
		if p.File = p.Load("Main.ec"); fixed.Text != after+"\n" || len(check(p)) > 0 {
			t.Errorf("%q becomes %q, with %v", before, fixed.Text, check(p))
		}
	}
}

func TestMemoFollowsDeclarations(t *testing.T) {
	const proof = " lemma b : true by apply a."
	p, memo := fixture.New(t, "\n-- A.ec --\naxiom a : true."), new(Memo)
	count := func(text string) int {
		return len(Check(p.Workspace, memo, p.Workspace.Analyse(p.File.Path, source.New(text), p.LoadPath), p.LoadPath))
	}
	got := []int{count("lemma a : true. qed." + proof), count("lemma a : true. abort." + proof), count("require import A." + proof)}
	p.Write(t, "A.ec", "axiom c : true.")
	got = append(got, count("require import A."+proof), count("require import A."+proof))
	if diff := cmp.Diff([]int{0, 1, 0, 1, 1}, got); diff != "" {
		t.Error(diff)
	}
}

func TestEachProofLooksOnlyWhereSomethingMayHaveChanged(t *testing.T) {
	p, memo := fixture.New(t, ""), new(Memo)
	visited := func(text string) (names string) {
		memo.EachProof(p.Workspace.Analyse(p.File.Path, source.New(text), p.LoadPath), func(proof *source.Proof) []diag.Diagnostic {
			if names += proof.Name; proof.Admits() {
				return []diag.Diagnostic{{}}
			}
			return nil
		})
		return names
	}
	got := []string{
		visited("lemma a : true. done. qed. lemma b : true. admitted. lemma c : true. done. qed."),
		visited("lemma a : true. trivial. qed. lemma b : true. admitted. lemma c : true. done. qed."),
		visited("lemma a : true. trivial. qed. op x : int. lemma b : true. admitted. lemma c : true. done. qed."),
	}
	if diff := cmp.Diff([]string{"abc", "ab", "bc"}, got); diff != "" {
		t.Error(diff)
	}
}
