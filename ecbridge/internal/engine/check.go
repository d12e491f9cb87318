package engine

import (
	"context"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// diagnosisTime bounds the probes that explain one failure and test its fixes.
const diagnosisTime = 5 * time.Second

// itemCheck finds the verdict on one item.
type itemCheck struct {
	document *Document
	job      *job
	lane     *pool.Lane
	work     *work
	item     *plan.Item

	verdict verdict
	// reached is the last place that was accepted, and fault says that the checker itself failed.
	reached *pool.Place
	fault   bool
	// above has a verdict for each item before this one that the spine lacks. It is nil if there are none.
	above []*verdict
}

func (c *itemCheck) run(ctx context.Context) error {
	steps, complete := c.item.Steps()
	c.reached = steps[0].Place.Parent
	for i, step := range steps {
		if err := c.document.begin(c.job, step.Place); err != nil {
			return err
		}
		_, known := c.work.file.engine.pool.Known(step.Place)
		result, err := c.lane.Judge(ctx, step.Place, pool.Want{Goals: c.job.focused && c.item.Proof != nil && !known})
		if err != nil {
			return err
		}
		c.note(i, step, result)
		if i == 0 {
			err = c.askSpine(ctx, step, result)
		}
		if err != nil {
			return err
		}
		if !result.Accepted() {
			break
		}
		c.reached = step.Place
	}
	c.verdict.Complete = complete && c.verdict.Failure == nil
	if err := c.learn(ctx); err != nil {
		return err
	}
	if err := c.diagnose(ctx, steps); err != nil {
		return err
	}
	// In the background this costs nothing now, since it is on the way to the next item.
	if err := c.askAdded(ctx); err != nil {
		return err
	}
	c.verdict.Diagnosed = true
	c.document.record(c.job, c.verdict)
	return nil
}

// learn has the items below planned again if the proof turns out to have new syntax. Its verdict is then
// never stored, so that the next run finds that out too.
func (c *itemCheck) learn(ctx context.Context) error {
	proof := c.item.Proof
	if proof == nil {
		return nil
	}
	outdated, err := c.work.learn(ctx, c.lane, c.reached, *proof)
	if outdated {
		c.document.refresh(true)
	}
	c.verdict.Transient = c.verdict.Transient || slices.ContainsFunc(proof.Steps, c.work.file.isNewSyntax)
	return err
}

// askSpine finds out what the items below are left with of a first step.
func (c *itemCheck) askSpine(ctx context.Context, first plan.Step, result pool.Result) (err error) {
	c.above = c.work.gapVerdicts(c.job.next, result.Gaps)
	for _, v := range c.above {
		if v != nil {
			c.verdict.Gaps++
		}
	}
	if !result.Accepted() && first.Sentence.ProvesObligations() {
		result, err = c.lane.Run(ctx, c.item.Head, pool.Want{})
	}
	switch {
	case err != nil:
	case !result.Accepted() && c.item.Head.Spine:
		c.verdict.leaveOut(first.Sentence, result.Lost)
	case c.job.focused: // Before the proof, so that the cursor's checker stays at the end of that.
		err = c.askAdded(ctx)
	}
	return err
}

// askAdded finds out whether a lemma whose statement is accepted becomes a fact.
func (c *itemCheck) askAdded(ctx context.Context) error {
	if failure := c.verdict.Failure; c.item.Proof == nil || failure != nil && failure.Step == 0 {
		return nil
	}
	result, err := c.lane.Run(ctx, c.item.After, pool.Want{})
	if !result.Accepted() {
		c.verdict.Refused, c.verdict.Transient = result.Failure.Message, c.verdict.Transient || result.Fault
	}
	return err
}

func (c *itemCheck) note(index int, step plan.Step, result pool.Result) {
	v := &c.verdict
	v.Micros = append(v.Micros, result.Elapsed.Microseconds())
	v.Transient = v.Transient || result.Doubtful
	if failure := result.Failure; failure != nil {
		v.Failure = &remark{index, failure.Start, failure.End, failure.Message}
		v.Transient = v.Transient || result.Fault || step.Sentence.CallsSMT
		if c.fault = result.Fault; step.Sentence.Kind == source.Setting {
			v.leaveOut(step.Sentence, nil)
		}
	}
	if result.Accepted() && step.Place.Sentence.Kind == source.Unknown {
		v.Warnings = append(v.Warnings, remark{Step: index, Message: unknownNotice})
	}
	// What provers say beside their answer depends on which of them finishes first.
	for _, warning := range result.Warnings {
		if !step.Sentence.CallsSMT && warning != "" {
			v.Warnings = append(v.Warnings, remark{Step: index, Message: warning})
		}
	}
}

// diagnose adds the compiler's findings. A failure is shown at once in EasyCrypt's words, and again when it has been explained.
func (c *itemCheck) diagnose(ctx context.Context, steps []plan.Step) error {
	limited, cancel := context.WithTimeout(ctx, diagnosisTime)
	defer cancel()
	state := &state{lane: c.lane, work: c.work, place: c.reached}
	var findings []compiler.Diagnostic
	// What only follows from an error above is not shown, and so not worth explaining.
	blocked := c.above != nil && c.verdict.Failure != nil && c.work.blocker(append(c.above, &c.verdict)) != nil
	if failure := c.verdict.Failure; failure != nil {
		step := steps[failure.Step]
		rejection := &checker.Rejection{Sentence: step.Sentence, Span: step.Blame(failure.Start, failure.End), Message: failure.Message}
		plain, explained := plainFinding(c.work, rejection, c.fault)
		if findings = append(findings, plain); !explained && !blocked {
			explain := func() { findings[0] = explanation(limited, c.work, rejection, plain) }
			c.work.advise(explain)
			c.showEarly(findings)
			rejection.Before = state
			c.work.advise(explain)
		}
	}
	if proof := c.item.Proof; proof != nil && !blocked && !c.fault && c.reached.Parent != nil && !c.reached.Spine && !c.proved() {
		c.work.advise(func() { findings = append(findings, compiler.Lowerings(limited, c.work.analysis, proof, state)...) })
	}
	c.verdict.Diagnosis = newDiagnosis(c.work.Source, c.item, findings)
	c.verdict.Transient = c.verdict.Transient || limited.Err() != nil
	return ctx.Err()
}

// showEarly leaves an earlier explanation of the same failure in place, so that it does not flicker.
func (c *itemCheck) showEarly(findings []compiler.Diagnostic) {
	c.document.mu.Lock()
	shown := c.job.snapshot.verdicts[c.job.next]
	c.document.mu.Unlock()
	if shown == nil {
		early := c.verdict
		early.Diagnosis = newDiagnosis(c.work.Source, c.item, slices.Clone(findings))
		c.document.record(c.job, early)
	}
}

func (c *itemCheck) proved() bool {
	return c.verdict.Complete && c.item.Proof.Ending == source.Qed && !c.item.Proof.Admits() || c.item.Proof.Ending == source.Aborted
}
