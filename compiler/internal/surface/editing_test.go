package surface_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/compiler"
	"ecls/internal/ectest"
)

func TestEditing(t *testing.T) {
	twin := open(t, ectest.EasyCrypt(t), "Twin.ec")
	for _, c := range []struct {
		name string
		test func(development)
	}{{"hovers", hovers}, {"hints", hints}, {"actions", actions}, {"lowerings", lowerings}} {
		t.Run(c.name, func(t *testing.T) { c.test(twin.in(t)) })
	}
}

func hovers(d development) {
	for text, phrases := range map[string][]string{
		"\ncall (_ :":        {"**Before**: 1 goal, layer call", "**After**: 2 goals, layer judgement"},
		"inline *; auto =>":  {"**Before**: 2 goals, layer body", "Count.n <- Count.n + 1", "**After**: 1 goal"},
		"exact (twice_eq P ": {"`twice_eq` is live here", "`Q` : `Prim{-Log}` is `Q`"},
	} {
		offset := d.after(text) - len(" (_ :")
		note, ok := compiler.ProofHover(d.Context(), d.file, offset, d.at)
		if wantPhrases(d.T, note.Markdown, phrases...); !ok || !note.Span.Contains(offset) {
			d.Errorf("the hover at %q is at %v", text, note.Span)
		}
	}
	if note, ok := compiler.ProofHover(d.Context(), d.file, d.after("module Cou"), d.at); ok {
		d.Errorf("outside a proof there is %q", note.Markdown)
	}
}

// labels lists hints, each after the word before it.
func (d development) labels(hints []compiler.Hint) []string {
	var labels []string
	for _, hint := range hints {
		words := strings.Fields(d.file.Source.Text[:hint.Offset])
		labels = append(labels, words[len(words)-1]+" "+hint.Label)
	}
	return labels
}

func hints(d development) {
	d = d.withLine(103, "inline *.")
	span := compiler.Span{Start: d.endOfLine(100), End: d.endOfLine(104)}
	for kinds, want := range map[compiler.HintKinds][]string{
		{Goals: true}: {"proc. → call", "*. → body", "auto. no goal"},
		{Lost: true}:  {"*. loses step_spec"},
	} {
		if diff := cmp.Diff(want, d.labels(compiler.ProofHints(d.Context(), d.file, span, d.at, kinds))); diff != "" {
			d.Errorf("%+v (-want +got):\n%s", kinds, diff)
		}
	}
	if got := d.labels(d.file.ParameterHints(compiler.Span{End: len(d.file.Source.Text)})); !slices.Equal(got, []string{"(step_spec m:"}) {
		d.Errorf("the parameter hints are %q", got)
	}
}

func actions(d development) {
	d = d.withProof("game_eq", "  move=> init_eq f_eq.\n  proc.\n  call (_ : I (glob P){1} (glob Q){2}). (* cross *)")
	offset := d.after("(* cross *)")
	var got []string
	for _, fix := range compiler.ProofActions(d.Context(), d.file, offset, d.at) {
		mended := d.edited(fix.Edits...)
		if _, rejection := mended.run("game_eq"); rejection != nil || !fix.Checked {
			d.Errorf("%s is refused: %v", fix.Title, rejection)
		}
		added, _, _ := strings.Cut(mended.file.Source.Text[offset:], "\nqed.")
		got = append(got, added)
	}
	if want := []string{"\n  apply (twice_eq P Q I f_eq).", "\n  + admit.\n  + admit."}; !slices.Equal(got, want) {
		d.Errorf("the actions add %q", got)
	}
	if live := compiler.LiveResources(d.Context(), d.file, offset, d.at); len(live) != 1 || live[0].Name != "twice_eq" {
		d.Errorf("the live resources are %+v", live)
	}
}

func lowerings(d development) {
	for proof, want := range map[string][]string{
		"proc.\ninline *.":           {"inline *"},
		"proc; inline *; wp.":        {"inline *"},
		"proc.\ncall (step_spec 1).": nil,
		"proc.\ninline 3.":           nil,
	} {
		d := d.withProof("two_spec", proof)
		lemma, _ := d.file.Source.FindProof("two_spec")
		last, err := d.at(d.Context(), lemma.EndSpan.Start)
		if err != nil {
			d.Fatal(err)
		}
		var got []string
		for _, found := range compiler.Lowerings(d.Context(), d.file, lemma, last) {
			got = append(got, d.file.Source.Slice(found.Span))
			wantPhrases(d.T, found.Code+" "+string(found.Severity)+" "+found.Message, "lowering hint this step loses step_spec")
		}
		if !slices.Equal(got, want) {
			d.Errorf("%q is marked at %q", proof, got)
		}
	}
}

func staticFile(text string) *compiler.File {
	return compiler.NewWorkspace().File("A.ec", compiler.NewSource(text), compiler.LoadPath{})
}

func TestInsertStep(t *testing.T) {
	for marked, want := range map[string]string{
		"\n  proc.‸\n  auto.":           "\n  proc.\n  wp.\n  auto.",
		"\n  proc.\n‸\n  auto.":         "\n  proc.\n  wp.\n  auto.",
		"\n  + proc. ‸(* why *)\nauto.": "\n  + proc. (* why *)\n    wp.\nauto.",
		"\n  proc;‸ auto.":              "\n  proc; wp; auto.",
		"\n  proc.\n  + ‸by auto.":      "\n  proc.\n  + wp. by auto.",
		"\r\n  proc.‸\r\n  auto.":       "\r\n  proc.\r\n  wp.\r\n  auto.",
	} {
		const opening, closing = "lemma l : true. proof.", " qed."
		before, after, _ := strings.Cut(opening+marked+closing, "‸")
		file := staticFile(before + after)
		edit, ok := file.InsertStep(len(before), "wp.")
		if got := file.Source.Apply(edit).Text; !ok || got != opening+want+closing {
			t.Errorf("%q becomes %q", marked, got)
		}
	}
	if edit, ok := staticFile("op x : int.").InsertStep(3, "wp."); ok {
		t.Errorf("outside a proof it inserts %+v", edit)
	}
}

func TestBindingWarnings(t *testing.T) {
	const declarations = `module type T = { proc f() : unit }. module type U = { proc g() : unit }.
module Good = { proc f() : unit = {} }. module Other = { proc g() : unit = {} }. module Barred = { proc f() : unit = {} }.
axiom same (A <: T {-Barred}) (B <: T) : equiv [A.f ~ B.f : true ==> true].
`
	const statement = "lemma l (X <: T) (Y <: U) : equiv [X.f ~ Good.f : true ==> true]. proof. "
	for proof, want := range map[string]string{
		statement + "exact same.":              "exact (same X Good).",
		statement + "conseq (same Good).":      "conseq (same Good X).",
		statement + "exact (same X Good).":     "",
		statement + "have := same.":            "",
		statement + "try exact same.":          "",
		statement + "move=> same; exact same.": "",
		"lemma l : forall (A <: T {-Barred}) (B <: T), equiv [A.f ~ B.f : true ==> true]. proof. exact same.": "",
	} {
		file := staticFile(declarations + proof + " qed.")
		warnings := file.BindingWarnings()
		if len(warnings) != min(len(want), 1) {
			t.Errorf("%q gives %+v", proof, warnings)
		}
		for _, w := range warnings {
			wantPhrases(t, w.Message, "binding missing for same", "unchecked")
			if wantPhrases(t, file.Source.Apply(w.Fixes[0].Edits...).Text, want); w.Fixes[0].Checked || strings.Contains(w.Message, "Other") {
				t.Errorf("%q gives %+v", proof, w)
			}
		}
	}
}
