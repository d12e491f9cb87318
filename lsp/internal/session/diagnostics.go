package session

import (
	"fmt"
	"path/filepath"

	"ecls/compiler"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// maxDiagnosticMessage keeps an error that quotes a huge goal from freezing the editor.
const maxDiagnosticMessage = 16 << 10

var severities = map[compiler.Severity]protocol.DiagnosticSeverity{
	compiler.SeverityError:   protocol.DiagnosticSeverityError,
	compiler.SeverityWarning: protocol.DiagnosticSeverityWarning,
	compiler.SeverityInfo:    protocol.DiagnosticSeverityInformation,
	compiler.SeverityHint:    protocol.DiagnosticSeverityHint,
}

// Diagnostic puts related places into the message for a client that cannot show them.
func (snap *Snapshot) Diagnostic(found compiler.Diagnostic) protocol.Diagnostic {
	message, _ := text.Cut(found.Message, maxDiagnosticMessage)
	converted := protocol.Diagnostic{
		Range: snap.RangeOf(found.Span), Severity: severities[found.Severity],
		Code: protocol.String(found.Code), Source: protocol.NewOptional("ecls"),
	}
	for _, related := range found.Related {
		home, err := snap.homeOf(related)
		if err != nil {
			continue
		}
		location := protocol.Location{URI: uri.URI(home.URI), Range: home.RangeOf(related.Span)}
		if snap.Client.TextDocument.PublishDiagnostics.RelatedInformation {
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: location, Message: related.Message})
		} else {
			message += fmt.Sprintf("\n%s:%d: %s", filepath.Base(home.Path), location.Range.Start.Line+1, related.Message)
		}
	}
	converted.Message = protocol.String(message)
	return converted
}

// homeOf returns the text that a related place is in.
func (snap *Snapshot) homeOf(related compiler.Related) (*Snapshot, error) {
	if related.Path == "" || related.Path == snap.Path {
		return snap, nil
	}
	if open := snap.session.buffered(related.Path); open != nil {
		return open, nil
	}
	return snap.session.readSnapshot(text.URI(uri.File(related.Path)), related.Path)
}
