package fake

import (
	"encoding/json"
	"errors"
	"fmt"

	"go.lsp.dev/protocol"
)

// A WorkspaceEdit keeps its URIs as the server spelt them.
type WorkspaceEdit struct {
	Changes         map[string][]protocol.TextEdit `json:"changes"`
	DocumentChanges []DocumentEdit                 `json:"documentChanges"`
}

// A DocumentEdit is the edits to one version of one document.
type DocumentEdit struct {
	TextDocument struct {
		URI     string `json:"uri"`
		Version *int32 `json:"version"`
	} `json:"textDocument"`
	Edits []protocol.TextEdit `json:"edits"`
}

// Documents lists the edits by document, whichever form they came in.
func (w WorkspaceEdit) Documents() []DocumentEdit {
	documents := w.DocumentChanges
	for uri, edits := range w.Changes {
		document := DocumentEdit{Edits: edits}
		document.TextDocument.URI = uri
		documents = append(documents, document)
	}
	return documents
}

// Apply applies an edit to open buffers. Like eglot, it refuses one for a stale version.
func (e *Editor) Apply(edit WorkspaceEdit) error {
	if len(edit.DocumentChanges) > 0 && !e.announced("workspace.workspaceEdit.documentChanges") {
		return errors.New("documentChanges was not announced")
	}
	for _, document := range edit.Documents() {
		var buffer *Buffer
		e.Inspect(func(s *State) { buffer = s.Buffers[document.TextDocument.URI] })
		if buffer == nil {
			return fmt.Errorf("%s is not open: %w", document.TextDocument.URI, errStale)
		}
		if err := buffer.applyAt(document.TextDocument.Version, document.Edits); err != nil {
			return err
		}
	}
	return nil
}

func (e *Editor) applyEdit(params []byte) (any, error) {
	var request struct{ Edit WorkspaceEdit }
	if err := json.Unmarshal(params, &request); err != nil {
		return nil, err
	}
	err := e.Apply(request.Edit)
	if errors.Is(err, errStale) {
		return Object{"applied": false, "failureReason": err.Error()}, nil
	}
	return Object{"applied": err == nil}, err
}
