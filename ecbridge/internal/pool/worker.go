package pool

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/process"
	"ecls/internal/ec/reply"
	"ecls/internal/stamp"
)

// shortestTimeout is just under the least time limit that a prover can be given.
const shortestTimeout = 900 * time.Millisecond

// worker is one checker and the place where it stands.
type worker struct {
	pool *Pool

	// These belong to whoever has been granted the worker.
	checker *process.Checker
	mirror  *mirror.Mirror
	at      *Place
	// states holds the checker's state number at each depth up to at.
	states []int
	// doubtDepth is the depth of the first step up to at that casts doubt, or 0.
	doubtDepth int
	// gaps are the spine steps up to at that were rejected.
	gaps []Gap
	// answered says that the checker has been seen alive since it was granted.
	answered bool

	// These are guarded by pool.mu, and do not change while the worker is busy, except loading.
	lane *Lane
	// heading is where the checker is going or stands, and nil if there is no process.
	heading    *Place
	busy       bool
	loading    bool
	alone      bool
	probing    bool
	tainted    bool
	outdated   bool
	generation int
	lastUsed   time.Time
	// interrupt is set while a step runs.
	interrupt func()
}

func (w *worker) stop() {
	if w.checker != nil {
		w.checker.Close()
	}
	if w.mirror != nil {
		w.mirror.Remove()
	}
	w.checker, w.mirror, w.at, w.states, w.gaps, w.doubtDepth = nil, nil, nil, nil, nil, 0
}

// reach moves the checker to place, and returns the result of the last step.
func (w *worker) reach(ctx context.Context, place *Place, want Want) (Result, error) {
	if err := w.ensureStarted(ctx, place); err != nil {
		return Result{}, err
	}
	result, known := w.pool.memo.get(place.Key)
	destination := place
	mustRun := (want.Fresh || !known) && place.Parent != nil
	if mustRun {
		destination = place.Parent
	}
	if err := w.moveTo(ctx, destination); err != nil {
		return Result{}, err
	}
	w.pool.loaded(w)
	var err error
	if mustRun {
		if result, err = w.run(ctx, place, want); err != nil || !result.Accepted() {
			return result, err
		}
	}
	if want.Goals {
		err = w.printGoals(ctx, place, &result)
	}
	return result, err
}

func (w *worker) ensureStarted(ctx context.Context, place *Place) error {
	if w.outdated {
		w.stop()
		w.pool.mu.Lock()
		w.outdated = false
		w.pool.mu.Unlock()
	}
	if w.answered = w.checker == nil; !w.answered {
		return nil
	}
	var err error
	if w.mirror, err = mirror.New(place.launch.Layout); err != nil {
		return err
	}
	read, err := w.mirror.Hold(place.launch.Prelude)
	if err != nil {
		return err
	}
	patient, cancel := w.patience(ctx, spineGrace, startLimit)
	defer cancel()
	checker, err := process.Start(patient, w.config(place.launch))
	if err != nil {
		if stopped := w.stopped(ctx); stopped != nil {
			return stopped
		}
		if patient.Err() != nil {
			return &process.StartError{Message: fmt.Sprintf("it gave no prompt within %s", startLimit)}
		}
		failed, _ := errors.AsType[*process.StartError](err)
		return w.lost(Root(place.launch), err, failed != nil && !failed.Refused)
	}
	w.checker, w.at, w.states = checker, Root(place.launch), []int{checker.State()}
	if !stamp.Current(read) {
		return w.lost(w.at, mirror.ErrOutdated, true)
	}
	return nil
}

func (w *worker) config(launch *Launch) process.Config {
	config := launch.Config
	config.Args = slices.Concat(config.Args, w.mirror.Flags())
	config.Dir, config.Scratch, config.Restore = w.mirror.WorkingDir(), w.mirror.Path, w.mirror.Restore
	if config.MemoryLimit = w.pool.memory / 2; w.pool.options.Interactive && !w.lane.priority.interactive() {
		config.Niceness = backgroundNiceness
	}
	return config
}

func (w *worker) moveTo(ctx context.Context, place *Place) error {
	fork := w.at.fork(place)
	if err := w.undoTo(ctx, fork); err != nil {
		return w.lost(Root(place.launch), err, true)
	}
	way := make([]*Place, 0, place.depth-fork.depth)
	for step := place; step.depth > fork.depth; step = step.Parent {
		way = append(way, step)
	}
	for _, step := range slices.Backward(way) {
		if err := w.stopped(ctx); err != nil {
			return err
		}
		result, err := w.pass(ctx, step)
		if err != nil {
			return err
		}
		if !result.Accepted() && !step.Spine {
			return &Blocked{step, result}
		}
	}
	return nil
}

func (w *worker) undoTo(ctx context.Context, place *Place) error {
	if err := w.restoreOptions(ctx, place); err != nil {
		return err
	}
	if w.at, w.states = place, w.states[:place.depth+1]; w.doubtDepth > place.depth {
		w.doubtDepth = 0
	}
	for len(w.gaps) > 0 && w.gaps[len(w.gaps)-1].depth > place.depth {
		w.gaps = w.gaps[:len(w.gaps)-1]
	}
	return w.checker.Undo(w.states[place.depth])
}

// pass takes a step on the way, as cheaply as what is known about it allows.
func (w *worker) pass(ctx context.Context, step *Place) (Result, error) {
	known, ok := w.pool.memo.get(step.Key)
	switch {
	case !ok, known.Accepted() && w.lane.priority == Gate:
	case !known.Accepted() && !step.Spine:
		return known, nil
	case !known.Accepted() && !known.Fault && step.salvages():
	case !known.Accepted(), step.leavesNothing(), step.settles():
		w.push(step, known)
		return known, nil
	case step.replaysWithoutSMT():
		result, err := w.send(ctx, step, w.checker.Replay, 0)
		if err != nil {
			return result, err
		}
		if result.Accepted() {
			w.push(step, known)
			return result, nil
		}
	}
	return w.run(ctx, step, Want{})
}

// run takes a step in strict mode, and remembers the result.
func (w *worker) run(ctx context.Context, step *Place, want Want) (Result, error) {
	busyBefore := w.pool.busyTime()
	result, err := w.send(ctx, step, w.checker.Run, want.Limit)
	if err != nil || result.TimedOut {
		return result, err
	}
	result.Gaps, result.opaque = w.gaps, step.isOpaque(result)
	if result.Accepted() || step.Spine {
		w.push(step, result)
	}
	result.Doubtful = w.doubtDepth > 0 || result.castsDoubt() || step.launch.Prelude.Opaque
	others := w.pool.busyTime() - busyBefore - result.Elapsed
	result.Contended = !result.Accepted() && !want.Alone && step.Sentence.CallsSMT &&
		result.Elapsed > shortestTimeout && others > result.Elapsed/5
	if known, ok := w.pool.memo.get(step.Key); ok && known.Accepted() && result.Accepted() {
		result.Goals = known.Goals
	}
	w.pool.memo.put(step.Key, result)
	return result, nil
}

func (w *worker) push(step *Place, result Result) {
	w.at, w.states = step, append(w.states, w.checker.State())
	if !result.Accepted() {
		w.gaps = append(slices.Clip(w.gaps), Gap{step.Key, result.Failure, result.Lost, step.depth})
	}
	if result.castsDoubt() && w.doubtDepth == 0 {
		w.doubtDepth = step.depth
	}
}

type sender func(context.Context, string) (reply.Reply, error)

// send leaves the checker after the step if that is accepted, and else before it.
func (w *worker) send(ctx context.Context, step *Place, send sender, limit time.Duration) (Result, error) {
	if refusal := malformed(step.Step); refusal != nil {
		return Result{Failure: refusal}, nil
	}
	var read []stamp.Stamp
	if load := step.load(); load != nil {
		var err error
		if read, err = w.mirror.Hold(load); errors.Is(err, mirror.ErrOutdated) {
			return Result{}, err
		} else if err != nil {
			return Result{}, w.lost(Root(step.launch), err, true)
		}
	}
	allowed := step.launch.StepLimit
	if limit > 0 {
		allowed = limit
	}
	patient, cancel := w.patience(ctx, step.grace(), allowed)
	defer cancel()
	patient, finished := w.interruptible(patient, step)
	defer finished()

	var result Result
	before, started := w.checker.State(), time.Now()
	for _, attempt := range step.attempts() {
		answer, err := send(patient, attempt.apply(attempt.command))
		attempt.restore(answer.Failure)
		if errors.Is(context.Cause(patient), errInterrupted) && err != nil {
			err = errInterrupted
		}
		if err == nil {
			w.answered = true
			result = Result{Failure: answer.Failure, Notices: answer.Notices, Warnings: answer.Warnings, Text: answer.Text}
			err = w.settle(step, answer, before)
		}
		result.Elapsed = time.Since(started)
		if err != nil {
			return w.explain(ctx, step, err, limit)
		}
		if result.Accepted() {
			break
		}
	}
	if err := w.salvage(patient, step, &result); err != nil {
		return w.explain(ctx, step, err, limit)
	}
	if !stamp.Current(read) {
		return Result{}, w.lost(Root(step.launch), mirror.ErrOutdated, true)
	}
	return result, nil
}

// settle trusts the prompt's number, not the absence of an error: `fail done.` reports one and still advances.
func (w *worker) settle(step *Place, answer reply.Reply, before int) error {
	expected := before + 1
	if step.Sentence.ExpectsFail {
		expected = before
	}
	switch {
	case answer.Failure != nil && reply.IsAnomaly(answer.Failure.Message):
		return anomaly(answer.Failure.Message)
	case answer.Failure != nil && reply.IsUnproved(answer.Failure.Message) && w.checker.LostServer():
		return process.ErrServerDied
	case answer.Failure != nil:
		return w.checker.Undo(before)
	case answer.State != expected:
		return fmt.Errorf("%w: it went from state %d to %d", process.ErrOutOfStep, before, answer.State)
	}
	return nil
}

func (w *worker) printGoals(ctx context.Context, place *Place, result *Result) error {
	patient, cancel := w.patience(ctx, spineGrace, place.launch.StepLimit)
	defer cancel()
	goals, err := w.checker.Goals(patient)
	if err != nil {
		_, err = w.explain(ctx, place, err, 0)
		return err
	}
	result.Goals = &goals
	w.pool.memo.put(place.Key, *result)
	return nil
}
