package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecls/agentd"
	"ecls/ecbridge"
	"ecls/internal/settings"

	"github.com/sourcegraph/conc"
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
	target, ok := lemmaNear(snap.src, offset)
	if !ok {
		return lemma{}, 0, errors.New("there is no lemma here: put the cursor in a lemma or its proof")
	}
	return target, min(max(offset, target.proof.Start), target.proof.End), nil
}

// A searcher runs searches with one agent and budget, on the engine of the moment at which it was made.
type searcher struct {
	*server
	engine   *engine
	service  *agentd.Service
	template agentd.Request
	// scope is the context of its runs.
	scope context.Context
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
	service := agentd.New(agentd.Options{Bridge: engine.bridge, Settings: own, Log: s.log, Cluster: s.options.Cluster})
	if err := service.CheckAgent(template.Agent); err != nil {
		engine.searches.Done()
		return nil, invalid("%v", err)
	}
	return &searcher{s, engine, service, template, snap.doc.life}, nil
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
		searcher.start(func(context.Context) { searcher.searchEach(r.cancel, r) })
		return map[string]string{"run": r.id}, nil
	})
}

// proveAll answers at once, with the lemmas that are known to be open. Those that
// turn out to fail when the file has been checked follow them.
func (s *server) proveAll(ctx context.Context, snap *snapshot, params searchParams) (any, error) {
	searcher, err := s.newSearcher(ctx, snap, params)
	if err != nil {
		return nil, err
	}
	report := s.report(snap)
	batch, cancel := context.WithCancel(snap.doc.life)
	searcher.scope = batch
	first := searcher.enqueueOpen(snap, report, nil)
	searcher.start(func(context.Context) {
		defer cancel()
		searcher.searchEach(cancel, first...)
		var late []*run
		if stopped := slices.ContainsFunc(first, func(r *run) bool { return r.current().Status == runCancelled }); !stopped && (report == nil || !report.Done) {
			if checked, report, err := s.awaitChecked(batch, snap.doc, snap.version); err == nil {
				late = searcher.enqueueOpen(checked, report, first)
				searcher.searchEach(cancel, late...)
			}
		}
		if len(first)+len(late) == 0 && batch.Err() == nil {
			s.tell(protocol.MessageTypeInfo, "No lemma in this file is admitted, empty or failing.")
		}
	})
	return map[string][]string{"runs": each(first, func(r *run) string { return r.id })}, nil
}

// enqueueOpen makes a run for each open lemma that has not had its turn.
func (s *searcher) enqueueOpen(snap *snapshot, report *ecbridge.Report, past []*run) (runs []*run) {
	hadTurn := map[string]bool{}
	for _, r := range past {
		hadTurn[r.origin.proof.Qualified] = true
	}
	for _, open := range openLemmas(snap.src, report) {
		if !hadTurn[open.proof.Qualified] {
			runs = append(runs, s.enqueue(snap, open, agentd.ModeLemma, open.proof.Start))
		}
	}
	return runs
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
	r.life, r.cancel = context.WithCancel(s.scope)
	r.state = runState{
		Run: r.id, URI: snap.uri, Lemma: target.proof.Name, Agent: s.template.Agent, Kind: searchKinds[mode].name,
		Status: runQueued, Message: "waiting", Tree: []agentd.TreeNode{}, Assumes: []string{}, Offers: []offer{},
	}
	s.rememberRun(r)
	return r
}

// start does the searcher's work in the background, and then releases the searcher.
func (s *searcher) start(work func(context.Context)) {
	if !s.spawn(func(ctx context.Context) {
		defer s.engine.searches.Done()
		work(ctx)
	}) {
		s.engine.searches.Done()
	}
}

// searchEach runs searches one after the other. Cancelling the progress bar of one calls cancel.
func (s *searcher) searchEach(cancel func(), runs ...*run) {
	runs = slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return r.owner != s })
	var queue conc.WaitGroup
	defer queue.Wait()
	turn := make(chan struct{})
	close(turn)
	for i, r := range runs {
		if i > 0 {
			s.updateRun(r, func(*runState) {})
		}
		release := s.service.Prepare(r.life, s.request(r, r.origin))
		mine, next := turn, make(chan struct{})
		turn = next
		queue.Go(func() {
			defer close(next)
			defer release()
			select {
			case <-mine:
			case <-r.life.Done(): // A run that is cancelled while it waits ends at once.
			}
			s.search(r, cancel)
			<-mine
		})
	}
}

func (s *searcher) search(r *run, cancel func()) {
	defer r.cancel()
	if r.life.Err() != nil {
		s.conclude(r, r.origin, agentd.Result{})
		return
	}
	bar := s.beginWork(r.life, fmt.Sprintf(searchKinds[r.mode].title, r.origin.proof.Name), cancel)
	defer func() {
		if r.current().isActive() { // Only after a panic.
			s.updateRun(r, func(state *runState) { state.Status, state.Message = agentd.Failed, "internal error" })
		}
		bar.end(r.current().Message)
	}()
	s.guard(func() {
		target := s.freshTarget(r)
		request := s.request(r, target)
		s.updateRun(r, func(state *runState) { state.Status, state.Message = runRunning, "loading" })
		s.conclude(r, target, s.service.Prove(r.life, request, func(progress agentd.Progress) { s.showProgress(r, bar, progress) }))
	})
}

func (s *searcher) request(r *run, target lemma) agentd.Request {
	request := s.template
	request.Run, request.Mode, request.Text, request.Offset = r.id, r.mode, target.src.Text, r.offset+target.proof.Start-r.origin.proof.Start
	return request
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
