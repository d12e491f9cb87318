package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"ecls/agentd"
	"ecls/ecbridge"
	"ecls/internal/settings"

	"go.lsp.dev/protocol"
)

// searchKinds names each kind of search on the wire, and in a progress bar.
var searchKinds = map[agentd.Mode]struct{ name, title string }{
	agentd.ModeLemma:    {"prove", "Proving %s"},
	agentd.ModeGoal:     {"proveGoal", "Proving a goal of %s"},
	agentd.ModeRepair:   {"repair", "Repairing %s"},
	agentd.ModeMinimize: {"minimize", "Minimising smt in %s"},
}

type searchParams struct {
	Position *protocol.Position `json:"position"`
	// Lemma is a name, or a line as a number or a string.
	Lemma  json.RawMessage `json:"lemma"`
	Agent  string          `json:"agent"`
	Budget json.RawMessage `json:"budget"`
}

// target returns the lemma that the parameters name, and the offset in it.
func (p searchParams) target(snap *snapshot) (lemma, int, error) {
	if name := strings.Trim(string(p.Lemma), `"`); name != "" && name != "null" {
		_ = json.Unmarshal(p.Lemma, &name) // A number stays as it is written.
		proof, err := snap.src.FindProof(name)
		if err != nil {
			return lemma{}, 0, invalid("%v", err)
		}
		return lemma{snap.src, proof}, proof.Statement.End, nil
	}
	if p.Position == nil {
		return lemma{}, 0, invalid("give a position or a lemma")
	}
	offset := snap.offset(*p.Position)
	if target, ok := lemmaNear(snap.src, offset); ok {
		return target, min(max(offset, target.proof.Start), len(snap.src.Text)), nil
	}
	return lemma{}, 0, errors.New("there is no lemma here: put the cursor in a lemma or its proof")
}

// A searcher runs searches with one agent and budget, on the engine of the moment at which it was made.
type searcher struct {
	*server
	engine   *engine
	service  *agentd.Service
	template agentd.Request
}

// newSearcher reads the user's settings file afresh, so that a new agent needs no restart.
// The caller must release the searcher.
func (s *server) newSearcher(ctx context.Context, snap *snapshot, params searchParams) (*searcher, error) {
	if _, err := s.checkerOf(ctx, snap.doc); err != nil {
		return nil, err
	}
	if s.staticOnly {
		return nil, ecbridge.ErrStatic
	}
	if report := s.report(snap); report != nil && report.Fault != nil {
		return nil, report.Fault
	}
	own, err := settings.Load()
	if err != nil {
		return nil, err
	}
	template := agentd.Request{Path: snap.path, Agent: cmp.Or(params.Agent, own.DefaultAgent), Budget: s.currentSettings().budget}
	if len(params.Budget) > 0 {
		if err := readSeconds(&template.Budget)(params.Budget); err != nil {
			return nil, invalid("the budget %v", err)
		}
	}
	engine := s.holdEngine()
	service := agentd.New(agentd.Options{Bridge: engine.bridge, Settings: own, Log: s.log})
	if err := service.CheckAgent(template.Agent); err != nil {
		engine.searches.Done()
		return nil, invalid("%v", err)
	}
	return &searcher{s, engine, service, template}, nil
}

func (s *server) holdEngine() *engine {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.engine.searches.Add(1)
	return s.engine
}

// searching serves a command that starts one search. It answers at once.
func searching(mode agentd.Mode) route {
	return onDocument(func(s *server, ctx context.Context, snap *snapshot, params searchParams) (any, error) {
		target, offset, err := params.target(snap)
		if err != nil {
			return nil, err
		}
		searcher, err := s.newSearcher(ctx, snap, params)
		if err != nil {
			return nil, err
		}
		r := searcher.enqueue(snap, target, mode, offset)
		searcher.start(r)
		return map[string]string{"run": r.id}, nil
	})
}

// proveAll takes the lemmas that are known to be open now, since it must answer at once.
func (s *server) proveAll(ctx context.Context, snap *snapshot, params searchParams) (any, error) {
	searcher, err := s.newSearcher(ctx, snap, params)
	if err != nil {
		return nil, err
	}
	var runs []*run
	ids := []string{}
	for _, open := range openLemmas(snap.src, s.report(snap)) {
		r := searcher.enqueue(snap, open, agentd.ModeLemma, open.proof.Start)
		runs, ids = append(runs, r), append(ids, r.id)
	}
	if searcher.start(runs...); len(runs) == 0 {
		s.tell(protocol.MessageTypeInfo, "No lemma in this file is admitted, empty or known to fail.")
	}
	return map[string][]string{"runs": ids}, nil
}

// enqueue returns a new run, or the active one that is already doing the same.
func (s *searcher) enqueue(snap *snapshot, target lemma, mode agentd.Mode, offset int) *run {
	same := s.runsWhere(func(r *run) bool {
		return r.life.Err() == nil && r.doc == snap.doc && r.mode == mode && (r.offset == offset || mode == agentd.ModeLemma) &&
			r.owner.template.Agent == s.template.Agent && r.current().isActive() && r.origin.sameAs(target)
	})
	if len(same) > 0 {
		return same[0]
	}
	r := &run{id: agentd.NewRunID(), doc: snap.doc, origin: target, mode: mode, offset: offset, owner: s}
	r.life, r.cancel = context.WithCancel(snap.doc.life)
	r.state = runState{
		Run: r.id, URI: snap.uri, Lemma: target.proof.Name, Agent: s.template.Agent, Kind: searchKinds[mode].name,
		Status: runQueued, Message: "waiting", Tree: []agentd.TreeNode{}, Assumes: []string{}, Offers: []offer{},
	}
	s.rememberRun(r)
	return r
}

// start runs the searches one after the other, and then releases the searcher.
func (s *searcher) start(runs ...*run) {
	started := s.spawn(func(context.Context) {
		defer s.engine.searches.Done()
		for _, r := range runs[min(1, len(runs)):] {
			s.updateRun(r, func(*runState) {})
		}
		for _, r := range runs {
			if r.owner == s {
				s.search(r)
			}
		}
	})
	if !started {
		s.engine.searches.Done()
	}
}

func (s *searcher) search(r *run) {
	defer r.cancel()
	bar := s.beginWork(r.life, fmt.Sprintf(searchKinds[r.mode].title, r.origin.proof.Name), r.cancel)
	defer func() {
		if r.current().isActive() { // Only after a panic.
			s.updateRun(r, func(state *runState) { state.Status, state.Message = agentd.Failed, "internal error" })
		}
		bar.end(r.current().Message)
	}()
	s.guard(func() {
		target := s.freshTarget(r)
		request := s.template
		request.Run, request.Mode, request.Text, request.Offset = r.id, r.mode, target.src.Text, r.offset+target.proof.Start-r.origin.proof.Start
		s.updateRun(r, func(state *runState) { state.Status, state.Message = runRunning, "loading" })
		result := agentd.Result{Status: agentd.Unproved}
		if r.life.Err() == nil {
			result = s.service.Prove(r.life, request, func(progress agentd.Progress) { s.showProgress(r, bar, progress) })
		}
		s.conclude(r, target, result)
	})
}

// freshTarget lets a run that had to wait its turn start from the file as it is now,
// provided that its own lemma is untouched.
func (s *searcher) freshTarget(r *run) lemma {
	if now, found := r.origin.in(s.latest(r.doc).src); found && now.src.Slice(now.proof.Span) == r.origin.src.Slice(r.origin.proof.Span) {
		return now
	}
	return r.origin
}

func (s *server) showProgress(r *run, bar *work, progress agentd.Progress) {
	bar.report(progress.Message, int(min(100*progress.Seconds/max(progress.Budget, 1), 100)))
	s.updateRun(r, func(state *runState) {
		state.Message, state.Seconds = progress.Message, progress.Seconds
		if len(progress.Tree) > 0 {
			state.Tree = progress.Tree
		}
	})
}

type agentChoice struct {
	Name    string `json:"name"`
	Default bool   `json:"default"`
}

func (s *server) listAgents(context.Context, json.RawMessage) ([]agentChoice, error) {
	own, err := settings.Load()
	if err != nil {
		return nil, err
	}
	var choices []agentChoice
	for _, name := range own.AgentNames() {
		choices = append(choices, agentChoice{name, name == own.DefaultAgent})
	}
	return choices, nil
}
