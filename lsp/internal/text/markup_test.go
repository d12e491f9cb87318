package text

import "testing"

func TestSourceTextStaysTextInMarkdown(t *testing.T) {
	card := Page{Markdown: true}
	card.Code("op s = \"\n```\n![x](y)\".")
	card.Prose("# ![x](https://example.org/t.png) <b> www.example.org\r\n    *a* _b_ size_cat `c` &amp;")
	const want = "````easycrypt\nop s = \"\n```\n![x](y)\".\n````\n\n" +
		"\\# !\\[x](https\\://example.org/t.png) \\<b> www\\.example.org\n\\*a\\* \\_b\\_ size_cat \\`c\\` \\&amp;"
	if got := card.Content().Value; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPlainTextLosesOnlyTheMarkup(t *testing.T) {
	var card Page
	card.Note("**Before**: `a ** b`\n````easycrypt\n**x**\n```\n````\n\n**After**: no goals")
	if got, want := card.Content().Value, "Before: `a ** b`\n**x**\n```\n\nAfter: no goals"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
