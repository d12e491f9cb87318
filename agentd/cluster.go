package agentd

import (
	"cmp"
	"context"
	"time"

	"go.uber.org/zap"

	"ecls/agentd/internal/cluster"
	"ecls/agentd/internal/cluster/queue"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/settings"
)

// baselineAgent asks for the benchmark's one-line proofs in place of a search.
const baselineAgent = "(baseline)"

// ClusterAddress says how to reach a NATS server.
type ClusterAddress struct {
	URL string
	// Credentials is a NATS .creds file. CA, Certificate and Key are PEM files for TLS.
	Credentials, CA, Certificate, Key string
}

func (a ClusterAddress) config() queue.Config {
	return queue.Config{URL: a.URL, Credentials: a.Credentials, CA: a.CA, Certificate: a.Certificate, Key: a.Key}
}

// Cluster is a way to hand jobs to workers, which any number of services can share.
type Cluster struct{ link cluster.Link }

// NewCluster returns a cluster that connects when it is first used, and must be closed. If one is
// not closed in good order, the next of the same name takes its jobs over. onStuck may be nil. It
// is told why jobs cannot start.
func NewCluster(address ClusterAddress, name string, onStuck func(reason string)) *Cluster {
	return &Cluster{cluster.Link{Server: address.config(), Batch: name, OnStuck: onStuck}}
}

// Connect reaches the server now.
func (c *Cluster) Connect(ctx context.Context) error { return c.link.Connect(ctx) }

// Close ends the connection, if c is not nil. If ctx has ended, results stay on the server to be taken over.
func (c *Cluster) Close(ctx context.Context) {
	if c != nil {
		c.link.Close(ctx)
	}
}

// withDefaults settles here what a worker would otherwise take from its own settings.
func (s *Service) withDefaults(req Request) Request {
	req.Agent, req.Budget = cmp.Or(req.Agent, s.settings.DefaultAgent), s.budget(req.Budget)
	return req
}

// Prepare says that [Service.Prove] will be given this request, or one that differs only outside its
// lemma. A cluster starts on it at once. The caller must call release, which gives up what is left of it.
func (s *Service) Prepare(ctx context.Context, req Request) (release func()) {
	if s.remote == nil {
		return func() {} // A search can use the whole machine, so none starts early.
	}
	return s.remote.Prepare(ctx, s.withDefaults(req))
}

// Check checks a file. OnProgress may be nil, and is told from any goroutine how many bytes are
// left. A fault of this machine's checker is the report's Fault, and no error.
func (s *Service) Check(ctx context.Context, path string, src *compiler.Source, onProgress func(left int)) (*ecbridge.Report, error) {
	if s.remote != nil {
		return s.remote.Check(ctx, path, src, onProgress)
	}
	return cluster.Finish(ctx, s.bridge.Open(path, src, 0, nil), onProgress)
}

// Worker does the jobs of a cluster.
type Worker struct {
	Address ClusterAddress
	Name    string
	// Slots is how many jobs run at once, and Grace how long they may go on once the worker is told to stop.
	Slots int
	Grace time.Duration
	// Bridge gives the checker, the cache folder and the debug log. The rest comes with each job.
	Bridge ecbridge.Options
	// Settings hold the only agents that jobs can name.
	Settings settings.Settings
	// Journal gets a line for each job.
	Journal *zap.Logger
}

// Work takes jobs until ctx ends, and then finishes or hands back those that it has.
func (w Worker) Work(ctx context.Context) error {
	w.Bridge.CacheDir = cmp.Or(w.Bridge.CacheDir, ecbridge.CacheDir())
	return cluster.Worker{
		Server: w.Address.config(), Name: w.Name, Slots: max(w.Slots, 1), Grace: w.Grace, Bridge: w.Bridge, Journal: cmp.Or(w.Journal, zap.NewNop()),
		Search: func(ctx context.Context, bridge *ecbridge.Bridge, req Request, onProgress func(Progress)) Result {
			return New(Options{Bridge: bridge, Settings: w.Settings, CacheDir: w.Bridge.CacheDir, Log: w.Bridge.Log}).Prove(ctx, req, onProgress)
		},
	}.Work(ctx)
}
