package queue

import (
	"context"
	"encoding/json"
	"testing"
	"time"

	"github.com/sourcegraph/conc"
	"go.uber.org/zap"

	"ecls/internal/natstest"
)

const (
	testPool = "pool"
	// No test outlasts longLease. A test with shortLease allows for deliveries that it did not cause.
	longLease  = time.Hour
	shortLease = time.Second
	patience   = 2 * time.Minute
)

type rig struct {
	*natstest.Server
	t      *testing.T
	config Config
}

func newRig(t *testing.T, lease time.Duration) *rig {
	t.Parallel()
	server := natstest.Start(t)
	return &rig{server, t, Config{URL: server.URL, Pulse: 50 * time.Millisecond, Lease: lease}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (r *rig) connect() *Conn {
	conn := must(Connect(r.t.Context(), r.config))
	r.t.Cleanup(conn.Close)
	return conn
}

func (r *rig) batch() *Batch { return must(r.connect().Open("command")) }

// hand is a running worker. tell is SIGTERM, and stop also waits for the worker.
type hand struct {
	conn       *Conn
	tell, stop func()
}

// kill leaves the server with no word from the worker, as SIGKILL does.
func (h hand) kill() {
	h.conn.Close()
	h.stop()
}

func (r *rig) hire(name string, handler Handler) hand {
	return r.employ(r.connect(), Worker{Name: name, Pool: testPool, Slots: []Handler{handler}})
}

func (r *rig) employ(conn *Conn, worker Worker) hand {
	ctx, cancel := context.WithCancel(r.t.Context())
	var working conc.WaitGroup
	worker.Log = zap.NewNop()
	working.Go(func() {
		if err := conn.Work(ctx, worker); err != nil && !conn.nats.IsClosed() && ctx.Err() == nil {
			r.t.Error(err)
		}
	})
	h := hand{conn, cancel, func() { cancel(); working.Wait() }}
	r.t.Cleanup(h.stop)
	return h
}

// pending is a job that has been submitted.
type pending struct {
	cancel  func()
	updates chan Update
	done    chan outcome
}

type outcome struct {
	Result
	err error
}

func textJob(text string) Job {
	return Job{Pool: testPool, Key: text, Body: must(json.Marshal(text))}
}

func (r *rig) submit(batch *Batch, job Job) pending {
	ctx, cancel := context.WithCancel(r.t.Context())
	p := pending{cancel, make(chan Update, 1), make(chan outcome, 1)}
	var doing conc.WaitGroup
	doing.Go(func() {
		result, err := batch.Do(ctx, job, func(update Update) {
			select {
			case p.updates <- update:
			default:
			}
		})
		p.done <- outcome{result, err}
	})
	r.t.Cleanup(doing.Wait)
	return p
}

func receive[T any](t *testing.T, from <-chan T) T {
	t.Helper()
	select {
	case value := <-from:
		return value
	case <-time.After(patience):
		t.Fatal("nothing came")
		panic("unreachable")
	}
}

func (r *rig) expect(p pending, worker, text string) {
	r.t.Helper()
	if got := receive(r.t, p.done); got.err != nil || got.Worker != worker || string(got.Body) != string(textJob(text).Body) {
		r.t.Fatalf("got %.200s from %q (%s, %v), want %.200q from %q", got.Body, got.Worker, got.Error, got.err, text, worker)
	}
}

func (r *rig) awaitUpdate(p pending, wanted func(Update) bool) {
	r.t.Helper()
	for deadline := time.Now().Add(patience); !wanted(receive(r.t, p.updates)); {
		if time.Now().After(deadline) {
			r.t.Fatal("the update did not come")
		}
	}
}

// awaitCounts waits until the server holds so many jobs and results.
func (r *rig) awaitCounts(jobs, results uint64) {
	r.t.Helper()
	conn := r.connect()
	for deadline := time.Now().Add(patience); conn.pause(r.t.Context()); {
		queued, stored := must(conn.jobs.Info(r.t.Context())).State.Msgs, must(conn.results.Info(r.t.Context())).State.Msgs
		if queued == jobs && stored == results {
			return
		} else if time.Now().After(deadline) {
			r.t.Fatalf("the server has %d jobs and %d results, want %d and %d", queued, stored, jobs, results)
		}
	}
}

func echo(_ context.Context, body []byte, _ func(any)) (any, error) {
	return json.RawMessage(body), nil
}

// latch is a handler that echoes a job once it is opened.
type latch struct{ started, ended, open chan struct{} }

func newLatch() latch {
	return latch{make(chan struct{}, 100), make(chan struct{}, 100), make(chan struct{})}
}

func (l latch) handle(ctx context.Context, body []byte, _ func(any)) (any, error) {
	l.started <- struct{}{}
	defer func() { l.ended <- struct{}{} }()
	select {
	case <-l.open:
		return json.RawMessage(body), nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
