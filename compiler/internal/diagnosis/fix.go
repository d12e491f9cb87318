package diagnosis

import (
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/internal/ec/source"
)

// proposal is a change to the refused sentence that has not been run yet. Its edits are in order.
type proposal struct {
	title string
	edits []source.Edit
}

// replacing proposes other text for a span.
func (q *inquiry) replacing(span source.Span, text string) proposal {
	return proposal{"Replace with " + quote(text), []source.Edit{{Span: span, Text: text}}}
}

// removing proposes to do without a span.
func (q *inquiry) removing(span source.Span) proposal {
	return proposal{"Remove " + quote(strings.TrimSpace(q.Sentence.Text(span))), []source.Edit{{Span: span}}}
}

// changing proposes some edits inside a span, and names the proposal by what the span becomes.
func (q *inquiry) changing(span source.Span, edits ...source.Edit) proposal {
	text := q.Sentence.With(edits...)
	return proposal{"Replace with " + quote(text[span.Start-q.Sentence.Start:len(text)-(q.Sentence.End-span.End)]), edits}
}

// leading proposes a sentence before the refused one.
func (q *inquiry) leading(title, sentence string) proposal {
	start, blank := q.Sentence.Start, " "
	if q.InFile {
		blank = q.Place.Source.NewlineAt(start) + q.Place.Source.IndentAt(start)
	}
	return proposal{title, []source.Edit{source.Insertion(start, sentence+"."+blank)}}
}

// preparing proposes some tactics before the failing part: as a sentence of their own if it starts one, and else in its chain.
func (q *inquiry) preparing(preludes ...string) []proposal {
	var proposals []proposal
	for _, prelude := range preludes {
		p := proposal{title: "Run " + quote(prelude) + " first"}
		argument, isRewrite := strings.CutPrefix(prelude, "rewrite ")
		if strings.Contains(prelude, "; first ") {
			prelude, isRewrite = "("+prelude+")", false
		}
		switch {
		case q.part.Kind == chain.Argument && isRewrite && !strings.Contains(prelude, ";"):
			p.edits = []source.Edit{source.Insertion(q.part.Start, argument+" ")}
		case q.part.Kind == chain.Argument && q.part.Earlier != "":
			p.edits = []source.Edit{source.Insertion(q.part.Previous, "; "+prelude+"; rewrite")}
		case q.part.Kind == chain.Pattern && q.part.Previous > q.step.Tactic.End:
			p.edits = []source.Edit{source.Insertion(q.part.Previous, "; "+prelude+"; move=>")}
		case q.part.Kind == chain.Pattern && !q.part.StartsStep():
			p.edits = []source.Edit{source.Insertion(q.part.Previous, "; "+prelude+"; move")}
		case q.step.Start == q.Sentence.Start && q.InFile:
			p = q.leading(p.title, prelude)
		case q.Sentence.Before(q.step.Start) == "" && q.Sentence.Around(q.step, "do", "try") == nil:
			p.edits = []source.Edit{source.Insertion(q.step.Start, prelude+"; ")}
		default:
			p.edits = []source.Edit{source.Insertion(q.step.Start, "("+prelude+"; "), source.Insertion(q.step.End, ")")}
		}
		proposals = append(proposals, p)
	}
	return proposals
}
