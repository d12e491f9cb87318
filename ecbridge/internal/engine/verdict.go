package engine

import (
	"hash/crc32"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/internal/ec/source"
)

// verdict is what the checker made of an item. It is stored as JSON: raise cache.Version with any
// change to its meaning. Steps are counted as in Item.Steps, so it survives edits between sentences.
type verdict struct {
	// Complete means that every sentence of the item was accepted.
	Complete bool     `json:"complete,omitempty"`
	Failure  *remark  `json:"failure,omitempty"`
	Warnings []remark `json:"warnings,omitempty"`
	// LeftOut is what the spine lacks of the failing step, from the start of its sentence.
	LeftOut []source.Span `json:"leftOut,omitempty"`
	// Refused says why the lemma is no fact even if it is admitted, as when its name is taken.
	Refused string `json:"refused,omitempty"`
	// Gaps counts the items above that the spine lacks.
	Gaps int `json:"gaps,omitempty"`
	// Micros is the checker's time for each step that ran.
	Micros []int64 `json:"micros,omitempty"`
	// Diagnosed means that the compiler has had its say, which is Diagnosis if it found anything.
	Diagnosed bool       `json:"diagnosed,omitempty"`
	Diagnosis *diagnosis `json:"diagnosis,omitempty"`
	// Transient marks what another run might judge otherwise: a failure of smt, a crash, an interrupt.
	Transient bool `json:"-"`
	// blocked is set in a report's copy, if the item depends on an error above.
	blocked bool
}

// remark is EasyCrypt's message about some bytes of a step.
type remark struct {
	Step    int    `json:"step"`
	Start   int    `json:"start,omitempty"`
	End     int    `json:"end,omitempty"`
	Message string `json:"message"`
}

// diagnosis holds the compiler's findings, whose offsets make them depend on more text than the key covers.
type diagnosis struct {
	// Findings begin with the explanation of the verdict's failure, if it has one.
	Findings []compiler.Diagnostic `json:"findings"`
	// Start and Text are the item's offset and checksum when the findings were made.
	Start int    `json:"start"`
	Text  uint32 `json:"text"`
	// Layout is the item's, if a finding refers to anything outside the item, or to a line.
	Layout *uint32 `json:"layout,omitempty"`
}

func newDiagnosis(src *source.Source, item *plan.Item, findings []compiler.Diagnostic) *diagnosis {
	if len(findings) == 0 {
		return nil
	}
	d := &diagnosis{Findings: findings, Start: item.Start, Text: checksum(src, item)}
	outside := false
	for _, finding := range findings {
		outside = outside || strings.Contains(finding.Message, "line ")
		mapSpans(finding, func(span source.Span) source.Span {
			outside = outside || span.Start < item.Start || span.End > item.End
			return span
		})
	}
	if outside {
		d.Layout = new(item.Layout)
	}
	return d
}

func checksum(src *source.Source, item *plan.Item) uint32 {
	return crc32.ChecksumIEEE([]byte(src.Slice(item.Span)))
}

// settles reports whether nothing more needs to be found out about the item as it now stands.
func (v *verdict) settles(src *source.Source, item *plan.Item) bool {
	return v != nil && v.Diagnosed && (v.Diagnosis == nil || v.Diagnosis.fits(src, item))
}

func (d *diagnosis) fits(src *source.Source, item *plan.Item) bool {
	if d.Layout != nil {
		return *d.Layout == item.Layout && d.Start == item.Start
	}
	return d.Text == checksum(src, item)
}

// diagnostics places the verdict in the text, its failure first. Findings that no longer fit shrink to the failure's words.
func (v *verdict) diagnostics(src *source.Source, item *plan.Item) []compiler.Diagnostic {
	steps, _ := item.Steps()
	var found []compiler.Diagnostic
	switch d := v.Diagnosis; {
	case d != nil && d.fits(src, item):
		for _, finding := range d.Findings {
			found = append(found, mapSpans(finding, func(span source.Span) source.Span { return span.Shift(item.Start - d.Start) }))
		}
	case v.Failure != nil:
		found = append(found, checkerError(steps[v.Failure.Step].Blame(v.Failure.Start, v.Failure.End), v.Failure.Message))
		if d != nil {
			found[0].Code, found[0].Message = d.Findings[0].Code, d.Findings[0].Message
		}
	}
	for _, warning := range v.Warnings {
		found = append(found, compiler.Diagnostic{
			Span: steps[warning.Step].Sentence.Span, Severity: compiler.SeverityInfo, Code: compiler.CodeChecker, Message: warning.Message,
		})
	}
	return found
}

func checkerError(span source.Span, message string) compiler.Diagnostic {
	return compiler.Diagnostic{Span: span, Severity: compiler.SeverityError, Code: compiler.CodeChecker, Message: message}
}

// leaveOut notes that the spine goes on without a rejected sentence, or without the lost parts of it.
func (v *verdict) leaveOut(sentence source.Sentence, lost []source.Span) {
	if v.LeftOut = lost; lost == nil {
		v.LeftOut = []source.Span{{End: sentence.End - sentence.Start}}
	}
}

// isClean reports whether there is nothing to show.
func (v *verdict) isClean() bool {
	return v.Failure == nil && v.Diagnosis == nil && len(v.Warnings) == 0 && v.Refused == ""
}

// isGap reports whether the spine lacks the item, or a part of it.
func (v *verdict) isGap() bool { return v != nil && (v.LeftOut != nil || v.Refused != "") }

// mapSpans returns a copy of a diagnostic with move applied to each span in its own file.
func mapSpans(d compiler.Diagnostic, move func(source.Span) source.Span) compiler.Diagnostic {
	d.Span, d.Related, d.Fixes = move(d.Span), slices.Clone(d.Related), slices.Clone(d.Fixes)
	for i, related := range d.Related {
		if related.Path == "" {
			d.Related[i].Span = move(related.Span)
		}
	}
	for i := range d.Fixes {
		edits := slices.Clone(d.Fixes[i].Edits)
		for j := range edits {
			edits[j].Span = move(edits[j].Span)
		}
		d.Fixes[i].Edits = edits
	}
	return d
}
