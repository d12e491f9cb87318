package queue

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
)

func TestAKilledWorkersJobGoesToAnother(t *testing.T) {
	r, first := newRig(t, shortLease), newLatch()
	doomed := r.hire("doomed", first.handle)
	job := r.submit(r.batch(), textJob("a"))
	receive(t, first.started)
	doomed.kill()
	r.hire("heir", echo)
	r.expect(job, "heir", "a")
	r.awaitCounts(0, 1)
}

func TestJobsSurviveARestartOfTheServer(t *testing.T) {
	for _, forget := range []bool{false, true} {
		t.Run(fmt.Sprint("store lost: ", forget), func(t *testing.T) {
			r, work := newRig(t, 3*shortLease), newLatch()
			r.hire("w", work.handle)
			batch := r.batch()
			running := r.submit(batch, textJob("running"))
			receive(t, work.started)
			queued := r.submit(batch, textJob("queued"))
			r.awaitCounts(2, 0)

			r.Stop()
			late := r.submit(batch, textJob("late"))
			r.awaitUpdate(late, func(u Update) bool { return u.Stuck && strings.Contains(u.Waiting, "cannot be reached") })
			close(work.open)
			receive(t, work.ended)
			r.Resume(forget)

			r.expect(running, "w", "running")
			r.expect(queued, "w", "queued")
			r.expect(late, "w", "late")
			r.awaitCounts(0, 3)
		})
	}
}

func TestOfTwoResultsTheFirstStands(t *testing.T) {
	r := newRig(t, longLease)
	batch := r.batch()
	r.hire("first", echo)
	r.expect(r.submit(batch, textJob("a")), "first", "a")

	stored := must(batch.conn.lookUp(t.Context(), batch.conn.results, resultSubject+">"))
	straggler := shift{Worker{Name: "second"}, r.connect()}
	if !straggler.store(t.Context(), strings.TrimPrefix(stored.Subject, resultSubject), Result{Body: textJob("b").Body}) {
		t.Fatal("the second worker does not learn that the job is done")
	}
	r.expect(r.submit(batch, textJob("a")), "first", "a")
	r.awaitCounts(0, 1)
}

func TestAJobThatCrashesEveryWorkerIsGivenUp(t *testing.T) {
	r := newRig(t, shortLease)
	batch := r.batch()
	poison := r.submit(batch, textJob("poison"))
	for deaths := 0; deaths <= maxRuns; deaths++ {
		work := newLatch()
		worker := r.hire("w", work.handle)
		select {
		case <-work.started:
			worker.kill()
		case got := <-poison.done:
			if deaths == 0 || !got.Crashed || got.Body != nil || !strings.Contains(got.Error, "given up") {
				t.Fatalf("after %d deaths, got %+v", deaths, got)
			}
			close(work.open)
			r.expect(r.submit(batch, textJob("next")), "w", "next")
			r.awaitCounts(0, 2)
			return
		}
	}
	t.Fatal("the job goes on killing workers")
}

func TestAPanicEndsOnlyItsJob(t *testing.T) {
	r := newRig(t, longLease)
	r.hire("w", func(ctx context.Context, body []byte, report func(any)) (any, error) {
		if strings.Contains(string(body), "bad") {
			panic("boom")
		}
		return echo(ctx, body, report)
	})
	batch := r.batch()
	if got := receive(t, r.submit(batch, textJob("bad")).done); !got.Crashed || !strings.Contains(got.Error, "boom") {
		t.Fatalf("got %+v", got)
	}
	r.expect(r.submit(batch, textJob("good")), "w", "good")
}

func TestAKilledSubmitterResumes(t *testing.T) {
	r, work := newRig(t, longLease), newLatch()
	r.hire("w", work.handle)
	killed, names := r.batch(), []string{"a", "b", "c"}
	for _, name := range names {
		r.submit(killed, textJob(name))
	}
	r.awaitCounts(3, 0)
	killed.conn.Close()
	work.open <- struct{}{}
	r.awaitCounts(2, 1) // One job is done, one is running and one is queued.

	resumed := r.batch()
	var jobs []pending
	for _, name := range names {
		jobs = append(jobs, r.submit(resumed, textJob(name)))
	}
	close(work.open)
	for i, name := range names {
		r.expect(jobs[i], "w", name)
	}
	r.awaitCounts(0, 3)
	if runs := len(work.started); runs != len(names) {
		t.Errorf("%d jobs took %d runs", len(names), runs)
	}
	must(0, resumed.Finish(t.Context()))
	r.awaitCounts(0, 0)
}

func TestAJobWithoutAWorkerWaitsAndSaysWhy(t *testing.T) {
	r := newRig(t, longLease)
	batch := r.batch()
	job := r.submit(batch, textJob("a"))
	r.awaitUpdate(job, func(u Update) bool { return u.Stuck && strings.Contains(u.Waiting, "no worker is connected") })

	r.employ(r.connect(), Worker{Name: "stranger", Pool: "other", Slots: []Handler{echo}})
	r.awaitUpdate(job, func(u Update) bool { return u.Stuck && strings.Contains(u.Waiting, "(pool here, other there)") })

	work := newLatch()
	r.hire("w", work.handle)
	r.awaitUpdate(job, func(u Update) bool { return u.Worker == "w" })
	r.awaitUpdate(r.submit(batch, textJob("b")), func(u Update) bool { return !u.Stuck && strings.Contains(u.Waiting, "free worker") })
	close(work.open)
	r.expect(job, "w", "a")
}

func TestCancellingStopsARunningJobAndDropsAQueuedOne(t *testing.T) {
	r, work := newRig(t, longLease), newLatch()
	r.hire("w", work.handle)
	batch := r.batch()
	running := r.submit(batch, textJob("running"))
	receive(t, work.started)
	queued := r.submit(batch, textJob("queued"))
	r.awaitCounts(2, 0)
	for _, job := range []pending{queued, running} {
		job.cancel()
		if got := receive(t, job.done); !errors.Is(got.err, context.Canceled) {
			t.Fatalf("got %+v", got)
		}
	}
	receive(t, work.ended)
	r.awaitCounts(0, 0)
	if len(work.started) > 0 {
		t.Error("a cancelled job was started")
	}
}

func TestHandingBackIsNoCrash(t *testing.T) {
	r := newRig(t, longLease)
	job := r.submit(r.batch(), textJob("a"))
	for range maxDeliveries + 1 {
		work := newLatch()
		leaver := r.hire("leaver", work.handle)
		receive(t, work.started)
		leaver.stop()
	}
	r.hire("stayer", echo)
	r.expect(job, "stayer", "a")
	r.awaitCounts(0, 1)
}

func TestAStoppedWorkerFinishesWithinItsGrace(t *testing.T) {
	r, work := newRig(t, longLease), newLatch()
	leaver := r.employ(r.connect(), Worker{Name: "leaver", Pool: testPool, Slots: []Handler{work.handle}, Grace: longLease})
	t.Cleanup(func() { close(work.open) })
	job := r.submit(r.batch(), textJob("a"))
	receive(t, work.started)
	leaver.tell()
	work.open <- struct{}{}
	leaver.stop()
	r.expect(job, "leaver", "a")
}

func TestSourcesProgressAndLargeResultsTravel(t *testing.T) {
	r := newRig(t, longLease)
	conn, large := r.connect(), strings.Repeat("lemma ", 200_000)
	var seen atomic.Bool
	r.employ(conn, Worker{Name: "w", Pool: testPool, Slots: []Handler{func(ctx context.Context, _ []byte, report func(any)) (any, error) {
		for !seen.Load() && conn.pause(ctx) {
			report(42)
		}
		return conn.Blob(ctx, Digest(large))
	}}})
	job := textJob("a")
	job.Blobs = map[string]string{Digest(large): large}
	p := r.submit(r.batch(), job)
	r.awaitUpdate(p, func(u Update) bool { return string(u.Progress) == "42" })
	seen.Store(true)
	r.expect(p, "w", large)

	must(conn.blobs.PutString(t.Context(), Digest("one text"), "another"))
	if _, err := conn.Blob(t.Context(), Digest("one text")); err == nil {
		t.Error("an object was accepted under the wrong name")
	}
}
