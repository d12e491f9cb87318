package session

import (
	"ecls/ecbridge"
	"ecls/lsp/internal/text"
)

// checkers gives the checker of the named document, or of all.
func (s *Session) checkers(name text.URI) (checkers []*ecbridge.Document, err error) {
	docs, err := s.Documents(name)
	for _, doc := range docs {
		if checker := doc.currentChecker(); checker != nil {
			checkers = append(checkers, checker)
		}
	}
	return checkers, err
}

// Interrupt stops the sentences that are running.
func (s *Session) Interrupt(target text.Address) (any, error) {
	checkers, err := s.checkers(target.Document())
	for _, checker := range checkers {
		checker.Interrupt()
	}
	return nil, err
}

// Restart replaces the checkers.
func (s *Session) Restart(target text.Address) (any, error) {
	checkers, err := s.checkers(target.Document())
	if len(checkers) > 0 {
		// The user may have tried to mend a fault, and must hear if it is still there.
		s.Client.ForgetTold()
		checkers[0].Restart() // All documents share their checkers.
	}
	return nil, err
}
