// Package queue carries jobs to workers and their results back, over NATS JetStream.
// It does not know what a job means.
//
// A job is one message of a work-queue stream, and its result one message of a second stream.
// Each has a subject of its own that takes only one message, so submitting twice queues one job,
// and of two results the first stands. A worker stores the result before it acknowledges the job.
// So a job that is in neither stream was lost, and its submitter sends it again.
// Progress and cancellation are plain NATS messages, which may be lost without harm.
package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	jobStream    = "ECLS_JOBS"
	resultStream = "ECLS_RESULTS"
	blobBucket   = "ECLS_SOURCES"

	// Each of these is followed by a ticket, which is <batch>.<job>. A job has its pool before that.
	jobSubject      = "ecls.job."
	resultSubject   = "ecls.result."
	storedSubject   = "ecls.stored."
	progressSubject = "ecls.progress."
	cancelSubject   = "ecls.cancel."
	// Every worker answers on pingSubject, and on the subject of its pool below that.
	pingSubject = "ecls.ping"

	// The server keeps jobs and results for messageLife. Blobs outlive every job that names them.
	messageLife = 3 * 24 * time.Hour
	blobLife    = 7 * 24 * time.Hour

	requestTimeout = 5 * time.Second
)

// Config says how to reach the server.
type Config struct {
	// URL may list several servers, joined by commas, and may hold a password or a token.
	URL string
	// Credentials is a NATS .creds file. CA, Certificate and Key are PEM files for TLS.
	Credentials, CA, Certificate, Key string
	// A worker gives a sign of life every Pulse, and loses its job after a Lease without one.
	Pulse, Lease time.Duration
}

// Conn is a connection that comes back after the server does. It is safe for concurrent use.
type Conn struct {
	nats         *nats.Conn
	js           jetstream.JetStream
	jobs         jetstream.Stream
	results      jetstream.Stream
	blobs        jetstream.ObjectStore
	server       string
	pulse, lease time.Duration
	// uploads maps the digest of a blob to its *upload.
	uploads sync.Map
	stretch atomic.Pointer[stretch]
}

// stretch lasts until the connection next breaks.
type stretch struct {
	ctx context.Context
	end context.CancelFunc
}

func newStretch() *stretch {
	s := &stretch{}
	s.ctx, s.end = context.WithCancel(context.Background())
	return s
}

var secrets = regexp.MustCompile(`(^|//|,)[^/,]*@`)

// Connect reaches the server, and makes the streams if they are not there.
func Connect(ctx context.Context, config Config) (*Conn, error) {
	if config.URL == "" {
		return nil, errors.New("name the NATS server, as in --cluster nats://HOST:4222")
	}
	c := &Conn{
		server: secrets.ReplaceAllString(config.URL, "$1"),
		pulse:  cmp.Or(config.Pulse, time.Second), lease: cmp.Or(config.Lease, 20*time.Second),
	}
	c.stretch.Store(newStretch())
	var err error
	if c.nats, err = nats.Connect(config.URL, c.options(config)...); err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %s. Start `nats-server -js` there, and check the address, the credentials and the TLS files (docs/cluster.md)",
			c.server, secrets.ReplaceAllString(err.Error(), "$1"))
	}
	if c.js, err = jetstream.New(c.nats); err == nil {
		c.jobs, c.results, c.blobs, err = c.provide(ctx)
	}
	if err != nil {
		c.Close()
		return nil, fmt.Errorf("cannot use JetStream on %s: %w. Start the server with -js, and give this account the right to use it", c.server, err)
	}
	return c, nil
}

func (c *Conn) options(config Config) []nats.Option {
	options := []nats.Option{
		nats.Name("ecls"), nats.Timeout(2 * requestTimeout), nats.PingInterval(10 * time.Second),
		nats.MaxReconnects(-1), nats.ReconnectWait(c.pulse), nats.ReconnectJitter(c.pulse, c.pulse),
		nats.DisconnectErrHandler(func(*nats.Conn, error) { c.stretch.Swap(newStretch()).end() }),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // The default prints to stderr.
	}
	if config.Credentials != "" {
		options = append(options, nats.UserCredentials(config.Credentials))
	}
	if config.CA != "" {
		options = append(options, nats.RootCAs(config.CA))
	}
	if config.Certificate != "" || config.Key != "" {
		options = append(options, nats.ClientCert(config.Certificate, config.Key))
	}
	return options
}

// provide leaves what exists as it is, so an operator's changes, such as more replicas, stay.
func (c *Conn) provide(ctx context.Context) (jobs, results jetstream.Stream, blobs jetstream.ObjectStore, err error) {
	ctx, cancel := context.WithTimeout(ctx, 4*requestTimeout)
	defer cancel()
	jobs, err = c.stream(ctx, jetstream.StreamConfig{
		Name: jobStream, Subjects: []string{jobSubject + ">"}, Retention: jetstream.WorkQueuePolicy, MaxAge: messageLife,
	})
	if err != nil {
		return nil, nil, nil, err
	}
	results, err = c.stream(ctx, jetstream.StreamConfig{
		Name: resultStream, Subjects: []string{resultSubject + ">"}, MaxAge: messageLife,
		// Submitters listen to the copy, which is made only of the result that was stored.
		RePublish: &jetstream.RePublish{Source: resultSubject + ">", Destination: storedSubject + ">"},
	})
	if err != nil {
		return nil, nil, nil, err
	}
	if blobs, err = c.js.ObjectStore(ctx, blobBucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		blobs, err = c.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: blobBucket, TTL: blobLife})
	}
	return jobs, results, blobs, err
}

func (c *Conn) stream(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	stream, err := c.js.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return c.js.CreateStream(ctx, config)
	}
	return stream, err
}

// Close drops the connection at once.
func (c *Conn) Close() { c.nats.Close() }

// call bounds a request. It does not end with ctx, so that the caller always learns what the server did.
func (c *Conn) call(ctx context.Context, request func(context.Context) error) error {
	switch {
	case c.nats.IsClosed():
		return c.closed()
	case !c.nats.IsConnected():
		return fmt.Errorf("%s cannot be reached", c.server)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), requestTimeout)
	defer cancel()
	return request(ctx)
}

func (c *Conn) closed() error {
	return fmt.Errorf("the connection to %s is closed for good: %w", c.server, cmp.Or(c.nats.LastError(), nats.ErrConnectionClosed))
}

// putOnce stores a message unless its subject has one.
func (c *Conn) putOnce(ctx context.Context, subject string, data []byte) error {
	return c.call(ctx, func(ctx context.Context) error {
		_, err := c.js.Publish(ctx, subject, data, jetstream.WithExpectLastSequencePerSubject(0))
		if isTaken(err) {
			return nil
		}
		return err
	})
}

// isTaken recognises both codes for a wrong last sequence. A replicated stream gives the second.
func isTaken(err error) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequenceConstant)
}

// lookUp returns the message on a subject, or nil.
func (c *Conn) lookUp(ctx context.Context, stream jetstream.Stream, subject string) (found *jetstream.RawStreamMsg, err error) {
	err = c.call(ctx, func(ctx context.Context) (err error) {
		if found, err = stream.GetLastMsgForSubject(ctx, subject); errors.Is(err, jetstream.ErrMsgNotFound) {
			return nil
		}
		return err
	})
	return found, err
}

func (c *Conn) purge(ctx context.Context, stream jetstream.Stream, subject string) error {
	return c.call(ctx, func(ctx context.Context) error { return stream.Purge(ctx, jetstream.WithPurgeSubject(subject)) })
}

// pause waits for a pulse, and reports whether trying again makes sense.
func (c *Conn) pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(c.pulse):
		return !c.nats.IsClosed()
	}
}
