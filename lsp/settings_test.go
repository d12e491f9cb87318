package lsp

import (
	"reflect"
	"testing"
	"time"

	"ecls/lsp/internal/fake"

	"go.lsp.dev/protocol"
)

func TestSettingsComeNestedOrDotted(t *testing.T) {
	want := defaultSettings()
	want.provers, want.timeout, want.budget, want.hints.goals = []string{"Z3"}, 5*time.Second, 90*time.Second, false
	for _, object := range []string{
		`{"provers": ["Z3"], "timeout": 5, "budget": 90, "inlayHints": {"goals": false}, "checkMode": null, "trace": {"server": "off"}}`,
		`{"easycrypt": {"provers": ["Z3"], "timeout": 5, "budget": "90s", "inlayHints": {"goals": false}, "slowStep": 0}}`,
		`{"easycrypt.provers": ["Z3"], "timeout": 5.0, "budget": "1.5m", "inlayHints.goals": false}`,
	} {
		if got, err := defaultSettings().overlay([]byte(object)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v, %v", object, got, err)
		}
	}
}

func TestABadSettingIsNamedAndChangesNothing(t *testing.T) {
	for key, values := range map[string][]string{
		"provers":   {`"Z3"`, `["-why3", "x.conf"]`, `[""]`, `[1]`},
		"timeout":   {`-1`, `1e300`, `"soon"`, `true`},
		"checkMode": {`"lazy"`, `1`},
		"codeLens":  {`"no"`},
	} {
		for _, value := range values {
			got, err := defaultSettings().overlay([]byte(`{"` + key + `": ` + value + `}`))
			if err == nil || !reflect.DeepEqual(got, defaultSettings()) {
				t.Fatalf("%s = %s gives %+v, %v", key, value, got, err)
			}
			wantText(t, err.Error(), "easycrypt."+key)
		}
	}
}

func TestChangedSettingsApplyToTheNextRequest(t *testing.T) {
	for _, capabilities := range []string{fake.Full, fake.Bare} {
		s := static(t, fake.Config{Capabilities: capabilities, Options: fake.Object{"inlayHints": fake.Object{"parameterNames": false}}})
		b := s.open("A.ec", "axiom same (b : bool) : b = b.\nlemma l : true = true.\nproof. exact (same true). qed.\n")
		hints := func() (hints []protocol.InlayHint) {
			s.Call("textDocument/inlayHint", b.Whole(), &hints)
			return hints
		}
		before := hints()
		s.Configure(fake.Object{"inlayHints": fake.Object{"parameterNames": true}, "timeout": "soon"})
		if after := hints(); len(before) != 0 || len(after) != 1 {
			t.Errorf("got the hints %v, and then %v", before, after)
		}
		s.Await("a warning", func(state *fake.State) bool { return state.Said("easycrypt.timeout") == 1 })
	}
}

func TestProversInTheSettingsReplaceThoseOfTheProject(t *testing.T) {
	s := live(t, fake.Config{})
	s.write("easycrypt.project", "[general]\nprovers = Absent@1.0\n")
	b := s.open("A.ec", "lemma l (b : bool) : b \\/ !b.\nproof. smt(). qed.\n")
	wantFindings(t, b, `environment: lemma l (b : bool) : b \/ !b.`)
	s.Inspect(func(state *fake.State) {
		if state.Said("Absent") != 1 {
			t.Errorf("got the messages %q", state.Messages)
		}
	})
	s.Configure(fake.Object{"provers": []string{"Z3"}})
	wantFindings(t, b)
}
