package reply

import (
	"testing"

	"ecls/internal/ec/source"
)

func TestBlamed(t *testing.T) {
	src := source.New("op z = 0.\nop a (* é *) =\n  1 %/ 2 + [].\n")
	for _, c := range []struct {
		start, end int
		want       string
	}{
		{0, 0, src.Slice(src.Sentences[1].Span)},
		{0, 2, "op"},
		{18, 24, "1 %/ 2"},
		{21, 22, "%/"},
		{26, 26, "+"},
		{28, 28, "["},
		{29, 31, "."},
		{31, 33, "."},
	} {
		if got := src.Slice(Blamed(src, src.Sentences[1], c.start, c.end)); got != c.want {
			t.Errorf("bytes %d to %d are %q, want %q", c.start, c.end, got, c.want)
		}
	}
}
