package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"ecls/agentd"
	"ecls/compiler"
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

// runState is a run as clients see it.
type runState struct {
	Run     string            `json:"run"`
	URI     documentURI       `json:"uri"`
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
	Offers  []offer           `json:"offers"`
}

func (r runState) isActive() bool { return r.Status == runQueued || r.Status == runRunning }

// A run is one search that the editor asked for, and what became of its result.
type run struct {
	id    string
	doc   *document
	owner *searcher
	// origin and offset say what is to be searched, in the text of the moment of asking.
	origin lemma
	offset int
	mode   agentd.Mode
	life   context.Context
	cancel context.CancelFunc

	mu    sync.Mutex
	state runState
	// undone is the offer to make again if the user undoes the insertion.
	undone *offer
}

func (r *run) current() runState {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.state
}

// updateRun changes a run and tells the client.
func (s *server) updateRun(r *run, change func(*runState)) {
	r.mu.Lock()
	before := r.state.Status
	change(&r.state)
	if r.state.Status != before {
		s.refreshSoon()
	}
	r.mu.Unlock()

	// Reading the state under this lock keeps an older one from overtaking a newer.
	s.announcing.Lock()
	defer s.announcing.Unlock()
	s.conn.Notify(methodRun, r.current())
}

func (s *server) rememberRun(r *run) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runs = slices.Insert(s.runs, 0, r)
	ended := 0
	s.runs = slices.DeleteFunc(s.runs, func(old *run) bool {
		if old.current().isActive() {
			return false
		}
		ended++
		return ended > keptRuns
	})
}

// runsWhere lists runs, newest first.
func (s *server) runsWhere(wanted func(*run) bool) []*run {
	s.mu.Lock()
	runs := slices.Clone(s.runs)
	s.mu.Unlock()
	return slices.DeleteFunc(runs, func(r *run) bool { return !wanted(r) })
}

// runsByProof lists the runs about each lemma of a snapshot, newest first.
func (s *server) runsByProof(snap *snapshot) map[*compiler.Proof][]*run {
	runs := map[*compiler.Proof][]*run{}
	for _, r := range s.runsWhere(func(r *run) bool { return r.doc == snap.doc }) {
		if now, found := r.origin.in(snap.src); found {
			runs[now.proof] = append(runs[now.proof], r)
		}
	}
	return runs
}

func (s *server) findRun(id string) (*run, error) {
	if runs := s.runsWhere(func(r *run) bool { return r.id == id }); len(runs) > 0 {
		return runs[0], nil
	}
	return nil, invalid("this server knows no run %q: `ecls runs` lists past ones", id)
}

type runParams struct {
	Run   string      `json:"run"`
	URI   documentURI `json:"uri"`
	Offer string      `json:"offer"`
}

// selectRuns gives the named run, or a file's runs, or all.
func (s *server) selectRuns(params runParams) ([]*run, error) {
	if params.Run != "" {
		r, err := s.findRun(params.Run)
		return []*run{r}, err
	}
	docs, err := s.selectDocuments(params.URI)
	return s.runsWhere(func(r *run) bool { return params.URI == "" || slices.Contains(docs, r.doc) }), err
}

func (s *server) listRuns(params runParams) (any, error) {
	runs, err := s.selectRuns(params)
	if err != nil {
		return nil, err
	}
	return each(runs, (*run).current), nil
}

func (s *server) cancelRuns(params runParams) (any, error) {
	runs, err := s.selectRuns(params)
	if err != nil {
		return nil, err
	}
	for _, r := range runs {
		r.cancel()
	}
	return nil, nil
}

func (s *server) showReport(params runParams) (any, error) {
	r, err := s.findRun(params.Run)
	if err != nil {
		return nil, err
	}
	s.spawn(func(ctx context.Context) { s.showText(ctx, "run", r.current().text()) })
	return nil, nil
}

// text is the report, or the last message while there is none.
func (r runState) text() string {
	if r.Report != "" {
		return r.Report
	}
	return fmt.Sprintf("%s: %s", r.Lemma, r.Message)
}

// paragraphs joins the texts that are not empty.
func paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}
