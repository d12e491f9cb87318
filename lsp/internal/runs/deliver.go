package runs

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

var (
	errNoLongerHold = errors.New("it does not hold after the changes that were made meanwhile")
	errUnconfirmed  = errors.New("it could not be checked again")
)

// A finding is an edit that a search proposes, with what is known of it.
type finding struct {
	agentd.Finding
	// bridge is the one that vouched for the edit, in that text.
	bridge  *ecbridge.Bridge
	assumes []string
}

func (l Lemma) finding(edit agentd.Edit, script string, status agentd.Status) finding {
	return finding{Finding: agentd.Finding{Source: l.Src, Proof: l.Proof, Edit: edit.InSource(), Script: script, Status: status}}
}

// conclude brings a search's result to the user.
func (s *searcher) conclude(r *Run, target Lemma, result agentd.Result) {
	r.mu.Lock()
	r.state.Seconds = result.Seconds
	r.mu.Unlock()
	switch name := target.Proof.Name; {
	case r.life.Err() != nil:
		s.finish(r, outcome{status: runCancelled, message: "The search on " + name + " was cancelled.", result: result, offers: stallOffers(target, result.Stall)})
	case result.Edit != nil && result.Reason != "":
		s.finish(r, outcome{status: result.Status, message: fmt.Sprintf("In %s, %s.", name, result.Reason), result: result})
	case result.Edit != nil && (result.Status == agentd.Proved || result.Status == agentd.Closed):
		found := target.finding(*result.Edit, result.Proof, result.Status)
		found.bridge, found.assumes = s.engine.Bridge, result.Assumes
		s.deliverResult(r, found, result)
	case result.Status == agentd.Failed:
		s.finish(r, outcome{status: agentd.Failed, message: fmt.Sprintf("The search on %s failed: %s", name, result.Reason), result: result})
	default:
		message := fmt.Sprintf("No proof of %s was found: %s", name, result.Reason)
		if r.mode == agentd.ModeMinimize {
			message = fmt.Sprintf("The smt call in %s stays as it is: %s", name, result.Reason)
		}
		s.finish(r, outcome{status: agentd.Unproved, message: message, result: result, offers: stallOffers(target, result.Stall)})
	}
}

// deliverResult inserts a proof, or offers it if that would touch the user's own text.
func (s *Runs) deliverResult(r *Run, found finding, result agentd.Result) {
	name, again := found.Proof.Name, Offer{ID: "proof", Title: "Insert the proof that was found", finding: found}
	assumes, err := s.deliver(r.life, r.doc, found)
	end := outcome{status: found.Status, result: result}
	end.result.Assumes = assumes
	switch {
	case err == nil:
		end.message, end.undone = successMessage(r.mode, found.Status, name, assumes), &again
	case r.life.Err() != nil:
		end.status, end.message, end.offers = runCancelled, "The search on "+name+" was cancelled.", []Offer{again}
	case errors.Is(err, agentd.ErrProofChanged):
		again.Title = "Replace my proof by the one that was found"
		fallthrough
	case errors.Is(err, client.ErrEditFails), errors.Is(err, client.ErrNoEdits):
		end.message, end.offers = fmt.Sprintf("A proof for %s was found, but not inserted: %v.", name, err), []Offer{again}
	case errors.Is(err, errUnconfirmed): // The checker has not refused it, so it stays on offer.
		end.offers = []Offer{again}
		fallthrough
	default:
		end.status, end.message = agentd.Unproved, fmt.Sprintf("The proof that was found for %s was not inserted: %v.", name, err)
	}
	s.finish(r, end)
}

func successMessage(mode agentd.Mode, status agentd.Status, name string, assumes []string) string {
	message := "Proved " + name + "."
	switch {
	case mode == agentd.ModeMinimize:
		message = "Minimised the smt call in " + name + "."
	case status == agentd.Closed:
		message = "Closed the goal. The rest of " + name + " is not proved yet."
	}
	return message + RestsOn(assumes)
}

// RestsOn is the sentence that must follow every "proved" with assumptions.
func RestsOn(assumes []string) string {
	const listed = 8
	if len(assumes) == 0 {
		return ""
	}
	if more := len(assumes) - listed; more > 0 {
		assumes = append(assumes[:listed:listed], fmt.Sprintf("and %d more", more))
	}
	return " It may rest on what is not proved: " + strings.Join(assumes, ", ") + "."
}

// deliver puts a finding into the buffer as it is now, and returns what the proof
// may rest on there. It follows the user's typing for as long as it takes, and
// never replaces a proof that the user has changed.
func (s *Runs) deliver(ctx context.Context, doc *session.Document, found finding) ([]string, error) {
	vouchedFor := found.Context()
	for ctx.Err() == nil {
		snap := doc.Latest()
		now, err := found.In(snap.Src)
		changed := errors.Is(err, agentd.ErrProofChanged)
		if err != nil && !changed {
			return nil, err
		}
		if now.Context() != vouchedFor || s.session.Bridge() != found.bridge {
			if err := s.confirm(ctx, &found, snap.Path, now); err == nil {
				vouchedFor = now.Context()
			} else if !snap.IsOutdated() {
				return nil, err
			}
			continue
		}
		if changed { // Only now, so that a proof which no longer holds is not even offered.
			return found.assumes, agentd.ErrProofChanged
		}
		if err := snap.Apply(ctx, "Prove "+now.Proof.Name, now.Edit); !errors.Is(err, session.ErrOutdated) {
			return found.assumes, err
		}
	}
	return nil, ctx.Err()
}

// confirm has the current engine vouch for a finding in a new context.
func (s *Runs) confirm(ctx context.Context, found *finding, path string, now agentd.Finding) error {
	engine := s.session.HoldEngine()
	defer engine.Release()
	assumes, err := now.Confirm(ctx, engine.Bridge, path)
	switch {
	case errors.As(err, new(*ecbridge.Refusal)), errors.As(err, new(*compiler.Rejection)):
		return fmt.Errorf("%w: %w", errNoLongerHold, err)
	case err != nil:
		return fmt.Errorf("%w: %w", errUnconfirmed, err)
	}
	found.assumes, found.bridge = assumes, engine.Bridge
	return nil
}

// An outcome is how a run ended, as the user is told.
type outcome struct {
	status  agentd.Status
	message string
	result  agentd.Result
	offers  []Offer
	undone  *Offer
}

func (s *Runs) finish(r *Run, end outcome) {
	s.updateRun(r, func(state *State) {
		state.Status, state.Message, state.Report = end.status, end.message, end.report()
		state.Offers, r.undone = append([]Offer{}, end.offers...), end.undone
		if end.status == agentd.Proved || end.status == agentd.Closed {
			state.Proof, state.Assumes = end.result.Proof, append([]string{}, end.result.Assumes...)
		}
	})
	switch {
	case end.status == runCancelled:
	case end.status == agentd.Failed:
		s.session.Client.Tell(protocol.MessageTypeError, end.message)
	case end.undone != nil, end.result.Edit != nil && end.result.Reason != "":
		s.session.Client.Tell(protocol.MessageTypeInfo, end.message)
	default:
		s.session.Go(func(context.Context) { s.askAbout(r, end) })
	}
}

// report keeps a proof that could not be inserted, so that it is never lost.
func (o outcome) report() string {
	stall := ""
	if o.result.Stall != nil {
		stall = strings.TrimRight(o.result.Stall.Text(), "\n")
	}
	return text.Paragraphs(o.message, o.result.Proof, stall)
}
