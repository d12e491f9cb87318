package engine

import (
	"context"

	"ecls/compiler"
)

func staticFindings(w *work) []compiler.Diagnostic { return w.analysis().Diagnostics() }

func classify(w *work, rejection *compiler.Rejection) compiler.Diagnostic {
	return compiler.Diagnostic{Span: rejection.Span, Severity: compiler.SeverityError, Code: compiler.CodeChecker, Message: rejection.Message}
}

func explain(_ context.Context, w *work, rejection *compiler.Rejection) compiler.Diagnostic {
	return classify(w, rejection)
}

func lowerings(context.Context, *work, *compiler.Proof, compiler.Prober) []compiler.Diagnostic {
	return nil
}
