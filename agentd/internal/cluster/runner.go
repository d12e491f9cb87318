// Package cluster decides where jobs run. A [Runner] proves lemmas and checks files: [Local] with
// this machine's checkers, and [Remote] by handing them to workers.
//
// A remote job is an order, which names its sources by their digests and carries the provers'
// settings. A [Worker] screens it, lays the sources out in a private folder, and runs it as
// Local would. The submitter believes what a worker says of existing proofs, but sends every new
// proof through its own gate. Package queue does the carrying.
package cluster

import (
	"context"
	"slices"
	"time"

	"github.com/sourcegraph/conc"

	"ecls/agentd/internal/job"
	"ecls/compiler"
	"ecls/ecbridge"
)

// progressPeriod is how often a check says how far it is.
const progressPeriod = 400 * time.Millisecond

// Runner runs jobs. It is safe for concurrent use. Each onProgress may be nil.
type Runner interface {
	// Prove searches for one proof. It calls onProgress from the calling goroutine.
	Prove(ctx context.Context, req job.Request, onProgress func(job.Progress)) job.Result
	// Prepare lets a runner with room to spare start on a request that Prove will get later,
	// perhaps with other parts of the file changed. release gives up what is left of it.
	Prepare(ctx context.Context, req job.Request) (release func())
	// Check checks the proof blocks of a file, and tells onProgress how many bytes are left.
	// A fault of this machine's checker is the report's Fault, and no error.
	Check(ctx context.Context, path string, src *compiler.Source, onProgress func(left int)) (*ecbridge.Report, error)
}

// Local runs jobs in this process.
type Local struct {
	Bridge *ecbridge.Bridge
	Search func(context.Context, job.Request, func(job.Progress)) job.Result
}

// Prove implements [Runner].
func (l Local) Prove(ctx context.Context, req job.Request, onProgress func(job.Progress)) job.Result {
	return l.Search(ctx, req, onProgress)
}

// Prepare implements [Runner]. A search can use the whole machine, so none starts early.
func (Local) Prepare(context.Context, job.Request) func() { return func() {} }

// Check implements [Runner]. The whole file is one job, which the pool spreads over its checkers.
func (l Local) Check(ctx context.Context, path string, src *compiler.Source, onProgress func(int)) (*ecbridge.Report, error) {
	return finish(ctx, l.Bridge.Open(path, src, 0, nil), onProgress)
}

// finish waits for a document's last report, and closes it.
func finish(ctx context.Context, document *ecbridge.Document, onProgress func(left int)) (*ecbridge.Report, error) {
	defer document.Close()
	if onProgress == nil {
		return document.Wait(ctx)
	}
	ctx, stop := context.WithCancel(ctx)
	var watcher conc.WaitGroup
	defer watcher.Wait()
	defer stop()
	watcher.Go(func() {
		for ticks := time.Tick(progressPeriod); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				report, left := document.Report(), 0
				for _, span := range slices.Concat(report.Running, report.Pending) {
					left += span.End - span.Start
				}
				onProgress(left)
			}
		}
	})
	return document.Wait(ctx)
}
