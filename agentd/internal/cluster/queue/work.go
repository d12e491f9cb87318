package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/panics"
	"go.uber.org/zap"
)

const (
	// maxRuns is how many workers a job may take down. The next one that gets it stores an error
	// without running it, since the server drops a job at its own cap without telling anyone who is away.
	maxRuns       = 3
	maxDeliveries = 2 * maxRuns
)

var errWithdrawn = errors.New("the job is no longer wanted")

// Handler does one job, and returns a value for JSON. report sends such a value as progress.
type Handler func(ctx context.Context, body []byte, report func(progress any)) (any, error)

// Worker takes the jobs of one pool.
type Worker struct {
	Name, Pool string
	// Slots each run one job at a time.
	Slots []Handler
	// Grace is how long running jobs may go on once the worker is told to stop.
	Grace time.Duration
	Log   *zap.Logger
}

type shift struct {
	Worker
	*Conn
}

// Work takes jobs until ctx ends. It then finishes those that end within the grace, and hands back the others.
func (c *Conn) Work(ctx context.Context, worker Worker) error {
	s := shift{worker, c}
	consumer, err := s.consumer(ctx)
	if err != nil {
		return fmt.Errorf("cannot take jobs from %s: %w", c.server, err)
	}
	for _, subject := range []string{pingSubject, pingSubject + "." + s.Pool} {
		subscription, err := c.nats.QueueSubscribe(subject, "workers", func(ping *nats.Msg) { _ = ping.Respond([]byte(s.Pool)) })
		if err != nil {
			return err
		}
		defer subscription.Unsubscribe() //nolint:errcheck // It fails only on a closed connection.
	}
	s.Log.Info("waiting for jobs", zap.String("server", c.server), zap.String("easycrypt", s.Pool), zap.Int("slots", len(s.Slots)))

	running, stop := context.WithCancel(context.WithoutCancel(ctx))
	var timer, slots conc.WaitGroup
	timer.Go(func() { s.stopAfterGrace(ctx, running, stop) })
	for _, handler := range s.Slots {
		slots.Go(func() { s.serve(ctx, running, consumer, handler) })
	}
	slots.Wait()
	stop()
	timer.Wait()
	if ctx.Err() == nil {
		return c.closed()
	}
	return nil
}

func (s shift) stopAfterGrace(told, running context.Context, stop func()) {
	defer stop()
	select {
	case <-running.Done():
		return
	case <-told.Done():
	}
	select {
	case <-running.Done():
	case <-time.After(s.Grace):
	}
}

// consumer returns the one consumer that all workers of the pool share.
func (s shift) consumer(ctx context.Context) (consumer jetstream.Consumer, err error) {
	err = s.call(ctx, func(ctx context.Context) (err error) {
		if consumer, err = s.js.Consumer(ctx, jobStream, s.Pool); errors.Is(err, jetstream.ErrConsumerNotFound) {
			consumer, err = s.js.CreateOrUpdateConsumer(ctx, jobStream, jetstream.ConsumerConfig{
				Durable: s.Pool, FilterSubject: jobSubject + s.Pool + ".>",
				AckPolicy: jetstream.AckExplicitPolicy, AckWait: s.lease, MaxDeliver: maxDeliveries,
				MaxAckPending: -1, MaxWaiting: 1 << 16,
			})
		}
		return err
	})
	return consumer, err
}

// serve asks for a job only when it is free, so that none waits behind a long one.
func (s shift) serve(taking, running context.Context, consumer jetstream.Consumer, handler Handler) {
	for taking.Err() == nil && !s.nats.IsClosed() {
		switch message, err := s.next(taking, consumer); {
		case err == nil:
			s.take(running, message, handler)
		case errors.Is(err, nats.ErrTimeout):
		case s.pause(taking) && s.nats.IsConnected():
			// The server may have come back with an empty store.
			if _, _, _, err = s.provide(taking); err == nil {
				_, err = s.consumer(taking)
			}
			if err != nil && taking.Err() == nil {
				s.Log.Warn("cannot take jobs", zap.Error(err))
			}
		}
	}
}

// next gives up when the connection breaks, since a restarted server has forgotten the request.
func (s shift) next(ctx context.Context, consumer jetstream.Consumer) (jetstream.Msg, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(s.stretch.Load().ctx, cancel)()
	return consumer.Next(jetstream.FetchContext(ctx))
}

func (s shift) take(running context.Context, message jetstream.Msg, handler Handler) {
	ticket := strings.TrimPrefix(message.Subject(), jobSubject+s.Pool+".")
	meta, err := message.Metadata()
	if err != nil {
		return
	}
	// An acknowledgement may have been lost, or a submitter may have sent the job just as it was finished.
	if done, _ := s.lookUp(running, s.results, resultSubject+ticket); done != nil {
		_ = message.Ack()
		return
	}
	ctx, cancel := context.WithCancelCause(running)
	var heart conc.WaitGroup
	defer heart.Wait()
	defer cancel(nil)
	heart.Go(func() { s.beat(ctx, cancel, message, ticket) })

	result := Result{Crashed: true, Error: fmt.Sprintf("the job was given up, since %d workers in a row died or fell silent on it", maxRuns)}
	if meta.NumDelivered <= maxRuns {
		result = s.run(ctx, message.Data(), ticket, handler)
	}
	switch {
	case ctx.Err() == nil && s.store(ctx, ticket, result):
		_ = message.Ack()
	case errors.Is(context.Cause(ctx), errWithdrawn):
		s.Log.Info("dropped a job that was cancelled, or done elsewhere")
	default:
		s.handBack(running, message)
	}
}

func (s shift) run(ctx context.Context, body []byte, ticket string, handler Handler) (result Result) {
	var answer any
	var err error
	if panicked := panics.Try(func() {
		answer, err = handler(ctx, body, func(progress any) { s.report(ticket, progress) })
	}); panicked != nil {
		s.Log.Error("a job panicked", zap.Error(panicked.AsError()))
		return Result{Crashed: true, Error: fmt.Sprint("internal error: ", panicked.Value)}
	}
	if err == nil {
		result.Body, err = json.Marshal(answer)
	}
	if err != nil {
		result.Error = err.Error()
	}
	return result
}

// report drops what cannot be sent. A nil progress is only a sign of life.
func (s shift) report(ticket string, progress any) {
	update := Update{Worker: s.Name}
	if progress != nil {
		update.Progress, _ = json.Marshal(progress)
	}
	if data, err := json.Marshal(update); err == nil && s.nats.IsConnected() {
		_ = s.nats.Publish(progressSubject+ticket, data)
	}
}

// beat keeps the lease on a job, and cancels the job once it has left the stream.
func (s shift) beat(ctx context.Context, cancel context.CancelCauseFunc, message jetstream.Msg, ticket string) {
	nudges := make(chan *nats.Msg, 1)
	if subscription, err := s.nats.ChanSubscribe(cancelSubject+ticket, nudges); err == nil {
		defer subscription.Unsubscribe() //nolint:errcheck // It fails only on a closed connection.
	}
	for pulses := time.Tick(s.pulse); ; {
		select {
		case <-ctx.Done():
			return
		case <-nudges:
		case <-pulses:
		}
		_ = message.InProgress() // A lease outlasts many lost pulses.
		s.report(ticket, nil)
		if queued, err := s.lookUp(ctx, s.jobs, message.Subject()); err == nil && queued == nil {
			cancel(errWithdrawn)
		}
	}
}

// store tries until the server has a result for the job, or ctx ends.
func (s shift) store(ctx context.Context, ticket string, result Result) bool {
	result.Worker = s.Name
	var large string
	if int64(len(result.Body)) > s.nats.MaxPayload()/2 {
		large, result.Body = string(result.Body), nil
		result.Blob = Digest(large)
	}
	for {
		data, err := json.Marshal(result)
		if err == nil && large != "" {
			err = s.putBlob(ctx, result.Blob, large)
		}
		if err == nil {
			err = s.putOnce(ctx, resultSubject+ticket, data)
		}
		if err == nil {
			return true
		}
		if s.Log.Warn("cannot store a result yet", zap.Error(err)); !s.pause(ctx) {
			return false
		}
	}
}

// handBack queues the job anew. A negative acknowledgement would count against it like a crash.
func (s shift) handBack(ctx context.Context, message jetstream.Msg) {
	err := s.call(ctx, message.DoubleAck)
	if err == nil {
		err = s.putOnce(ctx, message.Subject(), message.Data())
	}
	s.Log.Info("handed a job back", zap.Error(err))
}
