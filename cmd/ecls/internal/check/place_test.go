package check

import (
	"strings"
	"testing"

	"ecls/compiler"
)

func TestAPlaceKeepsLittleOfALongLine(t *testing.T) {
	padding := strings.Repeat("é ", 50_000)
	place := placeOf("A.ec", compiler.NewSource(padding+"admit"+padding), compiler.Span{Start: len(padding), End: len(padding) + 5})
	if kept := len(place.line.before) + len(place.line.rest); kept > 2*excerptBytes {
		t.Errorf("%d bytes are kept", kept)
	}
	shown, indent, width := place.line.fit(place.EndColumn-place.Column, 20)
	if place.Column != 100_001 || shown != "…é é admité é é é é…" || indent != 5 || width != 5 {
		t.Errorf("column %d shows as %q, marked from %d for %d", place.Column, shown, indent, width)
	}
}
