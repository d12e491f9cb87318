package session

import (
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// setMode runs under the session's lock, as does setLimit.
func (doc *Document) setMode(mode client.Mode) {
	switch {
	case mode == client.Continuous:
		doc.setLimit(noLimit)
	case doc.limit == noLimit:
		doc.setLimit(0)
	}
}

func (doc *Document) setLimit(limit int) {
	doc.limit = limit
	if doc.checker != nil {
		doc.checker.Limit(limit)
	}
	doc.publisher.changed.raise()
}

func modeOf(limit int) client.Mode {
	if limit == noLimit {
		return client.Continuous
	}
	return client.Manual
}

// lastSentenceEnd returns the end of the last whole sentence up to offset, or 0.
func lastSentenceEnd(src *compiler.Source, offset int) int {
	if count := src.CountBefore(offset); count > 0 {
		return src.Sentences[count-1].End
	}
	return 0
}

// checkedEnd is where the checked part ends: at the limit, or before a sentence
// that was rejected in the last proof or declaration up to it. The limit itself
// stays, so that the error stays on display. Broken proofs further up are assumed,
// as always, and do not hold the user back.
func checkedEnd(src *compiler.Source, report *ecbridge.Report, limit int) int {
	if report == nil || limit <= 0 {
		return limit
	}
	last, _ := src.SentenceAt(limit)
	if proof := src.ProofAt(limit); proof != nil {
		last.Start = proof.Start
	}
	for _, found := range report.Diagnostics {
		rejected := found.Severity == compiler.SeverityError && found.Code != compiler.CodeUnfinishedProof
		if rejected && report.Fault == nil && last.Start <= found.Span.Start && found.Span.Start < limit {
			return lastSentenceEnd(src, found.Span.Start)
		}
	}
	return limit
}

type modeParams struct {
	URI  text.URI    `json:"uri"`
	Mode client.Mode `json:"mode"`
}

func (doc *Document) currentLimit() int {
	if doc == nil {
		return noLimit
	}
	doc.session.mu.Lock()
	defer doc.session.mu.Unlock()
	return doc.limit
}

// Mode says how far the document is checked.
func (doc *Document) Mode() client.Mode { return modeOf(doc.currentLimit()) }

// WithinLimit keeps a request in manual mode from checking what the user has not asked for.
func (here Place) WithinLimit() Place {
	if limit := here.Doc.currentLimit(); limit != noLimit {
		here.At = min(here.At, limit)
	}
	return here
}

// A Move gives the new limit from the end of the checked part and the cursor.
type Move func(src *compiler.Source, end, cursor int) int

func StepForward(src *compiler.Source, end, _ int) int {
	if next := src.CountBefore(end); next < len(src.Sentences) {
		return src.Sentences[next].End
	}
	return end
}

func StepBack(_ *compiler.Source, end, _ int) int        { return max(end-1, 0) }
func StepToCursor(_ *compiler.Source, _, cursor int) int { return cursor }
func StepToEnd(src *compiler.Source, _, _ int) int       { return len(src.Text) }

// Stepping serves a command of manual mode. It must run in wire order, so that a held key loses no step.
func (s *Session) Stepping(to Move) func(text.Address) (any, error) {
	return func(target text.Address) (any, error) {
		doc, err := s.document(target.Document())
		if err != nil {
			return nil, err
		}
		snap := doc.Latest()
		cursor := 0
		if target.Position != nil {
			cursor = snap.Offset(*target.Position)
		}
		end := checkedEnd(snap.Src, snap.Report(), doc.currentLimit())
		if end == noLimit {
			end = lastSentenceEnd(snap.Src, cursor)
		}
		limit := lastSentenceEnd(snap.Src, to(snap.Src, end, cursor))

		s.mu.Lock()
		defer s.mu.Unlock()
		if doc.setLimit(limit); doc.checker != nil {
			doc.checker.Focus(limit)
		}
		return map[string]protocol.Position{"position": snap.Position(limit)}, nil
	}
}

// SwitchMode sets the mode of a document, or toggles it.
func (s *Session) SwitchMode(params modeParams) (any, error) {
	if params.Mode != "" && !params.Mode.Valid() {
		return nil, rpc.Invalid("the mode must be %q or %q, not %q", client.Continuous, client.Manual, params.Mode)
	}
	doc, err := s.document(params.URI)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if params.Mode == "" {
		params.Mode = client.Manual
		if doc.limit != noLimit {
			params.Mode = client.Continuous
		}
	}
	doc.setMode(params.Mode)
	return map[string]client.Mode{"mode": params.Mode}, nil
}
