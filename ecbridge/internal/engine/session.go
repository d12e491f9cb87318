package engine

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/sourcegraph/conc"

	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// Session is a line of work on one version of a file, on a checker of its own. It is safe for concurrent use.
type Session struct {
	file       *file
	src        *source.Source
	lane, gate *pool.Lane

	life    context.Context
	end     context.CancelFunc
	warm    sync.Once
	warming conc.WaitGroup
	closed  sync.Once
}

// Session opens a session. It starts no checker until it is asked something.
func (e *Engine) Session(path string, src *source.Source) *Session {
	s := &Session{file: e.hold(path), src: src, lane: e.pool.Lane(pool.Search), gate: e.pool.Lane(pool.Gate)}
	s.life, s.end = context.WithCancel(e.life)
	return s
}

// Close frees the session's checker for other work.
func (s *Session) Close() {
	s.closed.Do(func() {
		s.warm.Do(func() {})
		s.end()
		s.warming.Wait()
		s.lane.Close()
		s.gate.Close()
		s.file.engine.drop(s.file)
	})
}

// At returns the state after every sentence that ends at or before offset.
// Its error is a *compiler.Rejection if a step of that proof fails before offset.
func (s *Session) At(ctx context.Context, offset int) (checker.Prober, error) {
	return stateAt(ctx, s.file, s.lane, s.src, offset)
}

// Start returns the state in which a new proof of the lemma begins.
// Its error is a *compiler.Rejection if the statement fails, or a sentence above that the lemma depends on.
func (s *Session) Start(ctx context.Context, proof *source.Proof) (checker.Prober, error) {
	w, item, err := s.file.lemma(ctx, s.lane, s.src, proof)
	if err != nil {
		return nil, err
	}
	// The gate's checker loads the same spine meanwhile, so that a proof is not held up when it is found.
	s.warm.Do(func() {
		s.warming.Go(func() { _, _ = s.gate.Run(s.life, item.Head, pool.Want{Fresh: true}) })
	})
	start := &state{lane: s.lane, work: w, place: item.Settings()}
	// Fresh, so that this session's checker has arrived before any budget starts to run.
	if _, err := s.lane.Run(ctx, item.Head, pool.Want{Fresh: true, Goals: true}); err != nil {
		return nil, w.explain(err)
	}
	if err := w.obstruction(ctx, s.lane, item); err != nil {
		return nil, err
	}
	steps, _ := item.Steps()
	opening := steps[:1]
	// A new proof keeps the options of `proof`, which a release may have dropped.
	if len(steps) > 1 && steps[1].Sentence.Kind == source.ProofStart && len(s.src.Tokens(steps[1].Sentence.Span)) > 2 {
		opening = steps[:2]
	}
	if _, err := start.after(ctx, opening); err != nil {
		return nil, err
	}
	return start, nil
}

func (f *file) lemma(ctx context.Context, lane *pool.Lane, src *source.Source, proof *source.Proof) (*work, *plan.Item, error) {
	w, err := f.runnable(ctx, src)
	if err != nil {
		return nil, nil, err
	}
	at := w.Find(proof.Start)
	if at < 0 || w.Items[at].Proof == nil || w.Items[at].Start != proof.Start {
		return nil, nil, errors.New("EasyCrypt never reaches " + proof.Name + ": remove the `exit.` above it")
	}
	item := &w.Items[at]
	below := slices.IndexFunc(src.Proofs, func(other source.Proof) bool { return other.Start == proof.Start }) + 1
	if outdated, err := w.learn(ctx, lane, item.Head, src.Proofs[:below]...); err != nil {
		return nil, nil, w.explain(err)
	} else if outdated {
		return f.lemma(ctx, lane, src, proof)
	}
	return w, item, w.erasable(item.Proof)
}
