package runs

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
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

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
func (p searchParams) target(snap *session.Snapshot) (Lemma, int, error) {
	if name := strings.Trim(string(p.Lemma), `"`); name != "" && name != "null" {
		_ = json.Unmarshal(p.Lemma, &name) // A number stays as it is written.
		proof, err := snap.Src.FindProof(name)
		if err != nil {
			return Lemma{}, 0, rpc.Invalid("%v", err)
		}
		return Lemma{snap.Src, proof}, proof.Statement.End, nil
	}
	if p.Position == nil {
		return Lemma{}, 0, rpc.Invalid("give a position or a lemma")
	}
	offset := snap.Offset(*p.Position)
	target, ok := LemmaNear(snap.Src, offset)
	if !ok {
		return Lemma{}, 0, errors.New("there is no lemma here: put the cursor in a lemma or its proof")
	}
	return target, min(max(offset, target.Proof.Start), target.Proof.End), nil
}

// A searcher runs searches with one agent and budget, on the engine of the moment at which it was made.
type searcher struct {
	*Runs
	engine   *session.Engine
	service  *agentd.Service
	template agentd.Request
	// scope is the context of its runs.
	scope context.Context
}

// newSearcher reads the user's settings file afresh, so that a new agent needs no restart.
// The caller must release the searcher.
func (s *Runs) newSearcher(ctx context.Context, snap *session.Snapshot, params searchParams) (*searcher, error) {
	if _, err := snap.Doc.Checker(ctx); err != nil {
		return nil, err
	}
	if !snap.HasChecker() {
		return nil, ecbridge.ErrStatic
	}
	if report := snap.Report(); report != nil && report.Fault != nil {
		return nil, report.Fault
	}
	own, err := settings.Load()
	if err != nil {
		return nil, err
	}
	template := agentd.Request{Path: snap.Path, Agent: cmp.Or(params.Agent, own.DefaultAgent), Budget: snap.CurrentSettings().Budget}
	if len(params.Budget) > 0 {
		if err := client.ReadSeconds(&template.Budget)(params.Budget); err != nil {
			return nil, rpc.Invalid("the budget %v", err)
		}
	}
	engine := s.session.HoldEngine()
	service := agentd.New(agentd.Options{Bridge: engine.Bridge, Settings: own, Log: s.log, Cluster: s.cluster})
	if err := service.CheckAgent(template.Agent); err != nil {
		engine.Release()
		return nil, rpc.Invalid("%v", err)
	}
	return &searcher{s, engine, service, template, snap.Doc.Life}, nil
}

// Searching serves a command that starts one search. It answers at once.
func (s *Runs) Searching(mode agentd.Mode) func(context.Context, *session.Snapshot, searchParams) (any, error) {
	return func(ctx context.Context, snap *session.Snapshot, params searchParams) (any, error) {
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
	}
}

// ProveAll answers at once, with the lemmas that are known to be open. Those that
// turn out to fail when the file has been checked follow them.
func (s *Runs) ProveAll(ctx context.Context, snap *session.Snapshot, params searchParams) (any, error) {
	searcher, err := s.newSearcher(ctx, snap, params)
	if err != nil {
		return nil, err
	}
	report := snap.Report()
	batch, cancel := context.WithCancel(snap.Doc.Life)
	searcher.scope = batch
	first := searcher.enqueueOpen(snap, report, nil)
	searcher.start(func(context.Context) {
		defer cancel()
		searcher.searchEach(cancel, first...)
		var late []*Run
		if stopped := slices.ContainsFunc(first, func(r *Run) bool { return r.State().Status == runCancelled }); !stopped && (report == nil || !report.Done) {
			if checked, report, err := snap.Doc.AwaitChecked(batch, snap.Version); err == nil {
				late = searcher.enqueueOpen(checked, report, first)
				searcher.searchEach(cancel, late...)
			}
		}
		if len(first)+len(late) == 0 && batch.Err() == nil {
			s.session.Client.Tell(protocol.MessageTypeInfo, "No lemma in this file is admitted, empty or failing.")
		}
	})
	return map[string][]string{"runs": text.Each(first, func(r *Run) string { return r.id })}, nil
}

// enqueueOpen makes a run for each open lemma that has not had its turn.
func (s *searcher) enqueueOpen(snap *session.Snapshot, report *ecbridge.Report, past []*Run) (runs []*Run) {
	hadTurn := map[string]bool{}
	for _, r := range past {
		hadTurn[r.origin.Proof.Qualified] = true
	}
	for _, open := range OpenLemmas(snap.Src, report) {
		if !hadTurn[open.Proof.Qualified] {
			runs = append(runs, s.enqueue(snap, open, agentd.ModeLemma, open.Proof.Start))
		}
	}
	return runs
}

// enqueue returns a new run, or the active one that is already doing the same.
func (s *searcher) enqueue(snap *session.Snapshot, target Lemma, mode agentd.Mode, offset int) *Run {
	same := s.runsWhere(func(r *Run) bool {
		return r.life.Err() == nil && r.doc == snap.Doc && r.mode == mode && (r.offset == offset || mode == agentd.ModeLemma) &&
			r.owner.template.Agent == s.template.Agent && r.State().IsActive() && r.origin.sameAs(target)
	})
	if len(same) > 0 {
		return same[0]
	}
	r := &Run{id: agentd.NewRunID(), doc: snap.Doc, origin: target, mode: mode, offset: offset, owner: s}
	r.life, r.cancel = context.WithCancel(s.scope)
	r.state = State{
		Run: r.id, URI: snap.URI, Lemma: target.Proof.Name, Agent: s.template.Agent, Kind: searchKinds[mode].name,
		Status: runQueued, Message: "waiting", Tree: []agentd.TreeNode{}, Assumes: []string{}, Offers: []Offer{},
	}
	s.rememberRun(r)
	return r
}

// start does the searcher's work in the background, and then releases the searcher.
func (s *searcher) start(work func(context.Context)) {
	if !s.session.Go(func(ctx context.Context) {
		defer s.engine.Release()
		work(ctx)
	}) {
		s.engine.Release()
	}
}

// searchEach runs searches one after the other. Cancelling the progress bar of one calls cancel.
func (s *searcher) searchEach(cancel func(), runs ...*Run) {
	runs = slices.DeleteFunc(slices.Clone(runs), func(r *Run) bool { return r.owner != s })
	var queue conc.WaitGroup
	defer queue.Wait()
	turn := make(chan struct{})
	close(turn)
	for i, r := range runs {
		if i > 0 {
			s.updateRun(r, func(*State) {})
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

func (s *searcher) search(r *Run, cancel func()) {
	defer r.cancel()
	if r.life.Err() != nil {
		s.conclude(r, r.origin, agentd.Result{})
		return
	}
	bar := s.session.Client.BeginWork(r.life, fmt.Sprintf(searchKinds[r.mode].title, r.origin.Proof.Name), cancel)
	defer func() {
		if r.State().IsActive() { // Only after a panic.
			s.updateRun(r, func(state *State) { state.Status, state.Message = agentd.Failed, "internal error" })
		}
		bar.End(r.State().Message)
	}()
	s.session.Guard(func() {
		target := s.freshTarget(r)
		request := s.request(r, target)
		s.updateRun(r, func(state *State) { state.Status, state.Message = runRunning, "loading" })
		s.conclude(r, target, s.service.Prove(r.life, request, func(progress agentd.Progress) { s.showProgress(r, bar, progress) }))
	})
}

func (s *searcher) request(r *Run, target Lemma) agentd.Request {
	request := s.template
	request.Run, request.Mode, request.Text, request.Offset = r.id, r.mode, target.Src.Text, r.offset+target.Proof.Start-r.origin.Proof.Start
	return request
}

// freshTarget lets a run that had to wait its turn start from the file as it is now,
// provided that its own lemma is untouched.
func (s *searcher) freshTarget(r *Run) Lemma {
	if now, found := r.origin.in(r.doc.Latest().Src); found && now.Src.Slice(now.Proof.Span) == r.origin.Src.Slice(r.origin.Proof.Span) {
		return now
	}
	return r.origin
}

func (s *Runs) showProgress(r *Run, bar *client.Work, progress agentd.Progress) {
	bar.Report(progress.Message, int(min(100*progress.Seconds/max(progress.Budget, 1), 100)))
	s.updateRun(r, func(state *State) {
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

// Agents serves easycrypt/agents.
func Agents(context.Context, *session.Session, json.RawMessage) ([]agentChoice, error) {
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

// OtherAgents names the user's agents besides the default, where they have a key or a program to run.
func (s *Runs) OtherAgents() []string {
	own, err := settings.Load()
	if err != nil {
		return nil
	}
	service := agentd.New(agentd.Options{Bridge: s.session.Bridge(), Settings: own, Cluster: s.cluster})
	return slices.DeleteFunc(own.AgentNames(), func(name string) bool { return name == own.DefaultAgent || service.CheckAgent(name) != nil })
}
