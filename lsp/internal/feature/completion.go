package feature

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/compiler"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

var completionPatience = session.Patience{Far: 10 * time.Millisecond, Near: 150 * time.Millisecond, Settled: time.Second}

func Completion(ctx context.Context, here session.Place, params protocol.CompletionParams) (*protocol.CompletionList, error) {
	file := here.Analysis(ctx)
	found := file.Complete(here.At)
	if typed := params.Context.TriggerCharacter; typed != nil && *typed == "." && (found.TakesTactic || endsSentence(here, found)) {
		return &protocol.CompletionList{Items: []protocol.CompletionItem{}}, nil
	}
	items, inTime := found.Items, true
	if found.TakesLemma || found.TakesTactic {
		inTime = here.Consult(ctx, completionPatience, func(ctx context.Context, states compiler.StateAt) {
			items = liveFirst(found, here.Src.Slice(found.Span), compiler.LiveResources(ctx, file, found.Span.Start, states))
		})
	}
	// An incomplete list is asked for again at the next key, when the checker may have caught up.
	list := &protocol.CompletionList{IsIncomplete: found.Incomplete || !inTime, Items: make([]protocol.CompletionItem, len(items))}
	replaced := here.RangeOf(found.Span)
	for rank, item := range items {
		list.Items[rank] = completionItem(here.Client, item, replaced, rank)
	}
	return list, nil
}

// endsSentence tells the dot of `exact h.` from that of `List.`: a menu there would swallow the line break that follows.
func endsSentence(here session.Place, found compiler.Completions) bool {
	return found.Span.Start != here.At
}

// liveFirst puts the live resources on top: as whole tactics where a tactic starts, and else by name.
func liveFirst(found compiler.Completions, typed string, live []compiler.Resource) []compiler.Completion {
	var first []compiler.Completion
	rest := slices.Clone(found.Items)
	for _, resource := range live {
		item := compiler.Completion{Label: resource.Name, Text: resource.Name, Category: compiler.CategoryLemma}
		listed := slices.IndexFunc(rest, func(other compiler.Completion) bool { return other.Text == resource.Name })
		switch {
		case found.TakesTactic:
			item.Label, item.Text = resource.Tactic, resource.Tactic
		case listed >= 0:
			item, rest = rest[listed], slices.Delete(slices.Clone(rest), listed, listed+1)
		}
		if listed >= 0 || strings.Contains(strings.ToLower(item.Text), strings.ToLower(typed)) {
			item.Detail, item.Doc = "live: "+resource.Tactic, text.Paragraphs(resource.Reason, item.Detail, item.Doc)
			first = append(first, item)
		}
	}
	return append(first, rest...)
}

func completionItem(editor *client.Client, item compiler.Completion, replaced protocol.Range, rank int) protocol.CompletionItem {
	edit := &protocol.TextEdit{Range: replaced, NewText: item.Text}
	converted := protocol.CompletionItem{
		Label: item.Label, Kind: text.Appearances[item.Category].Completion, TextEdit: edit,
		SortText: protocol.NewOptional(fmt.Sprintf("%05d", rank)),
	}
	if item.Detail != "" {
		converted.Detail.Set(item.Detail)
	}
	if item.Doc != "" {
		converted.Documentation = protocol.String(item.Doc)
	}
	if item.Snippet != "" && editor.TextDocument.Completion.CompletionItem.SnippetSupport {
		edit.NewText, converted.InsertTextFormat = item.Snippet, protocol.InsertTextFormatSnippet
	}
	return converted
}
