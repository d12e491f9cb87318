// Package agentd searches for proofs.
//
// A [Service] takes a [Request] and gives a [Result]. In between, one or more
// agents propose tactics, EasyCrypt judges them, and an orchestrator decides
// which agents work where in the proof tree. Every search is logged, so it can
// be shown and resumed, and only the gate can make its result [Proved].
package agentd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap"

	"ecls/agentd/internal/cluster"
	"ecls/agentd/internal/command"
	"ecls/agentd/internal/eval"
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/model"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/run"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/settings"
)

// maxGiveUps is how many give-ups in a row, without progress, end an agent.
const maxGiveUps = 3

// Options are what a Service works with.
type Options struct {
	Bridge *ecbridge.Bridge
	// Settings are the user's. The zero value stands for the defaults.
	Settings settings.Settings
	// CacheDir holds the run logs. It defaults to [ecbridge.CacheDir].
	CacheDir string
	Log      *zap.Logger
	// Cluster, if not nil, has workers do the searches and the checks.
	Cluster *Cluster
}

// Service runs searches. It is safe for concurrent use, and holds nothing that must be closed.
type Service struct {
	bridge   *ecbridge.Bridge
	settings settings.Settings
	store    runlog.Store
	log      *zap.Logger
	// remote is nil unless workers do the jobs.
	remote *cluster.Remote
}

// New returns a service.
func New(options Options) *Service {
	if options.Settings.Version == 0 {
		options.Settings = settings.Default()
	}
	s := &Service{
		bridge: options.Bridge, settings: options.Settings, log: cmp.Or(options.Log, zap.NewNop()),
		store: runlog.Store{Dir: filepath.Join(cmp.Or(options.CacheDir, ecbridge.CacheDir()), "runs")},
	}
	if options.Cluster != nil {
		s.remote = cluster.NewRemote(s.bridge, &options.Cluster.link)
	}
	return s
}

// Prove runs a search to its end. When the context ends, the result is
// [Unproved], with what was learnt so far. OnProgress may be nil. It is called
// from the calling goroutine, about five times a second.
func (s *Service) Prove(ctx context.Context, req Request, onProgress func(Progress)) Result {
	req = s.withDefaults(req)
	if s.remote != nil {
		return s.remote.Prove(ctx, req, onProgress)
	}
	if req.Agent == baselineAgent {
		return eval.Baseline(ctx, s.bridge, req)
	}
	members, agents, err := s.team(req.Agent)
	if err != nil {
		result := job.Failure(req, err)
		result.Environment = true
		return result
	}
	return s.search(ctx, req, s.plan(req, members), s.config(agents, onProgress))
}

func (s *Service) search(ctx context.Context, req Request, plan runlog.Plan, config run.Config) Result {
	req.Run = cmp.Or(req.Run, NewRunID())
	t, err := task.Locate(req)
	if err != nil {
		if t != nil {
			req.Lemma = t.Proof.Name
		}
		return job.Failure(req, err)
	}
	if err := s.store.Trim(s.settings.Search.KeepRuns - 1); err != nil {
		s.log.Debug("old runs cannot be removed", zap.Error(err))
	}
	return run.Run(ctx, config, t, plan)
}

// CheckAgent says what is wrong with a value for [Request.Agent], if anything. It contacts and starts nothing.
func (s *Service) CheckAgent(names string) error {
	if s.remote != nil {
		return nil // Only a worker knows its agents.
	}
	_, _, err := s.team(cmp.Or(names, s.settings.DefaultAgent))
	return err
}

// OpenLemmas checks a file, and returns its lemmas whose proofs are admitted, empty or failing.
func (s *Service) OpenLemmas(ctx context.Context, path string, src *compiler.Source) ([]*compiler.Proof, error) {
	open, err := run.OpenLemmas(s.Check(ctx, path, src, nil))
	proofs := make([]*compiler.Proof, len(open))
	for i, lemma := range open {
		proofs[i] = lemma.Proof
	}
	return proofs, err
}

// team makes the agents in a list of names joined by commas.
func (s *Service) team(names string) ([]runlog.Member, map[string]node.Agent, error) {
	var members []runlog.Member
	agents := map[string]node.Agent{}
	for name := range strings.SplitSeq(names, ",") {
		name = strings.TrimSpace(name)
		entry, known := s.settings.Agents[name]
		if !known {
			return nil, nil, fmt.Errorf("no agent is named %q: choose from %s, or add [agents.%s] to the settings (docs/agents.md)",
				name, strings.Join(s.settings.AgentNames(), ", "), name)
		}
		agent, err := s.agent(entry)
		if err != nil {
			return nil, nil, fmt.Errorf("agent %s cannot run: %w", name, err)
		}
		if member := (runlog.Member{Name: name, Deterministic: entry.Kind == settings.Builtin}); !member.Deterministic || !slices.Contains(members, member) {
			members, agents[name] = append(members, member), agent
		}
	}
	return members, agents, nil
}

func (s *Service) agent(entry settings.Agent) (node.Agent, error) {
	switch {
	case entry.Kind == settings.Builtin:
		return run.Builtin{}, nil
	case entry.Kind == settings.Command:
		return command.New(entry.Command)
	case s.settings.Search.MaxCost > 0 && entry.Price == settings.Price{} && entry.KeyEnv != "":
		return nil, errors.New("max_cost cannot be kept unless the settings give its price")
	}
	return model.New(entry)
}

func (s *Service) plan(req Request, members []runlog.Member) runlog.Plan {
	limits := s.settings.Search
	return runlog.Plan{
		Agents: members, Single: req.SingleAgent, Budget: runlog.MillisOf(s.budget(req.Budget)),
		InitialAgents: limits.InitialAgents, MaxAgents: limits.MaxAgents, MaxDepth: limits.MaxDepth,
		MaxTurns: limits.MaxTurns, MaxTokens: limits.MaxTokens, MaxCost: limits.MaxCost, MaxGiveUps: maxGiveUps,
		SpawnAfterRejections: limits.SpawnAfterRejections,
		SpawnAfter:           runlog.MillisOf(limits.SpawnAfter.Duration),
		PruneAfter:           runlog.MillisOf(limits.PruneAfter.Duration),
	}
}

func (s *Service) budget(asked time.Duration) time.Duration {
	return cmp.Or(max(asked, 0), s.settings.Search.Budget.Duration)
}

func (s *Service) config(agents map[string]node.Agent, onProgress func(Progress)) run.Config {
	return run.Config{
		Bridge: s.bridge, Store: s.store, Log: s.log, Agents: agents,
		AutoBudget: s.settings.Search.AutoBudget.Duration, OnProgress: onProgress,
	}
}
