package client

import (
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestAMessageHoldsNoLink(t *testing.T) {
	if got, want := asMessage("unknown: [run](command:x)"), "unknown: [run] (command:x)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSettingsComeNestedOrDotted(t *testing.T) {
	want := DefaultSettings()
	want.Provers, want.Timeout, want.Budget, want.Hints.Goals = []string{"Z3"}, 5*time.Second, 90*time.Second, false
	for _, object := range []string{
		`{"provers": ["Z3"], "timeout": 5, "budget": 90, "inlayHints": {"goals": false}, "checkMode": null, "trace": {"server": "off"}}`,
		`{"easycrypt": {"provers": ["Z3"], "timeout": 5, "budget": "90s", "inlayHints": {"goals": false}, "slowStep": 0}}`,
		`{"easycrypt.provers": ["Z3"], "timeout": 5.0, "budget": "1.5m", "inlayHints.goals": false}`,
	} {
		if got, err := DefaultSettings().Overlay([]byte(object)); err != nil || !reflect.DeepEqual(got, want) {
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
			got, err := DefaultSettings().Overlay([]byte(`{"` + key + `": ` + value + `}`))
			if err == nil || !reflect.DeepEqual(got, DefaultSettings()) {
				t.Fatalf("%s = %s gives %+v, %v", key, value, got, err)
			}
			if !strings.Contains(err.Error(), "easycrypt."+key) {
				t.Errorf("%q does not name %s", err, key)
			}
		}
	}
}
