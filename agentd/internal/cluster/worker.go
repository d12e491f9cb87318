package cluster

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"go.uber.org/zap"

	"ecls/agentd/internal/cluster/queue"
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/scratch"
)

// Worker does the jobs of a cluster. All of it is the choice of whoever starts the worker.
type Worker struct {
	Server queue.Config
	Name   string
	// Slots is how many jobs run at once, and Grace how long they may go on once the worker is told to stop.
	Slots int
	Grace time.Duration
	// Bridge gives the checker, the cache folder and the debug log. The rest comes with each job.
	Bridge ecbridge.Options
	// Search runs a search on this machine, with a job's checkers.
	Search func(context.Context, *ecbridge.Bridge, job.Request, func(job.Progress)) job.Result
	// Journal gets a line for each job.
	Journal *zap.Logger
}

// Work takes jobs until ctx ends.
func (w Worker) Work(ctx context.Context) error {
	home, err := scratch.New()
	if err != nil {
		return fmt.Errorf("cannot make the worker's folder: %w. Set TMPDIR to a folder that can be written", err)
	}
	bridge := ecbridge.New(w.bridgeOptions())
	edition, err := bridge.Edition(ctx, filepath.Join(home.Path, "Any.ec"))
	home.Remove()
	if bridge.Close(); err != nil {
		return err
	}
	conn, err := queue.Connect(ctx, w.Server)
	if err != nil {
		return err
	}
	defer conn.Close()
	var handlers []queue.Handler
	for range w.Slots {
		s := &slot{Worker: w, edition: edition, fetch: conn.Blob}
		defer s.clear()
		handlers = append(handlers, s.handle)
	}
	return conn.Work(ctx, queue.Worker{Name: w.Name, Pool: edition, Slots: handlers, Grace: w.Grace, Log: w.Journal})
}

// bridgeOptions trusts no project, and stores no verdict, since no two jobs have the same paths.
func (w Worker) bridgeOptions() ecbridge.Options {
	return ecbridge.Options{EasyCrypt: w.Bridge.EasyCrypt, CacheDir: w.Bridge.CacheDir, Log: w.Bridge.Log, Jobs: 1, NoCache: true}
}

func (s *slot) handle(ctx context.Context, body []byte, report func(any)) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.clearLater()
	o, src, err := s.admit(ctx, body)
	if err != nil {
		if ctx.Err() == nil {
			s.Journal.Warn("refused a job", zap.Error(err))
		}
		return nil, fmt.Errorf("the job is refused: %w", err)
	}
	path, a := filepath.Join(s.site.folder.Path, o.File.Path), &answer{Folder: s.site.folder.Path}
	if o.Prove != nil {
		a.Search, err = s.prove(ctx, *o.Prove, path, src, report)
	} else {
		a.Verdicts, err = s.check(ctx, *o.Check, path, src, report)
	}
	if err != nil && ctx.Err() == nil {
		s.Journal.Warn("a job failed", zap.Error(err))
	}
	return a, err
}

// admit screens a job, and leaves the slot ready for it.
func (s *slot) admit(ctx context.Context, body []byte) (*order, *source.Source, error) {
	o, err := readOrder(body, s.edition)
	if err != nil {
		return nil, nil, err
	}
	src, err := s.source(ctx, o.File)
	if err != nil {
		return nil, nil, err
	}
	if err := s.furnish(ctx, o); err != nil {
		return nil, nil, err
	}
	return o, src, s.site.screenNamed(ctx, o.File.Path, src)
}

func (s *slot) source(ctx context.Context, f file) (*source.Source, error) {
	text, err := s.fetch(ctx, f.Digest)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(f.Path), err)
	}
	src := source.New(text)
	return src, screenSource(f.Path, src)
}

func (s *slot) prove(ctx context.Context, req job.Request, path string, src *source.Source, report func(any)) (*job.Result, error) {
	req.Run, req.Path, req.Text = "", path, src.Text
	t, err := task.Locate(req)
	if err != nil {
		return nil, err
	}
	journal := s.Journal.With(zap.String("file", filepath.Base(path)), zap.String("lemma", t.Proof.Name))
	journal.Info("proving")
	result := s.Search(ctx, s.site.bridge, req, func(progress job.Progress) { report(progress) })
	if ctx.Err() == nil {
		journal.Info(string(result.Status), zap.String("run", result.Run))
	}
	shiftEdits(&result, -t.Proof.Start)
	return &result, nil
}

func (s *slot) check(ctx context.Context, span source.Span, path string, src *source.Source, report func(any)) (ecbridge.Verdicts, error) {
	if span.Start < 0 || span.End < span.Start || span.End > len(src.Text) {
		return nil, fmt.Errorf("bytes %d to %d are not in the file", span.Start, span.End)
	}
	s.Journal.Info("checking", zap.String("file", filepath.Base(path)),
		zap.String("lines", fmt.Sprint(src.Lines().Line(span.Start)+1, "-", src.Lines().Line(span.End)+1)))
	checked, err := Finish(ctx, s.site.bridge.OpenSpan(path, src, span), func(left int) { report(left) })
	if err != nil {
		return nil, err
	} else if checked.Fault != nil {
		return nil, checked.Fault
	}
	return checked.Verdicts(span)
}
