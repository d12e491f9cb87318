package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"sync"

	"github.com/sourcegraph/conc/pool"

	"ecls/agentd/internal/cluster/queue"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

// Remote runs jobs on workers. Its bridge finds what a file needs, and gates what comes back.
// It is safe for concurrent use, and each onProgress may be nil.
type Remote struct {
	bridge *ecbridge.Bridge
	link   *Link
	// cores bounds the work on this machine, however many jobs are out.
	cores chan struct{}

	asking       sync.Mutex
	knownEdition string

	// prepared maps a request's name to its *search.
	prepared sync.Map
}

// NewRemote returns a Remote that holds nothing that must be closed.
func NewRemote(bridge *ecbridge.Bridge, link *Link) *Remote {
	return &Remote{bridge: bridge, link: link, cores: make(chan struct{}, runtime.GOMAXPROCS(0))}
}

// onCore runs f once this machine has room for it.
func (r *Remote) onCore(ctx context.Context, f func() error) error {
	select {
	case r.cores <- struct{}{}:
		defer func() { <-r.cores }()
		return f()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// crashError says that a job took its workers down. Other jobs may still succeed.
type crashError string

func (e crashError) Error() string { return string(e) }

// send returns a worker's answer and its name.
func (r *Remote) send(ctx context.Context, p *parcel, j queue.Job, onUpdate func(queue.Update)) (*answer, string, error) {
	result, err := r.link.do(ctx, j, onUpdate)
	switch {
	case err != nil:
		return nil, "", err
	case result.Crashed:
		return nil, "", crashError(result.Error)
	case result.Error != "":
		return nil, "", fmt.Errorf("worker %s: %s", result.Worker, result.Error)
	}
	a, err := p.readAnswer(result.Body)
	if err != nil {
		return nil, "", fmt.Errorf("the answer of worker %s cannot be read: %w", result.Worker, err)
	}
	return a, result.Worker, nil
}

// Check checks a file. What this machine's cache does not know goes out in batches.
func (r *Remote) Check(ctx context.Context, path string, src *source.Source, onProgress func(int)) (*ecbridge.Report, error) {
	var batches []source.Span
	var p *parcel
	err := r.onCore(ctx, func() (err error) {
		// There are none if the checker cannot run here, which the report will say.
		if batches, err = r.bridge.Batches(ctx, path, src); len(batches) > 0 {
			p, err = r.pack(ctx, path, src)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	tally := newTally(batches, onProgress)
	jobs := pool.New().WithContext(ctx).WithCancelOnError().WithFirstError()
	for i, batch := range batches {
		jobs.Go(func(ctx context.Context) error {
			j := p.job(order{Check: &batch}, fmt.Sprint(p.file, batch))
			a, _, err := r.send(ctx, p, j, func(update queue.Update) {
				if left := 0; json.Unmarshal(update.Progress, &left) == nil {
					tally.note(i, left, nil)
				}
			})
			if err == nil {
				tally.note(i, 0, a.Verdicts)
			} else if _, crashed := errors.AsType[crashError](err); crashed {
				err = fmt.Errorf("%s, lines %d to %d: %w", path, src.Lines().Line(batch.Start)+1, src.Lines().Line(batch.End)+1, err)
			}
			return err
		})
	}
	if err := jobs.Wait(); err != nil {
		return nil, err
	}
	var report *ecbridge.Report
	err = r.onCore(ctx, func() (err error) {
		if p == nil {
			report, err = r.bridge.Assemble(ctx, path, src, nil)
		} else {
			report, err = p.needs.Assemble(ctx, tally.verdicts)
		}
		return err
	})
	return report, err
}

// tally joins the progress and the verdicts of a file's batches.
type tally struct {
	onProgress func(int)

	mu       sync.Mutex
	left     []int
	verdicts ecbridge.Verdicts
}

func newTally(batches []source.Span, onProgress func(int)) *tally {
	t := &tally{onProgress: onProgress, verdicts: ecbridge.Verdicts{}}
	for _, batch := range batches {
		t.left = append(t.left, batch.End-batch.Start)
	}
	return t
}

func (t *tally) note(batch, left int, verdicts ecbridge.Verdicts) {
	t.mu.Lock()
	defer t.mu.Unlock()
	maps.Copy(t.verdicts, verdicts)
	t.left[batch] = max(min(left, t.left[batch]), 0)
	if t.onProgress != nil {
		sum := 0
		for _, left := range t.left {
			sum += left
		}
		t.onProgress(sum)
	}
}
