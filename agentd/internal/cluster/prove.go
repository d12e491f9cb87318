package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/sourcegraph/conc"

	"ecls/agentd/internal/cluster/queue"
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/internal/ec/source"
)

// search is a request that is out on the cluster.
type search struct {
	cancel  context.CancelFunc
	running conc.WaitGroup
	// progress holds the latest news only.
	progress chan job.Progress

	// The rest may be read once done is closed.
	done   chan struct{}
	result *job.Result
	worker string
	err    error
}

// Prepare starts on a request that Prove will get later, perhaps with other parts of the file changed.
// The function that it returns gives up what is left of it.
func (r *Remote) Prepare(ctx context.Context, req job.Request) func() {
	t, err := task.Locate(req)
	if err != nil {
		return func() {} // Prove will say why.
	}
	name, s := nameOf(t), r.start(ctx, t)
	r.prepared.Store(name, s)
	return func() {
		r.prepared.CompareAndDelete(name, s)
		s.stop()
	}
}

// Prove calls onProgress from the calling goroutine. Whatever text the worker searched, the proof is gated in the request's.
func (r *Remote) Prove(ctx context.Context, req job.Request, onProgress func(job.Progress)) job.Result {
	t, err := task.Locate(req)
	if err != nil {
		return job.Failure(req, err)
	}
	var s *search
	if early, ok := r.prepared.LoadAndDelete(nameOf(t)); ok {
		s = early.(*search)
	} else {
		s = r.start(ctx, t)
	}
	defer s.stop()
	result := job.Result{Run: req.Run}
	if err = s.wait(ctx, onProgress); err == nil {
		result = *s.result
		shiftEdits(&result, t.Proof.Start)
		err = r.onCore(ctx, func() error { return vet(ctx, r.bridge, t, &result, s.worker) })
	}
	if err != nil {
		_, crashed := errors.AsType[crashError](err)
		result = job.Result{Run: result.Run, Status: job.Failed, Reason: err.Error(), Environment: !crashed, Assumes: []string{}}
		if ctx.Err() != nil {
			result.Status, result.Reason, result.Environment = job.Unproved, "cancelled", false
		}
	}
	result.Lemma, result.Line = t.Proof.Name, t.Line()
	return result
}

func (r *Remote) start(ctx context.Context, t *task.Task) *search {
	s := &search{progress: make(chan job.Progress, 1), done: make(chan struct{})}
	ctx, s.cancel = context.WithCancel(ctx)
	s.running.Go(func() {
		defer close(s.done)
		s.err = r.search(ctx, t, s)
	})
	return s
}

func (r *Remote) search(ctx context.Context, t *task.Task, s *search) error {
	var p *parcel
	err := r.onCore(ctx, func() (err error) {
		p, err = r.pack(ctx, t.Path, t.Source)
		return err
	})
	if err != nil {
		return err
	}
	req := t.Request
	req.Run, req.Path, req.Text = "", "", ""
	shown := job.Progress{Run: t.Run, Lemma: t.Proof.Name}
	a, worker, err := r.send(ctx, p, p.job(order{Prove: &req}, nameOf(t)+contextOf(t)), func(update queue.Update) {
		var news job.Progress
		switch {
		case update.Waiting != "":
			shown.Message = update.Waiting
		case json.Unmarshal(update.Progress, &news) == nil:
			news.Run, news.Lemma, news.Message = shown.Run, shown.Lemma, "on "+update.Worker+": "+news.Message
			shown = news
		case !strings.HasPrefix(shown.Message, "on "+update.Worker):
			shown.Message = "on " + update.Worker + ": loading"
		}
		select {
		case <-s.progress:
		default:
		}
		s.progress <- shown
	})
	if err != nil {
		return err
	} else if a.Search == nil {
		return fmt.Errorf("the answer of worker %s has no result", worker)
	}
	s.result, s.worker = a.Search, worker
	return nil
}

func (s *search) wait(ctx context.Context, onProgress func(job.Progress)) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-s.done:
			return s.err
		case progress := <-s.progress:
			if onProgress != nil {
				onProgress(progress)
			}
		}
	}
}

func (s *search) stop() {
	s.cancel()
	s.running.Wait()
}

// nameOf is the same for two requests that differ only in the text outside their lemma.
func nameOf(t *task.Task) string {
	req := t.Request
	req.Text, req.Lemma, req.Offset = t.Source.Slice(t.Proof.Span), t.Proof.Qualified, t.From-t.Proof.Start
	namesakes := 0
	for _, other := range t.Source.Proofs {
		if other.Start < t.Proof.Start && other.Qualified == t.Proof.Qualified {
			namesakes++
		}
	}
	return queue.Digest(fmt.Sprintf("%#v %d", req, namesakes))
}

// contextOf covers the declarations and statements above a lemma. It leaves out their proofs,
// so a command that has written some and is then killed still finds its other jobs.
func contextOf(t *task.Task) string {
	var text []byte
	for _, sentence := range t.Source.Sentences[:t.Proof.First] {
		switch sentence.Kind {
		case source.Declaration, source.Statement, source.Setting:
			text = append(text, sentence.Digest[:]...)
		}
	}
	return queue.Digest(string(text))
}
