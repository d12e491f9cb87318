package cluster

import (
	"context"
	"sync"
	"time"

	"ecls/agentd/internal/cluster/queue"
)

// reminderPeriod is how long a reason for waiting is not given again.
const reminderPeriod = 5 * time.Minute

// Link is a submitter's connection. It is made when it is first needed, so that an editor works while the server is away.
type Link struct {
	Server queue.Config
	// Batch names the command. If it does not finish, the next one of that name takes its jobs over.
	Batch string
	// OnStuck, if not nil, is told why jobs cannot start.
	OnStuck func(reason string)

	mu    sync.Mutex
	conn  *queue.Conn
	batch *queue.Batch
	told  map[string]time.Time
}

// Connect reaches the server now, unless that is done.
func (l *Link) Connect(ctx context.Context) error {
	_, err := l.open(ctx)
	return err
}

func (l *Link) open(ctx context.Context) (*queue.Batch, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.batch != nil {
		return l.batch, nil
	}
	conn, err := queue.Connect(ctx, l.Server)
	if err != nil {
		return nil, err
	}
	batch, err := conn.Open(l.Batch)
	if err != nil {
		conn.Close()
		return nil, err
	}
	l.conn, l.batch, l.told = conn, batch, map[string]time.Time{}
	return batch, nil
}

// Close ends the connection. If ctx has ended, the command was interrupted, and its results stay on the server.
func (l *Link) Close(ctx context.Context) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.batch == nil {
		return
	}
	if ctx.Err() == nil {
		_ = l.batch.Finish(ctx) // What stays behind expires.
	}
	l.conn.Close()
}

func (l *Link) do(ctx context.Context, job queue.Job, onUpdate func(queue.Update)) (queue.Result, error) {
	batch, err := l.open(ctx)
	if err != nil {
		return queue.Result{}, err
	}
	return batch.Do(ctx, job, func(update queue.Update) {
		if update.Stuck {
			l.tell(update.Waiting)
		}
		onUpdate(update)
	})
}

func (l *Link) tell(reason string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.OnStuck != nil && time.Since(l.told[reason]) > reminderPeriod {
		l.told[reason] = time.Now()
		l.OnStuck(reason)
	}
}
