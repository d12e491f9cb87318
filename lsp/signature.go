package lsp

import (
	"context"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

func (s *server) signatureHelp(ctx context.Context, here place, _ none) (*protocol.SignatureHelp, error) {
	help, ok := s.analysis(ctx, here.snapshot).SignatureHelp(here.at)
	if !ok {
		return nil, nil
	}
	signature := protocol.SignatureInformation{Label: help.Label}
	if help.Doc != "" {
		signature.Documentation = protocol.String(help.Doc)
	}
	signature.Parameters = each(help.Parameters, func(span compiler.Span) protocol.ParameterInformation {
		if !s.client.TextDocument.SignatureHelp.SignatureInformation.ParameterInformation.LabelOffsetSupport {
			return protocol.ParameterInformation{Label: protocol.String(help.Label[span.Start:span.End])}
		}
		// These offsets are UTF-16 whatever was negotiated for documents.
		label := mapper{unit: compiler.UTF16}
		return protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple{label.width(help.Label[:span.Start]), label.width(help.Label[:span.End])}}
	})
	return &protocol.SignatureHelp{
		Signatures: []protocol.SignatureInformation{signature}, ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(uint32(help.Active)),
	}, nil
}
