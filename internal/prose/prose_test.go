package prose

import "testing"

func TestWording(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{OneLine(" a\r\n\tb "), "a b"},
		{Abridge("é\né é", 5), "é é é"},
		{Abridge("é\né é", 4), "é é…"},
		{Plural(0, "goal"), "0 goals"},
		{Count(0, "goal"), "no goal"},
		{Count(1, "goal"), "1 goal"},
		{Count(2, "goal"), "2 goals"},
		{List(nil, "or"), ""},
		{List([]string{"a"}, "or"), "a"},
		{List([]string{"a", "b", "c"}, "or"), "a, b or c"},
		{UpperFirst(""), ""},
		{UpperFirst("éa"), "Éa"},
		{LowerFirst("AB"), "aB"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
