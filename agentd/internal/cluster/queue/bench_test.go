//go:build bench

package queue

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/conc/pool"

	"ecls/internal/natstest"
)

// TestBenchDispatch measures the queue alone. Its jobs are simulated: a worker fetches a source of
// 20 KB and sleeps, and no checker runs. Every worker has a connection of its own.
func TestBenchDispatch(t *testing.T) {
	const workers, length = 64, 500 * time.Millisecond
	_, trips := simulate(t, 1, 300, 1, 0)
	slices.Sort(trips)
	median := trips[len(trips)/2]
	t.Logf("simulated jobs: overhead of one, from submission to result: median %v, 95th percentile %v (%d jobs)", median, trips[len(trips)*95/100], len(trips))

	one, _ := simulate(t, 1, 8, 256, length)
	many, _ := simulate(t, workers, 8*workers, 256, length)
	share := one.Seconds() / many.Seconds()
	t.Logf("simulated jobs of %v, 8 a worker: 1 worker %v, %d workers %v: speed-up %.1f, %.1f%% of linear", length, one, workers, many, share*workers, 100*share)
	if median > 20*time.Millisecond || share < 0.9 {
		t.Error("the targets are 20 ms and 90%")
	}
}

// simulate returns the time for all jobs, of which at most atOnce are out, and the time for each.
func simulate(t *testing.T, workers, jobs, atOnce int, length time.Duration) (time.Duration, []time.Duration) {
	r := &rig{t: t, config: Config{URL: natstest.Start(t).URL}}
	for range workers {
		conn := r.connect()
		defer r.employ(conn, Worker{Pool: testPool, Slots: []Handler{func(ctx context.Context, digest []byte, _ func(any)) (any, error) {
			source, err := conn.Blob(ctx, string(digest))
			time.Sleep(length)
			return len(source), err
		}}}).stop()
	}
	batch := r.batch()
	for batch.conn.pause(t.Context()) {
		if consumer, err := batch.conn.jobs.Consumer(t.Context(), testPool); err == nil && consumer.CachedInfo().NumWaiting >= workers {
			break
		}
	}
	began, trips, running := time.Now(), make([]time.Duration, jobs), pool.New().WithMaxGoroutines(atOnce)
	for i := range jobs {
		running.Go(func() {
			// Each job has a source of its own, as in `ecls eval`.
			sent, source := time.Now(), fmt.Sprint(i, strings.Repeat("x", 20<<10))
			digest := Digest(source)
			job := Job{Pool: testPool, Key: digest, Body: []byte(digest), Blobs: map[string]string{digest: source}}
			if result, err := batch.Do(t.Context(), job, func(Update) {}); err != nil || result.Error != "" {
				t.Error(err, result.Error)
			}
			trips[i] = time.Since(sent)
		})
	}
	running.Wait()
	return time.Since(began), trips
}
