package source

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// ReplaceProof returns the edit that makes script the proof's tactics and ends it with ending,
// in the file's own indentation and line ends. Script holds neither `proof.` nor `qed.`.
// Comments, and the sentences that are no steps, stay where they were. So do the steps that script has too.
func (s *Source) ReplaceProof(proof *Proof, script string, ending Ending) Edit {
	region := proof.Body()
	newline, margin := s.NewlineAt(proof.Start), s.IndentAt(proof.Start)
	opening := slices.IndexFunc(proof.Steps, func(step Sentence) bool { return !step.staysInProof() })
	hasOpening := opening >= 0 && proof.Steps[opening].Kind == ProofStart
	if hasOpening {
		region.Start = proof.Steps[opening].End
		if s.startsLine(proof.Steps[opening].Start) {
			margin = s.IndentAt(proof.Steps[opening].Start)
		}
	}
	closing := s.EndProof(proof, ending)
	old, indent := s.Text[region.Start:closing.Span.Start], margin+s.stepIndent(proof)
	region.End = closing.Span.End

	var header, text string
	switch {
	case proof.Inline:
		header, old = "."+newline+margin+"proof.", newline+indent+strings.TrimLeft(old, blanks)
	case opening < 0:
		text = newline + margin + "proof."
	}
	script = strings.Trim(withLineEnds(script, "\n"), "\n")
	if hasOpening && proof.Ending != Unfinished && !hasBreak(script) && !hasBreak(old) {
		text = strings.TrimRight(" "+strings.TrimSpace(script), " ") + " "
	} else {
		text += indented(script, newline, indent) + newline + margin
	}
	text = reviser{stays: Sentence.staysInProof}.revise(old, text)
	return Edit{region, header + text + strings.TrimLeft(closing.Text, blanks)}
}

// staysInProof reports whether a sentence is the author's own, whatever becomes of the steps around it.
func (s Sentence) staysInProof() bool {
	return (s.Kind == Setting || s.Kind == Query || s.Kind == Declaration || s.Foreign()) && !s.Unterminated
}

func indented(script, newline, indent string) string {
	var text strings.Builder
	for line := range strings.Lines(script) {
		if text.WriteString(newline); strings.TrimSpace(line) != "" {
			text.WriteString(indent + strings.TrimRight(line, blanks))
		}
	}
	return text.String()
}

// EndProof returns the edit that ends a proof in `qed.`, or else in `admitted.`.
func (s *Source) EndProof(proof *Proof, ending Ending) Edit {
	edit := Edit{proof.EndSpan, "admitted."}
	if ending == Qed {
		edit.Text = "qed."
	}
	if proof.Ending == Unfinished || proof.Inline {
		edit.Text = "\n" + s.IndentAt(proof.Start) + edit.Text
	}
	if proof.Inline { // A comment after it is on the lemma.
		return edit
	}
	return s.Revise(edit)[0]
}

// Narrow drops from an edit the text that it leaves as it is. The lexer then has
// less to do, and an editor keeps its marks and its cursor in that text.
func (s *Source) Narrow(edit Edit) Edit {
	old, shorter := s.Slice(edit.Span), min(edit.Span.End-edit.Span.Start, len(edit.Text))
	head, tail := 0, 0
	for head < shorter && old[head] == edit.Text[head] {
		head++
	}
	for head > 0 && !s.isBoundary(edit.Span.Start+head) {
		head--
	}
	for head+tail < shorter && old[len(old)-1-tail] == edit.Text[len(edit.Text)-1-tail] {
		tail++
	}
	for tail > 0 && !s.isBoundary(edit.Span.End-tail) {
		tail--
	}
	return Edit{Span{edit.Span.Start + head, edit.Span.End - tail}, edit.Text[head : len(edit.Text)-tail]}
}

// isBoundary reports whether a position can name the offset: it is inside neither a character nor a CRLF.
func (s *Source) isBoundary(offset int) bool {
	return offset == 0 || offset == len(s.Text) || utf8.RuneStart(s.Text[offset]) && s.Text[offset-1:offset+1] != "\r\n"
}

// stepIndent returns how far this proof, or else most proofs of the file, indent their tactics.
func (s *Source) stepIndent(proof *Proof) string {
	if indent, ok := s.ownStepIndent(proof); ok {
		return indent
	}
	votes, best := map[string]int{}, ""
	for i := range s.Proofs {
		if indent, ok := s.ownStepIndent(&s.Proofs[i]); ok {
			if votes[indent]++; votes[indent] > votes[best] {
				best = indent
			}
		}
	}
	return best
}

func (s *Source) ownStepIndent(proof *Proof) (string, bool) {
	margin := s.IndentAt(proof.Start)
	for _, step := range proof.Steps {
		switch {
		case proof.Inline || !s.startsLine(step.Start):
		case step.Kind == ProofStart:
			margin = s.IndentAt(step.Start)
		default:
			return strings.CutPrefix(s.IndentAt(step.Start), margin)
		}
	}
	return "", false
}

// IndentAt returns the blanks that begin the line of offset.
func (s *Source) IndentAt(offset int) string {
	line := s.Slice(s.Lines().Span(s.Lines().Line(offset)))
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// NewlineAt returns the line end that the file uses at offset.
func (s *Source) NewlineAt(offset int) string {
	lines := s.Lines()
	if lines.Count() == 1 {
		return "\n"
	}
	line := min(lines.Line(offset), lines.Count()-2)
	return s.Text[lines.Span(line).End:lines.Span(line+1).Start]
}

func (s *Source) startsLine(offset int) bool {
	return s.Lines().Span(s.Lines().Line(offset)).Start+len(s.IndentAt(offset)) == offset
}
