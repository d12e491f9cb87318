package source

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

func TestSentencesEndAtADotBeforeABlank(t *testing.T) {
	for text, want := range map[string][]string{
		"a. b.\tc.\r\nd.":            {"a.", "b.", "c.", "d."},
		"trivial.(* c *) trivial. x": {"trivial.(* c *) trivial.", "x"},
		"[1.. 2]. A.b.":              {"[1.. 2].", "A.b."},
		"(*& a. b. &*) c. (* d.":     {"c."},
	} {
		src, got := New(text), []string(nil)
		for _, sentence := range src.Sentences {
			got = append(got, src.Slice(sentence.Span))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%q:\n%s", text, diff)
		}
	}
}

func describeProofs(src *Source) []string {
	var described []string
	for _, p := range src.Proofs {
		described = append(described, fmt.Sprint(p.Qualified, " ", len(p.Steps), " ", []string{"unfinished", "qed", "admitted", "abort"}[p.Ending]))
	}
	return described
}

func TestProofsOfFraming(t *testing.T) {
	text, err := os.ReadFile("../../../testdata/Framing.ec")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"double0 2 qed", "inline_proof 1 qed", "no_proof_keyword 1 qed", "expected_failure 5 qed",
		"given_up 1 abort", "Three.n_pos 2 qed", "last_line 2 qed",
	}
	if diff := cmp.Diff(want, describeProofs(New(string(text)))); diff != "" {
		t.Error(diff)
	}
}

func TestBrokenProofsEndWhereTheNextThingBegins(t *testing.T) {
	for text, want := range map[string][]string{
		"lemma a : p. proof. x. lemma b : q. qed.":                                    {"a 2 unfinished", "b 0 qed"},
		"lemma a : p. x. op f : int. y.":                                              {"a 1 unfinished"},
		`lemma a : p. x. bind circuit f <- "F" from "f". frobnicate.`:                 {"a 1 unfinished"},
		"lemma a : p. frobnicate. done.":                                              {"a 2 unfinished"},
		"lemma a : p. op f : int. y. admitted.":                                       {"a 2 admitted"},
		"lemma a : p. fail qed. hoare. phoare split x. qed.":                          {"a 3 qed"},
		"fail lemma a : p. hoare b : f. abort. lemma c : p":                           {"b 0 abort"},
		"theory T. theory U = V. local equiv a : f by sim. end T. lemma a : p by [].": {"T.a 1 qed", "a 1 qed"},
	} {
		if diff := cmp.Diff(want, describeProofs(New(text))); diff != "" {
			t.Errorf("%q:\n%s", text, diff)
		}
	}
}

func TestKindsOfSentence(t *testing.T) {
	for kind, texts := range map[SentenceKind]string{
		Declaration: `bind bitstring a b c d e t 8. local bind op t f "add". bind array a b c d t 2. expect fail "m" lemma a : p.`,
		Setting:     `bind circuit f <- "F" from "f.spec". hint simplify in db : a. hint [rigid] exact : a. local hint solve 0 db : a.`,
		Tactic: `hint +db; case: x. hint -db. hint {l}. hint clear db. hint db solve. with hint +db (done). circuit. extens : done.
			+ frobnicate. (done). expect fail "m" move=> x. time expect fail "m" qed.`,
		Query:   `expect "m" by print f. print proc M.f.`,
		Unknown: `frobnicate x. trivail. hint frobnicate : a. first done. {% a %}. expect fail.`,
	} {
		src := New(texts)
		for _, sentence := range src.Sentences {
			if sentence.Kind != kind {
				t.Errorf("%s: got kind %d, want %d", src.Slice(sentence.Span), sentence.Kind, kind)
			}
		}
	}
}

func TestOnlyASlipOfAnUnknownSentenceIsErased(t *testing.T) {
	for step, erased := range map[string]bool{
		"trivail.": true, "rew trivial.": true, "cut h : p.": true, "=> x.": true, "+ frobnicate.": true,
		"frobnicate x.": false, `attach "f".`: false, "local frob.": false,
	} {
		src := New("lemma a : p. proof. " + step + " qed.")
		if err := src.Replaceable(&src.Proofs[0]); (err == nil) != erased {
			t.Errorf("%s: %v", step, err)
		}
	}
}

func TestSentencesThatAdmitOrWrite(t *testing.T) {
	for text, want := range map[string][2]bool{
		"split; [done | admit].":                        {true, false},
		"pose f := Int.(*); admit; pose g := Int.( *).": {true, false},
		`idtac "admit" (* admit *); apply admitted.`:    {false, false},
		`dump "f" (done).`:                              {false, true},
		`time smt dump (* c *) in = "f".`:               {false, true},
		`why3 "f".`:                                     {false, true},
		`coq edit "f" ().`:                              {false, true},
		"rewrite dump in h; have := let x = dump in x.": {false, false},
	} {
		if s := New(text).Sentences[0]; [2]bool{s.Admits, s.Writes} != want {
			t.Errorf("%q: admits %v, writes %v", text, s.Admits, s.Writes)
		}
	}
}

func TestEditEqualsAFreshSplit(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"lemma a : p", ".", ". ", " ", "\n", "(*", "*)", "(", "*", ")", "\"", "qed. ", "proof. ", " by x", "op f", "theory T. ", "end T. ", "1", "é",
	})
	text := func(t *rapid.T, most int) string {
		return strings.Join(rapid.SliceOfN(pieces, 0, most).Draw(t, "text"), "")
	}
	rapid.Check(t, func(t *rapid.T) {
		src := New(text(t, 40))
		for range 5 {
			start := rapid.IntRange(0, len(src.Text)).Draw(t, "start")
			src = src.Edit(Span{start, rapid.IntRange(start, min(start+12, len(src.Text))).Draw(t, "end")}, text(t, 3))
			if diff := cmp.Diff(New(src.Text), src, cmp.AllowUnexported(Sentence{}), cmpopts.IgnoreUnexported(Source{}), cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%q:\n%s", src.Text, diff)
			}
		}
	})
}

func TestFindProof(t *testing.T) {
	src := New("theory T.\nlemma a : p.\nqed.\nlemma b : p by x.\nend T.\nlemma a : p by x.\n")
	for reference, want := range map[string]string{
		"b": "T.b", "T.a": "T.a", "Top.a": "a", "3": "T.a", "6": "a",
		"a": `"a" is ambiguous: give the qualified name or the line of one of T.a (line 2), a (line 6)`,
		"5": "there is no lemma on line 5: give a lemma's name, or any of its lines",
		"c": `there is no lemma named "c" in this file: check the name, or give a line number`,
	} {
		proof, err := src.FindProof(reference)
		if err != nil && err.Error() != want || err == nil && proof.Qualified != want {
			t.Errorf("%s: got %v, %v", reference, proof, err)
		}
	}
}

func TestReplaceProofKeepsTheFilesLayout(t *testing.T) {
	for _, c := range []struct{ before, script, after string }{
		{"lemma a : p.\nproof.\n\tadmit.\nqed.\n", "x.\n+ y.", "lemma a : p.\nproof.\n\tx.\n\t+ y.\nqed.\n"},
		{"  lemma a : p.\r\n  proof. admitted.\r\n", "x.\ny.", "  lemma a : p.\r\n  proof.\r\n  x.\r\n  y.\r\n  qed.\r\n"},
		{"lemma a : p.\nproof. admitted. (* c *)", "by x.", "lemma a : p.\nproof. by x. qed. (* c *)"},
		{"lemma a : p by admit.\nlemma b : q.\nproof.\n  x.\nqed.", "y.", "lemma a : p.\nproof.\n  y.\nqed.\nlemma b : q.\nproof.\n  x.\nqed."},
		{"lemma a : p.\nproof.\n(* idea *)\ntimeout 9.\nx (* why *).\nadmitted.", "y.", "lemma a : p.\nproof.\n(* idea *)\ntimeout 9.\ny (* why *).\nqed."},
		{"lemma a : p.", "y.", "lemma a : p.\nproof.\ny.\nqed."},
	} {
		src := New(c.before)
		if got := src.Apply(src.ReplaceProof(&src.Proofs[0], c.script, Qed)).Text; got != c.after {
			t.Errorf("%q:\n got %q\nwant %q", c.before, got, c.after)
		}
	}
}

func TestAdmitObligations(t *testing.T) {
	src := New("clone A with op n <- 1 proof a by smt(x, y), B.* by (have: forall x, p x by done), c rename \"a\" as \"b\" proof * by done.")
	want := `clone A with op n <- 1 proof a by admit , B.* by admit , c rename "a" as "b" proof * by admit .`
	if got := src.AdmitObligations(src.Sentences[0]); got != want {
		t.Errorf("got %s", got)
	}
}

func TestPositions(t *testing.T) {
	text := "a\r\n𝔽é x\rlast"
	lines, x := NewLines(text), strings.Index(text, "x")
	for unit, column := range map[Unit]int{UTF8: 7, UTF16: 4, UTF32: 3} {
		if got := lines.Position(x, unit); got != (Position{1, column}) || lines.Offset(got, unit) != x {
			t.Errorf("unit %d: %v", unit, got)
		}
	}
	for position, want := range map[Position]int{{0, 99}: 1, {1, 1}: 3, {2, 0}: x + 2, {9, 0}: len(text)} {
		if got := lines.Offset(position, UTF16); got != want {
			t.Errorf("%v: got %d, want %d", position, got, want)
		}
	}
}

// A splitter that is not linear does not finish on these.
func TestHostileTextIsSplit(t *testing.T) {
	for _, piece := range []string{"(", "(*", "(*+", "( ", "[+", "+/", "`+", "lemma a : p. op x. ", "\"\\", "\r", "theory T. lemma a : p by x. "} {
		repeats := 1 << 20 / len(piece)
		if src := New(strings.Repeat(piece, repeats)); src.Lines().Count() < 1 || len(src.Sentences) > 2*repeats {
			t.Errorf("%q: %d sentences", piece, len(src.Sentences))
		}
	}
}
