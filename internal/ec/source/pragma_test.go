package source

import "testing"

func TestAPragmaIsReadWithoutBlanksAndComments(t *testing.T) {
	for text, want := range map[string]struct {
		pragma            Pragma
		switches, weakens bool
	}{
		"pragma Proofs : (* ! *) weak.": {"Proofs:weak", false, true},
		"time pragma Proofs:report.":    {"Proofs:report", false, true},
		"pragma - Warn:uninit.":         {"-Warn:uninit", true, false},
		"pragma PP:width = 80.":         {"PP:width=80", false, false},
		"print pragma.":                 {},
	} {
		src := New(text)
		if got := src.Pragma(src.Sentences[0]); got != want.pragma || got.Switches() != want.switches || got.Weakens() != want.weakens {
			t.Errorf("%s: got %q", text, got)
		}
	}
}
