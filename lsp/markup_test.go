package lsp

import "testing"

func TestSourceTextStaysTextInMarkdown(t *testing.T) {
	text := page{markdown: true}
	text.code("op s = \"\n```\n![x](y)\".")
	text.prose("# ![x](https://example.org/t.png) <b> www.example.org\r\n    *a* _b_ size_cat `c` &amp;")
	const want = "````easycrypt\nop s = \"\n```\n![x](y)\".\n````\n\n" +
		"\\# !\\[x](https\\://example.org/t.png) \\<b> www\\.example.org\n\\*a\\* \\_b\\_ size_cat \\`c\\` \\&amp;"
	if got := text.content().Value; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPlainTextLosesOnlyTheMarkup(t *testing.T) {
	var text page
	text.note("**Before**: `a ** b`\n````easycrypt\n**x**\n```\n````\n\n**After**: no goals")
	if got, want := text.content().Value, "Before: `a ** b`\n**x**\n```\n\nAfter: no goals"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAMessageHoldsNoLink(t *testing.T) {
	if got, want := asMessage("unknown: [run](command:x)"), "unknown: [run] (command:x)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
