package lsp

import (
	"ecls/compiler"
	"ecls/ecbridge"

	"go.lsp.dev/protocol"
)

// setMode runs under the server's lock, as does setLimit.
func (doc *document) setMode(mode checkMode) {
	switch {
	case mode == continuousMode:
		doc.setLimit(noLimit)
	case doc.limit == noLimit:
		doc.setLimit(0)
	}
}

func (doc *document) setLimit(limit int) {
	doc.limit = limit
	if doc.checker != nil {
		doc.checker.Limit(limit)
	}
	doc.changed.raise()
}

func modeOf(limit int) checkMode {
	if limit == noLimit {
		return continuousMode
	}
	return manualMode
}

func (s *server) limitOf(doc *document) int {
	if doc == nil {
		return noLimit
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return doc.limit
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

// A move gives the new limit from the end of the checked part and the cursor.
type move func(src *compiler.Source, end, cursor int) int

func stepForward(src *compiler.Source, end, _ int) int {
	if next := src.CountBefore(end); next < len(src.Sentences) {
		return src.Sentences[next].End
	}
	return end
}

func stepBack(_ *compiler.Source, end, _ int) int        { return max(end-1, 0) }
func stepToCursor(_ *compiler.Source, _, cursor int) int { return cursor }
func stepToEnd(src *compiler.Source, _, _ int) int       { return len(src.Text) }

// stepping serves a command of manual mode. It runs in wire order, so that a held key loses no step.
func stepping(to move) route {
	return inOrder(func(s *server, target address) (any, error) {
		s.mu.Lock()
		doc, err := s.openDocument(target.uri())
		s.mu.Unlock()
		if err != nil {
			return nil, err
		}
		snap := s.latest(doc)
		cursor := 0
		if target.Position != nil {
			cursor = snap.offset(*target.Position)
		}
		end := checkedEnd(snap.src, s.report(snap), s.limitOf(doc))
		if end == noLimit {
			end = lastSentenceEnd(snap.src, cursor)
		}
		limit := lastSentenceEnd(snap.src, to(snap.src, end, cursor))

		s.mu.Lock()
		defer s.mu.Unlock()
		if doc.setLimit(limit); doc.checker != nil {
			doc.checker.Focus(limit)
		}
		return map[string]protocol.Position{"position": snap.position(limit)}, nil
	})
}

type modeParams struct {
	URI  documentURI `json:"uri"`
	Mode checkMode   `json:"mode"`
}

func (s *server) switchMode(params modeParams) (any, error) {
	if params.Mode != "" && !params.Mode.valid() {
		return nil, invalid("the mode must be %q or %q, not %q", continuousMode, manualMode, params.Mode)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	doc, err := s.openDocument(params.URI)
	if err != nil {
		return nil, err
	}
	if params.Mode == "" {
		params.Mode = manualMode
		if doc.limit != noLimit {
			params.Mode = continuousMode
		}
	}
	doc.setMode(params.Mode)
	return map[string]checkMode{"mode": params.Mode}, nil
}
