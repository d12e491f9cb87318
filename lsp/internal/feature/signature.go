package feature

import (
	"context"

	"ecls/compiler"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

func SignatureHelp(ctx context.Context, here session.Place, _ struct{}) (*protocol.SignatureHelp, error) {
	help, ok := here.Analysis(ctx).SignatureHelp(here.At)
	if !ok {
		return nil, nil
	}
	signature := protocol.SignatureInformation{Label: help.Label}
	if help.Doc != "" {
		signature.Documentation = protocol.String(help.Doc)
	}
	signature.Parameters = text.Each(help.Parameters, func(span compiler.Span) protocol.ParameterInformation {
		if !here.Client.TextDocument.SignatureHelp.SignatureInformation.ParameterInformation.LabelOffsetSupport {
			return protocol.ParameterInformation{Label: protocol.String(help.Label[span.Start:span.End])}
		}
		// These offsets are UTF-16 whatever was negotiated for documents.
		label := text.Mapper{Unit: compiler.UTF16}
		return protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple{label.Width(help.Label[:span.Start]), label.Width(help.Label[:span.End])}}
	})
	return &protocol.SignatureHelp{
		Signatures: []protocol.SignatureInformation{signature}, ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(uint32(help.Active)),
	}, nil
}
