package chain

import (
	"strings"
	"testing"
)

// parseMarked parses a sentence in which ‸ marks an offset. It starts somewhere in a file.
func parseMarked(marked string) (Sentence, int) {
	const start = 100
	before, after, _ := strings.Cut(marked, "‸")
	return Parse(before+after, start), start + len(before)
}

func TestCutting(t *testing.T) {
	for _, c := range []struct{ marked, before, through string }{
		{"‸proc; wp; skip.", "", "proc."},
		{"proc‸; wp; skip.", "", "proc."},
		{"proc; ‸wp => x; skip.", "proc.", "proc; wp => x."},
		{"+ by proc; wp; ‸skip.", "+ (proc; wp).", "+ (proc; wp; skip)."},
		{"split; first by wp; ‸skip.", "split; first ((wp)).", "split; first ((wp; skip))."},
		{"split; 2: (wp; ‸skip); auto.", "split; 2: ((wp)).", "split; 2: ((wp; skip))."},
		{"split; [done | wp; ‸skip | auto].", "split; [done | wp | idtac].", "split; [done | wp; skip | idtac]."},
		{"have h : a by ‸wp; skip.", "have h : a .", "(have h : a ; first (wp))."},
		{"seq 1 : (f (x; y)); ‸wp.", "seq 1 : (f (x; y)).", "seq 1 : (f (x; y)); wp."},
	} {
		sentence, offset := parseMarked(c.marked)
		step, _ := sentence.StepAt(offset)
		if before, through := sentence.Before(offset), sentence.Through(step); before != c.before || through != c.through {
			t.Errorf("%s is cut to %q and %q, want %q and %q", c.marked, before, through, c.before, c.through)
		}
	}
}

func TestReplacingAProofTerm(t *testing.T) {
	for marked, want := range map[string]string{
		"exact/‸foo.":                    "exact/(foo A (B(C))).",
		"rewrite bar -(‸foo x) baz.":     "rewrite bar -(foo A (B(C))) baz.",
		"have := ‸foo x; auto.":          "have := foo A (B(C)); auto.",
		"apply (trans _ ‸foo).":          "apply (trans _ (foo A (B(C)))).",
		"apply (trans _ (‸foo x)) => h.": "apply (trans _ (foo A (B(C)))) => h.",
	} {
		sentence, offset := parseMarked(marked)
		got := ""
		for _, use := range sentence.Uses() {
			if use.Name.Start == offset {
				got = sentence.With(use.Replace("foo A (B(C))"))
			}
		}
		if got != want {
			t.Errorf("%s becomes %q, want %q", marked, got, want)
		}
	}
}

func TestParts(t *testing.T) {
	for text, want := range map[string]string{
		"auto => /> [a | b c] /(f x) /#.":             "auto,/>,[a | b c],/(f x),/#",
		"rewrite - a {2}(b c) 1:/# /(f x) /g// => h.": "- a,{2}(b c),1:/#,/(f x),/g,//,h",
		"rewrite a !b in h.":                          "a,!b",
	} {
		sentence := Parse(text, 0)
		var got []string
		for _, part := range sentence.Parts(sentence.Steps()[0]) {
			got = append(got, sentence.Text(part.Span))
		}
		if strings.Join(got, ",") != want {
			t.Errorf("the parts of %q are %q", text, got)
		}
	}
}

func TestWithoutProvers(t *testing.T) {
	for text, want := range map[string]string{
		"proc; auto.":                       "proc; auto.",
		"+ by split; smt(a b).":             "+ by split; admit.",
		"wp; auto => /> /#.":                "wp; (auto => />; admit).",
		"split=> /#; done.":                 "(split; admit); done.",
		"by rewrite a /#.":                  "by (rewrite a; admit).",
		"case: x; [rewrite /# | smt ml=0].": "case: x; [admit | admit].",
		"have -> : a = b by move=> x //#.":  "have -> : a = b by (move=> x; admit).",
		"have /# := bound A.":               "",
		"move=> [/# | h].":                  "",
	} {
		if got, ok := Parse(text, 7).WithoutProvers(); got != want || ok != (want != "") {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestViews(t *testing.T) {
	for text, want := range map[string]string{
		"move=> /v x.":                 "/v after move",
		"move=> [a /v b | [c | d]] e.": "/v after move=> [a | ]",
		"case/v/(w x): h => k /u.":     "/v after move : h, /(w x) after move/v : h, /u after case/v/(w x): h => k",
		"have [/v a b] := h x.":        "/v after have [ ] := h x",
		"rewrite /f => a.":             "",
	} {
		s := Parse(text, 7)
		var got []string
		for _, v := range s.Views(s.Steps()[0]) {
			got = append(got, s.Text(v.Span)+" after "+strings.Join(strings.Fields(v.Earlier), " "))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q has the views %q, want %q", text, got, want)
		}
	}
}
