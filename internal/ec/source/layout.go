package source

import (
	"slices"
	"strings"
)

// ReplaceProof returns the edit that makes script the proof's tactics and ends it with ending,
// in the file's own indentation and line ends. Script holds neither `proof.` nor `qed.`.
// Comments and settings in the old proof are kept, ahead of the script.
func (s *Source) ReplaceProof(proof *Proof, script string, ending Ending) Edit {
	region, hasOpening := proof.Body(), len(proof.Steps) > 0 && proof.Steps[0].Kind == ProofStart
	if hasOpening {
		region.Start = proof.Steps[0].End
	}
	script = strings.Trim(strings.ReplaceAll(script, "\r\n", "\n"), "\n")
	lines := s.keptFrom(proof, region, script)
	for line := range strings.Lines(script) {
		lines = append(lines, strings.TrimRight(line, " \t\n"))
	}
	closing := "qed."
	if ending != Qed {
		closing = "admitted."
	}
	if hasOpening && proof.Ending != Unfinished && len(lines) == 1 && s.lineOf(region.Start) == s.lineOf(region.End) {
		return Edit{region, " " + strings.TrimSpace(lines[0]) + " " + closing}
	}

	newline, margin := s.NewlineAt(proof.Start), s.IndentAt(proof.Start)
	var text strings.Builder
	switch {
	case proof.Inline:
		text.WriteString("." + newline + margin + "proof.")
	case !hasOpening:
		text.WriteString(newline + margin + "proof.")
	case s.startsLine(proof.Steps[0].Start):
		margin = s.IndentAt(proof.Steps[0].Start)
	}
	indent := margin + s.stepIndent(proof)
	for _, line := range lines {
		if text.WriteString(newline); line != "" {
			text.WriteString(indent + line)
		}
	}
	return Edit{region, text.String() + newline + margin + closing}
}

// keptFrom returns, in order, the comments and settings in region that script does not have.
func (s *Source) keptFrom(proof *Proof, region Span, script string) []string {
	var spans []Span
	for _, comment := range s.Comments(region) {
		spans = append(spans, comment.Span)
	}
	for _, step := range proof.Steps {
		if step.Kind == Setting && !step.Unterminated {
			spans = append(spans, step.Span)
		}
	}
	slices.SortFunc(spans, func(a, b Span) int { return a.Start - b.Start })
	var kept []string
	end := 0
	for _, span := range spans {
		if text := s.Slice(span); span.Start >= end && !strings.Contains(script, strings.ReplaceAll(text, "\r\n", "\n")) {
			kept = append(kept, text)
		}
		end = max(end, span.End)
	}
	return kept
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
	at := strings.IndexByte(s.Text[offset:], '\n') + offset
	if at < offset {
		at = strings.LastIndexByte(s.Text, '\n')
	}
	if at > 0 && s.Text[at-1] == '\r' {
		return "\r\n"
	}
	return "\n"
}

func (s *Source) startsLine(offset int) bool {
	return s.Lines().Span(s.Lines().Line(offset)).Start+len(s.IndentAt(offset)) == offset
}
