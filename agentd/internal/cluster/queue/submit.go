package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// After its first pulse, a job that gives no sign of life is looked for once in this many.
const pulsesPerInquiry = 5

// maxSubmissions lets the first jobs of a burst reach the workers while the others are still to be uploaded.
const maxSubmissions = 16

// Job is work for one worker.
type Job struct {
	// Pool names the workers that can do it.
	Pool string
	// Key says what the job is. Within a batch, jobs with the same key are one job.
	Key  string
	Body []byte
	// Blobs holds, by [Digest], the content that the worker may ask for.
	Blobs map[string]string
}

// Update is news of a job that is not done.
type Update struct {
	// Waiting says why no worker is on the job. Stuck means that somebody must act to change that.
	Waiting string `json:"-"`
	Stuck   bool   `json:"-"`

	Worker   string          `json:"worker"`
	Progress json.RawMessage `json:"progress,omitempty"`
}

// Result is how a job ended.
type Result struct {
	Worker string          `json:"worker"`
	Body   json.RawMessage `json:"body,omitempty"`
	// Blob names the body if that is too large for a message.
	Blob string `json:"blob,omitempty"`
	// Error says why there is no body. Crashed means that the job itself is the likely cause.
	Error   string `json:"error,omitempty"`
	Crashed bool   `json:"crashed,omitempty"`
}

// Batch is the jobs of one command. A batch that is opened again under its name finds the jobs
// and the results that were left in it. It is safe for concurrent use.
type Batch struct {
	conn          *Conn
	id            string
	subscriptions []*nats.Subscription
	submitting    chan struct{}

	mu      sync.Mutex
	waiters map[string]map[*waiter]bool // by ticket

	asking  sync.Mutex
	reasons map[string]reason // by pool
}

// waiter holds at most one message of each kind, so that a slow caller delays nobody else.
type waiter struct{ stored, progress chan []byte }

type reason struct {
	Update
	asked time.Time
}

// Open starts a batch, or goes on with it.
func (c *Conn) Open(name string) (*Batch, error) {
	b := &Batch{conn: c, id: Digest(name)[:16], waiters: map[string]map[*waiter]bool{}, reasons: map[string]reason{}}
	b.submitting = make(chan struct{}, maxSubmissions)
	return b, errors.Join(
		b.listen(storedSubject, func(w *waiter) chan []byte { return w.stored }),
		b.listen(progressSubject, func(w *waiter) chan []byte { return w.progress }))
}

func (b *Batch) listen(prefix string, inbox func(*waiter) chan []byte) error {
	subscription, err := b.conn.nats.Subscribe(prefix+b.id+".*", func(message *nats.Msg) {
		b.mu.Lock()
		defer b.mu.Unlock()
		for w := range b.waiters[strings.TrimPrefix(message.Subject, prefix)] {
			select {
			case inbox(w) <- message.Data:
			default:
			}
		}
	})
	if err == nil {
		b.subscriptions = append(b.subscriptions, subscription)
	}
	return err
}

// Finish removes what the batch has left on the server, so that the next batch of its name starts afresh.
func (b *Batch) Finish(ctx context.Context) error {
	for _, subscription := range b.subscriptions {
		_ = subscription.Unsubscribe() // It fails only on a closed connection, which the purges report.
	}
	return errors.Join(
		b.conn.purge(ctx, b.conn.jobs, jobSubject+"*."+b.id+".*"),
		b.conn.purge(ctx, b.conn.results, resultSubject+b.id+".*"))
}

// Do has a worker do the job, however long that takes. If ctx ends first, the job is withdrawn.
// onUpdate is called from the calling goroutine.
func (b *Batch) Do(ctx context.Context, job Job, onUpdate func(Update)) (Result, error) {
	if ctx.Err() != nil {
		return Result{}, ctx.Err()
	}
	ticket := b.id + "." + Digest(job.Pool + job.Key)[:32]
	w := b.join(ticket)
	stored, err := b.await(ctx, job, ticket, w, onUpdate)
	if last := b.leave(ticket, w); err != nil {
		if last {
			b.withdraw(ctx, job, ticket)
		}
		return Result{}, err
	}
	var result Result
	if err := json.Unmarshal(stored, &result); err != nil {
		return result, fmt.Errorf("a worker's result cannot be read: %w", err)
	}
	if result.Blob != "" {
		body, err := b.conn.Blob(ctx, result.Blob)
		result.Body = []byte(body)
		return result, err
	}
	return result, nil
}

func (b *Batch) await(ctx context.Context, job Job, ticket string, w *waiter, onUpdate func(Update)) ([]byte, error) {
	stored, err := b.submit(ctx, job, ticket)
	silence := time.NewTimer(b.conn.pulse)
	defer silence.Stop()
	for stored == nil {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case stored = <-w.stored:
		case data := <-w.progress:
			if update := (Update{}); json.Unmarshal(data, &update) == nil {
				onUpdate(update)
			}
			silence.Reset(pulsesPerInquiry * b.conn.pulse)
		case <-silence.C:
			switch stored, err = b.inquire(ctx, job, ticket, err == nil); {
			case b.conn.nats.IsClosed():
				return nil, b.conn.closed()
			case err != nil && ctx.Err() == nil:
				onUpdate(Update{Waiting: "waiting for the server: " + err.Error(), Stuck: true})
			case stored == nil && len(w.progress)+len(w.stored) == 0:
				onUpdate(b.whyWaiting(ctx, job.Pool))
			}
			silence.Reset(pulsesPerInquiry * b.conn.pulse)
		}
	}
	return stored, nil
}

// submit returns the job's result if there is one, and else sees that the job is queued.
func (b *Batch) submit(ctx context.Context, job Job, ticket string) ([]byte, error) {
	select {
	case b.submitting <- struct{}{}:
		defer func() { <-b.submitting }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if result, err := b.conn.lookUp(ctx, b.conn.results, resultSubject+ticket); err != nil {
		return nil, err
	} else if result != nil {
		return append([]byte{}, result.Data...), nil
	}
	for digest, content := range job.Blobs {
		if err := b.conn.putBlob(ctx, digest, content); err != nil {
			return nil, err
		}
	}
	return nil, b.conn.putOnce(ctx, jobSubject+job.Pool+"."+ticket, job.Body)
}

// inquire submits a job again unless it is still queued. The server may have come back with an empty store.
func (b *Batch) inquire(ctx context.Context, job Job, ticket string, healthy bool) ([]byte, error) {
	if !healthy && b.conn.nats.IsConnected() {
		if _, _, _, err := b.conn.provide(ctx); err != nil {
			return nil, err
		}
	}
	if queued, err := b.conn.lookUp(ctx, b.conn.jobs, jobSubject+job.Pool+"."+ticket); err != nil || queued != nil {
		return nil, err
	}
	b.conn.uploads.Clear()
	return b.submit(ctx, job, ticket)
}

// withdraw does what it can. At worst a worker finishes a job that nobody waits for.
func (b *Batch) withdraw(ctx context.Context, job Job, ticket string) {
	_ = b.conn.purge(ctx, b.conn.jobs, jobSubject+job.Pool+"."+ticket)
	_ = b.conn.nats.Publish(cancelSubject+ticket, nil)
}

// whyWaiting asks whether any worker is there, at most once a pulse for all jobs.
func (b *Batch) whyWaiting(ctx context.Context, pool string) Update {
	b.asking.Lock()
	defer b.asking.Unlock()
	if known := b.reasons[pool]; time.Since(known.asked) < b.conn.pulse {
		return known.Update
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	why := Update{Waiting: "waiting for a free worker"}
	if _, err := b.conn.nats.RequestWithContext(ctx, pingSubject+"."+pool, nil); errors.Is(err, nats.ErrNoResponders) {
		why = Update{Stuck: true, Waiting: fmt.Sprintf("waiting, since no worker is connected: run `ecls worker --cluster %s`", b.conn.server)}
		if other, err := b.conn.nats.RequestWithContext(ctx, pingSubject, nil); err == nil && string(other.Data) != pool {
			why.Waiting = fmt.Sprintf("waiting, since no worker has this EasyCrypt (%s here, %.64s there): start a worker with the same release", pool, other.Data)
		}
	}
	b.reasons[pool] = reason{why, time.Now()}
	return why
}

func (b *Batch) join(ticket string) *waiter {
	w := &waiter{make(chan []byte, 1), make(chan []byte, 1)}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.waiters[ticket] == nil {
		b.waiters[ticket] = map[*waiter]bool{}
	}
	b.waiters[ticket][w] = true
	return w
}

func (b *Batch) leave(ticket string, w *waiter) (last bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.waiters[ticket], w)
	if last = len(b.waiters[ticket]) == 0; last {
		delete(b.waiters, ticket)
	}
	return last
}
