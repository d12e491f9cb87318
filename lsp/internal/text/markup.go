package text

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"
)

// A Page is text for the user, in Markdown or plain. Source text stays text in
// it: nothing that a file says can become a link, an image or HTML.
type Page struct {
	Markdown bool
	blocks   []string
}

// Code adds EasyCrypt text.
func (p *Page) Code(text string) {
	if p.Markdown && text != "" {
		fence := "```"
		for strings.Contains(text, fence) {
			fence += "`"
		}
		text = fence + "easycrypt\n" + text + "\n" + fence
	}
	p.blocks = append(p.blocks, text)
}

// Prose adds plain text, such as a doc comment.
func (p *Page) Prose(text string) {
	if p.Markdown {
		text = escapeMarkdown(text)
	}
	p.blocks = append(p.blocks, text)
}

// Note adds the compiler's Markdown, which has all source text in code spans and fenced blocks.
func (p *Page) Note(markdown string) {
	if !p.Markdown {
		markdown = stripMarkdown(markdown)
	}
	p.blocks = append(p.blocks, markdown)
}

func (p *Page) Content() *protocol.MarkupContent {
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: Paragraphs(p.blocks...)}
	if p.Markdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	return content
}

// escapeMarkdown escapes no more than it must, since some clients show the backslashes.
func escapeMarkdown(text string) string {
	var escaped strings.Builder
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
		line = strings.TrimLeft(line, " \t")
		for i, char := range line {
			inWord := isWordByte(line, i-1) && isWordByte(line, i+1)
			anywhere := strings.ContainsRune("\\`*[<&~|", char) || char == '_' && !inWord
			startsBlock := i == 0 && strings.ContainsRune("#>=", char)
			startsLink := strings.HasPrefix(line[i:], "://") || char == '.' && strings.HasSuffix(line[:i], "www")
			if anywhere || startsBlock || startsLink {
				escaped.WriteByte('\\')
			}
			escaped.WriteRune(char)
		}
	}
	return escaped.String()
}

func isWordByte(text string, at int) bool {
	if at < 0 || at >= len(text) {
		return false
	}
	char := text[at] | ' '
	return 'a' <= char && char <= 'z' || '0' <= text[at] && text[at] <= '9'
}

// stripMarkdown drops fences and emphasis, and leaves the text between fences as it is.
func stripMarkdown(markdown string) string {
	var plain strings.Builder
	fence := ""
	for line := range strings.Lines(markdown) {
		switch ticks := line[:len(line)-len(strings.TrimLeft(line, "`"))]; {
		case fence == "" && len(ticks) >= len("```"):
			fence = ticks
		case fence != "" && strings.TrimSpace(line) == fence:
			fence = ""
		case fence != "":
			plain.WriteString(line)
		default:
			// Emphasis only ever opens a line, while "**" further on may be EasyCrypt's.
			if rest, bold := strings.CutPrefix(line, "**"); bold {
				line = strings.Replace(rest, "**", "", 1)
			}
			plain.WriteString(line)
		}
	}
	return strings.TrimRight(plain.String(), "\n")
}

// Paragraphs joins the texts that are not empty.
func Paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}

// Cut shortens a text to about limit bytes, and says whether it did.
func Cut(text string, limit int) (string, bool) {
	if len(text) <= limit {
		return text, false
	}
	return strings.ToValidUTF8(text[:limit], "") + "…", true
}
