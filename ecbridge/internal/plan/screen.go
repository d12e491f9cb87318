package plan

import (
	"strings"

	"ecls/compiler"
	"ecls/internal/ec/source"
)

// The codes of the notices about sentences that the checker is not given.
const (
	CodeNotRun       = "not-run"
	CodeWeakChecking = "weak-checking"
)

// screen decides whether a sentence is kept from the checker, and says what the user should know.
//
// Named pragmas are never sent. Undo does not revert them, and they either change the output that
// ecls reads, or make EasyCrypt accept what it has not checked.
func screen(src *source.Source, sentence source.Sentence) (withheld bool, notice *compiler.Diagnostic) {
	tell := func(severity compiler.Severity, code, message string) (bool, *compiler.Diagnostic) {
		return true, &compiler.Diagnostic{Span: sentence.Span, Severity: severity, Code: code, Message: message}
	}
	switch {
	case sentence.Unterminated:
		return false, nil // The pool reports it without sending it.
	case sentence.Writes:
		return tell(compiler.SeverityWarning, CodeNotRun,
			"this sentence writes a file or starts a program, so ecls does not run it. If you trust the file, run `easycrypt compile` on it")
	case isExit(sentence):
		return tell(compiler.SeverityWarning, CodeNotRun, "EasyCrypt stops at `exit.`, so nothing after it is checked")
	case sentence.Kind == source.Control:
		return tell(compiler.SeverityError, compiler.CodeChecker, "undo stack disabled: `undo` is a command of the top level, and cannot stand in a file")
	}
	pragma := src.Pragma(sentence)
	if pragma.Weakens() {
		return tell(compiler.SeverityWarning, CodeWeakChecking,
			"with "+string(pragma)+", EasyCrypt accepts smt calls that it has not proved. ecls ignores this pragma, and checks every proof strictly")
	}
	isOption := pragma == "" || pragma.Switches() || strings.Contains(string(pragma), "=")
	// One option only changes the output.
	return !isOption || strings.HasPrefix(string(pragma), "PP:width="), nil
}

func isExit(sentence source.Sentence) bool {
	return sentence.Head == "exit" && !sentence.Unterminated
}

// Notices returns what ecls has to say about the sentences of src that it would not run.
func Notices(src *source.Source) []compiler.Diagnostic {
	var notices []compiler.Diagnostic
	for i := range src.Sentences {
		if sentence := &src.Sentences[i]; sentence.Writes || sentence.Kind == source.Control || sentence.Head == "pragma" {
			if _, notice := screen(src, *sentence); notice != nil {
				notices = append(notices, *notice)
			}
		}
	}
	return notices
}
