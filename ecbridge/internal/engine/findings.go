package engine

import (
	"context"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"ecls/compiler"
	"ecls/internal/sourcefile"
)

const (
	// codeCheckerFault marks a sentence on which the checker crashed, hung or was interrupted.
	codeCheckerFault = "checker-fault"
	codeEncoding     = "encoding"
)

// EasyCrypt's places count bytes: "[B.ec: line 3 (7-11)]", or "[B.ec: line 3 (7) to line 4 (2)]".
var externalPlace = regexp.MustCompile(`In external theory \S+ \[(.+): line (\d+) \((\d+)(?:-(\d+)\)|\) to line (\d+) \((\d+)\))\]`)

// plainFinding puts a rejection in EasyCrypt's words. It reports whether the cause lies outside
// the proof, so that the compiler has nothing to add.
func plainFinding(ctx context.Context, w *work, rejection *compiler.Rejection, fault bool) (finding compiler.Diagnostic, explained bool) {
	finding = compiler.Diagnostic{Span: rejection.Span, Severity: compiler.SeverityError, Code: compiler.CodeChecker, Message: rejection.Message}
	switch message := rejection.Message; {
	case fault:
		finding.Code = codeCheckerFault
	case strings.HasPrefix(message, "Unknown prover"):
		finding.Code, finding.Span = compiler.CodeEnvironment, rejection.Sentence.Span
		finding.Message += ": it is not installed. Install it and run `easycrypt why3config`, or take it out of this sentence, " +
			"which -p cannot override. Installed: " + installedProvers(w)
	case strings.HasPrefix(message, "In external theory"):
		finding.Related = externalCause(w, message)
	case rejection.Sentence.CallsSMT && strings.HasPrefix(message, "cannot prove goal") && len(w.setup.Installation.Provers) == 0:
		finding.Code = compiler.CodeEnvironment
		finding.Message += ": EasyCrypt knows no prover. Install Z3, CVC5 or Alt-Ergo, and run `easycrypt why3config`"
	default:
		w.advise(func() { finding = compiler.Diagnose(ctx, w.analysis, rejection) })
		return finding, false
	}
	return finding, true
}

func installedProvers(w *work) string {
	if provers := w.setup.Installation.Provers; len(provers) > 0 {
		return strings.Join(provers, ", ")
	}
	return "none"
}

// externalCause points to the place in a required file where loading it failed.
func externalCause(w *work, message string) []compiler.Related {
	matches := externalPlace.FindAllStringSubmatch(message, -1)
	if len(matches) == 0 {
		return nil
	}
	match := matches[len(matches)-1]
	saved, err := sourcefile.Read(originalOf(w, match[1]))
	if err != nil {
		return nil
	}
	lines := compiler.NewSource(saved.Text).Lines()
	offset := func(line, column string) int {
		l, _ := strconv.Atoi(line)
		c, _ := strconv.Atoi(column)
		return lines.Offset(compiler.Position{Line: l - 1, Column: c}, compiler.UTF8)
	}
	span := compiler.Span{Start: offset(match[2], match[3]), End: offset(match[2], match[4])}
	if match[5] != "" {
		span.End = offset(match[5], match[6])
	}
	_, cause, _ := strings.Cut(message, match[0])
	return []compiler.Related{{Path: saved.Path, Span: span, Message: strings.TrimSpace(strings.TrimPrefix(cause, ":"))}}
}

// originalOf undoes the substitution of a safe copy for a required file.
func originalOf(w *work, read string) string {
	original := read
	for _, required := range w.required {
		if required.Path == read {
			return read
		}
		if filepath.Base(required.Path) == filepath.Base(read) {
			original = required.Path
		}
	}
	return original
}
