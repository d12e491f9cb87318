package node

import (
	"context"
	"fmt"
	"strings"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/internal/ec/checker"
	"ecls/internal/prose"
)

// auto closes the first goal with a script that has closed it elsewhere, or else with the built-in prover.
func (n *Node) auto(ctx context.Context) (answer, error) {
	from := n.state()
	if n.m.closed(from) || len(from.Goals) == 0 {
		return refuse("No goal is left. Submit finish.")
	}
	at, err := n.m.prober(ctx, from)
	if err != nil {
		return answer{}, err
	}
	found, err := n.reuse(ctx, from, at)
	if err == nil && !found.Closed {
		found, err = n.m.Auto(ctx, guarded{at, n}, n.Closer)
	}
	if err != nil {
		return answer{}, err
	}
	if !found.Closed {
		return n.autoFailed(from, found)
	}
	sentences, err := sentencesOf(found.Script)
	if err != nil {
		return n.screenedOut(found.Script, err)
	}
	kept, failure, err := n.advance(ctx, sentences, true)
	if failure != nil {
		text := fmt.Sprintf("auto found a script, but `%s` failed when it was committed: %s", prose.OneLine(sentences[kept]), failure.Error)
		return answer{text: text, showState: true}, err
	}
	text := fmt.Sprintf("auto closed the goal. Checkpoint %d.\n%s", n.state().ID, found.Script)
	return answer{accepted: true, text: text, showState: true}, err
}

func (n *Node) reuse(ctx context.Context, from *tree.State, at checker.Prober) (Found, error) {
	var piece tree.Piece
	var known bool
	n.m.read(func(t *tree.Tree) { piece, known = t.Piece(from.Goals[0]) })
	if !known {
		return Found{}, nil
	}
	outcome, err := try(ctx, at, piece.Script)
	return Found{Script: piece.Script, Closed: outcome.Accepted && len(outcome.Goals) < len(from.Goals)}, err
}

func (n *Node) autoFailed(from *tree.State, found Found) (answer, error) {
	const why = "the built-in prover did not close this goal"
	n.record(runlog.Event{Kind: runlog.Failed, Goals: from.Goals[:1], Text: Auto, Reason: why})
	text := fmt.Sprintf("Nothing was committed: %s in %s.", why, prose.Count(found.Attempts, "attempt"))
	if script := strings.TrimSpace(found.Script); script != "" && !task.IsBareAdmit(script) {
		text += " Its best try, with admit where it stopped:\n" + script
	}
	return answer{text: text}, nil
}
