package project

import (
	"fmt"
	"strings"

	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// Hazard is a required file that the checker is not given as it is saved: it writes files when
// it is loaded, or EasyCrypt cannot decode it.
type Hazard struct {
	File   string
	Reason string
	// Writes is false if only the encoding is at fault.
	Writes bool
}

// screen returns the text that the checker gets of a required file, and the hazard if there is one.
func screen(src *source.Source, saved *sourcefile.File) (string, *Hazard) {
	var edits []source.Edit
	for _, sentence := range src.Sentences {
		if sentence.Writes {
			edits = append(edits, disarm(src, sentence))
		}
	}
	switch {
	case len(edits) > 0:
		line := src.Lines().Line(edits[0].Span.Start) + 1
		reason := fmt.Sprintf("has a sentence on line %d that writes a file or starts a program, which ecls does not run", line)
		return src.Apply(edits...).Text, &Hazard{File: saved.Path, Reason: reason, Writes: true}
	case !saved.Encoding.ReadableByEasyCrypt():
		reason := fmt.Sprintf("is saved as %s, which EasyCrypt's batch mode refuses: save it as plain UTF-8", saved.Encoding)
		return src.Text, &Hazard{File: saved.Path, Reason: reason}
	}
	return src.Text, nil
}

// disarm keeps what the sentence declares, and the lines of what follows.
func disarm(src *source.Source, sentence source.Sentence) source.Edit {
	safe := ""
	if proof := src.ProofAt(sentence.Start); proof != nil && proof.Inline {
		safe = src.Slice(proof.Statement.Span) + " by admit."
	} else if sentence.ProvesObligations() {
		safe = src.AdmitObligations(sentence)
	}
	if check := source.New(safe); len(check.Sentences) != 1 || check.Sentences[0].Writes {
		safe = ""
	}
	missing := strings.Count(src.Slice(sentence.Span), "\n") - strings.Count(safe, "\n")
	return source.Edit{Span: sentence.Span, Text: safe + strings.Repeat("\n", max(missing, 0))}
}
