package provers

import (
	"fmt"
	"testing"

	"ecls/internal/ec/source"
)

var (
	installed = Policy{Installed: []string{"CVC5@1.1.2", "Coq@8.18", "Z3@4.13.3"}}
	onlyZ3    = Policy{Installed: []string{"Z3@4.13.3"}}
	chosen    = Policy{Installed: installed.Installed, Chosen: []string{"CVC5"}, Keep: true}
	kept      = Policy{Installed: installed.Installed, Keep: true}
)

func TestSentencesAreRewritten(t *testing.T) {
	const same = ""
	for _, c := range []struct {
		policy     Policy
		text, want string
	}{
		{installed, `prover quorum=2 ["Alt-Ergo" "Z3"] timeout=9.`, `prover quorum=2 ["Z3" "CVC5"    ] timeout=9.`},
		{onlyZ3, `prover ["Alt-Ergo" "Z3"] q = 2.`, `prover ["Z3"           ] q = 1.`},
		{installed, "prover [\"Yices\" (* c *)\n \"Z3@4.14\"]. op x.", "prover [\"Z3\" \"CVC5\"\n          ]. op x."},
		{installed, `prover ["Z3[noBV]@4.12" "CVC5"]. prover [""]. prover ["!"]. prover []. prover timeout=2.`, same},
		{installed, `prover ["CVC5"]. prover [-"Alt-Ergo"].`, `prover ["CVC5"]. prover ["CVC5"     ].`},
		{installed, `prover [""]. prover [-"CVC4"]. prover [+"CVC4"].`, `prover [""]. prover [""     ]. prover ["Z3" "CVC5"].`},
		{installed, `prover quorum=2.`, `prover ["Z3" "CVC5"]  quorum=2.`},
		{installed, `prover quorum=2 ["Z3"].`, same},
		{onlyZ3, `lemma a : p by split; [smt prover=["CVC4"] | rewrite #smt:[["CVC4"]] q; smt(q)].`,
			`lemma a : p by split; [smt prover=["Z3"  ] | rewrite #smt:[["Z3"  ]] q; smt(q)].`},
		{onlyZ3, `smt(); have q : q = 2 /\ s = ["_.[_]"] by smt. fail prover ["CVC4"]. prover ["CVC4" x].`, same},
		{chosen, `prover quorum=2 ["Z3"] ["CVC4"]. smt quorum=2.`, `prover quorum=1 ["CVC5"] [      ]. smt ["CVC5"]  quorum=1.`},
		{chosen, `prover [""]. smt quorum=2. prover ["CVC5"].`, same},
		{kept, `prover quorum=2 ["Alt-Ergo" "Z3"].`, same},
		{Policy{}, `prover ["Alt-Ergo"].`, same},
	} {
		src := source.New(c.text)
		inForce, _ := c.policy.ForProject("", Selection{})
		var edits []source.Edit
		for _, rewrite := range c.policy.ForFile("A.ec", src, inForce.Provers) {
			edits = append(edits, rewrite.Edits...)
		}
		if got := src.Apply(edits...).Text; c.want == same && len(edits) > 0 || c.want != same && got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestAProjectsProversAreReplaced(t *testing.T) {
	pinned := Selection{[]string{"Alt-Ergo@2.6", "Z3@4.12"}, 2}
	for _, c := range []struct {
		policy  Policy
		project Selection
		want    string
	}{
		{installed, pinned, "{[Z3@4.12 CVC5] 2} checking with Z3@4.12 and CVC5 (quorum 2) in place of Alt-Ergo@2.6 and Z3@4.12, since Alt-Ergo@2.6 is not installed"},
		{chosen, pinned, "{[CVC5] 1} checking with CVC5 (quorum 1) in place of Alt-Ergo@2.6 and Z3@4.12, as asked"},
		{kept, pinned, "{[Alt-Ergo@2.6 Z3@4.12] 2} <nil>"},
		{installed, Selection{Provers: []string{"Z3@4.13.4"}}, "{[Z3 CVC5] 0} checking with Z3 and CVC5 in place of Z3@4.13.4, since Z3@4.13.4 is not installed"},
		{installed, Selection{Quorum: 2}, "{[Z3 CVC5] 2} checking with Z3 and CVC5 (quorum 2) in place of Z3, which cannot make the quorum"},
		{installed, Selection{}, "{[Z3] 0} <nil>"},
		{chosen, Selection{}, "{[CVC5] 0} <nil>"},
	} {
		if got := fmt.Sprint(c.policy.ForProject("", c.project)); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestARequiredFileChangesOnlyWhereItWouldNotLoad(t *testing.T) {
	src := source.New("prover [\"Z3\"].\nlemma a : p by smt [\"CVC4\"].\nprover [\"CVC4\"].")
	if got := chosen.ForRequired("A.ec", src, nil); len(got) != 1 || got[0].Line != 3 {
		t.Errorf("got %+v", got)
	}
}
