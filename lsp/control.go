package lsp

import "ecls/ecbridge"

// selectCheckers gives the checker of the named document, or of all.
func (s *server) selectCheckers(name documentURI) (checkers []*ecbridge.Document, err error) {
	docs, err := s.selectDocuments(name)
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, doc := range docs {
		if doc.checker != nil {
			checkers = append(checkers, doc.checker)
		}
	}
	return checkers, err
}

func (s *server) interrupt(target address) (any, error) {
	checkers, err := s.selectCheckers(target.uri())
	for _, checker := range checkers {
		checker.Interrupt()
	}
	return nil, err
}

func (s *server) restart(target address) (any, error) {
	checkers, err := s.selectCheckers(target.uri())
	if len(checkers) > 0 {
		// The user may have tried to mend a fault, and must hear if it is still there.
		s.told.Clear()
		checkers[0].Restart() // All documents share their checkers.
	}
	return nil, err
}
