package run

import (
	"errors"
	"strings"
	"testing"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/stall"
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
		"there already":        {open, "\n" + proved, "\n" + proved, nil},
		"deleted":              {other + open, other, "", ErrLemmaGone},
		"only namesake left":   {namesake + open, namesake, "", ErrLemmaGone},
		"duplicated":           {open, open + open, "", ErrLemmaGone},
		"proof edited":         {open, "lemma l : p.\nproof. split. admitted.\n", "", ErrProofChanged},
		"comment added inside": {open, "lemma l : p.\nproof. (* mine *) admitted.\n", "", ErrProofChanged},
		"ending deleted":       {open, "lemma l : p.\nproof.\n", "", ErrProofChanged},
	} {
		t.Run(name, func(t *testing.T) {
			before, now := compiler.NewSource(test.before), compiler.NewSource(test.now)
			proof := before.ProofAt(strings.Index(test.before, open))
			found := Finding{before, proof, before.ReplaceProof(proof, "done.", compiler.EndQed), "done.", job.Proved}
			moved, err := found.In(now)
			if !errors.Is(err, test.err) || err == nil && now.Apply(moved.Edit).Text != test.want {
				t.Errorf("got %q, %v; want %q, %v", now.Apply(moved.Edit).Text, err, test.want, test.err)
			}
		})
	}
}

func TestAChangedProofThatRunsOverADeclarationIsNotOffered(t *testing.T) {
	const rest = "\nlemma k : p.\nproof. admitted.\n"
	before, now := compiler.NewSource("lemma l : p.\nproof. admitted."+rest), compiler.NewSource("lemma l : p.\nproof. split"+rest)
	proof := &before.Proofs[0]
	found := Finding{before, proof, before.ReplaceProof(proof, "done.", compiler.EndQed), "done.", job.Proved}
	if _, err := found.In(now); err == nil || !strings.Contains(err.Error(), "runs on over `lemma` on line 3") {
		t.Errorf("got %v", err)
	}
}

func TestAnExtractedLemmaGoesAboveItsLemmaAndItsComment(t *testing.T) {
	const text = "op p : bool.\n(*& Doc. &*)\nlemma l : p.\nproof. admitted.\n"
	before := compiler.NewSource(text)
	found := Finding{Source: before, Proof: &before.Proofs[0], Edit: stall.Above(before, &before.Proofs[0], "NEW")}
	for now, want := range map[string]string{
		"\n\n" + text: "NEW\n(*& Doc",
		strings.Replace(text, "admitted", "split. admitted", 1): "NEW\n(*& Doc",
		strings.Replace(text, "(*& Doc. &*)\n", "", 1):          "bool.\nNEW\nlemma",
		strings.Replace(text, "bool.", "bool. (* p *)", 1):      "bool. (* p *)\nNEW\n(*& Doc",
		strings.Replace(text, "\n(*& Doc. &*)\n", " ", 1):       "bool.\nNEW lemma",
	} {
		src := compiler.NewSource(now)
		if moved, err := found.In(src); err != nil || !strings.Contains(src.Apply(moved.Edit).Text, want) {
			t.Errorf("got %q, %v; want %q", src.Apply(moved.Edit).Text, err, want)
		}
	}
}
