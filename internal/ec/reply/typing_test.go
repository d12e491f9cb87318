package reply

import (
	"reflect"
	"testing"
)

func TestMisapplication(t *testing.T) {
	const applied = "operator `Top.List.size' cannot be applied to arguments of type:\n  [1]: int\n"
	for message, want := range map[string]Misapplied{
		"no matching operator, named `+', for the following parameters' type:\n  [1]: real\n  [2]: #a list\n": {
			Name: "+", Types: []string{"real", "'a list"}, Most: -1,
		},
		applied + "its #1 argument is expected to have type\n  #a list\nbut is applied to a value of type\n  int": {
			Name: "List.size", Types: []string{"int"}, Argument: 1, Wanted: "'a list", Most: -1,
		},
		applied + "it returns a value of type\n  int\nbut a value of type\n  bool\nwas expected": {
			Name: "List.size", Types: []string{"int"}, Result: "int", Wanted: "bool", Most: -1,
		},
		"local variable `x' cannot be applied to arguments of type:\n  [1]: int\nit has type\n  int\nit is applied to 1 argument(s) but takes at most 0": {
			Name: "x", Types: []string{"int"},
		},
		"`+' cannot be applied to arguments of type:\n  [1]: real\nthe candidates cannot be applied:\n  [operator `Top.Int.+']:\n" +
			"    its #1 argument is expected to have type\n      int\n    but is applied to a value of type\n      real": {
			Name: "+", Types: []string{"real"}, Most: -1,
		},
	} {
		if got, ok := Misapplication(message); !ok || !reflect.DeepEqual(got, want) {
			t.Errorf("%q reads as %+v", message, got)
		}
	}
}
