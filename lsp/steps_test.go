package lsp

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/feature"
	"ecls/lsp/internal/panel"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// The questions here change something, or need the checker's state.

// unescaped is the argument, with a line break for each \n.
func (q question) unescaped() string { return strings.ReplaceAll(q.argument, `\n`, "\n") }

// object adds the members of a JSON object, which may be empty text, to params.
func (q question) object(params fake.Object, members string) fake.Object {
	if err := json.Unmarshal([]byte(cmp.Or(members, "{}")), &params); err != nil {
		q.t.Fatalf("%s: %v", members, err)
	}
	return params
}

func (q question) open() []string {
	q.turnTo(q.argument)
	return nil
}

// edit waits for the verdict, so that the checker is asked the same on any machine.
func (q question) edit() []string {
	q.b.Edit(q.offset, q.offset+len(q.quoted), q.unescaped())
	q.seen = q.b.Text()
	q.b.Diagnostics()
	return nil
}

// write changes a file behind the editor's back, and reports it last in a long batch.
func (q question) write() []string {
	name, content, _ := strings.Cut(q.unescaped(), " ")
	q.user.write(name, content)
	changes := slices.Repeat([]fake.Object{{"uri": q.uri("Other.ec"), "type": 3}}, 100)
	q.Notify("workspace/didChangeWatchedFiles", fake.Object{"changes": append(changes, fake.Object{"uri": q.uri(name), "type": 2})})
	return nil
}

func (q question) configure() []string {
	q.Configure(q.object(fake.Object{}, q.argument))
	return nil
}

// folder takes "added" or "removed", and a path.
func (q question) folder() []string {
	change, name, _ := strings.Cut(q.argument, " ")
	q.Notify("workspace/didChangeWorkspaceFolders", fake.Object{"event": fake.Object{change: []fake.Object{{"uri": q.uri(name)}}}})
	return nil
}

func (q question) do() []string {
	q.runAction(q.b, q.offset, q.argument)
	return nil
}

func (q question) command() []string {
	name, members, _ := strings.Cut(q.argument, " ")
	if err := q.Try(q.t.Context(), "workspace/executeCommand", commandCall("easycrypt."+name, q.object(q.b.Place(q.offset), members)), nil); err != nil {
		return []string{"refused: " + err.Error()}
	}
	return nil
}

// changed waits for an edit that the user did not type.
func (q question) changed() []string {
	q.Await("an edit", func(*fake.State) bool { return q.b.TextInAwait() != q.seen })
	before := q.seen
	q.seen = q.b.Text()
	return changedLines(q.b.URI, before, q.seen)
}

func (q question) said() []string {
	q.awaitMessage(q.argument)
	return nil
}

// shown waits for the next document that the server has the editor show.
func (q question) shown() []string {
	var name string
	q.Await("a document", func(state *fake.State) bool {
		if len(state.Shown) > 0 {
			name, state.Shown = state.Shown[0], state.Shown[1:]
		}
		return name != ""
	})
	return []string{strings.TrimSpace(readURI(q.t, name))}
}

func (q question) errors() []string { return rejected(q.b) }

// upTo shows an offset as the end of its line so far.
func (q question) upTo(position protocol.Position) string {
	return fmt.Sprintf("%d «%s»", position.Line+1, q.b.Covered(protocol.Range{Start: protocol.Position{Line: position.Line}, End: position}))
}

func (q question) progress() []string {
	q.b.Diagnostics()
	var progress fake.FileProgress
	q.Await("rest", func(state *fake.State) bool {
		progress = state.Progress[q.b.URI]
		return state.Status == "idle"
	})
	answer := fmt.Sprintf("%s, version %d, %d parts in progress", progress.Mode, progress.TextDocument.Version, len(progress.Processing))
	if progress.Checked != nil {
		answer += ", checked up to " + q.upTo(progress.Checked.End)
	}
	return []string{answer}
}

// goals tries its argument as a tactic.
func (q question) goals() []string {
	state := q.user.goals(with(q.b.At(q.offset), "try", q.argument))
	lines := []string{fmt.Sprintf("%s in version %d at %s: %d open", state.Lemma, state.Version, q.upTo(state.Position), len(state.Goals))}
	if state.Failure != nil {
		lines = append(lines, "a step before it fails")
	}
	if state.Preview != nil {
		lines = append(lines, fmt.Sprintf("accepted: %v, %d open", state.Preview.Accepted, len(state.Preview.Goals)))
	}
	return lines
}

func (s *user) panel(method string, params fake.Object) []string {
	var page struct {
		Lines []panel.Line `json:"lines"`
	}
	s.Call(method, with(params, "width", 60), &page)
	return text.Each(page.Lines, func(line panel.Line) string {
		painted := strings.Join(text.Each(line.Segments, func(segment panel.Segment) string { return segment.Text }), "")
		if line.Command != nil {
			painted += " [" + line.Command.Command + "]"
		}
		return painted
	})
}

func (q question) panel() []string {
	return q.user.panel("easycrypt/goalView", with(q.b.At(q.offset), "resources", true))
}

func (q question) query() []string {
	kind, pattern, _ := strings.Cut(q.argument, " ")
	var result feature.QueryResult
	if err := q.Try(q.t.Context(), "easycrypt/query", with(with(q.b.At(q.offset), "kind", kind), "text", pattern), &result); err != nil {
		return []string{"refused: " + err.Error()}
	}
	return []string{fmt.Sprint("accepted: ", result.Accepted), strings.TrimSpace(result.Output)}
}
