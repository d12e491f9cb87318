package source

import (
	"strings"
	"testing"
)

func TestReplaceProofChangesTheLeast(t *testing.T) {
	for name, c := range map[string]struct{ before, script, after string }{
		"one word": {
			"proof.\n  split.\n\n  (* sizes *)\n  + by rewrite a   bb. (* typo *)\n  (* sign *)\n  + exact c.\nqed.", "split.\n+ by rewrite a b.\n+ exact c.",
			"proof.\n  split.\n\n  (* sizes *)\n  + by rewrite a   b. (* typo *)\n  (* sign *)\n  + exact c.\nqed.",
		},
		"a step goes": {
			"proof.\n  wp. (* empty *)\n  (* broke *)\n  rewrite (* old *) a. (* too *)\n  skip.\nqed.", "wp.\nskip.",
			"proof.\n  wp. (* empty *)\n  (* broke *)\n  (* old *) (* too *)\n  skip.\nqed.",
		},
		"a step comes": {
			"proof.\n  wp. (* empty *)\n  (* last *)\n  smt().\nqed.", "wp.\nskip.\nsmt().",
			"proof.\n  wp. (* empty *)\n  skip.\n  (* last *)\n  smt().\nqed.",
		},
		"admits are filled in order": {
			"proof.\nsplit.\n(* 1 *)\n+ (* why *) admit.\n(* 2 *)\nadmit.\nadmitted.", "split.\n+ left.\n  done.\nby right.",
			"proof.\nsplit.\n(* 1 *)\n+ (* why *) left.\n  done.\n(* 2 *)\nby right.\nqed.",
		},
		"a writer's copy of a comment places it": {
			"proof.\nsplit.\nadmit.\n(* 2 *)\nadmit.\nadmitted.", "split.\nleft.\ndone.\n(* 2 *)\nright. (* new *)\ndone.",
			"proof.\nsplit.\nleft.\ndone.\n(* 2 *)\nright. (* new *)\ndone.\nqed.",
		},
		"one line stays one":     {"proof. a. bb. c. qed.", "a.\nb.\nx.\nc.", "proof. a. b. x. c. qed."},
		"an idea leads":          {"proof.\n  (* idea *)\nqed.", "a.\nb.", "proof.\n  (* idea *)\na.\nb.\nqed."},
		"an unfinished proof":    {"proof.\n  a. (* so far *)\n", "a.\nb.", "proof.\n  a. (* so far *)\n  b.\nqed.\n"},
		"no proof. is added":     {"a.\nbb.\nqed.", "a.\nb.", "a.\nb.\nqed."},
		"the ending's comment":   {"proof.\nadmitted (* c *) .", "a.", "proof.\na.\nqed (* c *)."},
		"a comment after a dot":  {"proof.\napply M.(* c *)f.\nbb.\nqed.", "apply M.(* c *)f.\nb.", "proof.\napply M.(* c *)f.\nb.\nqed."},
		"what is no step, stays": {"proof.\na.\ntimeout 9.\nprint x.\nzzfrob q.\nbb.\nqed.", "a.\nb.", "proof.\na.\ntimeout 9.\nprint x.\nzzfrob q.\nb.\nqed."},
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			const statement = "lemma l : p.\n"
			src, want := New(withLineEnds(statement+c.before, newline)), withLineEnds(statement+c.after, newline)
			if got := src.Apply(src.ReplaceProof(&src.Proofs[0], c.script, Qed)).Text; got != want {
				t.Errorf("%s:\n got %q\nwant %q", name, got, want)
			}
		}
	}
}

// The edit's span is between « and ».
func TestRevise(t *testing.T) {
	for _, c := range []struct{ before, text, after string }{
		{"«smt(a (* sum *) b c).»", "smt(a b).", "smt(a (* sum *) b)."},
		{"«smt(a (* sum *) b).»", "smt().", "smt( (* sum *))."},
		{"apply «(f (* n *) 1\r\n   2)».", "(f 1 2 3)", "apply (f (* n *) 1\r\n   2 3)."},
		{"move=> x «(* extra *) y».", "", "move=> x (* extra *)."},
		{"split.«» (* two *)\r", "\nleft.", "split. (* two *)\rleft.\r"},
		{"a. «(* open»", "(* open *)", "a. (* open *)"},
	} {
		before, rest, _ := strings.Cut(c.before, "«")
		old, after, _ := strings.Cut(rest, "»")
		src := New(before + old + after)
		if got := src.Apply(src.Revise(Edit{Span{len(before), len(before + old)}, c.text})...).Text; got != c.after {
			t.Errorf("%q:\n got %q\nwant %q", c.before, got, c.after)
		}
	}
}
