package node

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// maxScript bounds the text of one commit or probe, far above any real one.
const maxScript = 64 << 10

// sentencesOf mends what models often get wrong around a script, and refuses what the gate would.
func sentencesOf(script string) ([]string, error) {
	if len(script) > maxScript {
		return nil, fmt.Errorf("the tactic has more than %d bytes", maxScript)
	}
	script = strings.TrimRight(script, " \t\r\n")
	if fenced, ok := strings.CutPrefix(script, "```"); ok {
		_, script, _ = strings.Cut(strings.TrimSuffix(fenced, "```"), "\n")
	}
	all := source.New(script).Sentences
	if len(all) == 0 {
		return nil, errors.New("`tactic` is empty")
	}
	if last := all[len(all)-1]; last.Unterminated {
		script = script[:last.End] + "."
	}
	// What ecls cannot read is most often a slip, which EasyCrypt's answer explains best.
	if err := ecbridge.Screen(script); err != nil && !isUnknown(err) {
		return nil, err
	}
	return task.Sentences(script), nil
}

func isUnknown(err error) bool {
	refusal, refused := errors.AsType[*ecbridge.Refusal](err)
	return refused && refusal.Unknown
}

func (n *Node) commit(ctx context.Context, script string) (answer, error) {
	sentences, err := sentencesOf(script)
	if err != nil {
		return n.screenedOut(script, err)
	}
	if n.m.closed(n.state()) {
		return refuse("No goal is left, so nothing was run. Submit finish.")
	}
	kept, failure, err := n.advance(ctx, sentences, false)
	if err != nil {
		return answer{}, err
	}
	if failure == nil {
		text := fmt.Sprintf("Accepted. Checkpoint %d.", n.state().ID)
		if kept < len(sentences) {
			text += fmt.Sprintf(" The last %s had no goal to work on.", prose.Count(len(sentences)-kept, "sentence"))
		}
		return answer{accepted: true, text: text, showState: true}, nil
	}
	at, err := n.m.prober(ctx, n.state())
	if err != nil {
		return answer{}, err
	}
	a, err := n.explain(ctx, at, sentences[kept], *failure)
	if a.showState = kept > 0; a.showState {
		a.text += fmt.Sprintf("\nKept the %s before it. Checkpoint %d.", prose.Count(kept, "sentence"), n.state().ID)
	} else {
		a.text += "\nThe goal is unchanged."
	}
	return a, err
}

// screenedOut counts a forbidden script as a rejection, so that an agent that insists is seen to be stuck.
func (n *Node) screenedOut(script string, why error) (answer, error) {
	n.record(runlog.Event{Kind: runlog.Reject, State: n.state().ID, Text: prose.Abridge(script, 500), Reason: why.Error()})
	return refuse("Refused, and nothing was run: %v", why)
}

// advance commits sentences until one is rejected or the task is done, and returns how many it kept.
func (n *Node) advance(ctx context.Context, sentences []string, tallied bool) (int, *checker.Outcome, error) {
	for i, sentence := range sentences {
		from := n.state()
		if n.m.closed(from) {
			return i, nil, nil
		}
		at, err := n.m.prober(ctx, from)
		if err != nil {
			return i, nil, err
		}
		outcome, err := try(ctx, at, sentence)
		if err != nil {
			return i, nil, err
		}
		if err := ecbridge.Screen(sentence); outcome.Accepted && isUnknown(err) {
			outcome = checker.Outcome{Error: err.Error()}
		}
		if !outcome.Accepted {
			n.recordTry(from, sentence, outcome)
			return i, &outcome, nil
		}
		n.recordStep(from, sentence, outcome, tallied)
	}
	return len(sentences), nil, nil
}

func (n *Node) recordStep(from *tree.State, sentence string, outcome checker.Outcome, tallied bool) {
	n.m.Journal.Update(func(t *tree.Tree) []runlog.Event {
		step := runlog.Event{
			Kind: runlog.Step, Branch: n.branch, From: from.ID, State: len(t.States),
			Text: sentence, Goals: outcome.Goals, Took: runlog.MillisOf(outcome.Elapsed), Tallied: tallied,
		}
		if known := from.Child(sentence); known != nil {
			step.State = known.ID
		}
		n.m.keep(step.State, outcome.After)
		return []runlog.Event{step}
	})
}

func (n *Node) recordTry(at *tree.State, text string, outcome checker.Outcome) {
	kind := runlog.Reject
	if outcome.Accepted {
		kind = runlog.Probe
	}
	n.record(runlog.Event{Kind: kind, State: at.ID, Text: strings.TrimSpace(text), Reason: outcome.Error, Took: runlog.MillisOf(outcome.Elapsed)})
}

func (n *Node) probe(ctx context.Context, script string) (answer, error) {
	sentences, err := sentencesOf(script)
	if err != nil {
		return n.screenedOut(script, err)
	}
	from := n.state()
	at, err := n.m.prober(ctx, from)
	if err != nil {
		return answer{}, err
	}
	var outcome checker.Outcome
	last := 0
	for ; ; last, at = last+1, outcome.After {
		if outcome, err = try(ctx, at, sentences[last]); err != nil {
			return answer{}, err
		}
		if !outcome.Accepted || last == len(sentences)-1 {
			break
		}
	}
	n.recordTry(from, strings.Join(sentences[:last+1], ""), outcome)
	a, err := n.explain(ctx, at, sentences[last], outcome)
	if last > 0 {
		a.text = fmt.Sprintf("After %s, accepted and not committed:\n%s", prose.Count(last, "sentence"), a.text)
	}
	return a, err
}

// explain describes the outcome of a sentence that was not committed.
func (n *Node) explain(ctx context.Context, at checker.Prober, sentence string, outcome checker.Outcome) (answer, error) {
	sentence = strings.TrimSpace(sentence)
	a := answer{accepted: outcome.Accepted}
	if n.m.Task.RawOutput || outcome.Error == timedOut {
		a.preview = &compiler.Preview{Tactic: sentence, Accepted: outcome.Accepted, Error: outcome.Error}
		if a.text = outcome.Error; outcome.Accepted {
			a.text = rawGoals(outcome.Goals)
		}
		return a, nil
	}
	options := compiler.CompileOptions{Try: sentence, Resources: outcome.Accepted}
	view, err := compiler.Compile(ctx, n.m.File, n.m.Task.Scope(), answered{at, sentence, outcome}, options)
	if err != nil {
		return a, err
	}
	a.preview, a.text = view.Preview, strings.TrimRight(view.Preview.Text(), "\n")
	return a, nil
}

// answered spares the checker a second run of a sentence, which matters when smt has timed out.
type answered struct {
	checker.Prober
	sentence string
	outcome  checker.Outcome
}

func (a answered) Try(ctx context.Context, text string) (checker.Outcome, error) {
	if text == a.sentence {
		return a.outcome, nil
	}
	return a.Prober.Try(ctx, text)
}

func (n *Node) undo(ctx context.Context, in Intent) (answer, error) {
	from := n.state()
	to, err := n.undoTarget(from, in)
	if err != nil {
		return refuse("Nothing was undone: %v.", err)
	}
	if _, err := n.m.prober(ctx, to); errors.Is(err, errStale) {
		return refuse("Nothing was undone: %v", err)
	} else if err != nil {
		return answer{}, err
	}
	if to != from {
		n.record(runlog.Event{Kind: runlog.Undo, From: from.ID, State: to.ID, Reason: prose.Abridge(in.Reason, 300)})
	}
	return answer{accepted: true, text: fmt.Sprintf("Now at checkpoint %d.", to.ID), showState: true}, nil
}

func (n *Node) undoTarget(from *tree.State, in Intent) (to *tree.State, err error) {
	steps, badSteps := in.Steps.Int64()
	// A model that fills in every field means the steps when the checkpoint is 0.
	if in.Checkpoint != "" && (in.Checkpoint != "0" || steps == 0) {
		id, badID := in.Checkpoint.Int64()
		n.m.read(func(t *tree.Tree) {
			if badID == nil && 0 <= id && id < int64(len(t.States)) {
				to = t.States[id]
			}
		})
		if to == nil {
			return nil, fmt.Errorf("there is no checkpoint %s, and the workbench lists those that exist", in.Checkpoint)
		}
		return to, nil
	}
	if in.Steps == "" {
		steps, badSteps = 1, nil
	}
	path := from.Path()
	if committed := len(path) - 1; badSteps != nil || steps < 1 || steps > int64(committed) {
		return nil, fmt.Errorf("the script has %s, so `steps` cannot be %d", prose.Count(committed, "sentence"), steps)
	}
	return path[int64(len(path)-1)-steps], nil
}
