package lsp

import (
	"fmt"
	"path/filepath"

	"ecls/compiler"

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

func (s *server) diagnostics(snap *snapshot, found []compiler.Diagnostic) []protocol.Diagnostic {
	return each(found, func(one compiler.Diagnostic) protocol.Diagnostic { return s.diagnostic(snap, one) })
}

// diagnostic puts related places into the message for a client that cannot show them.
func (s *server) diagnostic(snap *snapshot, found compiler.Diagnostic) protocol.Diagnostic {
	message, _ := cut(found.Message, maxDiagnosticMessage)
	converted := protocol.Diagnostic{
		Range: snap.rangeOf(found.Span), Severity: severities[found.Severity],
		Code: protocol.String(found.Code), Source: protocol.NewOptional("ecls"),
	}
	for _, related := range found.Related {
		home, err := s.homeOf(snap, related)
		if err != nil {
			continue
		}
		location := protocol.Location{URI: uri.URI(home.uri), Range: home.rangeOf(related.Span)}
		if s.client.TextDocument.PublishDiagnostics.RelatedInformation {
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: location, Message: related.Message})
		} else {
			message += fmt.Sprintf("\n%s:%d: %s", filepath.Base(home.path), location.Range.Start.Line+1, related.Message)
		}
	}
	converted.Message = protocol.String(message)
	return converted
}

// homeOf returns the text that a related place is in.
func (s *server) homeOf(snap *snapshot, related compiler.Related) (*snapshot, error) {
	if related.Path == "" || related.Path == snap.path {
		return snap, nil
	}
	if open := s.buffered(related.Path); open != nil {
		return open, nil
	}
	return s.readSnapshot(documentURI(uri.File(related.Path)), related.Path)
}
