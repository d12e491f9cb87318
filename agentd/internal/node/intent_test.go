package node

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParseIntentForgivesQuotedNumbersAndEmptyFields(t *testing.T) {
	in, err := ParseIntent([]byte(`{"intent": "undo", "checkpoint": "3", "steps": "", "tactic": null}`))
	if err != nil || in != (Intent{Intent: Undo, Checkpoint: "3"}) {
		t.Errorf("got %+v, %v", in, err)
	}
	for _, bad := range []string{``, `[]`, `{"intent": 1}`, `{"intent": "undo", "steps": "two"}`, `{"intent": "commit", "tactics": "wp."}`} {
		if in, err := ParseIntent([]byte(bad)); err == nil {
			t.Errorf("%s gave %+v", bad, in)
		}
	}
}

func TestScriptsAreMendedOrRefused(t *testing.T) {
	for script, want := range map[string][]string{
		"proc; wp":                      {"\nproc; wp."},
		"```easycrypt\nproc.\nwp.\n```": {"\nproc.", "\nwp."},
		"wp (* done *)":                 {"\nwp."},
		"(* nothing *)":                 nil,
		"wp. qed":                       nil,
		"by admit":                      nil,
	} {
		got, err := sentencesOf(script)
		if diff := cmp.Diff(want, got); diff != "" || (err == nil) != (want != nil) {
			t.Errorf("%q: %v\n%s", script, err, diff)
		}
	}
}
