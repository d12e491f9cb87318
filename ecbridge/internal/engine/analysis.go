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

// unprovedElsewhere names the admitted lemmas and open obligations that clones and required files bring into scope.
func unprovedElsewhere(w *work, offset int) []string {
	var names []string
	assumptions, _ := w.analysis().Assumptions(offset)
	for _, assumption := range assumptions {
		if assumption.Kind != "axiom" && !assumption.Library {
			names = append(names, assumption.Name)
		}
	}
	return names
}
