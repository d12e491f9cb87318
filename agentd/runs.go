package agentd

import (
	"context"
	"fmt"
	"time"

	"go.uber.org/zap"

	"ecls/agentd/internal/run"
	"ecls/agentd/internal/runview"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
)

type (
	// Run is a logged search, which can be drawn as text or as a web page.
	Run = runview.View
	// RunSummary is a run in one line of a list.
	RunSummary = runview.Summary
)

// Runs lists at most limit searches, newest first. A log that cannot be read is left out.
func (s *Service) Runs(limit int) ([]RunSummary, error) {
	ids, err := s.store.IDs()
	summaries := []RunSummary{}
	for _, id := range ids[:min(limit, len(ids))] {
		if stored, err := s.store.Read(id); err != nil {
			s.log.Warn("a run is left out of the list", zap.Error(err))
		} else {
			summaries = append(summaries, runview.Of(stored).Summary)
		}
	}
	return summaries, err
}

// FindRun reads a search by its id, or by the start or the end of that. Empty means the newest.
func (s *Service) FindRun(name string) (Run, error) {
	id, err := s.store.Find(name)
	if err != nil {
		return Run{}, err
	}
	stored, err := s.store.Read(id)
	if err != nil {
		return Run{}, err
	}
	return runview.Of(stored), nil
}

// Resume goes on with the search that has this id, and returns its request with
// the result. A budget of zero gives a killed search the time that it had left,
// and any other its whole budget again. For a search that succeeded, the proof is only gated again.
func (s *Service) Resume(ctx context.Context, id string, budget time.Duration, onProgress func(Progress)) (Request, Result, error) {
	stored, err := s.store.Read(id)
	if err != nil {
		return Request{}, Result{}, err
	}
	past := tree.Of(stored.Events)
	req := *past.Start.Request
	if req.Text, err = s.store.Source(id); err != nil {
		return req, Result{}, err
	}
	if req.Agent == clientAgent {
		return req, Result{}, fmt.Errorf("run %s was driven by an MCP client, which ecls cannot start: open the proof again from that client", id)
	}
	req.Run = id
	t, err := task.Locate(req)
	if err != nil {
		return req, Result{}, err
	}
	_, agents, err := s.team(req.Agent)
	if err != nil {
		return req, Result{}, err
	}
	if left := past.Deadline - past.Now; budget <= 0 && past.Halted == "" && left > 0 {
		budget = left.Duration()
	} else if budget <= 0 {
		budget = past.Start.Plan.Budget.Duration()
	}
	result, err := run.Resume(ctx, s.config(agents, onProgress), t, budget)
	return req, result, err
}
