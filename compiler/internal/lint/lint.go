// Package lint finds the faults of a file that need no checker. A false alarm is worse than
// silence, so each rule reports only what is certain, and syntax that ecls cannot read is left to EasyCrypt.
package lint

import (
	"fmt"
	"slices"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// The codes that only this package reports.
const (
	codeUnclosedBlock = "unclosed-block"
	codeUnknownTheory = "unknown-theory"
	codeTooDeep       = "nesting-limit"
)

type linter struct {
	workspace *index.Workspace
	file      *index.File
	src       *source.Source
	loadPath  loadpath.Path
	exit      int // the first such sentence, or -1
	found     []diag.Diagnostic
}

// Check returns the findings about a file, in the order of the text.
func Check(workspace *index.Workspace, memo *Memo, file *index.File, loadPath loadpath.Path) []diag.Diagnostic {
	l := &linter{workspace: workspace, file: file, src: file.Source, loadPath: loadPath}
	l.exit = slices.IndexFunc(l.src.Sentences, func(s source.Sentence) bool { return s.Head == "exit" })
	l.requires()
	l.admits()
	l.unknownNames(memo)
	for _, span := range file.TooDeep {
		l.tooDeep(span)
	}
	if file.Abandoned != nil {
		l.report(*file.Abandoned, diag.Error, codeTooDeep,
			"theories and sections nest more than %d levels deep here, which is the limit of ecls: end some of them above", index.MaxOpenBlocks)
	}
	// An open comment or string hides the rest of the file, and with it whatever would close the others.
	if !l.unclosedText() && file.Abandoned == nil {
		l.unfinishedProofs()
		l.unclosedBlocks()
	}
	slices.SortStableFunc(l.found, func(a, b diag.Diagnostic) int { return a.Span.Start - b.Span.Start })
	return l.found
}

func (l *linter) report(span source.Span, severity diag.Severity, code, format string, args ...any) *diag.Diagnostic {
	l.found = append(l.found, diag.Diagnostic{Span: span, Severity: severity, Code: code, Message: fmt.Sprintf(format, args...)})
	return &l.found[len(l.found)-1]
}

func (l *linter) tooDeep(span source.Span) {
	l.report(span, diag.Error, codeTooDeep,
		"this is nested more than %d levels deep, which is the limit of ecls: give a name to a part of it", syntax.MaxDepth)
}

func (l *linter) unclosedText() bool {
	if start := l.src.UnclosedComment; start >= 0 {
		l.report(source.Span{Start: start, End: start + 2}, diag.Error, diag.CodeSyntax,
			"this comment is never closed: add *), and mind that comments nest")
		return true
	}
	if n := len(l.src.Sentences); n > 0 && l.src.Sentences[n-1].Malformed {
		tokens := l.src.Tokens(l.src.Sentences[n-1].Span)
		if last := tokens[len(tokens)-1]; last.Kind == source.UnclosedString {
			l.report(source.Span{Start: last.Start, End: last.Start + 1}, diag.Error, diag.CodeSyntax, `this string is never closed: add "`)
			return true
		}
	}
	return false
}

// stopped reports whether an `exit.` makes EasyCrypt ignore the text at offset.
func (l *linter) stopped(offset int) bool {
	return l.exit >= 0 && l.src.Sentences[l.exit].End <= offset
}

func (l *linter) unfinishedProofs() {
	for i := range l.src.Proofs {
		proof := &l.src.Proofs[i]
		if proof.Ending != source.Unfinished || proof.Statement.ExpectsFail || l.stopped(proof.Start) {
			continue
		}
		last := l.src.Sentences[proof.Last]
		if tokens := l.src.Tokens(last.Span); !last.ExpectsFail && len(tokens) > 2 && tokens[len(tokens)-2].Text == "qed" {
			l.report(tokens[len(tokens)-2].Span, diag.Error, diag.CodeUnfinishedProof,
				"this `qed` does not end the proof of %s, since the sentence before it is not complete", proof.Name)
			continue
		}
		found := l.report(proof.NameSpan, diag.Error, diag.CodeUnfinishedProof,
			"the proof of %s has no end: close it with qed, admitted or abort", proof.Name)
		if !last.Unterminated {
			found.Fixes = []diag.Fix{l.lineAfter(proof.End, proof.Start, "admitted.")}
		}
	}
}

// lineAfter adds a sentence on a new line at offset, indented like the line of model.
func (l *linter) lineAfter(offset, model int, sentence string) diag.Fix {
	text := l.src.NewlineAt(offset) + l.src.IndentAt(model) + sentence
	edit := source.Insertion(offset, text)
	return diag.Fix{Title: fmt.Sprintf("Add `%s`", sentence), Edits: []source.Edit{edit}}
}

func (l *linter) unclosedBlocks() {
	for _, block := range l.file.Blocks {
		if block.Closing.Start < block.Closing.End || l.stopped(block.Closing.Start) {
			continue
		}
		closing := "end " + block.Name + "."
		if block.Keyword == "section" {
			if closing = "end section " + block.Name + "."; block.Name == "" {
				closing = "end section."
			}
		}
		// EasyCrypt lets the file that it was given end inside a block, and refuses only to require it.
		severity := diag.Error
		if block.Closing.Start == len(l.src.Text) {
			severity = diag.Warning
		}
		found := l.report(block.Opening, severity, codeUnclosedBlock, "this %s is never closed: add `%s`", block.Keyword, closing)
		if before := l.src.CountBefore(block.Closing.Start); before > 0 {
			found.Fixes = []diag.Fix{l.lineAfter(l.src.Sentences[before-1].End, block.Opening.Start, closing)}
		}
	}
}

func (l *linter) admits() {
	for _, sentence := range l.src.Sentences {
		switch {
		case sentence.ExpectsFail:
		case sentence.Head == "admitted" && sentence.Kind == source.ProofEnd:
			l.report(sentence.Span, diag.Warning, diag.CodeAdmitted, "%s is admitted, not proved", l.subject(sentence))
		case sentence.Admits && !l.aborted(sentence):
			for _, token := range l.src.Tokens(sentence.Span) {
				if token.Text == "admit" {
					l.report(token.Span, diag.Warning, diag.CodeAdmitted, "admit leaves a goal of %s unproved", l.subject(sentence))
				}
			}
		}
	}
}

func (l *linter) aborted(sentence source.Sentence) bool {
	proof := l.src.ProofAt(sentence.Start)
	return proof != nil && proof.Ending == source.Aborted
}

func (l *linter) subject(sentence source.Sentence) string {
	if proof := l.src.ProofAt(sentence.Start); proof != nil {
		return proof.Name
	}
	return "an obligation"
}

func (l *linter) requires() {
	for _, require := range l.file.Requires {
		switch {
		case require.Circular:
			l.report(require.Span, diag.Error, codeUnknownTheory, "%s is this file: a theory cannot require itself", require.Name)
		case require.Found || !l.loadPath.HasLibrary() || l.stopped(require.Span.Start):
		case require.Namespace != "":
			l.report(require.Span, diag.Error, codeUnknownTheory,
				"cannot locate theory %s in %s: add its folder with `idirs = %[2]s:DIR` in easycrypt.project, or with -I %[2]s:DIR",
				require.Name, require.Namespace)
		default:
			l.report(require.Span, diag.Error, codeUnknownTheory,
				"cannot locate theory %s: check the name, or add its folder with `idirs = DIR` in easycrypt.project, or with -I DIR",
				require.Name)
		}
	}
}
