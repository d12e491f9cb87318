package runs

import (
	"errors"
	"strings"
	"testing"

	"ecls/agentd"
	"ecls/compiler"
)

func TestAProofGoesWhereItsLemmaIsNow(t *testing.T) {
	const (
		open, proved = "lemma l : p.\nproof. admitted.\n", "lemma l : p.\nproof. done. qed.\n"
		other        = "lemma k : p.\nproof. admitted.\n"
		namesake     = "section.\nlocal lemma l : q.\nproof. admitted.\nend section.\n"
	)
	renamed := strings.NewReplacer("lemma l", "lemma m").Replace
	for name, test := range map[string]struct {
		before, now, want string
		err               error
	}{
		"unchanged":            {open, open, proved, nil},
		"text above":           {open, "(* é *)\n" + other + open, "(* é *)\n" + other + proved, nil},
		"moved below another":  {open + other, other + open, other + proved, nil},
		"restated":             {open, "lemma l : q /\\ p.\nproof. admitted.\n", "lemma l : q /\\ p.\nproof. done. qed.\n", nil},
		"renamed":              {other + open, other + renamed(open), other + renamed(proved), nil},
		"second of two":        {namesake + open, "\n" + namesake + open, "\n" + namesake + proved, nil},
		"gained a namesake":    {open, namesake + open, namesake + proved, nil},
		"deleted":              {other + open, other, "", errLemmaGone},
		"only namesake left":   {namesake + open, namesake, "", errLemmaGone},
		"duplicated":           {open, open + open, "", errLemmaGone},
		"proof edited":         {open, "lemma l : p.\nproof. split. admitted.\n", "", errProofChanged},
		"comment added inside": {open, "lemma l : p.\nproof. (* mine *) admitted.\n", "", errProofChanged},
		"ending deleted":       {open, "lemma l : p.\nproof.\n", "", errProofChanged},
	} {
		t.Run(name, func(t *testing.T) {
			before, now := compiler.NewSource(test.before), compiler.NewSource(test.now)
			proof := before.ProofAt(strings.Index(test.before, open))
			found := finding{target: Lemma{before, proof}, edit: before.ReplaceProof(proof, "done.", compiler.EndQed), script: "done.", status: agentd.Proved}
			_, edit, err := found.placeIn(now)
			if !errors.Is(err, test.err) || err == nil && now.Apply(edit).Text != test.want {
				t.Errorf("got %q, %v; want %q, %v", now.Apply(edit).Text, err, test.want, test.err)
			}
		})
	}
}

func TestAChangedProofThatRunsOverADeclarationIsNotOffered(t *testing.T) {
	const rest = "\nlemma k : p.\nproof. admitted.\n"
	before, now := compiler.NewSource("lemma l : p.\nproof. admitted."+rest), compiler.NewSource("lemma l : p.\nproof. split"+rest)
	proof := &before.Proofs[0]
	found := finding{target: Lemma{before, proof}, edit: before.ReplaceProof(proof, "done.", compiler.EndQed), script: "done.", status: agentd.Proved}
	if _, _, err := found.placeIn(now); err == nil || !strings.Contains(err.Error(), "runs on over `lemma` on line 3") {
		t.Errorf("got %v", err)
	}
}

func TestAnExtractedLemmaGoesAboveItsLemmaAndItsComment(t *testing.T) {
	const text = "op p : bool.\n(*& Doc. &*)\nlemma l : p.\nproof. admitted.\n"
	before, at := compiler.NewSource(text), strings.Index(text, "(*&")
	found := finding{target: Lemma{before, &before.Proofs[0]}, edit: compiler.Edit{Span: compiler.Span{Start: at, End: at}, Text: "NEW\n"}}
	for now, want := range map[string]string{
		"\n\n" + text: "NEW\n(*& Doc",
		strings.Replace(text, "admitted", "split. admitted", 1): "NEW\n(*& Doc",
		strings.Replace(text, "(*& Doc. &*)\n", "", 1):          "bool.\nNEW\nlemma",
	} {
		src := compiler.NewSource(now)
		_, edit, err := found.placeIn(src)
		if err != nil {
			t.Fatal(err)
		}
		if got := src.Apply(edit).Text; !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, got)
		}
	}
}
