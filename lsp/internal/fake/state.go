package fake

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// State is what the editor holds and has heard. Maps by document use the URI
// exactly as it was spelt on the wire.
type State struct {
	Buffers     map[string]*Buffer
	Diagnostics map[string]Published
	Progress    map[string]FileProgress
	// Runs holds the last notification about each run.
	Runs map[string]Run
	// Work holds the kind of the last $/progress for each token.
	Work   map[string]string
	Status string
	// Messages are those shown to the user, questions included.
	Messages []string
	// Shown are the documents that the server asked to show.
	Shown []string
	// Heard counts the server's messages by method.
	Heard map[string]int
	// Settings is the easycrypt configuration section.
	Settings Object
}

// Published is one publication of diagnostics.
type Published struct {
	URI         string                `json:"uri"`
	Version     int                   `json:"version"`
	Diagnostics []protocol.Diagnostic `json:"diagnostics"`
}

// FileProgress is a $/easycrypt/fileProgress notification.
type FileProgress struct {
	TextDocument struct {
		URI     string
		Version int
	}
	Processing []struct {
		Range protocol.Range
		Kind  string
	}
	Mode    string
	Checked *protocol.Range
}

// Run is a $/easycrypt/run notification.
type Run struct {
	Run, URI, Lemma, Agent, Kind, Status, Message, Proof, Report string

	Assumes []string
	Tree    []struct{ ID, Parent, Label, Status string }
	Offers  []struct{ ID, Title string }
}

// Hooks play the user. They run on the editor's read loop, so they may edit
// buffers but must not wait for the server.
type Hooks struct {
	// Choose answers a question with one of its choices, or "" to dismiss it.
	Choose func(question string, choices []string) string
	// BeforeEdit runs when an edit arrives from the server, before it is applied.
	BeforeEdit func()
}

func newState() State {
	return State{
		Buffers: map[string]*Buffer{}, Diagnostics: map[string]Published{}, Progress: map[string]FileProgress{},
		Runs: map[string]Run{}, Work: map[string]string{}, Heard: map[string]int{},
	}
}

// Said counts the messages that contain the text.
func (s *State) Said(text string) int {
	count := 0
	for _, message := range s.Messages {
		if strings.Contains(message, text) {
			count++
		}
	}
	return count
}

// SetHooks replaces the user's behaviour.
func (e *Editor) SetHooks(hooks Hooks) {
	e.update(func(*State) { e.hooks = hooks })
}

// Configure changes the settings, and tells the server.
func (e *Editor) Configure(settings Object) {
	e.update(func(s *State) { s.Settings = settings })
	e.Notify("workspace/didChangeConfiguration", Object{"settings": Object{"easycrypt": settings}})
}

func (e *Editor) hear(_ context.Context, request *jsonrpc2.Request) (result any, err error) {
	method, params := strings.Clone(request.Method()), slices.Clone(request.Params())
	e.requireCapability(method)
	e.conform(method, params)
	var hooks Hooks
	e.Inspect(func(*State) { hooks = e.hooks })
	if method == "workspace/applyEdit" && hooks.BeforeEdit != nil {
		hooks.BeforeEdit()
	}
	switch method {
	case "workspace/applyEdit":
		result, err = e.applyEdit(params)
	case "window/showMessageRequest":
		result, err = answer(params, hooks)
	}
	e.update(func(s *State) {
		s.Heard[method]++
		if reply, failure := s.note(method, params); reply != nil || failure != nil {
			result, err = reply, failure
		}
	})
	if err != nil {
		e.t.Errorf("%s: %v", method, err)
	}
	return result, nil
}

func answer(params []byte, hooks Hooks) (any, error) {
	var question protocol.ShowMessageRequestParams
	if err := protocol.Unmarshal(params, &question); err != nil || hooks.Choose == nil {
		return nil, err
	}
	var choices []string
	for _, action := range question.Actions {
		choices = append(choices, action.Title)
	}
	if choice := hooks.Choose(question.Message, choices); choice != "" {
		return Object{"title": choice}, nil
	}
	return nil, nil
}

// note records a message, and returns the answer to it if it needs one.
func (s *State) note(method string, params []byte) (any, error) {
	switch method {
	case "textDocument/publishDiagnostics":
		return nil, s.notePublished(params)
	case "$/easycrypt/fileProgress":
		return nil, with(params, func(p FileProgress) { s.Progress[p.TextDocument.URI] = p })
	case "$/easycrypt/run":
		return nil, with(params, func(run Run) { s.Runs[run.Run] = run })
	case "$/easycrypt/status":
		return nil, with(params, func(p struct{ State string }) { s.Status = p.State })
	case "window/showMessage", "window/showMessageRequest":
		return nil, with(params, func(p struct{ Message string }) { s.Messages = append(s.Messages, p.Message) })
	case "window/showDocument":
		return Object{"success": true}, with(params, func(p struct{ URI string }) { s.Shown = append(s.Shown, p.URI) })
	case "window/workDoneProgress/create":
		return nil, with(params, func(p struct{ Token string }) { s.Work[p.Token] = "created" })
	case "$/progress":
		return nil, s.noteWork(params)
	case "workspace/configuration":
		return []any{s.Settings}, nil
	}
	return nil, nil
}

func (s *State) notePublished(params []byte) error {
	var published Published
	if err := protocol.Unmarshal(params, &published); err != nil {
		return err
	}
	if last := s.Diagnostics[published.URI]; published.Version != 0 && published.Version < last.Version {
		return fmt.Errorf("version %d was published after version %d", published.Version, last.Version)
	}
	s.Diagnostics[published.URI] = published
	return nil
}

func (s *State) noteWork(params []byte) error {
	var progress struct {
		Token string
		Value struct{ Kind string }
	}
	if err := json.Unmarshal(params, &progress); err != nil {
		return err
	}
	last, kind := s.Work[progress.Token], progress.Value.Kind
	if last == "" || last == "end" || (last == "created") != (kind == "begin") {
		return fmt.Errorf("progress %q: %q may not follow %q", progress.Token, kind, last)
	}
	s.Work[progress.Token] = kind
	return nil
}

func with[T any](params []byte, use func(T)) error {
	var value T
	err := json.Unmarshal(params, &value)
	if err == nil {
		use(value)
	}
	return err
}
