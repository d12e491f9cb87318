// Package runs follows each search that the editor asks for, until its proof is in
// the buffer or on offer. It never replaces text that the user has changed.
package runs

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.uber.org/zap"
)

const (
	methodRun = "$/easycrypt/run"
	// keptRuns is how many ended runs the server remembers. `ecls runs` has the rest.
	keptRuns = 20
)

// The statuses that a run has besides those of a search's result.
const (
	runQueued    agentd.Status = "queued"
	runRunning   agentd.Status = "running"
	runCancelled agentd.Status = "cancelled"
)

// Runs is the searches of one session.
type Runs struct {
	session *session.Session
	cluster *agentd.Cluster
	log     *zap.Logger

	mu   sync.Mutex
	runs []*Run
}

// New has searches done by the workers of a cluster, unless that is nil.
func New(docs *session.Session, cluster *agentd.Cluster, log *zap.Logger) *Runs {
	return &Runs{session: docs, cluster: cluster, log: log}
}

// State is a run as clients see it.
type State struct {
	Run     string            `json:"run"`
	URI     text.URI          `json:"uri"`
	Lemma   string            `json:"lemma"`
	Agent   string            `json:"agent"`
	Kind    string            `json:"kind"`
	Status  agentd.Status     `json:"status"`
	Message string            `json:"message"`
	Seconds float64           `json:"seconds"`
	Tree    []agentd.TreeNode `json:"tree"`
	Proof   string            `json:"proof,omitempty"`
	Assumes []string          `json:"assumes"`
	Report  string            `json:"report,omitempty"`
	Offers  []Offer           `json:"offers"`
}

func (r State) IsActive() bool { return r.Status == runQueued || r.Status == runRunning }

// A Run is one search that the editor asked for, and what became of its result.
type Run struct {
	id    string
	doc   *session.Document
	owner *searcher
	// origin and offset say what is to be searched, in the text of the moment of asking.
	origin Lemma
	offset int
	mode   agentd.Mode
	life   context.Context
	cancel context.CancelFunc

	mu    sync.Mutex
	state State
	// undone is the offer to make again if the user undoes the insertion.
	undone *Offer
	// unsent is set while the client lacks the latest state, and sending while a goroutine is telling it.
	unsent, sending bool
}

func (r *Run) State() State {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.state
}

// updateRun changes a run and tells the client. One goroutine sends at a time, and
// sends what others change meanwhile, so that no older state overtakes a newer.
func (s *Runs) updateRun(r *Run, change func(*State)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	before := r.state.Status
	if change(&r.state); r.state.Status != before {
		s.session.RefreshViews()
	}
	for r.unsent = true; r.unsent && !r.sending; r.sending = false {
		state := r.state
		r.unsent, r.sending = false, true
		r.mu.Unlock()
		s.session.Client.Notify(methodRun, state)
		r.mu.Lock()
	}
}

func (s *Runs) rememberRun(r *Run) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs = slices.Insert(s.runs, 0, r)
	ended := 0
	s.runs = slices.DeleteFunc(s.runs, func(old *Run) bool {
		if old.State().IsActive() {
			return false
		}
		ended++
		return ended > keptRuns
	})
}

// runsWhere lists runs, newest first.
func (s *Runs) runsWhere(wanted func(*Run) bool) []*Run {
	s.mu.Lock()
	runs := slices.Clone(s.runs)
	s.mu.Unlock()
	return slices.DeleteFunc(runs, func(r *Run) bool { return !wanted(r) })
}

// ByProof lists the runs about each lemma of a snapshot, newest first.
func (s *Runs) ByProof(snap *session.Snapshot) map[*compiler.Proof][]*Run {
	runs := map[*compiler.Proof][]*Run{}
	for _, r := range s.runsWhere(func(r *Run) bool { return r.doc == snap.Doc }) {
		if now, found := r.origin.in(snap.Src); found {
			runs[now.Proof] = append(runs[now.Proof], r)
		}
	}
	return runs
}

func (s *Runs) findRun(id string) (*Run, error) {
	if runs := s.runsWhere(func(r *Run) bool { return r.id == id }); len(runs) > 0 {
		return runs[0], nil
	}
	return nil, rpc.Invalid("this server knows no run %q: `ecls runs` lists past ones", id)
}

type runParams struct {
	Run   string   `json:"run"`
	URI   text.URI `json:"uri"`
	Offer string   `json:"offer"`
}

// selectRuns gives the named run, or a file's runs, or all.
func (s *Runs) selectRuns(params runParams) ([]*Run, error) {
	if params.Run != "" {
		r, err := s.findRun(params.Run)
		return []*Run{r}, err
	}
	docs, err := s.session.Documents(params.URI)
	return s.runsWhere(func(r *Run) bool { return params.URI == "" || slices.Contains(docs, r.doc) }), err
}

// States describes the named run, or all.
func (s *Runs) States(id string) ([]State, error) { return s.List(runParams{Run: id}) }

// List serves easycrypt/runs.
func (s *Runs) List(params runParams) ([]State, error) {
	runs, err := s.selectRuns(params)
	if err != nil {
		return nil, err
	}
	return text.Each(runs, (*Run).State), nil
}

// Cancel ends the selected runs.
func (s *Runs) Cancel(params runParams) (any, error) {
	runs, err := s.selectRuns(params)
	if err != nil {
		return nil, err
	}
	for _, r := range runs {
		r.cancel()
	}
	return nil, nil
}

// ShowReport shows how a run went.
func (s *Runs) ShowReport(params runParams) (any, error) {
	r, err := s.findRun(params.Run)
	if err != nil {
		return nil, err
	}
	s.session.Go(func(ctx context.Context) { s.session.Client.ShowText(ctx, "run", r.State().text()) })
	return nil, nil
}

// text is the report, or the last message while there is none.
func (r State) text() string {
	if r.Report != "" {
		return r.Report
	}
	return fmt.Sprintf("%s: %s", r.Lemma, r.Message)
}
