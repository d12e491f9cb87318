package lsp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"

	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/text"

	"github.com/aymanbagabas/go-udiff"
	"go.lsp.dev/protocol"
)

// A question is one marker. Its answer shows ranges as the text that they cover,
// so that it reads well and does not depend on the position encoding.
type question struct {
	*transcript
	offset           int
	quoted, argument string
}

var questions = map[string]func(question) []string{
	"diagnostics": question.diagnostics,
	"hover":       question.hover,
	"definition":  func(q question) []string { return q.locations("textDocument/definition") },
	"references":  func(q question) []string { return q.locations("textDocument/references") },
	"highlights":  question.highlights,
	"links":       question.links,
	"symbols":     question.symbols,
	"find":        question.find,
	"folds":       question.folds,
	"selections":  question.selections,
	"tokens":      question.tokens,
	"complete":    question.complete,
	"signature":   question.signature,
	"rename":      question.rename,
	"indent":      func(q question) []string { return q.indent("textDocument/formatting") },
	"typed":       func(q question) []string { return q.indent("textDocument/onTypeFormatting") },
	"hints":       question.hints,
	"lenses":      question.lenses,
	"actions":     question.actions,
	"goals":       question.goals,
	"panel":       question.panel,
	"query":       question.query,
	"errors":      question.errors,
	"progress":    question.progress,

	"open":      question.open,
	"edit":      question.edit,
	"write":     question.write,
	"configure": question.configure,
	"folder":    question.folder,
	"do":        question.do,
	"command":   question.command,
	"changed":   question.changed,
	"said":      question.said,
	"shown":     question.shown,
}

func ask[R any](q question, method string) (result R) {
	params := q.b.At(q.offset)
	params["context"] = fake.Object{"includeDeclaration": q.argument == "all"}
	params["options"] = fake.Object{"tabSize": 2, "insertSpaces": true}
	params["positions"], params["query"], params["ch"] = []any{params["position"]}, q.argument, q.unescaped()
	q.Call(method, params, &result)
	return result
}

func (q question) textOf(uri string) string {
	var open *fake.Buffer
	if q.Inspect(func(state *fake.State) { open = state.Buffers[uri] }); open != nil {
		return open.Text()
	}
	return readURI(q.t, uri)
}

// show gives the line of a range, with the range marked in it.
func (q question) show(uri string, r protocol.Range) string {
	text := q.textOf(uri)
	start, end := q.Offset(text, r.Start), q.Offset(text, r.End)
	before, _, _ := strings.Cut(text[end:], "\n")
	covered := text[start:end]
	if first, _, many := strings.Cut(covered, "\n"); many {
		covered = fmt.Sprintf("%s …line %d", first, r.End.Line+1)
	}
	return fmt.Sprintf("%s:%d: %s«%s»%s", path.Base(uri), r.Start.Line+1, text[strings.LastIndexByte(text[:start], '\n')+1:start], covered, before)
}

// changes gives the lines that edits remove and add.
func (q question) changes(uri string, edits []protocol.TextEdit) []string {
	return changedLines(uri, q.textOf(uri), q.Edited(q.textOf(uri), edits))
}

func changedLines(uri, before, after string) (lines []string) {
	for line := range strings.SplitSeq(udiff.Unified("", "", before, after), "\n") {
		if (strings.HasPrefix(line, "+") || strings.HasPrefix(line, "-")) && line != "--- " && line != "+++ " {
			lines = append(lines, fmt.Sprintf("%s %s|%s", path.Base(uri), line[:1], line[1:]))
		}
	}
	return lines
}

func (q question) workspaceChanges(edit fake.WorkspaceEdit) (lines []string) {
	documents := edit.Documents()
	slices.SortFunc(documents, func(a, b fake.DocumentEdit) int { return strings.Compare(a.TextDocument.URI, b.TextDocument.URI) })
	for _, document := range documents {
		lines = append(lines, q.changes(document.TextDocument.URI, document.Edits)...)
	}
	return lines
}

func (q question) diagnostics() (lines []string) {
	for _, found := range q.b.Diagnostics() {
		lines = append(lines, fmt.Sprintf("%v (severity %d) %s", found.Code, found.Severity, q.show(q.b.URI, found.Range)))
		for _, related := range found.RelatedInformation {
			lines = append(lines, "  see "+q.show(string(related.Location.URI), related.Location.Range))
		}
	}
	return lines
}

func (q question) hover() []string {
	hover := ask[*protocol.Hover](q, "textDocument/hover")
	if hover == nil {
		return nil
	}
	content := hover.Contents.(*protocol.MarkupContent)
	return []string{fmt.Sprintf("%s for «%s»", content.Kind, q.b.Covered(*hover.Range)), content.Value}
}

func (q question) locations(method string) []string {
	return text.Each(ask[[]protocol.Location](q, method), func(l protocol.Location) string { return q.show(string(l.URI), l.Range) })
}

func (q question) highlights() []string {
	return text.Each(ask[[]protocol.DocumentHighlight](q, "textDocument/documentHighlight"), func(h protocol.DocumentHighlight) string {
		return fmt.Sprintf("kind %d %s", h.Kind, q.show(q.b.URI, h.Range))
	})
}

func (q question) links() []string {
	return text.Each(ask[[]protocol.DocumentLink](q, "textDocument/documentLink"), func(link protocol.DocumentLink) string {
		return q.b.Covered(link.Range) + " → " + string(*link.Target)
	})
}

func (q question) symbols() []string {
	if q.argument == "flat" {
		return text.Each(ask[[]protocol.SymbolInformation](q, "textDocument/documentSymbol"), q.symbol)
	}
	return q.outline(ask[[]protocol.DocumentSymbol](q, "textDocument/documentSymbol"), "")
}

func (q question) outline(symbols []protocol.DocumentSymbol, indent string) (lines []string) {
	for _, symbol := range symbols {
		lines = append(lines, fmt.Sprintf("%s«%s» kind %d, lines %d-%d", indent, q.b.Covered(symbol.SelectionRange), symbol.Kind, symbol.Range.Start.Line+1, symbol.Range.End.Line+1))
		lines = append(lines, q.outline(symbol.Children, indent+"  ")...)
	}
	return lines
}

func (q question) find() []string {
	return text.Each(ask[[]protocol.SymbolInformation](q, "workspace/symbol"), q.symbol)
}

func (q question) symbol(s protocol.SymbolInformation) string {
	return fmt.Sprintf("%s in %q, kind %d, %s", s.Name, or(s.ContainerName), s.Kind, q.show(string(s.Location.URI), s.Location.Range))
}

func (q question) folds() []string {
	return text.Each(ask[[]protocol.FoldingRange](q, "textDocument/foldingRange"), func(fold protocol.FoldingRange) string {
		return fmt.Sprintf("%d-%d %s", fold.StartLine+1, fold.EndLine+1, fold.Kind)
	})
}

func (q question) selections() (lines []string) {
	for at := &ask[[]protocol.SelectionRange](q, "textDocument/selectionRange")[0]; at != nil; at = at.Parent {
		lines = append(lines, q.show(q.b.URI, at.Range))
	}
	return lines
}

func (q question) tokens() (lines []string) {
	legend := q.Server.Capabilities.SemanticTokensProvider.(*protocol.SemanticTokensOptions).Legend
	var at protocol.Position
	for token := range slices.Chunk(ask[protocol.SemanticTokens](q, "textDocument/semanticTokens/full").Data, 5) {
		if token[0] > 0 {
			at = protocol.Position{Line: at.Line + token[0]}
		}
		if at.Character += token[1]; at.Line != q.b.Position(q.offset).Line {
			continue
		}
		text := q.b.Covered(protocol.Range{Start: at, End: protocol.Position{Line: at.Line, Character: at.Character + token[2]}})
		line := fmt.Sprintf("«%s» %s", text, legend.TokenTypes[token[3]])
		for bit, modifier := range legend.TokenModifiers {
			if token[4]&(1<<bit) != 0 {
				line += " " + modifier
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func (q question) complete() []string {
	const shown = 3
	var list protocol.CompletionList
	q.Call("textDocument/completion", with(q.b.At(q.offset), "context", fake.Object{"triggerCharacter": q.argument}), &list)
	return text.Each(list.Items[:min(len(list.Items), shown)], func(item protocol.CompletionItem) string {
		edit := item.TextEdit.(*protocol.TextEdit)
		if detail, _ := item.Detail.Get(); strings.HasPrefix(detail, "live") {
			item.Label += " (live)"
		}
		return fmt.Sprintf("%s: «%s» → %s", item.Label, q.b.Covered(edit.Range), edit.NewText)
	})
}

func (q question) signature() []string {
	help := ask[*protocol.SignatureHelp](q, "textDocument/signatureHelp")
	if help == nil {
		return nil
	}
	index, _ := help.ActiveParameter.Get()
	signature := help.Signatures[0]
	if span, ok := signature.Parameters[index].Label.(protocol.ParameterInformationLabelTuple); ok {
		return []string{fmt.Sprintf("%s«%s»%s", signature.Label[:span[0]], signature.Label[span[0]:span[1]], signature.Label[span[1]:])}
	}
	return []string{fmt.Sprintf("%s, at %v", signature.Label, signature.Parameters[index].Label)}
}

func (q question) rename() []string {
	var name protocol.Range
	var raw protocol.LSPAny
	var edit fake.WorkspaceEdit
	err := q.Try(q.t.Context(), "textDocument/prepareRename", q.b.At(q.offset), &name)
	if err == nil {
		err = q.Try(q.t.Context(), "textDocument/rename", with(q.b.At(q.offset), "newName", q.argument), &raw)
	}
	if err == nil {
		err = json.Unmarshal(raw, &edit)
	}
	if err != nil {
		return []string{"refused: " + err.Error()}
	}
	return append([]string{"«" + q.b.Covered(name) + "»"}, q.workspaceChanges(edit)...)
}

func (q question) indent(method string) []string {
	return q.changes(q.b.URI, ask[[]protocol.TextEdit](q, method))
}

func (q question) hints() []string {
	return text.Each(ask[[]protocol.InlayHint](q, "textDocument/inlayHint"), func(hint protocol.InlayHint) string {
		return strings.Replace(q.show(q.b.URI, protocol.Range{Start: hint.Position, End: hint.Position}), "«»", fmt.Sprintf("«%v»", hint.Label), 1)
	})
}

func (q question) lenses() []string {
	return text.Each(ask[[]protocol.CodeLens](q, "textDocument/codeLens"), func(lens protocol.CodeLens) string {
		return fmt.Sprintf("«%s» %s", q.b.Covered(lens.Range), lens.Command.Title)
	})
}

func (q question) actions() (lines []string) {
	for _, action := range q.user.actions(q.b, q.offset, strings.Fields(q.argument)...) {
		lines = append(lines, cmp.Or(action.Kind, "command")+": "+action.Title)
		if action.Edit != nil {
			lines = append(lines, text.Each(q.workspaceChanges(*action.Edit), func(line string) string { return "  " + line })...)
		}
	}
	return lines
}

func or[T any](optional *T) (value T) {
	if optional != nil {
		value = *optional
	}
	return value
}
