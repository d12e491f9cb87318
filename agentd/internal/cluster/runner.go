// Package cluster has other machines prove lemmas and check files. A [Remote] hands them to workers.
//
// A remote job is an order, which names its sources by their digests and carries the provers'
// settings. A [Worker] screens it, lays the sources out in a private folder, and runs it as
// this machine would. The submitter believes what a worker says of existing proofs, but sends every new
// proof through its own gate. Package queue does the carrying.
package cluster

import (
	"context"
	"slices"
	"time"

	"github.com/sourcegraph/conc"

	"ecls/ecbridge"
)

// progressPeriod is how often a check says how far it is.
const progressPeriod = 400 * time.Millisecond

// Finish waits for a document's last report, and closes it. onProgress, if not nil, is told how many bytes are left.
func Finish(ctx context.Context, document *ecbridge.Document, onProgress func(left int)) (*ecbridge.Report, error) {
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
