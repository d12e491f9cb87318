package index_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"ecls/compiler/internal/fixture"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

const ring = `
-- Ring.eca --
type t.
op zero : t.
axiom add0 : zero = zero.
axiom [explicit] rare : true.
lemma add0K : zero = zero by done.
theory Inner. axiom deep : true. end Inner.
export Inner.
module M = { proc f() = { } }.
lemma spec : hoare[M.f : true ==> zero = zero] by done.
`

func qualified(d *index.Decl) string {
	if d == nil {
		return ""
	}
	return d.Qualified()
}

func TestScoping(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       map[string]string
	}{
		{"order", "axiom a : true. lemma b : true. proof. ‸ qed. axiom c : true.", map[string]string{"a": "Main.a", "b": "", "c": ""}},
		{"abort", "lemma a : false. abort. fail axiom b : x. ‸", map[string]string{"a": "", "b": ""}},
		{"require", "require Nat. ‸", map[string]string{"addC": "", "Nat.addC": "Nat.addC", "Top.Nat.Order.le_refl": "Nat.Order.le_refl"}},
		{"latest wins", "axiom addC : true. require import Nat. ‸", map[string]string{"addC": "Nat.addC", "Self.addC": "Main.addC", "Top.addC": "Main.addC"}},
		{"import ends with its theory", "theory T. require import Nat. end T. import T. ‸", map[string]string{"addC": "", "Nat.addC": "Nat.addC"}},
		{
			"export and indirect require", "require import A. ‸\n-- A.ec --\nrequire export Nat. import Order.",
			map[string]string{"addC": "Nat.addC", "A.addC": "", "le_refl": "", "Order.le_refl": "Nat.Order.le_refl"},
		},
		{"in a section", "section. local lemma a : true by done. declare axiom b : true. ‸ end section.", map[string]string{"a": "Main.a", "b": "Main.b"}},
		{
			"after a section", "require Nat. section. import Nat. local lemma a : true by done. lemma b : true by done. end section. ‸",
			map[string]string{"a": "", "b": "Main.b", "addC": ""},
		},
		{
			"clone", `require Ring. clone import Ring as R with type t <- int, op zero = 0 rename [lemma] "add(.)" as "plus$1". ‸` + ring,
			map[string]string{"plus0K": "Main.R.plus0K", "add0": "", "deep": "Main.R.Inner.deep", "t": "", "zero": "Main.R.zero"},
		},
		{"clone include", "require Ring. theory T. clone include Ring. end T. ‸" + ring, map[string]string{"T.add0": "Main.T.add0", "add0": ""}},
		{"realize", "require Ring. clone Ring as R proof Inner.deep. realize Inner.deep. ‸ qed." + ring, map[string]string{"add0K": "Main.R.add0K"}},
		{"aliases", "require [Nat as N]. theory O = N.Order. ‸", map[string]string{"N.addC": "Nat.addC", "Nat.addC": "", "O.le_refl": "Nat.Order.le_refl"}},
		{"namespace", "from Ext require import A. ‸\n-- ext/A.ec --\nrequire export B.\n-- ext/B.ec --\naxiom b : true.", map[string]string{"b": "B.b"}},
		{
			"an abstract theory hides no qualifier", "require import A. ‸\n-- A.ec --\nabstract theory A. end A. axiom a : true.",
			map[string]string{"A.a": "A.a", "A": "A.A"},
		},
		{
			"derived names", "type t = [ C of int ]. type r = { fld : int }. op [lossless] d : t. inductive p = | Intro. ‸",
			map[string]string{"t_ind": "Main.t_ind", "get_as_C": "Main.get_as_C", "mk_r": "Main.mk_r", "d_ll": "Main.d_ll", "Intro": "Main.Intro"},
		},
		{
			"modules", "module M = { var x : int proc f() = { } proc g() = { } }. module N = { include var M [-g] }. module K = N. import var M. ‸",
			map[string]string{"K.f": "Main.M.f", "N.x": "Main.M.x", "N.g": "", "x": "Main.M.x", "f": ""},
		},
		{"cycle", "require import A. ‸\n-- A.ec --\nrequire Main. axiom a : true.", map[string]string{"a": "A.a"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := fixture.New(t, c.text)
			scope := p.File.Scope(p.Cursor)
			for name, want := range c.want {
				if got := qualified(scope.Lookup(index.AnyKind, name)); got != want {
					t.Errorf("%s is %q, want %q", name, got, want)
				}
			}
			for _, visible := range scope.Visible(index.Lemma) {
				if _, named := scope.NameOf(visible.Decl); !named || scope.Lookup(index.Lemma, visible.Name) != visible.Decl {
					t.Errorf("%s does not reach %s", visible.Name, visible.Decl.Qualified())
				}
			}
		})
	}
}

func TestSignatureOutsideItsSection(t *testing.T) {
	p := fixture.New(t, `module type T = { proc f() : unit }.
		section. declare module A <: T. declare module B <: T {-A}. declare module Unused <: T.
		declare axiom ll : islossless A.f.
		lemma l &m (x : 'a) : p x => forall y, Pr[B.f() @ &m : res] = size y by done. ‸
		end section.`)
	describe := func(offset int) string {
		scope := p.File.Scope(offset)
		s := scope.Signature(scope.Lookup(index.Lemma, "l"))
		return fmt.Sprint(s.TypeVariables, s.Parameters, s.Procedures(), s.Heads())
	}
	if got, want := describe(p.Cursor), "['a] [&m (x : 'a) p x y] [B.f] [= Pr size]"; got != want {
		t.Errorf("inside: got %s, want %s", got, want)
	}
	if got, want := describe(len(p.File.Source.Text)), "['a] [(A <: T) (B <: T{-A}) islossless A.f &m (x : 'a) p x y] [B.f] [= Pr size]"; got != want {
		t.Errorf("outside: got %s, want %s", got, want)
	}
}

func TestNamesOfAClonedLemmaFollowTheClone(t *testing.T) {
	p := fixture.New(t, "require Ring. op z : int. clone Ring as R with op zero <- z. theory T. clone R as S. end T. ‸"+ring)
	spec := p.File.Scope(p.Cursor).Lookup(index.Lemma, "T.S.spec")
	path, _ := syntax.ParsePath("M.f")
	got := []string{qualified(spec.ResolvePath(path)), qualified(spec.Resolve(index.Operator, "zero")), qualified(spec.Origin())}
	if diff := cmp.Diff([]string{"Main.T.S.M.f", "Main.z", "Ring.spec"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAssumptions(t *testing.T) {
	p := fixture.New(t, `require Ring Other.
		clone Ring as Open.
		clone Ring as Proved proof * by done.
		clone Ring as Cheat proof add0 by admit, rare, Inner.deep. realize rare by done. realize Inner.deep. admitted.
		section. declare axiom premise : true. local lemma helper : false by admit. end section.
		lemma dropped : false. admit. abort.
		lemma here : true. ‸ qed.
		axiom later : false.
-- Other.ec --
op n : { int | true } as n_ok. lemma skipped : false. admitted.`+ring)
	var got []string
	for _, d := range p.File.Scope(p.Cursor).Assumptions() {
		got = append(got, fmt.Sprint(d.Qualified(), " ", []string{"", "axiom", "obligation", "admitted"}[d.Trust]))
	}
	want := []string{
		"Other.n_ok axiom", "Other.skipped admitted", "Main.Open.add0 obligation", "Main.Open.rare obligation", "Main.Open.Inner.deep obligation",
		"Main.Proved.rare obligation", "Main.Cheat.add0 admitted", "Main.Cheat.Inner.deep admitted", "Main.helper admitted",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestChangesAreNoticed(t *testing.T) {
	p := fixture.New(t, "require import Nat A.\n-- A.ec --\nrequire export B.\n-- B.ec --\naxiom one : true.")
	nat := p.File.Requires[0].File
	expect := func(step, name string, known bool) {
		t.Helper()
		file := p.Load("Main.ec")
		if got := file.Scope(len(file.Source.Text)).Lookup(index.Lemma, name) != nil; got != known {
			t.Errorf("after %s, %s is known: %v", step, name, got)
		}
		if file.Requires[0].File != nat {
			t.Errorf("after %s, an unchanged theory was indexed again", step)
		}
	}
	path := filepath.Join(p.Dir, "B.ec")
	p.Write(t, "B.ec", "axiom two : true.\n")
	expect("a save two levels down", "two", true)
	p.Workspace.SetBuffer(path, source.New("axiom three : true."))
	expect("an unsaved edit", "three", true)
	p.Workspace.SetBuffer(path, nil)
	expect("closing the buffer", "three", false)
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	expect("a deletion", "two", false)
	p.Write(t, "B.ec", "axiom four : true.")
	expect("a new file", "four", true)
}

func TestBufferThroughALink(t *testing.T) {
	p := fixture.New(t, "require A.\n-- A.ec --\n")
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(p.Dir, link); err != nil {
		t.Fatal(err)
	}
	path, src := filepath.Join(link, "A.ec"), source.New("op x : int.")
	p.Workspace.SetBuffer(path, src)
	if required := p.Load("Main.ec").Requires[0].File; required.Source != src || required.Path != path {
		t.Errorf("got %s with %q", required.Path, required.Source.Text)
	}
	if paths := p.Workspace.Paths(); len(paths) != 2 || !slices.Contains(paths, path) {
		t.Errorf("got %q", paths)
	}
}

func TestDoublingClonesEnd(t *testing.T) {
	var text strings.Builder
	text.WriteString("theory T0. op x : int. end T0.\n")
	for i := range 40 {
		fmt.Fprintf(&text, "theory T%d. clone T%d as A. clone T%[2]d as B. end T%[1]d.\n", i+1, i)
	}
	if p := fixture.New(t, text.String()+"‸"); p.File.Scope(p.Cursor).Complete() {
		t.Error("the index claims to hold 2^40 declarations")
	}
}

func TestDoc(t *testing.T) {
	p := fixture.New(t, `(*^ The file. ^*)
op bare : int. (* about bare *)
op next : int.
(* ------ *)
op ruled : int.
(* far *)

op apart : int.
(* Two
 * lines. *)
op plain : int.
module M = {
  (*& Documented. &*)

  proc f() = { }
}.`)
	var got []string
	for _, d := range slices.Concat([]*index.Decl{p.File.Theory}, p.File.Decls()) {
		got = append(got, d.Doc())
	}
	if diff := cmp.Diff([]string{"The file.", "", "", "", "", "Two\nlines.", "", "Documented."}, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnAnalysisIsSharedUntilARequiredFileChanges(t *testing.T) {
	p := fixture.New(t, "require import A.\n-- A.ec --\naxiom one : true.")
	for _, dir := range p.LoadPath.Dirs {
		_ = os.Chtimes(dir.Path, time.Time{}, time.Now().Add(-time.Hour)) // A folder that has just changed is always read again.
	}
	analyse := func() *index.File { return p.Workspace.Analyse(p.File.Path, p.File.Source, p.LoadPath) }
	if first := analyse(); first != analyse() {
		t.Error("the same version was indexed twice")
	}
	p.Workspace.SetBuffer(filepath.Join(p.Dir, "A.ec"), source.New("axiom two : true."))
	if analyse().Scope(len(p.File.Source.Text)).Lookup(index.Lemma, "two") == nil {
		t.Error("an edit to a required file went unseen")
	}
}
