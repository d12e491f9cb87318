package engine

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"ecls/compiler"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

const (
	// codeCheckerFault marks a sentence on which the checker crashed, hung or was interrupted.
	codeCheckerFault = "checker-fault"
	codeEncoding     = "encoding"
)

// plainFinding puts a rejection in EasyCrypt's words. It reports whether the cause lies outside
// the file, so that the compiler has nothing to add.
func plainFinding(w *work, rejection *checker.Rejection, fault bool) (finding compiler.Diagnostic, explained bool) {
	finding = checkerError(rejection.Span, rejection.Message)
	switch message := rejection.Message; {
	case fault:
		finding.Code = codeCheckerFault
		return finding, !reply.IsFailedAssertion(message)
	case reply.IsUnknownProver(message):
		finding.Code, finding.Span = compiler.CodeEnvironment, rejection.Sentence.Span
		finding.Message += ": it is not installed. Install it and run `easycrypt why3config`, or choose others with -p " +
			"(in an editor, the setting `provers`). Installed: " + cmp.Or(strings.Join(w.setup.Installation.Provers, ", "), "none")
	case reply.IsExternal(message):
		linkExternal(w, &finding)
	case rejection.Sentence.CallsSMT && reply.IsUnproved(message) && len(w.setup.Installation.Provers) == 0:
		finding.Code = compiler.CodeEnvironment
		finding.Message += ": EasyCrypt knows no prover. Install Z3, CVC5 or Alt-Ergo, and run `easycrypt why3config`"
	default:
		return finding, false
	}
	return finding, true
}

// explanation is the compiler's account of a rejection. An anomaly stays a fault of the checker.
func explanation(ctx context.Context, w *work, rejection *checker.Rejection, plain compiler.Diagnostic) compiler.Diagnostic {
	finding := compiler.Diagnose(ctx, w.analysis, rejection)
	switch {
	case plain.Code == codeCheckerFault:
		finding.Code = codeCheckerFault
	case reply.UnrealizedIn(rejection.Message) != nil:
		finding.Code = compiler.CodeUnfinishedProof
	}
	return finding
}

// linkExternal leads from a require to the place at which loading failed, however deep that is.
func linkExternal(w *work, finding *compiler.Diagnostic) {
	cause, ok := reply.InExternal(finding.Message)
	if !ok {
		return
	}
	theory, through := cause.Theories[len(cause.Theories)-1], cause.Theories[:len(cause.Theories)-1]
	path := cause.Path
	for _, required := range w.required {
		if cause.Path == "" && strings.EqualFold(strings.TrimSuffix(filepath.Base(required.Path), filepath.Ext(required.Path)), theory) {
			path = required.Path
		}
	}
	saved, err := sourcefile.Read(path)
	if err != nil {
		return
	}
	src := source.New(saved.Text)
	span := source.Span{Start: src.Lines().Offset(cause.Start, source.UTF8), End: src.Lines().Offset(cause.End, source.UTF8)}
	// EasyCrypt's range for a whole sentence begins where the one before it ends, and it has none for a file that ends too soon.
	if next := src.CountBefore(span.Start); cause.Path == "" && len(src.Sentences) > 0 {
		span = src.Sentences[len(src.Sentences)-1].Span
	} else if next < len(src.Sentences) && src.Sentences[next].Start < span.End {
		inside := span.Shift(-src.Sentences[next].Start)
		span = reply.Blamed(src, src.Sentences[next], max(inside.Start, 0), inside.End)
	}
	place := fmt.Sprintf("%s:%d", filepath.Base(saved.Path), src.Lines().Line(span.Start)+1)
	if len(through) > 0 {
		place += ", required through " + strings.Join(through, ", ")
	}
	finding.Message = fmt.Sprintf("In external theory %s (%s): %s", theory, place, cause.Message)
	finding.Related = []compiler.Related{{Path: saved.Path, Span: span, Message: "the error is here"}}
}
