package session

import (
	"math"
	"sync"

	"ecls/ecbridge"
)

// An Engine is a bridge for one choice of provers. A new choice gets a new engine,
// while the old one lives on for as long as it is held.
type Engine struct {
	*ecbridge.Bridge
	options ecbridge.Options
	holders sync.WaitGroup
}

// HoldEngine returns the current engine, which the caller must release.
func (s *Session) HoldEngine() *Engine {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.engine.holders.Add(1)
	return s.engine
}

// Release undoes HoldEngine.
func (e *Engine) Release() { e.holders.Done() }

func (e *Engine) retire() {
	e.holders.Wait()
	e.Close()
}

// Bridge returns the current bridge, for what needs no checker.
func (s *Session) Bridge() *ecbridge.Bridge {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.engine.Bridge
}

// bridgeOptions runs under the lock, as does startEngine.
func (s *Session) bridgeOptions() ecbridge.Options {
	options := s.options.Bridge
	options.Interactive, options.NoProcess = true, s.staticOnly
	if len(s.settings.Provers) > 0 {
		options.Provers = s.settings.Provers
	}
	if s.settings.Timeout > 0 {
		options.Timeout = int(math.Ceil(s.settings.Timeout.Seconds()))
	}
	return options
}

func (s *Session) startEngine() *Engine {
	e := &Engine{options: s.bridgeOptions()}
	e.Bridge = ecbridge.New(e.options)
	for _, folder := range s.folders {
		e.Workspace().AddRoot(folder)
	}
	return e
}
