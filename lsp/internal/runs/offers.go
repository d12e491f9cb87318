package runs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

const showReportTitle = "Show the report"

// An Offer is an edit that is made only if the user asks for it.
type Offer struct {
	ID      string `json:"id"`
	Title   string `json:"title"`
	finding finding
}

// stallOffers are what a failed search leaves. None of it is proved.
func stallOffers(target Lemma, stall *agentd.Stall) (offers []Offer) {
	if stall == nil {
		return nil
	}
	if stall.Edit != nil {
		offers = append(offers, Offer{"partial", "Insert the partial proof (not proved)",
			target.finding(*stall.Edit, stall.Partial, agentd.Unproved)})
	}
	for i, goal := range stall.Goals {
		if goal.Lemma != nil {
			offers = append(offers, Offer{fmt.Sprintf("lemma-%d", i+1), fmt.Sprintf("Extract open goal %d as the admitted lemma %s", i+1, goal.Lemma.Name),
				target.finding(goal.Lemma.Edit, "", agentd.Unproved)})
		}
	}
	return offers
}

// OffersFor lists what a run has to offer for its lemma as it is now.
func (r *Run) OffersFor(now Lemma) []Offer {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.undone != nil && r.undone.finding.Source.Slice(r.undone.finding.Proof.Body()) == now.Src.Slice(now.Proof.Body()) {
		return []Offer{*r.undone}
	}
	return r.state.Offers
}

// EditIn returns the offer as an edit of a snapshot. A required file may have changed since the search, so it is confirmed again.
func (s *Runs) EditIn(ctx context.Context, snap *session.Snapshot, offered Offer) (compiler.Edit, bool) {
	now, err := offered.finding.In(snap.Src)
	placed := (err == nil || errors.Is(err, agentd.ErrProofChanged)) && now.Context() == offered.finding.Context()
	return now.Edit, placed && s.confirm(ctx, &offered.finding, snap.Path, now) == nil
}

// askAbout puts a run's offers to the user. They stay open whatever the answer.
func (s *Runs) askAbout(r *Run, end outcome) {
	if end.report() == end.message {
		s.session.Client.Tell(protocol.MessageTypeWarning, end.message)
		return
	}
	const maxButtons = 2
	offers := end.offers[:min(len(end.offers), maxButtons)]
	if !s.session.Client.Workspace.ApplyEdit {
		offers = nil
	}
	titles := text.Each(offers, func(o Offer) string { return o.Title })
	answer := s.session.Client.Choose(r.doc.Life, end.message, append(titles, showReportTitle))
	if chosen := slices.Index(titles, answer); chosen >= 0 {
		s.accept(r, offers[chosen])
	} else if answer == showReportTitle {
		s.session.Client.ShowText(r.doc.Life, "run", r.State().text())
	}
}

// AcceptOffer makes the edit of an offer.
func (s *Runs) AcceptOffer(params runParams) (any, error) {
	r, err := s.findRun(params.Run)
	if err != nil {
		return nil, err
	}
	if r.doc.Life.Err() != nil {
		return nil, session.ErrNotOpen
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	offers := r.state.Offers
	if r.undone != nil {
		offers = []Offer{*r.undone}
	}
	chosen := slices.IndexFunc(offers, func(o Offer) bool { return o.ID == params.Offer })
	if chosen < 0 {
		return nil, rpc.Invalid("run %s has no offer %q", params.Run, params.Offer)
	}
	s.session.Go(func(context.Context) { s.accept(r, offers[chosen]) })
	return nil, nil
}

// accept replaces the proof as it is at this moment, and no later version of it.
// A required file may have changed since the search, so a proof is always confirmed again.
func (s *Runs) accept(r *Run, chosen Offer) {
	found := chosen.finding
	now, err := found.In(r.doc.Latest().Src)
	if err == nil || errors.Is(err, agentd.ErrProofChanged) {
		found.Finding, found.bridge = now, nil
		found.assumes, err = s.deliver(r.doc.Life, r.doc, found)
	}
	if err != nil {
		if r.doc.Life.Err() == nil {
			s.session.Client.Tell(protocol.MessageTypeWarning, fmt.Sprintf("Nothing was inserted for %s: %v.", r.origin.Proof.Name, err))
		}
		return
	}
	s.updateRun(r, func(state *State) {
		state.Offers = slices.DeleteFunc(slices.Clone(state.Offers), func(o Offer) bool { return o.ID == chosen.ID })
		if found.Status != agentd.Unproved {
			state.Status, state.Proof, state.Assumes = found.Status, found.Script, append([]string{}, found.assumes...)
			state.Message = successMessage(r.mode, found.Status, now.Proof.Name, found.assumes)
		}
	})
	if found.Status != agentd.Unproved {
		s.session.Client.Tell(protocol.MessageTypeInfo, r.State().Message)
	}
}
