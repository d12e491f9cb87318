package task

import (
	"strings"
	"unicode/utf8"

	"ecls/agentd/internal/job"
	"ecls/internal/ec/source"
)

// Spliced is a file with a script put in.
type Spliced struct {
	// Script is the whole proof's, without "proof." and its ending.
	Script string
	// Qed and Admitted make that change to the request's text and end the proof
	// in that way. AsItEnds leaves the ending alone.
	Qed, Admitted, AsItEnds job.Edit
}

// Splice puts a script in the task's place.
func (t *Task) Splice(script string) Spliced {
	if t.Whole() || t.Proof.Inline {
		admitted := t.Replace(script, source.Admitted)
		return Spliced{Script: script, Qed: t.Replace(script, source.Qed), Admitted: admitted, AsItEnds: admitted}
	}
	src := t.unmarked(t.Span)
	place := source.Span{Start: t.Span.Start, End: t.Span.End + len(src.Text) - len(t.Text)}
	src = src.Apply(src.Revise(source.Edit{Span: place, Text: t.layOut(script)})...)
	proof := src.ProofAt(t.Proof.Start)
	return Spliced{
		Script:   ScriptOf(src, proof),
		Qed:      t.editTo(src.Apply(src.EndProof(proof, source.Qed))),
		Admitted: t.editTo(src.Apply(src.EndProof(proof, source.Admitted))),
		AsItEnds: t.editTo(src),
	}
}

// Replace makes a script the whole proof. One that follows `by` in the statement stays there if it can.
func (t *Task) Replace(script string, ending source.Ending) job.Edit {
	src := t.unmarked(t.Reach())
	proof, steps := src.ProofAt(t.Proof.Start), source.New(script).Sentences
	if proof.Inline && ending == source.Qed && len(steps) == 1 && steps[0].Head == "by" {
		return t.editTo(src.Apply(src.Revise(source.Edit{Span: proof.Steps[0].Span, Text: script[steps[0].Start:steps[0].End]})...))
	}
	return t.editTo(src.Apply(src.ReplaceProof(proof, script, ending)))
}

func (t *Task) unmarked(span source.Span) *source.Source {
	return t.Source.Edit(span, strings.ReplaceAll(t.Source.Slice(span), OpenMark, ""))
}

// layOut indents a script for its place among other steps.
func (t *Task) layOut(script string) string {
	if t.Old() != "" {
		return strings.ReplaceAll(strings.TrimSpace(script), "\n", "\n"+t.marginAt(t.Span.Start))
	}
	margin := t.Source.IndentAt(t.Proof.Start)
	for _, step := range t.Proof.Tactics() {
		if step.Start < t.From || margin == t.Source.IndentAt(t.Proof.Start) {
			margin = t.Source.IndentAt(step.Start)
		}
	}
	return strings.ReplaceAll("\n"+script, "\n", "\n"+margin)
}

// marginAt is the blank text that reaches the column of offset.
func (t *Task) marginAt(offset int) string {
	indent := t.Source.IndentAt(offset)
	lineStart := t.Source.Lines().Span(t.Source.Lines().Line(offset)).Start
	return indent + strings.Repeat(" ", utf8.RuneCountInString(t.Text[lineStart+len(indent):offset]))
}

// Reach is all that an edit of the proof may change.
func (t *Task) Reach() source.Span { return reach(t.Source, t.Proof) }

// reach takes in the comments at the end of an unfinished proof's last line, since new steps go after them.
func reach(src *source.Source, proof *source.Proof) source.Span {
	body := proof.Body()
	if proof.Ending == source.Unfinished {
		body.End = src.PastComments(body.End)
	}
	return body
}

// After returns the file and the proof after an edit. There is no proof if the edit
// is outside it, or if the proof would then end before or after the edited text does.
func (t *Task) After(edit job.Edit) (*source.Source, *source.Proof) {
	body := t.Reach()
	if edit.Start < body.Start || edit.End < edit.Start || edit.End > body.End {
		return nil, nil
	}
	src := source.New(edit.Apply(t.Text))
	if proof := src.ProofAt(t.Proof.Start); proof != nil && reach(src, proof).End == body.End+len(src.Text)-len(t.Text) {
		return src, proof
	}
	return nil, nil
}

// editTo returns the one edit that turns the request's text into src's. It
// stays inside the proof's body, and leaves out the lines that are the same.
func (t *Task) editTo(src *source.Source) job.Edit {
	body := t.Reach()
	old := strings.SplitAfter(t.Source.Slice(body), "\n")
	updated := strings.SplitAfter(src.Text[body.Start:body.End+len(src.Text)-len(t.Text)], "\n")
	for len(old) > 1 && len(updated) > 1 && old[0] == updated[0] {
		body.Start += len(old[0])
		old, updated = old[1:], updated[1:]
	}
	for len(old) > 1 && len(updated) > 1 && old[len(old)-1] == updated[len(updated)-1] {
		body.End -= len(old[len(old)-1])
		old, updated = old[:len(old)-1], updated[:len(updated)-1]
	}
	return job.Edit{Start: body.Start, End: body.End, Text: strings.Join(updated, "")}
}

var lineFeeds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// ScriptOf returns a proof's tactics, with the layout and the comments between them, moved to the left margin.
func ScriptOf(src *source.Source, proof *source.Proof) string {
	tactics := proof.Tactics()
	if len(tactics) == 0 {
		return ""
	}
	var text strings.Builder
	from := tactics[0].Start
	for _, step := range proof.Steps {
		if step.Kind == source.Tactic || step.Kind == source.Unknown {
			text.WriteString(src.Text[from:step.End])
		}
		from = max(from, step.End)
	}
	return strings.ReplaceAll(lineFeeds.Replace(text.String()), "\n"+src.IndentAt(tactics[0].Start), "\n")
}

// Sentences splits a script. Each sentence keeps the blanks and comments before
// it, and the first starts a new line, so joining them gives the layout back.
func Sentences(script string) []string {
	src := source.New("\n" + strings.TrimLeft(lineFeeds.Replace(script), "\n"))
	sentences := make([]string, len(src.Sentences))
	start := 0
	for i, sentence := range src.Sentences {
		sentences[i], start = src.Text[start:sentence.End], sentence.End
	}
	return sentences
}

// Admits reports whether a script holds the admit tactic.
func Admits(script string) bool {
	for _, sentence := range source.New(script).Sentences {
		if sentence.Admits {
			return true
		}
	}
	return false
}

// WithoutAdmits lists ways to write a sentence so that it leaves open the goals that it admits.
func WithoutAdmits(sentence string) []string {
	var opened, dropped strings.Builder
	tokens, from := source.Lex(sentence), 0
	for i, token := range tokens {
		if token.Text != "admit" {
			continue
		}
		start := token.Start
		if i > 0 && tokens[i-1].Text == "by" {
			start = tokens[i-1].Start
		}
		opened.WriteString(sentence[from:start] + "idtac")
		dropped.WriteString(strings.TrimRight(sentence[from:start], "; \t\r\n"))
		from = token.End
	}
	ways := []string{dropped.String() + sentence[from:], opened.String() + sentence[from:]}
	for _, way := range ways {
		// `by t; admit` would still insist that no goal is left.
		if rest, ok := strings.CutPrefix(way, "by "); ok {
			ways = append(ways, rest)
		}
	}
	return ways
}
